"""Each axis’s status and forecast, and its alerts."""
