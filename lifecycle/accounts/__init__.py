"""Users, their roles at each site, API tokens and the audit trail."""
