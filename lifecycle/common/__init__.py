"""Small helpers that know no subject."""
