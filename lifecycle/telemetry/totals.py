"""A meter's running total at chosen instants."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime

from django.db.models import Sum

from lifecycle.common.times import DAY, TICK, local_date, midnight
from lifecycle.telemetry.ledger import share_before
from lifecycle.telemetry.models import DailyTravel, Meter
from lifecycle.telemetry.verdicts import HELD, State

Knots = list[tuple[datetime, float]]
Days = list[tuple[date, float]]
SPANNING = [state for state in State if state not in (*HELD, State.VOID)]


def knots(meter: Meter, instants: Iterable[datetime], days: Days | None = None) -> Knots:
    """Exact points of the total over time: at the instants, and around each of the days.

    The instants are remembered in `meter.marks`, which the caller may save.
    """
    first, last = meter.first_at, meter.measured_until
    if first is None or last is None:
        return []
    inside = {at for at in instants if first < at < last}
    if meter.kind == Meter.Kind.DISTANCE and first < last:  # Its first reading counts, unlike any other's.
        inside.add(first)
    known, meter.marks = meter.marks, {}
    points, running, zone = {first: 0.0}, 0.0, meter.axis.site.zone
    for day, amount in days or ():
        bounds = ((midnight(day, zone), running), (midnight(day + DAY, zone), running + amount))
        points |= {at: total for at, total in bounds if first < at < last}
        running += amount
    for at in inside:
        key = at.isoformat()
        points[at] = meter.marks[key] = known[key] if key in known else _total_at(meter, at)
    return sorted((points | {first - TICK: 0.0, last: meter.total}).items())


def load_days(meters: Iterable[Meter]) -> dict[int, Days]:
    days = defaultdict(list)
    rows = DailyTravel.objects.filter(meter__in=list(meters)).order_by("meter_id", "day")
    for meter_id, day, amount in rows.values_list("meter_id", "day", "amount"):
        days[meter_id].append((day, amount))
    return days


def _total_at(meter: Meter, moment: datetime) -> float:
    day = local_date(moment, meter.axis.site.zone)
    day_start = midnight(day, meter.axis.site.zone)
    total: float = meter.days.filter(day__lt=day).aggregate(total=Sum("amount"))["total"] or 0.0
    if moment == day_start:
        return total
    steps = meter.readings.filter(state__in=SPANNING).order_by("order_at", "pk")
    spans = steps.values_list("since_at", "order_at", "step")
    for since_at, until, step in (*spans.filter(order_at__gt=day_start, order_at__lte=moment),
                                  *spans.filter(order_at__gt=moment)[:1]):  # fmt: skip
        if since_at:
            total += step * (share_before(since_at, until, moment) - share_before(since_at, until, day_start))
    return total
