"""The page of one axis."""

import itertools
from datetime import datetime
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from lifecycle.condition.assessment import Assessment
from lifecycle.condition.coming import routine_kind
from lifecycle.condition.concerns import concerns
from lifecycle.condition.guides import guide_records
from lifecycle.condition.refresh import assess_now, status_row
from lifecycle.maintenance.lubricants import last_lubricants
from lifecycle.maintenance.models import Photo, ServiceRecord
from lifecycle.telemetry.models import Meter, Reading
from lifecycle.telemetry.verdicts import DOUBTFUL
from lifecycle.web import axis_charts
from lifecycle.web.forms.meters import ReadingForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import get_axis
from lifecycle.web.views.work import work_form
from lifecycle.workflows.cards import Card

HISTORY_SHOWN = 15
READINGS_SHOWN = 8
INSPECTION = ServiceRecord.Kind.INSPECTION


def axis_page(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk)
    now = assess_now(axis)
    services = list(axis.services.annotate(has_photo=Exists(Photo.objects.filter(service=OuterRef("pk")))))
    meter, card = now.facts.meter, Card(axis, now.period, last_lubricants([axis.pk])[axis.pk])
    renewed = [
        each.at for each in services if not each.voided_at and (each.kind != INSPECTION or axis.central_lubrication)
    ]
    alerts = list(axis.alerts.order_by("level", "pk"))
    newest = _newest(meter) if meter else Reading.objects.none()
    events = _timeline(now, services, alerts)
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
        "card": card,
        "work_form": work_form(card, routine_kind(axis)),
        "reading_form": ReadingForm(auto_id="reading_%s"),
        "travel_unit": travel_unit,
        "travel_chart": travel_chart,
        "lubrication_chart": axis_charts.lubrication(now, renewed),
        "life_chart": None if now.life_used is None else axis_charts.life(now),
    }
    return render(request, "axes/page.html", context)


def _newest(meter: Meter) -> QuerySet[Reading]:
    return meter.readings.order_by("-order_at", "-pk")


def _timeline(now: Assessment, services: list[Any], alerts: list[Any]) -> list[tuple[datetime, str, Any]]:
    axis, guides = now.facts.history.axis, list(guide_records(now))
    removed = {new.id: old for old, new in itertools.pairwise(guides)}
    for service in services:
        service.removed = removed.get(service.new_guide_id)
    events: list[tuple[datetime, str, Any]] = [(axis.installed_at, "installed", axis)]
    if axis.last_lubricated_at:
        events.append((axis.last_lubricated_at, "earlier_regrease", axis))
    events += [(each.effective_at, "duty", each) for each in axis.revisions.all() if each.effective_at]
    events += [(each.at, "service", each) for each in services]
    events += [(each.opened_at, "alert", each) for each in alerts]
    events += [(each.retired_at, "meter", each) for each in now.facts.meters if each.retired_at]
    if axis.retired_at:
        events.append((axis.retired_at, "retired", guides[-1]))
    return sorted(events, key=lambda event: event[0])[::-1]
