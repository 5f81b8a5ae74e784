"""The inbox of readings: a batch is stored first and counted by a worker."""

import logging
import time
from bisect import bisect_left
from collections import Counter
from datetime import timedelta
from itertools import groupby

from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Min, QuerySet, Sum
from django.utils import timezone

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import AuditEntry
from lifecycle.accounts.roles import Right
from lifecycle.common import bulk
from lifecycle.common.queue import enqueue
from lifecycle.telemetry.batches import Sorter, count_rows, decode, pack, unpack
from lifecycle.telemetry.ingest import Tally
from lifecycle.telemetry.models import Batch
from lifecycle.workflows.readings import take_batches

MAX_ATTEMPTS = 5
GROUP_ROWS = {"postgresql": 500_000, "sqlite": 120_000}  # Bounds memory, and how long other writers wait.
GROUP_BATCHES = 500
TURN_S = 10
BULK_ROWS, GATHER_S = 1000, 0.15
SOURCE_KEY = "source:"  # A live source sends every few seconds, which would drown the audit trail.
TRUSTED_FOR = timedelta(seconds=5)
REQUEUE_AFTER = timedelta(seconds=30)
log = logging.getLogger(__name__)


def submit_batch(actor: Actor, body: bytes) -> Batch:
    actor.require_anywhere(Right.SEND_READINGS)
    batch = Batch(sender=actor.name, sender_key=actor.key, body=pack(body), row_count=count_rows(body))
    batch.site_ids = actor.site_ids(Right.SEND_READINGS)
    batch.save()
    transaction.on_commit(lambda: _tell_workers(batch))
    return batch


def _tell_workers(batch: Batch) -> None:
    """Whoever counts an earlier batch goes on to this one. If that takes long, it may have been lost."""
    oldest = Batch.objects.filter(state=Batch.State.PENDING, sender_key=batch.sender_key).order_by("pk")
    pk, received_at = oldest.values_list("pk", "received_at").first() or (batch.pk, batch.received_at)
    if pk >= batch.pk or batch.received_at - received_at > TRUSTED_FOR:
        enqueue("guidelife.count_batch", batch.pk)


def may_see(actor: Actor, batch: Batch) -> bool:
    """Its sender may, and whoever sees every site that it could touch."""
    return batch.sender_key == actor.key or all(actor.can(Right.VIEW, site_id) for site_id in batch.site_ids or [None])


class Numbered(Tally):
    """Remembers which rows, so that batches that were counted together can each be told their own result."""

    def __init__(self) -> None:
        super().__init__()
        self.duplicate_rows: list[int] = []
        self.held_rows: list[int] = []

    def add_duplicate(self, number: int) -> None:
        self.duplicate_rows.append(number)

    def add_held(self, number: int) -> None:
        self.held_rows.append(number)


def count_batch(batch_id: int) -> None:
    """Counts its sender's waiting batches, oldest first and many at a time, as an axis's status costs the same for
    one reading as for a hundred. Safe to run twice, or at once in two workers.
    """
    pending = Batch.objects.filter(state=Batch.State.PENDING)
    if (sender_key := pending.filter(pk=batch_id).values_list("sender_key", flat=True).first()) is None:
        return
    queue = pending.filter(sender_key=sender_key).order_by("pk")
    deadline = time.monotonic() + TURN_S
    while batch_ids := _claim(_gathered(queue)):
        _count_apart(pending, batch_ids)
        if (next_id := queue.values_list("pk", flat=True).first()) is None:
            return
        if next_id > batch_id and (time.monotonic() > deadline or pending.exclude(sender_key=sender_key).exists()):
            enqueue("guidelife.count_batch", next_id)  # Behind other senders and the sweep.
            return


def _gathered(queue: QuerySet[Batch]) -> QuerySet[Batch]:
    """On SQLite a sender cannot add batches while some are counted, so a bulk sender may first fill a group."""
    seen = 0
    while connection.vendor == "sqlite":
        waiting = queue.aggregate(rows=Sum("row_count", default=0))["rows"]
        if waiting < seen + BULK_ROWS or waiting >= GROUP_ROWS["sqlite"]:
            break
        seen = waiting
        time.sleep(GATHER_S)
    return queue


