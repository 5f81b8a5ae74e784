"""Alerts that arrive together go out as one message.

Writers only add rows, and so never wait for each other. A delivery takes the loose notices once they stop coming.
"""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from django.db import transaction
from django.db.models import Count, Max, Min

from lifecycle.common import bulk
from lifecycle.notify.models import Delivery, Destination, Notice
from lifecycle.notify.outbox import unsent, wake_sender

LONGEST_WAIT = timedelta(minutes=5)
GROUP = ("destination_id", "site_id", "purpose")


class Hearing(NamedTuple):
    destination_id: int
    site_id: int
    alert_id: int


def quiet_time(count: int) -> timedelta:
    """A lone alert waits seconds. The more have come, the likelier it is that more will."""
    return timedelta(seconds=min(2 + 2 * count, 30))


def add_notices(purpose: str, hearings: Iterable[Hearing], now: datetime) -> None:
    if hearings := list(hearings):
        rows = [(*hearing, str(purpose), now.astimezone(UTC)) for hearing in hearings]
        bulk.insert_rows(Notice, [*Hearing._fields, "purpose", "created_at"], rows)
        _open_deliveries({(each.destination_id, each.site_id, purpose) for each in hearings}, now)


def adopt_loose_notices(now: datetime) -> None:
    """A notice can be committed just after the delivery that it was meant for has left."""
    if groups := set(Notice.objects.filter(delivery=None).values_list(*GROUP).distinct()):
        _open_deliveries(groups, now)


def _open_deliveries(groups: set[tuple[int, int, str]], now: datetime) -> None:
    if groups := groups - set(unsent().filter(state=Delivery.State.GATHERING).values_list(*GROUP)):
        names = dict(Destination.objects.filter(pk__in={group[0] for group in groups}).values_list("pk", "name"))
        start = {"state": Delivery.State.GATHERING, "created_at": now, "due_at": now + quiet_time(1)}
        Delivery.objects.bulk_create(
            Delivery(**dict(zip(GROUP, group, strict=True)), to=names[group[0]], **start) for group in groups
        )
        wake_sender()


@transaction.atomic
def seal(delivery: Delivery, now: datetime) -> None:
    """Make a gathering delivery ready to send, or put it off while notices still come."""
    Destination.objects.select_for_update(no_key=True).filter(pk=delivery.destination_id or 0).first()
    row = Delivery.objects.filter(pk=delivery.pk, state=Delivery.State.GATHERING)
    if not row.exists():
        return
    loose = Notice.objects.filter(delivery=None, **{name: getattr(delivery, name) for name in GROUP})
    count, first, last = loose.aggregate(Count("pk"), Min("created_at"), Max("created_at")).values()
    if not count:  # Two writers each opened a delivery, and the other one has it all.
        row.delete()
    elif (due_at := min(last + quiet_time(count), first + LONGEST_WAIT)) > now:
        row.update(due_at=due_at)
    else:
        loose.update(delivery=delivery)
        row.update(state=Delivery.State.PENDING)
