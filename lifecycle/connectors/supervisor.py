def run() -> None:
    """Follows the live sources until the process ends."""
