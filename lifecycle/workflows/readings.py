"""Taking readings, and a person's word on them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from django.db import transaction
from django.db.models import Max, Min, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.common.times import in_utc
from lifecycle.fleet.models import Axis
from lifecycle.telemetry.ingest import Row, SourceOrder, Tally, store
from lifecycle.telemetry.ledger import Ledger
from lifecycle.telemetry.meters import in_use
from lifecycle.telemetry.models import Meter, Reading
from lifecycle.telemetry.recount import recount_between
from lifecycle.telemetry.sampling import find_extremes
from lifecycle.telemetry.verdicts import Review
from lifecycle.workflows.settling import LockedAxes
from sizing import InvalidInput

Rows = Mapping[int, Sequence[Row]]  # By axis id.
AXES_AT_ONCE, ROWS_AT_ONCE = 1000, 50_000  # These bound the memory.


def no_meter() -> str:
    return _("This axis has no meter. Set one up, so that the unit of its readings is known.")


def take_readings(rows: Rows, tally: Tally, orders: dict[int, SourceOrder] | None = None) -> dict[int, int]:
    """Store each axis's rows and settle it. The caller has checked the rights, and writes the audit row.

    Returns the site of each axis that has a meter.
    """
    return take_batches([rows], tally, orders)


@transaction.atomic
def take_batches(batches: Sequence[Rows], tally: Tally, orders: dict[int, SourceOrder] | None = None) -> dict[int, int]:
    axis_ids, sites = sorted({axis_id for rows in batches for axis_id in rows}), dict[int, int]()
    for start in range(0, len(axis_ids), AXES_AT_ONCE):
        some = set(axis_ids[start : start + AXES_AT_ONCE])
        parts = [{axis_id: rows[axis_id] for axis_id in some & rows.keys()} for rows in batches]
        sites |= _take(LockedAxes(some), parts, tally, orders)
    return sites


def _take(
    locked: LockedAxes, batches: Sequence[Rows], tally: Tally, orders: dict[int, SourceOrder] | None
) -> dict[int, int]:
    """Each batch gives the order of its own positions, so those are stored batch by batch."""
    meters = {axis_id: meter for axis_id, own in locked.meters.items() if (meter := in_use(own))}
    positional = {axis_id for axis_id, meter in meters.items() if meter.kind == Meter.Kind.POSITION}
    together: dict[int, list[Row]] = defaultdict(list)
    apart: list[Rows] = []
    for rows in batches:
        apart.append({axis_id: rows[axis_id] for axis_id in positional.intersection(rows)})
        for axis_id, sent in rows.items():
            if axis_id not in meters:
                reason = f"axis: {no_meter()}"
                tally.rejected += [(row.number, reason) for row in sent]
            elif axis_id not in positional:
                together[axis_id] += sent
    for part in filter(None, [*_sliced(together), *apart]):
        by_meter = (_shared_out(locked.meters[axis_id], sent) for axis_id, sent in part.items())
        store({meter: sent for each in by_meter for meter, sent in each.items()}, locked.rules, tally, orders)
    locked.settle()
    return {axis_id: meter.axis.site_id for axis_id, meter in meters.items()}


def _sliced(rows: Rows) -> Iterator[Rows]:
    part: dict[int, Sequence[Row]] = {}
    size = 0
    for axis_id, sent in rows.items():
        for start in range(0, len(sent), ROWS_AT_ONCE):
            part[axis_id] = sent[start : start + ROWS_AT_ONCE]
            if (size := size + len(part[axis_id])) >= ROWS_AT_ONCE:
                yield part
                part, size = {}, 0
    yield part


def _shared_out(meters: Sequence[Meter], rows: Sequence[Row]) -> dict[Meter, Sequence[Row]]:
    """A reading from before a swap goes to the meter of its time. A gap goes with the position before it."""
    *earlier, meter = meters
    if not (earlier and (swapped_at := meter.swapped_in_at)):
        return {meter: rows}
    late: list[Row] = []
    own: list[Row] = []
    is_late = next((row.at < swapped_at for row in rows if row.value is not None), False)
    for row in rows:
        is_late = is_late if row.value is None else row.at < swapped_at
        (late if is_late else own).append(row)
    return _shared_out(earlier, late) | {meter: own}


@transaction.atomic
def enter_reading(actor: Actor, axis: Axis, value: float, at: datetime | None = None, *, reset: bool = False) -> Tally:
    actor.require(Right.SEND_READINGS, axis.site_id)
    tally, at = Tally(), in_utc(at, axis.site.zone) if at else timezone.now()
    take_readings({axis.pk: [Row(1, at, value, reset)]}, tally)
    if tally.rejected:
        field, _colon, cause = tally.rejected[0][1].partition(": ")
        raise InvalidInput({field: cause})
    if not tally.duplicate:
        audit.record(actor, "reading.entered", axis, axis.site_id, at=at, value=value, reset=reset)
    return tally


@transaction.atomic
def review_readings(actor: Actor, meter: Meter, readings: QuerySet[Reading], review: Review) -> int:
    """Accept, void, or declare as a reset; Review.NONE takes an earlier word back."""
    actor.require(Right.SERVICE, meter.axis.site_id)
    locked = LockedAxes([meter.axis_id])
    meter = next(each for each in locked.meters[meter.axis_id] if each == meter)
    readings = readings.filter(meter=meter)
    span = readings.aggregate(first=Min("order_at"), last=Max("order_at"))
    if meter.merged_until and span["first"] and span["first"] <= meter.merged_until:
        raise Conflict({"": _("The readings of that time are compacted, and cannot be changed.")})
    if count := readings.update(review=review):
        ledger = Ledger()
        recount_between(ledger, meter, locked.rules[meter], **span)
        find_extremes(meter)
        ledger.write()
        audit.record(actor, "readings.reviewed", meter, meter.axis.site_id, review=review.label, count=count, **span)
        locked.settle()
    return count
