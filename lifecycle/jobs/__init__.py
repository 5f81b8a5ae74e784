"""Long work that a person waits for: its files, progress and result."""
