"""The page of one axis."""

import secrets
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from lifecycle.condition.assessment import Assessment, assess
from lifecycle.condition.concerns import concerns
from lifecycle.condition.facts import load_facts
from lifecycle.condition.refresh import status_row
from lifecycle.fleet.history import load_history
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.telemetry.models import Meter, Reading
from lifecycle.telemetry.verdicts import DOUBTFUL
from lifecycle.web import axis_charts
from lifecycle.web.forms.axes import ServiceForm
from lifecycle.web.forms.meters import ReadingForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import get_axis

HISTORY_SHOWN = 15
READINGS_SHOWN = 8


def assess_now(axis: Axis, *, by_day: bool = False) -> Assessment:
    """Reads only. The stored status is the workers' to change."""
    return assess(load_facts([load_history(axis)], by_day=by_day)[0], timezone.now())


def regrease_form(now: Assessment, data: Any = None) -> ServiceForm:
    plan = now.result.lubrication
    quantity = plan.first_fill_per_carriage if now.needs_first_fill else plan.quantity_per_carriage
    return ServiceForm(data, document={"key": secrets.token_hex(16), "lubricant": plan.lubricant, "quantity": quantity})


def axis_page(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk)
    now = assess_now(axis, by_day=True)
    services, meter = list(axis.services.order_by("at")), now.facts.meter
    renewed = [each.at for each in services if each.kind != ServiceRecord.Kind.INSPECTION and not each.voided_at]
    alerts = list(axis.alerts.order_by("level", "pk"))
    newest = _newest(meter) if meter else Reading.objects.none()
    events = _timeline(axis, services, alerts)
    travel_unit, travel_chart = axis_charts.travel(now)
    context = {
        "axis": axis,
        "site": axis.site,
        "simulated": axis.site.simulated,
        "can": request.actor.rights_at(axis.site_id),
        "now": now,
        "status": status_row(now, concerns(now)),
        "result": now.result,
        "meter": meter,
        "alerts": [alert for alert in alerts if alert.closed_at is None],
        "events": events if "all" in request.GET else events[:HISTORY_SHOWN],
        "event_count": len(events),
        "readings": newest[:READINGS_SHOWN],
        "earlier_meters": [(each, _newest(each)[:READINGS_SHOWN]) for each in now.facts.meters if each.retired_at],
        "doubtful": newest.filter(state__in=DOUBTFUL)[:READINGS_SHOWN],
        "regrease_form": regrease_form(now),
        "reading_form": ReadingForm(auto_id="reading_%s"),
        "travel_unit": travel_unit,
        "travel_chart": travel_chart,
        "lubrication_chart": axis_charts.lubrication(now, renewed),
        "life_chart": None if now.life_used is None else axis_charts.life(now),
    }
    return render(request, "axes/page.html", context)


def _newest(meter: Meter) -> QuerySet[Reading]:
    return meter.readings.order_by("-order_at", "-pk")


def _timeline(axis: Axis, services: list[ServiceRecord], alerts: list[Any]) -> list[tuple[datetime, str, Any]]:
    events: list[tuple[datetime, str, Any]] = [(axis.installed_at, "installed", axis)]
    if axis.last_lubricated_at:
        events.append((axis.last_lubricated_at, "earlier_regrease", axis))
    events += [(each.effective_at, "duty", each) for each in axis.revisions.all() if each.effective_at]
    events += [(each.at, "service", each) for each in services]
    events += [(each.opened_at, "alert", each) for each in alerts]
    return sorted(events, key=lambda event: event[0])[::-1]
