"""Backups that restore into SQLite or PostgreSQL, in this release or a later one."""
