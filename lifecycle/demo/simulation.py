"""How a simulated axis runs. Each day's travel depends only on the tag and the date, so a later start continues it."""

import random
from collections.abc import Iterator
from datetime import date, datetime, timedelta, tzinfo

from lifecycle.common.times import DAY, midnight

SHIFT_END = timedelta(hours=22)
WEEKDAY_SHARES = (0.19, 0.19, 0.19, 0.19, 0.17, 0.07, 0.0)
SHUTDOWN_WEEKS = (1, 32, 33)


def _usage(tag: str) -> float:
    return random.Random(tag).uniform(0.75, 1.15)


def mean_usage(tag: str) -> float:
    """The share of its declared duty that the axis runs over a year."""
    return _usage(tag) * (1 - len(SHUTDOWN_WEEKS) / 52)


def daily_km(
    tag: str, km_per_week: float, first: date, until: datetime, zone: tzinfo
) -> Iterator[tuple[datetime, float]]:
    """The travel of each day, stamped at the end of its last shift."""
    usage, day = _usage(tag), first
    while (at := midnight(day, zone) + SHIFT_END) <= until:
        share = 0.0 if day.isocalendar().week in SHUTDOWN_WEEKS else WEEKDAY_SHARES[day.weekday()]
        yield at, km_per_week * usage * share * random.Random(f"{tag} {day}").uniform(0.7, 1.3)
        day += DAY


def regrease_times(
    tag: str, days: list[tuple[datetime, float]], interval_km: float, limit: timedelta, used_now: float
) -> list[datetime]:
    """Counts back from today, so that the axis ends with about the wanted share of its interval used."""
    chance, times = random.Random(tag), []
    target, km, until = used_now, 0.0, days[-1][0]
    for at, day_km in reversed(days[1:]):
        km += day_km
        if max(km / interval_km, (until - at) / limit) >= target and at.weekday() < 5:
            times.append(at - timedelta(hours=15, minutes=chance.randrange(50)))
            target, km, until = chance.triangular(0.75, 1.15, 0.9), 0.0, at
    return times[::-1]
