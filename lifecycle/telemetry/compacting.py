"""Retention: a run of counted readings becomes its last one, which takes over their travel.

A run ends at each midnight and each of the axis's events, and the step across such an instant stays a reading of
its own. So the total at any of them is what it was, also after a recount.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Min

from lifecycle.common import bulk
from lifecycle.common.times import DAY, TICK, local_date, midnight
from lifecycle.telemetry.models import Meter, Reading
from lifecycle.telemetry.verdicts import DOUBTFUL, Review, State

CHUNK = 20_000


class Step(NamedTuple):
    pk: int
    since_at: datetime
    order_at: datetime
    step: float
    state: int


def compact(meter: Meter, before: datetime, events: Sequence[datetime]) -> bool:
    """One chunk; says whether more is left. `events` are sorted, and the caller holds the axis's lock."""
    undecided = meter.readings.filter(state__in=DOUBTFUL).aggregate(first=Min("order_at"))["first"]
    readings = meter.readings.filter(order_at__lt=min(before, undecided or before)).order_by("order_at", "pk")
    if meter.compacted_until:
        readings = readings.filter(order_at__gt=meter.compacted_until)
    steps = [Step(*row) for row in readings.values_list(*Step._fields)[:CHUNK]]
    runs = [run for run in _runs(meter, steps, events) if len(run) > 1]
    merged = [(sum(each.step for each in run), run[0].since_at, int(Review.MERGED), run[-1].pk) for run in runs]
    bulk.execute_many(
        f"UPDATE {Reading._meta.db_table} SET step = %s, since_at = %s, review = %s WHERE id = %s", merged
    )
    Reading.objects.filter(pk__in=[each.pk for run in runs for each in run[:-1]]).delete()
    more = len(steps) == CHUNK
    if not (more or undecided):
        meter.compacted_until = before
    elif steps:
        meter.compacted_until = steps[-1].order_at
    meter.merged_until = runs[-1][-1].order_at if runs else meter.merged_until
    meter.save(update_fields=["compacted_until", "merged_until"])
    return more


def _runs(meter: Meter, steps: Iterable[Step], events: Sequence[datetime]) -> Iterator[list[Step]]:
    zone, outage = meter.axis.site.zone, timedelta(hours=meter.stale_after_hours)
    run: list[Step] = []
    limit, follows_count = None, False
    for step in steps:
        # The reading after any other kind bears that one out, as the third of a restart does.
        plain = follows_count and step.state == State.COUNTED and step.order_at - step.since_at <= outage
        follows_count = step.state == State.COUNTED
        if not (plain and limit and step.order_at <= limit and run):
            yield from _split(run)
            run = []
            if not plain:
                continue
            index, limit = bisect_left(events, step.since_at), midnight(local_date(step.since_at, zone) + DAY, zone)
            limit = min([limit - TICK, *events[index : index + 1]])  # A day's report stops just short of midnight.
        if limit and step.order_at <= limit:
            run.append(step)
    yield from _split(run)


def _split(run: list[Step]) -> Iterator[list[Step]]:
    """The next step is judged by when the counter last changed, so that reading stays."""
    moving = next((index + 1 for index in reversed(range(len(run))) if run[index].step), 0)
    yield run[:moving]
    yield run[moving:]
