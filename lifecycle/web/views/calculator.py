"""The calculator: the axis form without an axis."""

import io
import itertools
import math
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from catalog.words import say
from lifecycle.accounts.roles import Right
from lifecycle.fleet import library, selectors
from lifecycle.fleet.axes import axis_data
from lifecycle.fleet.history import load_history
from lifecycle.fleet.models import Calculation
from lifecycle.reports import drawing
from lifecycle.reports.calculation import calculation_pdf
from lifecycle.web.charts import Figure, bars, figure
from lifecycle.web.forms.calculator import NEEDS, CalculatorForm
from lifecycle.web.forms.sizing import decoded, request_of
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.axis_forms import form_page, new_axis_form
from lifecycle.web.views.base import confirm, get_axis, posted
from sizing import Request, Result, select
from sizing.errors import parse

SAVED_SHOWN = 100
CARRIAGE_COLOURS = ("#1f5f8b", "#6aaed6", "#c98200", "#e8c170", "#2c7a4b", "#8fc9a3", "#5b4a9e", "#b1a5e0")


def _form(request: PageRequest, document: dict[str, Any] | None = None) -> CalculatorForm:
    request.actor.require_anywhere(Right.VIEW)
    sites = list(selectors.sites(request.actor, Right.PLAN))
    return CalculatorForm(posted(request), sites=sites, library=library.guide_types(request.actor), document=document)


def calculator(request: PageRequest, pk: int | None = None) -> HttpResponseBase:
    saved = None if pk is None else get_object_or_404(library.calculations(request.actor), pk=pk)
    form = _form(request, _starting_point(request, saved))
    action = {"save": _save, "pdf": _pdf, "register": _register}.get(request.POST.get("action", ""))
    if action and (response := form.attempt(lambda document: action(request, document, saved))):
        return response
    context = {"form": form, "saved": saved, "calculations": library.calculations(request.actor)[:SAVED_SHOWN]}
    return render(request, "sizing/calculator.html", context | {"unfolded": True})


def _starting_point(request: PageRequest, saved: Calculation | None) -> dict[str, Any]:
    start: dict[str, Any] = {}
    if saved:
        start = saved.request | saved.extras | {"name": saved.name, "site": saved.site.code}
        in_library = library.guide_types(request.actor).filter(site=saved.site, name=start.get("guide_type")).first()
        start |= {"guide": in_library.spec} if in_library else {}
    elif (axis_id := request.GET.get("axis", "")).isdecimal():
        entered = axis_data(load_history(get_axis(request, int(axis_id))), timezone.now())
        start = request_of(entered) | _picked(entered, "guide_type", "site")
    return start | ({"designation": request.GET["designation"]} if "designation" in request.GET else {})


def _save(request: PageRequest, document: dict[str, Any], saved: Calculation | None) -> HttpResponseBase:
    request.actor.require_anywhere(Right.PLAN)
    name, site = document.get("name", ""), document.get("site")
    extras = {
        key: value
        for key, value in _picked(document, "guide_type", *NEEDS).items()
        if isinstance(value, str) or math.isfinite(value)
    }
    saved = library.save_calculation(request.actor, name, site, request_of(document), saved, extras=extras)
    messages.success(request, say("{name} is saved.", name=saved.name))
    return redirect(saved)


def _pdf(request: PageRequest, document: dict[str, Any], saved: Calculation | None) -> HttpResponseBase:
    name, site = document.get("name", "")[:200], selectors.sites(request.actor).first()
    today = timezone.localdate(timezone=site.zone if site else None)
    content = calculation_pdf(parse(Request, request_of(document)), name, today)
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=f"{slugify(name, allow_unicode=True) or 'calculation'}.pdf"
    )


def _register(request: PageRequest, document: dict[str, Any], saved: Calculation | None) -> HttpResponseBase:
    request.actor.require_anywhere(Right.PLAN)
    if not (sites := list(selectors.sites(request.actor, Right.PLAN))):
        return redirect("axis-new")
    return form_page(request, new_axis_form(request, None, sites, document), sites, None)


@require_POST
def result(request: PageRequest) -> HttpResponse:
    form = _form(request)
    context: dict[str, Any] = {"form": form} if form.is_started else {}
    if form.is_started and (found := form.calculated()):
        context |= {"result": found, "views": drawing.views(found), "legend": say(drawing.LEGEND), "unfolded": True}
        context |= {"chart": _load_chart(found) if found.carriages else None}
    return render(request, "sizing/calculator_result.html", context)


def _load_chart(found: Result) -> Figure:
    phases = [str(number) for number in range(1, len(found.phases) + 1)]
    traces = [
        bars(str(index + 1), phases, [round(load.resulting_n, 1) for load in carriage.phases], colour)
        for index, (carriage, colour) in enumerate(zip(found.carriages, itertools.cycle(CARRIAGE_COLOURS)))
    ]
    x_axis = {"type": "category", "title": {"text": say("Phase")}}
    return figure(traces, "F_res, N", barmode="group", xaxis=x_axis, showlegend=1 < len(traces) <= 16)


@require_POST
def selection(request: PageRequest) -> HttpResponse:
    form = _form(request)
    found = form.attempt(lambda document: select(_requirement(document)))
    return render(request, "sizing/selection.html", {"form": form, "candidates": found})


def _requirement(document: dict[str, Any]) -> dict[str, Any]:
    """The counts that a system designation gives hold for the search too."""
    layout = document.get("layout", {})
    if system := decoded(document):
        rails = system.rails or (1 if system.kind == "system" and "rail_spacing_mm" not in layout else None)
        layout = {"rails": rails, "carriages_per_rail": system.carriages_per_rail} | layout
    return {"duty": document.get("duty", {}), "layout": layout} | _picked(document, "lubrication", *NEEDS)


def _picked(document: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: document[name] for name in names if name in document}


def delete(request: PageRequest, pk: int) -> HttpResponse:
    saved = get_object_or_404(library.calculations(request.actor), pk=pk)
    request.actor.require(Right.PLAN, saved.site_id)
    return confirm(
        request,
        say("Delete {name}?", name=saved.name),
        lambda: library.delete_named(request.actor, saved),
        "calculator",
    )
