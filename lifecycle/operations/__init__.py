"""Backup, restore and metrics."""
