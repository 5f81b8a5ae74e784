"""Use cases that span subjects: store a fact, then bring travel, status and alerts up to date."""
