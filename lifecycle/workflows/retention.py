"""Compacts the readings that are older than the operator wants to keep, and drops old batches."""

import logging
import time
from datetime import datetime, timedelta

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, Q
from django.utils import timezone

from lifecycle.common.queue import enqueue
from lifecycle.common.times import DAY, TICK
from lifecycle.telemetry.compacting import compact
from lifecycle.telemetry.models import Batch, Meter
from lifecycle.workflows.settling import LockedAxes

TURN_S = 20
BATCHES_KEPT = timedelta(days=90)
DROPPED_AT_ONCE = 5000
log = logging.getLogger(__name__)


def apply_retention(after_id: int = 0) -> None:
    """Works for a turn, and then queues the rest."""
    days, now, deadline = settings.KEEP_READINGS_DAYS, timezone.now(), time.monotonic() + TURN_S
    before = now - timedelta(days=days or 0)
    behind = Q(compacted_until__lt=before - DAY) & Q(compacted_until__lt=F("latest_at"))
    meters = Meter.objects.filter(Q(compacted_until=None) | behind, first_at__lt=before).order_by("pk")
    while time.monotonic() < deadline:
        if days and (meter := meters.filter(pk__gt=after_id).first()):
            after_id = after_id if _try_compact(meter, before) else meter.pk
        elif not _drop_batches(now - BATCHES_KEPT):
            return
    enqueue("guidelife.slow.apply_retention", after_id)


def _try_compact(meter: Meter, before: datetime) -> bool:
    """Says whether more is left. One meter that fails must not hold up those after it, hour after hour."""
    try:
        return _compact(meter, before)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        log.exception("The readings of axis %s cannot be compacted.", meter.axis_id)
        return False


@transaction.atomic
def _compact(meter: Meter, before: datetime) -> bool:
    locked = LockedAxes([meter.axis_id])
    (history,), meters = locked.histories, locked.meters[meter.axis_id]
    axis = history.axis
    events = {*axis.services.values_list("at", flat=True), *(period.start for period in history.periods)}
    events |= {at for at in (axis.last_lubricated_at, axis.retired_at) if at}
    events |= {each.first_at - TICK for each in meters if each.first_at}
    return compact(meters[meters.index(meter)], before, sorted(events))


def _drop_batches(before: datetime) -> int:
    done = Batch.objects.filter(state=Batch.State.DONE, queued_at__lt=before)
    return Batch.objects.filter(pk__in=list(done.values_list("pk", flat=True)[:DROPPED_AT_ONCE])).delete()[0]
