"""Reading times, and calendar arithmetic in a site's zone. Instants are kept in UTC."""

from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from dateutil.relativedelta import relativedelta

from catalog.words import say

TICK = timedelta(microseconds=1)
DAY = timedelta(days=1)
CLOCK_SKEW = timedelta(minutes=10)


def parse_time(text: object) -> datetime:
    """ISO 8601, naive where the text has no offset."""
    if isinstance(text, datetime):
        moment = text
    elif isinstance(text, str):
        try:
            moment = datetime.fromisoformat(text.strip().upper())
        except ValueError:
            raise ValueError(
                say("{text} is not an ISO 8601 time, such as 2026-01-31T14:05:00Z.", text=repr(text[:40]))
            ) from None
    else:
        raise ValueError(say("Must be an ISO 8601 time, such as 2026-01-31T14:05:00Z."))
    if not 1950 <= moment.year <= 2200:
        raise ValueError(say("The year {year} is outside 1950 to 2200.", year=moment.year))
    return moment


def in_utc(moment: datetime, zone: tzinfo) -> datetime:
    """Python subtracts two times of one zone by the wall clock, which is an hour off across daylight saving."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)


@lru_cache(maxsize=4096)
def midnight(day: date, zone: tzinfo) -> datetime:
    return datetime.combine(day, time(), zone).astimezone(UTC)


def local_date(moment: datetime, zone: tzinfo) -> date:
    return moment.astimezone(zone).date()


def add_months(moment: datetime, months: float, zone: tzinfo) -> datetime:
    whole = int(months)
    local = moment.astimezone(zone)
    start, end = (in_utc(local + relativedelta(months=count), zone) for count in (whole, whole + 1))
    return start + (end - start) * (months - whole)
