from datetime import datetime

from lifecycle.condition.alerts import Change


def announce(changes: list[Change], now: datetime) -> None:
    """Runs in the transaction that changed the alerts."""
