"""Writing and reading the heartbeats."""

from datetime import timedelta

from django.utils import timezone

from lifecycle.common.bulk import save_all
from lifecycle.heartbeat.models import Heartbeat

STOPPED_AFTER = timedelta(minutes=1)  # Four missed beats.


def beat(queue: str) -> None:
    save_all([Heartbeat(queue, timezone.now())])


def expect_beats() -> None:
    """Start the clock, so that workers that never start are missed too."""
    Heartbeat.objects.bulk_create(
        [Heartbeat(queue, timezone.now()) for queue in Heartbeat.Queue], ignore_conflicts=True
    )


def has_stopped(queue: str) -> bool:
    return Heartbeat.objects.filter(queue=queue, at__lt=timezone.now() - STOPPED_AFTER).exists()
