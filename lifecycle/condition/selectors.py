"""Reads of the stored status."""

from datetime import timedelta

from django.db.models import Prefetch, Q, QuerySet
from django.utils import timezone

from lifecycle.accounts.actors import Actor
from lifecycle.common.inputs import folded
from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.heartbeat import pulse
from lifecycle.heartbeat.models import Heartbeat
from lifecycle.telemetry.models import Batch

BEHIND_AFTER = timedelta(minutes=5)


def statuses(actor: Actor) -> QuerySet[AxisStatus]:
    return actor.scope(AxisStatus.objects.all())


def with_axes(rows: QuerySet[AxisStatus]) -> QuerySet[AxisStatus]:
    """With each axis's site and machine, and its `open_alerts`."""
    open_alerts = Prefetch("axis__alerts", Alert.objects.filter(closed_at=None).order_by("level", "pk"), "open_alerts")
    return rows.select_related("axis__site", "axis__machine").prefetch_related(open_alerts)


def search(rows: QuerySet[AxisStatus], text: str) -> QuerySet[AxisStatus]:
    """Every word must occur in the tag, the machine, its area, the description or the designation."""
    for word in folded(text).split()[:10]:
        in_machine = Q(axis__machine__name_key__contains=word) | Q(axis__machine__area__icontains=word)
        rows = rows.filter(Q(axis__tag_key__contains=word) | Q(search_text__contains=word) | in_machine)
    return rows


def work_is_behind() -> bool:
    """True when the scheduler or the workers have stopped, or work that was due minutes ago still waits."""
    if pulse.has_stopped(Heartbeat.Queue.READINGS):
        return True
    before = timezone.now() - BEHIND_AFTER
    waiting = Batch.objects.filter(state=Batch.State.PENDING, received_at__lt=before)
    return AxisStatus.objects.filter(next_change_at__lt=before).exists() or waiting.exists()
