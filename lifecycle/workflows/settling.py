"""The step that ends every write: readings → travel → status → alerts."""

import logging
from collections.abc import Collection, Sequence
from datetime import timedelta

from django.db import OperationalError, transaction
from django.utils import timezone

from lifecycle.common.queue import enqueue
from lifecycle.condition.models import AxisStatus
from lifecycle.condition.refresh import refresh
from lifecycle.fleet.history import load_histories, lock_axes
from lifecycle.notify.announcing import announce
from lifecycle.telemetry.counting import Rules
from lifecycle.telemetry.ledger import Ledger
from lifecycle.telemetry.meters import load_meters, rules_of
from lifecycle.telemetry.models import Meter
from lifecycle.telemetry.recount import recount_all

CHUNK = 500
RETRY_BROKEN = timedelta(hours=1)
log = logging.getLogger(__name__)


class LockedAxes:
    """Axes held until the transaction ends, with their meters counted under the present rules."""

    def __init__(self, axis_ids: Collection[int]) -> None:
        self.histories = load_histories(lock_axes(axis_ids))
        self.meters = load_meters(self.histories)
        self.rules: dict[Meter, Rules] = {}
        ledger = Ledger()
        for history in self.histories:
            for meter in self.meters[history.axis.pk]:
                self.rules[meter], key = rules_of(meter, history)
                if key != meter.rules_key:
                    meter.rules_key = key
                    recount_all(ledger, meter, self.rules[meter])
        ledger.write()

    def settle(self) -> None:
        now = timezone.now()
        announce(refresh(self.histories, self.meters, now), now)


@transaction.atomic
def settle(axis_ids: Collection[int]) -> None:
    LockedAxes(axis_ids).settle()


def settle_all(axis_ids: Sequence[int]) -> None:
    for start in range(0, len(axis_ids), CHUNK):
        settle(axis_ids[start : start + CHUNK])


def settle_due() -> int:
    """Settle some of the axes whose status the clock has changed. More go to the queue's end, behind any readings."""
    due = AxisStatus.objects.filter(next_change_at__lte=timezone.now()).order_by("next_change_at")
    if axis_ids := list(due.values_list("pk", flat=True)[:CHUNK]):
        _settle_apart(axis_ids)
    if len(axis_ids) == CHUNK:
        enqueue("guidelife.settle_due")
    return len(axis_ids)


def _settle_apart(axis_ids: list[int]) -> None:
    """One axis that cannot be settled must not hold up the alerts of the others."""
    try:
        settle(axis_ids)
    except OperationalError:
        raise
    except Exception:
        if len(axis_ids) > 1:
            for axis_id in axis_ids:
                _settle_apart([axis_id])
        else:
            log.exception("The status of axis %s cannot be worked out.", axis_ids[0])
            AxisStatus.objects.filter(pk__in=axis_ids).update(next_change_at=timezone.now() + RETRY_BROKEN)
