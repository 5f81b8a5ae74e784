"""Makes many meters' running totals exact at chosen instants, in two queries a batch."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from django.db import connection

from lifecycle.common.times import local_date, midnight
from lifecycle.condition.facts import Facts
from lifecycle.telemetry.ledger import share_before
from lifecycle.telemetry.models import DailyTravel, Meter, Reading
from lifecycle.telemetry.totals import SPANNING

BATCH = 500
OWN = f"FROM {Reading._meta.db_table} WHERE meter_id = asked.meter"
NEXT = f"SELECT id {OWN} AND state IN ({', '.join(str(int(state)) for state in SPANNING)}) AND order_at >"
TOTALS = f"""
    WITH asked (number, meter, today, day_start, moment) AS (VALUES {{}})
    SELECT number,
        (SELECT SUM(amount) FROM {DailyTravel._meta.db_table} WHERE meter_id = asked.meter AND day < asked.today),
        (SELECT SUM(step) {OWN} AND order_at > asked.day_start AND order_at <= asked.moment),
        ({NEXT} asked.day_start ORDER BY order_at, id LIMIT 1),
        ({NEXT} asked.moment ORDER BY order_at, id LIMIT 1)
    FROM asked ORDER BY number
"""


def exact_at(all_facts: Sequence[Facts], instants: Mapping[int, Iterable[datetime]]) -> list[Facts]:
    """`instants` are by axis id. Between its knots, a track only knows the day's total."""
    asked = [
        (track.meter, at)
        for facts in all_facts
        for track in facts.tracks
        for at in set(instants.get(facts.history.axis.pk, ())).difference(known for known, _ in track.knots)
        if track.knots[0][0] < at < track.knots[-1][0]
    ]
    added = defaultdict(list)
    for start in range(0, len(asked), BATCH):
        batch = asked[start : start + BATCH]
        for (meter, at), total in zip(batch, _totals(batch), strict=True):
            added[meter.pk].append((at, total))
    return [
        replace(facts, tracks=[replace(each, knots=sorted(each.knots + added[each.meter.pk])) for each in facts.tracks])
        for facts in all_facts
    ]


def _totals(asked: list[tuple[Meter, datetime]]) -> list[float]:
    """The days before, the day's steps so far, and the shares of the steps that span midnight and the instant."""
    values: list[object] = []
    day_starts, adapted = [], connection.ops.adapt_datetimefield_value
    for number, (meter, at) in enumerate(asked):
        day = local_date(at, meter.axis.site.zone)
        day_starts.append(midnight(day, meter.axis.site.zone))
        values += [number, meter.pk, connection.ops.adapt_datefield_value(day), adapted(day_starts[-1]), adapted(at)]
    with connection.cursor() as cursor:
        cursor.execute(TOTALS.format(", ".join(["(%s, %s, %s, %s, %s)"] * len(asked))), values)  # type: ignore[arg-type]
        rows = cursor.fetchall()
    readings = Reading.objects.filter(pk__in={pk for row in rows for pk in row[3:]})
    steps = {pk: step for pk, *step in readings.values_list("pk", "since_at", "order_at", "step")}

    def begun(reading_id: int | None, moment: datetime) -> float:
        since_at, until, step = steps.get(reading_id, (None, None, 0.0))  # type: ignore[arg-type]
        return step * share_before(since_at, until, moment) if since_at else 0.0  # type: ignore

    return [
        (days or 0.0) + (today or 0.0) - begun(first, day_starts[number]) + begun(last, asked[number][1])
        for number, days, today, first, last in rows
    ]
