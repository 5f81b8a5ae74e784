"""Axes, readings and service history from files as people save them."""
