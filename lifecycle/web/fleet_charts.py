"""The dashboard's charts, from the census."""

from collections import Counter
from datetime import date, timedelta

from catalog.words import say
from lifecycle.common.figures import day_of_month
from lifecycle.condition.census import LIFE_BANDS, OVERDUE, UNKNOWN
from lifecycle.web.charts import AMBER, BLUE, GREY, RED, Figure, bars, figure

WEEKS = 12


def mondays(today: date) -> list[date]:
    """Of the weeks shown, and of the one after."""
    return [today + timedelta(days=-today.weekday(), weeks=week) for week in range(WEEKS + 1)]


def regreases_by_week(counts: Counter[str], today: date) -> Figure:
    this_week, *later, _beyond = mondays(today)
    until_now = sum(count for monday, count in counts.items() if monday != OVERDUE and monday <= str(this_week))
    labels = [say("Overdue"), *map(day_of_month, [this_week, *later])]
    heights = [counts[OVERDUE], until_now, *(counts[str(monday)] for monday in later)]
    return _chart(labels, heights, [RED, *[BLUE] * WEEKS])


def life_bands(counts: Counter[str]) -> Figure:
    width = 100 // LIFE_BANDS
    labels = [*(f"{low}–{low + width} %" for low in range(0, 100, width)), "100 % +", say("Unknown")]
    heights = [*(counts[str(band)] for band in range(LIFE_BANDS + 1)), counts[UNKNOWN]]
    return _chart(labels, heights, [*[BLUE] * 4, AMBER, RED, GREY])


def _chart(labels: list[str], heights: list[int], colours: list[str]) -> Figure:
    trace = bars(say("Axes"), labels, heights, colours)
    return figure([trace], say("Axes"), xaxis={"type": "category"}, yaxis={"tickformat": "d", "nticks": 6})
