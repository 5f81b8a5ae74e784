"""An axis's charts: travel, the lubrication saw-tooth, and life."""

import itertools
from bisect import bisect_right
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

from dateutil.relativedelta import relativedelta

from catalog.words import mark, say
from lifecycle.common.times import DAY, local_date, midnight
from lifecycle.condition.assessment import Assessment, calendar_limit
from lifecycle.condition.travel import Leg
from lifecycle.condition.wear import Wear, grease_allowance
from lifecycle.telemetry.ledger import share_before
from lifecycle.web.charts import AMBER, BLUE, GREY, RED, Figure, bars, figure, level, line

Points = list[tuple[datetime, float]]
LOOK_BACK = timedelta(days=400)
MAX_POINTS = 200
PER_UNIT = {"day": mark("km a day"), "week": mark("km a week"), "month": mark("km a month")}


def running_total(amounts: Sequence[tuple[Leg, float]]) -> Callable[[datetime], float]:
    starts = [leg.start for leg, _ in amounts]
    totals = list(itertools.accumulate((amount for _, amount in amounts), initial=0.0))

    def total_at(moment: datetime) -> float:
        if (index := bisect_right(starts, moment) - 1) < 0:
            return 0.0
        leg, amount = amounts[index]
        return totals[index] + amount * share_before(leg.start, leg.end, moment)

    return total_at


def travel(now: Assessment) -> tuple[str, Figure]:
    """The last year; or all of it, where the last measurement is older."""
    zone, legs = now.facts.history.axis.site.zone, now.travel.legs
    start = max(now.facts.history.axis.installed_at, now.now - LOOK_BACK)
    if (measured := [leg for leg in legs if leg.measured]) and measured[-1].end < start:
        start = measured[0].start
    day, days = local_date(start, zone), (now.now - start).days
    if days <= 100:
        unit, step = "day", relativedelta(days=1)
    elif days <= LOOK_BACK.days:
        unit, step, day = "week", relativedelta(weeks=1), day - day.weekday() * DAY
    else:
        unit, step, day = "month", relativedelta(months=1), day.replace(day=1)
    edges = [day]
    while edges[-1] <= local_date(now.now, zone):
        edges.append(edges[-1] + step)
    traces = []
    for name, is_measured, colour in ((say("Measured"), True, BLUE), (say("Estimated"), False, GREY)):
        total_at = running_total([(leg, leg.km) for leg in legs if leg.measured == is_measured])
        totals = [total_at(midnight(edge, zone)) for edge in edges]
        if totals[-1] > totals[0]:
            km = [round(after - before, 4) for before, after in itertools.pairwise(totals)]
            traces.append(bars(name, [str(edge) for edge in edges[:-1]], km, colour))
    return unit, figure(traces, say(PER_UNIT[unit]), showlegend=True, xaxis={"type": "date"})


def lubrication(now: Assessment, serviced: Sequence[datetime]) -> Figure:
    """`serviced` holds the times of regreases and replacements."""
    history, shown_from = now.facts.history, now.now - LOOK_BACK
    # Before the regrease entered at registration there were others, which nobody logged.
    starts, points = sorted({history.axis.last_lubricated_at or history.axis.installed_at, *serviced}), []
    for start, end in zip(starts, [*starts[1:], max(now.now, starts[-1])], strict=True):
        if end > shown_from:
            km_share = running_total(Wear(history, now.travel, start, grease_allowance(history), end).shares)
            limit = calendar_limit(now.facts, now.travel, history.period_at(start).result, start)
            points += [(at, max(km_share(at), limit.used(at))) for at in _samples(max(start, shown_from), end)]
    return _shares(now, points, now.lubrication_due_at, history.axis.site.regrease_warning, say("Interval used, %"))


def life(now: Assessment) -> Figure:
    used_at, start = running_total(now.life.shares), now.facts.fitted_at
    points = [(at, used_at(at)) for at in _samples(start, max(now.now, start))]
    return _shares(
        now, points, now.end_of_life_at, now.facts.history.axis.site.life_warning, say("Rating life used, %")
    )


def _samples(start: datetime, end: datetime) -> list[datetime]:
    count = max(min((end - start).days, MAX_POINTS), 1)
    return [start + (end - start) * (index / count) for index in range(count + 1)]


def _shares(now: Assessment, points: Points, due_at: datetime | None, warning: float, title: str) -> Figure:
    zone = now.facts.history.axis.site.zone

    def plotted(points: Points) -> list[tuple[object, float]]:
        return [(f"{at.astimezone(zone):%Y-%m-%d %H:%M}", round(share * 100, 2)) for at, share in points]

    traces = [line(say("Used"), plotted(points), BLUE)]
    (first_at, _), (last_at, used) = points[0], points[-1]
    if due_at and used < 1 and due_at > last_at:
        until = min(due_at, last_at + max(last_at - first_at, 90 * DAY))  # A far forecast must not squash the past.
        reached = used + (1 - used) * ((until - last_at) / (due_at - last_at))
        traces.append(line(say("Forecast"), plotted([(last_at, used), (until, reached)]), GREY, "dash"))
    top = max(1.0, *(share for _, share in points)) * 108
    shapes = [level(warning * 100, AMBER), level(100, RED)]
    return figure(traces, title, showlegend=True, shapes=shapes, xaxis={"type": "date"}, yaxis={"range": [0, top]})
