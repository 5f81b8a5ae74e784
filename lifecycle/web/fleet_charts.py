"""The dashboard's charts, from counts that the database makes."""

from datetime import date, timedelta

from django.db.models import Count, Q, QuerySet

from catalog.words import say
from lifecycle.common.figures import day_of_month
from lifecycle.condition.models import AxisStatus
from lifecycle.web.charts import AMBER, BLUE, GREY, RED, Figure, bars, figure

WEEKS = 12
LIFE_BANDS = ((0, 0.2), (0.2, 0.4), (0.4, 0.6), (0.6, 0.8), (0.8, 1))


def regreases_by_week(statuses: QuerySet[AxisStatus], today: date) -> Figure:
    monday = today - timedelta(days=today.weekday())
    soon = statuses.filter(lubrication_due_on__lt=monday + timedelta(weeks=WEEKS))
    by_day = soon.values_list("lubrication_due_on").annotate(Count("pk"), late=Count("pk", Q(lubrication_used__gte=1)))
    overdue, weeks = 0, [0] * WEEKS
    for due_on, count, late in by_day:
        overdue += late
        weeks[max((due_on - monday).days // 7, 0)] += count - late
    labels = [day_of_month(monday + timedelta(weeks=week)) for week in range(WEEKS)]
    trace = bars(say("Axes"), [say("Overdue"), *labels], [overdue, *weeks], [RED, *[BLUE] * WEEKS])
    return figure([trace], say("Axes"), xaxis={"type": "category"}, yaxis={"tickformat": "d", "nticks": 6})


def life_bands(statuses: QuerySet[AxisStatus]) -> Figure:
    bands = {
        f"{low * 100:.0f}–{high * 100:.0f} %": Q(life_used__gte=low, life_used__lt=high) for low, high in LIFE_BANDS
    }
    bands |= {"100 % +": Q(life_used__gte=1), say("Unknown"): Q(life_used=None)}
    counts = statuses.aggregate(**{f"band_{index}": Count("pk", band) for index, band in enumerate(bands.values())})
    trace = bars(say("Axes"), list(bands), list(counts.values()), [*[BLUE] * 4, AMBER, RED, GREY])
    return figure([trace], say("Axes"), xaxis={"type": "category"}, yaxis={"tickformat": "d", "nticks": 6})
