"""The inbox of readings: a batch is stored first and counted by a worker."""

import logging
from datetime import timedelta

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.queue import enqueue
from lifecycle.telemetry.batches import decode, rows_by_axis
from lifecycle.telemetry.ingest import Tally
from lifecycle.telemetry.models import Batch
from lifecycle.workflows.readings import take_readings

MAX_ATTEMPTS = 5
REQUEUE_AFTER = timedelta(seconds=30)
log = logging.getLogger(__name__)


@transaction.atomic
def submit_batch(actor: Actor, body: bytes) -> Batch:
    actor.require_anywhere(Right.SEND_READINGS)
    decode(body)
    site_ids = actor.site_ids(Right.SEND_READINGS)
    batch = Batch.objects.create(sender=actor.name, sender_key=actor.key, site_ids=site_ids, body=body)
    enqueue("guidelife.count_batch", batch.pk)
    return batch


def may_see(actor: Actor, batch: Batch) -> bool:
    """Its sender may, and whoever sees every site that it could touch."""
    return batch.sender_key == actor.key or all(actor.can(Right.VIEW, site_id) for site_id in batch.site_ids or [None])


def count_batch(batch_id: int) -> None:
    """Safe to run twice, or at once in two workers."""
    pending = Batch.objects.filter(pk=batch_id, state=Batch.State.PENDING)
    if not pending.update(attempts=F("attempts") + 1):  # Committed first, so that a crash is counted too.
        return
    try:
        _count(pending)
    except (OperationalError, InterfaceError):
        pending.update(attempts=F("attempts") - 1)  # The database's fault, not the batch's.
        raise
    except Exception as error:
        log.exception("Batch %s failed.", batch_id)
        _fail(pending, f"It could not be counted ({type(error).__name__}). The server's log has the details.")


@transaction.atomic
def _count(pending: QuerySet[Batch]) -> None:
    batch = pending.select_for_update().first()
    if batch is None:
        return
    if batch.attempts > MAX_ATTEMPTS:
        _fail(pending, f"The worker stopped {MAX_ATTEMPTS} times while counting it.")
        return
    tally = Tally()
    axes = take_readings(rows_by_axis(decode(bytes(batch.body)), batch.site_ids, tally), tally)
    pending.update(
        state=Batch.State.DONE,
        finished_at=timezone.now(),
        accepted=tally.accepted,
        duplicate=tally.duplicate,
        held=tally.held,
        rejected=[{"row": row, "reason": reason} for row, reason in sorted(tally.rejected)],
        **({} if tally.rejected else {"body": b""}),  # Rejected rows are stored nowhere else.
    )
    if tally.accepted or tally.held:
        for site_id in {axis.site_id for axis in axes}:
            audit.record(Actor(batch.sender, batch.sender_key), "readings.received", batch, site_id)


def _fail(pending: QuerySet[Batch], error: str) -> None:
    pending.update(state=Batch.State.FAILED, finished_at=timezone.now(), error=error)


def requeue_batches(older_than: timedelta = REQUEUE_AFTER) -> None:
    """Pick up what a crash or a lost broker dropped."""
    now = timezone.now()
    waiting = Batch.objects.filter(state=Batch.State.PENDING, queued_at__lte=now - older_than)
    batch_ids = list(waiting.order_by("pk").values_list("pk", flat=True)[:1000])
    Batch.objects.filter(pk__in=batch_ids).update(queued_at=now)
    for batch_id in batch_ids:
        enqueue("guidelife.count_batch", batch_id)
