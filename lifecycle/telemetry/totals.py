"""Meters' running totals at chosen instants."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from django.db import connection

from lifecycle.common.times import DAY, TICK, local_date, midnight
from lifecycle.telemetry.ledger import share_before
from lifecycle.telemetry.models import DailyTravel, Meter, Reading
from lifecycle.telemetry.verdicts import HELD, State

Knots = list[tuple[datetime, float]]
Days = list[tuple[date, float]]
ASKED_AT_ONCE = 1000
SPANNING = ", ".join(str(int(state)) for state in State if state not in (*HELD, State.VOID))
OWN = f"FROM {Reading._meta.db_table} WHERE meter_id = asked.meter AND asked.moment > asked.day_start"
NEXT = f"SELECT id {OWN} AND state IN ({SPANNING}) AND order_at >"
TOTALS = f"""
    WITH asked (number, meter, today, day_start, moment) AS (VALUES {{}})
    SELECT number,
        (SELECT SUM(amount) FROM {DailyTravel._meta.db_table} WHERE meter_id = asked.meter AND day < asked.today),
        (SELECT SUM(step) {OWN} AND order_at > asked.day_start AND order_at <= asked.moment),
        ({NEXT} asked.day_start ORDER BY order_at, id LIMIT 1),
        ({NEXT} asked.moment ORDER BY order_at, id LIMIT 1)
    FROM asked ORDER BY number
"""


def mark(wanted: Mapping[Meter, Iterable[datetime]]) -> None:
    """Leaves each meter's `marks` with the totals at these instants. The caller may save them."""
    asked = []
    for meter, instants in wanted.items():
        first, last = meter.first_at, meter.measured_until
        assert first and last
        inside = {at for at in instants if first < at < last}
        if meter.kind == Meter.Kind.DISTANCE and first < last:  # Its first reading counts, unlike any other's.
            inside.add(first)
        keys = {at.isoformat(): at for at in inside}
        asked += [(meter, at) for key, at in keys.items() if key not in meter.marks]
        meter.marks = {key: total for key, total in meter.marks.items() if key in keys}
    for (meter, at), total in zip(asked, totals_at(asked), strict=True):
        meter.marks[at.isoformat()] = total


def knots(meter: Meter, days: Days | None = None) -> Knots:
    """Exact points of the total over time: at the meter's marks, and around each of the days."""
    first, last = meter.first_at, meter.measured_until
    assert first and last
    points, running, zone = {first: 0.0}, 0.0, meter.axis.site.zone
    for day, amount in days or ():
        bounds = ((midnight(day, zone), running), (midnight(day + DAY, zone), running + amount))
        points |= {at: total for at, total in bounds if first < at < last}
        running += amount
    points |= {datetime.fromisoformat(at): total for at, total in meter.marks.items()}
    return sorted((points | {first - TICK: 0.0, last: meter.total}).items())


def load_days(meters: Iterable[Meter]) -> dict[int, Days]:
    days = defaultdict(list)
    rows = DailyTravel.objects.filter(meter__in=list(meters)).order_by("meter_id", "day")
    for meter_id, day, amount in rows.values_list("meter_id", "day", "amount"):
        days[meter_id].append((day, amount))
    return days


def totals_at(asked: Sequence[tuple[Meter, datetime]]) -> list[float]:
    return [total for at in range(0, len(asked), ASKED_AT_ONCE) for total in _totals(asked[at : at + ASKED_AT_ONCE])]


def _totals(asked: Sequence[tuple[Meter, datetime]]) -> list[float]:
    """The days before, the day's steps so far, and the shares of the steps that span midnight and the instant."""
    values: list[Any] = []
    day_starts, adapted = [], connection.ops.adapt_datetimefield_value
    for number, (meter, at) in enumerate(asked):
        day = local_date(at, meter.axis.site.zone)
        day_starts.append(midnight(day, meter.axis.site.zone))
        values += [number, meter.pk, connection.ops.adapt_datefield_value(day), adapted(day_starts[-1]), adapted(at)]
    with connection.cursor() as cursor:
        cursor.execute(TOTALS.format(", ".join(["(%s, %s, %s, %s, %s)"] * len(asked))), values)
        rows = cursor.fetchall()
    spanning = Reading.objects.filter(pk__in={pk for row in rows for pk in row[3:] if pk}, since_at__isnull=False)
    steps: dict[int, Any] = {pk: step for pk, *step in spanning.values_list("pk", "since_at", "order_at", "step")}

    def begun(reading_id: int, moment: datetime) -> float:
        since_at, until, step = steps.get(reading_id, (moment, moment, 0.0))
        return float(step * share_before(since_at, until, moment))

    return [
        (days or 0.0) + (today or 0.0) - begun(first, day_starts[number]) + begun(last, asked[number][1])
        for number, days, today, first, last in rows
    ]