@transaction.atomic
def _claim(queue: QuerySet[Batch]) -> list[int]:
    """None while another worker has the oldest. The attempt is committed first, so that a crash is counted too."""
    waiting = list(queue.values_list("pk", "row_count", "attempts", "site_ids")[:GROUP_BATCHES])
    if not waiting or not queue.filter(pk=waiting[0][0]).select_for_update(skip_locked=True).values_list("pk"):
        return []
    (first_id, rows, attempts, site_ids), *later = waiting
    batch_ids = [first_id]
    for batch_id, row_count, tried, own_site_ids in later:  # One that was tried before may be poisonous: it goes alone.
        if attempts or tried or own_site_ids != site_ids or (rows := rows + row_count) > GROUP_ROWS[connection.vendor]:
            break
        batch_ids.append(batch_id)
    Batch.objects.filter(pk__in=batch_ids).update(attempts=F("attempts") + 1)
    return batch_ids


def _count_apart(pending: QuerySet[Batch], batch_ids: list[int]) -> None:
    group = pending.filter(pk__in=batch_ids)
    try:
        _count(group)
    except (OperationalError, InterfaceError):
        group.update(attempts=F("attempts") - 1)  # The database's fault, not the batches'.
        raise
    except Exception as error:
        if len(batch_ids) > 1:
            for batch_id in batch_ids:
                _count_apart(pending, [batch_id])
        else:
            log.exception("Batch %s failed.", batch_ids[0])
            _fail(group, f"It could not be counted ({type(error).__name__}). The server's log has the details.")


@transaction.atomic
def _count(group: QuerySet[Batch]) -> None:
    if not (batches := list(group.select_for_update().order_by("pk"))):
        return
    if batches[0].attempts > MAX_ATTEMPTS:
        _fail(group, f"The worker stopped {MAX_ATTEMPTS} times while counting it.")
        return
    tally, sorter, starts, parts = Numbered(), Sorter(batches[0].site_ids), [0], []
    for batch in batches:
        sent = decode(unpack(batch.body))
        parts.append(sorter.sort(sent, starts[-1] + 1, tally))
        starts.append(starts[-1] + len(sent))
    site_of = take_batches(parts, tally)
    _tell(batches, starts, tally)
    sender = Actor(batches[0].sender, batches[0].sender_key)
    AuditEntry.objects.bulk_create(
        audit.entry(sender, "readings.received", batch, site_id)
        for batch, rows in zip(batches, parts, strict=True)
        if (batch.accepted or batch.held) and not batch.sender_key.startswith(SOURCE_KEY)
        for site_id in {site_of[axis_id] for axis_id in rows if axis_id in site_of}
    )


def _tell(batches: list[Batch], starts: list[int], tally: Numbered) -> None:
    """The rows of `batches[i]` are numbered from `starts[i] + 1`."""

    def index_of(number: int) -> int:
        return bisect_left(starts, number) - 1

    duplicate, held = Counter(map(index_of, tally.duplicate_rows)), Counter(map(index_of, tally.held_rows))
    rejected = Counter[int]()
    for index, rows in groupby(sorted(tally.rejected), lambda row: index_of(row[0])):  # Singly, to bound the memory.
        told = [{"row": number - starts[index], "reason": reason} for number, reason in rows]
        Batch.objects.filter(pk=batches[index].pk).update(rejected=told)
        rejected[index] = len(told)
    for index, batch in enumerate(batches):
        batch.state, batch.finished_at = Batch.State.DONE, timezone.now()
        batch.duplicate, batch.held = duplicate[index], held[index]
        batch.accepted = starts[index + 1] - starts[index] - batch.duplicate - batch.held - rejected[index]
    bulk.update_all(batches, ["state", "finished_at", "accepted", "duplicate", "held"])
    # Rejected rows are stored nowhere else.
    Batch.objects.filter(pk__in=[each.pk for index, each in enumerate(batches) if not rejected[index]]).update(body=b"")


def _fail(pending: QuerySet[Batch], error: str) -> None:
    pending.update(state=Batch.State.FAILED, finished_at=timezone.now(), error=error)


def requeue_batches(older_than: timedelta = REQUEUE_AFTER) -> None:
    """Pick up what a crash or a lost broker dropped."""
    waiting = Batch.objects.filter(state=Batch.State.PENDING, queued_at__lte=timezone.now() - older_than)
    for batch_id in waiting.values("sender_key").annotate(oldest=Min("pk")).values_list("oldest", flat=True):
        enqueue("guidelife.count_batch", batch_id)
