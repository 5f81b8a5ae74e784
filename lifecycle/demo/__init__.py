"""A simulated plant, made through the real services."""
