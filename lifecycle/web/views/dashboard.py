from django.http import HttpResponse
from django.shortcuts import render

from lifecycle.accounts.roles import Right
from lifecycle.condition import census, selectors
from lifecycle.condition.models import AxisStatus
from lifecycle.maintenance.rounds import rounds
from lifecycle.web import fleet_charts
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import site_choice, today_of

SHOWN = 12


def dashboard(request: PageRequest) -> HttpResponse:
    context = site_choice(request)
    statuses, site = selectors.statuses(request.actor), context["site"]
    statuses = statuses.filter(site=site) if site else statuses
    today = today_of(context)
    counts = census.counts(
        [each.pk for each in ([site] if site else context["sites"])], fleet_charts.mondays(today)[-1]
    )
    urgent = selectors.with_axes(statuses).order_by("-urgency", "axis_id")
    groups = [
        {
            "state": state,
            "count": counts["state"][state.value],
            "rows": [] if state == AxisStatus.State.OK else list(urgent.filter(state=state)[:SHOWN]),
        }
        for state in AxisStatus.State
        if state != AxisStatus.State.RETIRED
    ]
    context |= {
        "groups": groups,
        "total": counts["life"].total(),
        "own_rounds": rounds(request.actor).filter(assignee=request.user.pk, closed_at=None).order_by("due_by")[:5],
        "behind": selectors.work_is_behind(),
        "serviceable": [each.pk for each in context["sites"] if request.actor.can(Right.SERVICE, each.pk)],
        "regreases": fleet_charts.regreases_by_week(counts["week"], today),
        "life": fleet_charts.life_bands(counts["life"]),
    }
    return render(request, "dashboard.html", context)
