"""Planning a round, walking it, and following it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from lifecycle.accounts.roles import Right
from lifecycle.common.figures import day
from lifecycle.condition.coming import walking_order
from lifecycle.fleet import selectors
from lifecycle.maintenance import rounds
from lifecycle.maintenance.models import Round, ServiceRecord, Stop
from lifecycle.web.forms.work import AssignForm, RoundForm, ScopeForm, SkipForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted, site_choice
from lifecycle.web.views.work import for_its_own_user, logged, refused, work_form
from lifecycle.workflows import planning
from lifecycle.workflows.cards import load_cards, pick_list

PAGE_SIZE = 25
Kind = ServiceRecord.Kind


def _state(stop: Any) -> str:
    return "done" if stop.service_id else "skipped" if stop.skip_reason or stop.axis.retired_at else "waiting"


def _progress(stops: Sequence[Any]) -> dict[str, int]:
    counts = Counter(map(_state, stops))
    return {"total": len(stops), "handled": len(stops) - counts["waiting"]} | {
        state: counts[state] for state in ("done", "skipped", "waiting")
    }


def round_list(request: PageRequest) -> HttpResponse:
    context = site_choice(request)
    rows = rounds.rounds(request.actor).order_by(F("closed_at").desc(nulls_first=True), "-pk")
    page = Paginator(rows.filter(site=context["site"]) if context["site"] else rows, PAGE_SIZE)
    context["page"], stops = page.get_page(request.GET.get("page")), defaultdict(list)
    for stop in rounds.with_progress(Stop.objects.filter(round__in=list(context["page"])).select_related("axis")):
        stops[stop.round_id].append(stop)
    context["rounds"] = [(each, _progress(stops[each.pk])) for each in context["page"]]
    return render(request, "rounds/list.html", context)


def plan(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.PLAN)
    if not (sites := list(selectors.sites(request.actor, Right.PLAN))):
        return redirect("sites")
    scope = ScopeForm(request.GET, sites)
    site, context = scope.site, dict[str, Any](scope=scope, simulated=scope.site.simulated, limit=rounds.MAX_STOPS)
    if scope.is_valid():
        due_by, area = scope.cleaned_data["due_by"].date(), scope.cleaned_data["area"] or ""
        offered = planning.offers(
            request.actor, site, due_by, area=area, soon=timedelta(scope.cleaned_data["soon_days"])
        )
        form = RoundForm(posted(request), site, document={"name": f"{area or site.name}, {day(due_by)}"[-200:]})
        due = {offer.work.key for offer in offered if not offer.is_extra and not offer.planned_in}
        ticked = set(request.POST.getlist("work")) if form.is_bound else due

        def save(entered: dict[str, Any]) -> Round:
            stops = planning.stops_for(offered, ticked)
            return rounds.plan_round(request.actor, site, entered["name"], due_by, stops, entered.get("assignee"))

        if planned := form.attempt(save):
            return redirect(planned)
        context |= {"form": form, "offers": offered, "ticked": ticked, "is_full": len(due) >= rounds.MAX_STOPS}
    return render(request, "rounds/plan.html", context)


def _get_round(request: PageRequest, pk: int, right: Right = Right.VIEW) -> Round:
    found = get_object_or_404(rounds.rounds(request.actor), pk=pk)
    request.actor.require(right, found.site_id)
    return found


@gzip_page
def round_page(request: PageRequest, pk: int) -> HttpResponse:
    """?stop= draws that stop alone, for outbox.js."""
    planned = _get_round(request, pk)
    rows = planned.stops.select_related("axis__site", "axis__machine", "axis__status").prefetch_related("axis__meters")
    stops = sorted(rounds.with_progress(rows), key=lambda stop: (walking_order(stop.axis), stop.kind))
    progress = _progress(stops)
    stops = [stop for stop in stops if str(stop.pk) == request.GET.get("stop")] or stops
    cards, can = load_cards([stop.axis for stop in stops]), request.actor.rights_at(planned.site_id)
    services = ServiceRecord.objects.in_bulk([stop.service_id for stop in stops if stop.service_id])
    for stop in stops:
        stop.card, stop.state, stop.service = cards[stop.axis_id], _state(stop), services.get(stop.service_id)
        if can["service"] and not (stop.service or planned.closed_at or stop.axis.retired_at):
            stop.form = work_form(stop.card, stop.kind, auto_id=f"stop{stop.pk}_%s")
    waiting = [stop for stop in stops if stop.state == "waiting"]
    context = {
        "round": planned,
        "site": planned.site,
        "simulated": planned.site.simulated,
        "can": can,
        "stops": stops,
        "progress": progress,
        "picks": pick_list(stop.card for stop in waiting if stop.kind == Kind.REGREASE),
        "spares": [stop for stop in waiting if stop.kind == Kind.REPLACEMENT],
    }
    return render(request, "rounds/page.html", context)


def assign(request: PageRequest, pk: int) -> HttpResponse:
    planned = _get_round(request, pk, Right.PLAN)
    form = AssignForm(posted(request), planned.site, document={"assignee": planned.assignee_id})
    form.attempt(lambda entered: rounds.assign_round(request.actor, planned, entered.get("assignee")))
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect(planned)
    return render(request, "simple_form.html", {"form": form, "title": planned, "action": _("Save"), "back": planned})


@require_POST
def close(request: PageRequest, pk: int) -> HttpResponse:
    planned = _get_round(request, pk, Right.SERVICE)
    rounds.close_round(request.actor, planned, closed="reopen" not in request.POST)
    return redirect(planned)


@for_its_own_user
def skip(request: PageRequest, pk: int, stop_id: int) -> HttpResponse:
    planned, form = _get_round(request, pk, Right.SERVICE), SkipForm(posted(request))
    stop = get_object_or_404(planned.stops, pk=stop_id)
    form.attempt(lambda entered: rounds.skip_stop(request.actor, stop, entered["reason"]))
    if form.is_valid():
        return logged(request, _("%(tag)s is skipped. It stays due.") % {"tag": stop.axis.tag}, planned)
    context = {"form": form, "title": stop.axis.tag, "action": _("Skip"), "back": planned}
    return refused(request, form) or render(request, "simple_form.html", context)
