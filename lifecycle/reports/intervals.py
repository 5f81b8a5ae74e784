"""Splits an axis's past at its services, and judges each lubrication interval."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from lifecycle.common.times import DAY, local_date, midnight
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.reports.greasing import Greasing

Kind = ServiceRecord.Kind


class Interval(NamedTuple):
    """`record` ended it, if one did. `due_at` is set only where the interval was overrun."""

    start: datetime
    end: datetime
    record: ServiceRecord | None
    used: float
    due_at: datetime | None


def lubricates(record: ServiceRecord, axis: Axis) -> bool:
    return record.kind == Kind.REGREASE or (record.kind == Kind.INSPECTION and axis.central_lubrication)


def intervals(greasing: Greasing, records: Sequence[ServiceRecord], until: datetime) -> Iterator[Interval]:
    """The last one is still running at `until`, or ends with the axis's retirement."""
    axis = greasing.facts.history.axis
    entered_at = axis.last_lubricated_at
    marks: list[tuple[datetime, ServiceRecord | None]] = [
        (record.at, record)
        for record in records
        if not record.voided_at and (record.kind == Kind.REPLACEMENT or lubricates(record, axis))
    ]
    marks += [(entered_at, None)] if entered_at and axis.installed_at <= entered_at < until else []
    # A regrease at the moment of a replacement is the new guide's.
    marks.sort(key=lambda mark: (mark[0], not mark[1], bool(mark[1] and mark[1].kind != Kind.REPLACEMENT)))
    start, is_new = axis.installed_at, True
    for end, record in [*marks, (until, None)]:
        # Of the time before a regrease that was entered with the axis, only what is logged is known.
        if end >= start and not (entered_at and start < entered_at and (is_new or not record)):
            yield _judged(greasing, start, end, record, is_new)
        start, is_new = max(start, end), bool(record and record.kind == Kind.REPLACEMENT)


def _judged(greasing: Greasing, start: datetime, end: datetime, record: ServiceRecord | None, is_new: bool) -> Interval:
    history, used = greasing.facts.history, greasing.used(start, end)
    axis = history.axis
    came_dry = is_new and history.period_at(start).result.lubrication.first_fill_required
    if came_dry and not axis.central_lubrication:
        late = end >= midnight(local_date(start, axis.site.zone) + DAY, axis.site.zone)
        return Interval(start, end, record, max(used, 1.0), start if late else None)
    return Interval(start, end, record, used, greasing.due_at(start, end) if used > 1 else None)
