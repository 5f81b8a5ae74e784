"""Writes down who is to hear of an alert, in the transaction that changed it."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from lifecycle.condition.alerts import Change
from lifecycle.condition.models import Alert
from lifecycle.notify.audience import LEVELS, listening
from lifecycle.notify.gathering import Hearing, add_notices
from lifecycle.notify.models import Purpose, Subscription


def announce(changes: list[Change], now: datetime) -> None:
    if lowered := [alert.pk for alert, event in changes if event == "lowered"]:
        # They were due by mistake, as by a mistyped reading, and must escalate again when they really are.
        Subscription.escalated.through.objects.filter(alert__in=lowered).delete()
    if news := [alert for alert, event in changes if event in ("opened", "raised")]:
        add_notices(Purpose.ALERTS, subscribers(news), now)


def subscribers(alerts: Sequence[Alert]) -> Iterator[Hearing]:
    """Those who want to hear of each alert at once."""
    at_once = listening().filter(site_id__in={alert.site_id for alert in alerts}).exclude(at_once_level="")
    for destination_id, site_id, level in at_once.values_list("destination_id", "site_id", "at_once_level"):
        for alert in alerts:
            if alert.site_id == site_id and alert.level in LEVELS[level]:
                yield Hearing(destination_id, site_id, alert.pk)
