"""The work that one axis will need, if it keeps its present rate and duty. Pure."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from lifecycle.common.times import DAY, add_months
from lifecycle.condition.assessment import Assessment
from lifecycle.condition.wear import HORIZON_DAYS, grease_allowance

# These bound the work for an absurd interval or life.
SHORTEST_INTERVAL, SHORTEST_LIFE = timedelta(hours=1), DAY


class Work(NamedTuple):
    at: datetime
    kind: Literal["regreases", "inspections", "replacements"]
    first_fill: bool = False


def replacements(now: Assessment, until: datetime) -> Iterator[datetime]:
    """What is overdue is done at once."""
    at, life = now.end_of_life_at and max(now.end_of_life_at, now.now), _time_for(now.result.life_km, now)
    while at and at < until:
        yield at
        at = at + max(life, SHORTEST_LIFE) if life else None


def coming_work(now: Assessment, until: datetime) -> Iterator[Work]:
    """A new guide starts its lubrication interval anew, with a first fill where it comes dry."""
    history = now.facts.history
    central, zone = history.axis.central_lubrication, history.axis.site.zone
    by_distance = _time_for(grease_allowance(history)(now.period), now)
    comes_dry = now.result.lubrication.first_fill_required and not central

    def due_after(start: datetime) -> datetime:
        by_time = add_months(start, now.calendar.months, zone)
        return max(min(by_time, start + by_distance) if by_distance else by_time, start + SHORTEST_INTERVAL)

    due_at, dry = max(now.lubrication_due_at, now.now), now.needs_first_fill
    for end in (*replacements(now, until), until):
        while due_at < end:
            yield Work(due_at, "inspections" if central else "regreases", dry)
            due_at, dry = due_after(due_at), False
        if end < until:
            yield Work(end, "replacements")
            due_at, dry = end if comes_dry else due_after(end), comes_dry


def _time_for(km: float | None, now: Assessment) -> timedelta | None:
    km_per_day = now.travel.km_per_day
    return min(km / km_per_day, HORIZON_DAYS) * DAY if km and km_per_day else None
