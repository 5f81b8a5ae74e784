"""Pages, forms, charts and static files."""
