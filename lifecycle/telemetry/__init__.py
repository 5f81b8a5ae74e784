"""Meters, batches, readings and daily travel."""
