"""A source's readings go into the same batches as the API's."""

from collections.abc import Sequence
from datetime import datetime

import msgspec

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Role
from lifecycle.connectors.models import Source
from lifecycle.telemetry.batches import MAX_ROWS
from lifecycle.telemetry.models import Batch
from lifecycle.workflows.batches import SOURCE_KEY, submit_batch

Row = tuple[str, datetime, float | None]
KEPT_BATCHES = 100
SHOWN_REJECTS = 10


def hand_over(source: Source, rows: Sequence[Row]) -> list[int]:
    """The caller has locked the source's row. Returns the batches' ids."""
    key = f"token:{source.token_id}" if source.token_id else f"{SOURCE_KEY}{source.pk}"
    actor = Actor(f"{source.name} (source)", key, roles={source.site_id: Role.GATEWAY})
    batch_ids = []
    for start in range(0, len(rows), MAX_ROWS):
        sent = [{"axis": tag, "at": at, "value": value} for tag, at, value in rows[start : start + MAX_ROWS]]
        batch_ids.append(submit_batch(actor, msgspec.json.encode(sent)).pk)
    if batch_ids:
        source.batch_ids = [*source.batch_ids, *batch_ids][-KEPT_BATCHES:]
        source.save(update_fields=["batch_ids"])
    return batch_ids


def recent_rejects(source: Source) -> list[tuple[datetime, str]]:
    """Why the latest batches refused readings: each cause once, newest first."""
    causes: dict[str, datetime] = {}
    for batch in Batch.objects.filter(pk__in=source.batch_ids).defer("body").order_by("-pk").iterator(10):
        for cause in filter(None, (batch.error, *(row["reason"] for row in batch.rejected))):
            causes.setdefault(cause, batch.received_at)
            if len(causes) == SHOWN_REJECTS:
                return [(at, cause) for cause, at in causes.items()]
    return [(at, cause) for cause, at in causes.items()]
