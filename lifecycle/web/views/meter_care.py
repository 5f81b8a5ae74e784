"""Readings that need a person: held ones, typed ones, and counters that were reset or swapped."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.condition import selectors
from lifecycle.condition.alerts import alerts
from lifecycle.condition.models import Alert
from lifecycle.telemetry.meters import meter_data, meter_in_use
from lifecycle.telemetry.models import Batch, Reading
from lifecycle.telemetry.verdicts import DOUBTFUL, HELD, Review
from lifecycle.web.forms.meters import ReadingForm, SwapForm, UntilForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import ask, get_axis, go_back, posted, site_choice
from lifecycle.workflows import meter_care
from lifecycle.workflows.batches import may_see
from lifecycle.workflows.readings import review_readings

REVIEWS = {review.name.lower(): review for review in Review if review != Review.MERGED}
PAGE_SIZE = 50
SHOWN = 30
FAILURES_SHOWN_FOR = timedelta(days=30)


def overview(request: PageRequest) -> HttpResponse:
    context, actor = site_choice(request), request.actor
    site_ids = [site.pk for site in ([context["site"]] if context["site"] else context["sites"])]
    doubtful = Reading.objects.filter(state__in=DOUBTFUL, meter__axis__site_id__in=site_ids)
    doubtful = doubtful.filter(meter__axis__retired_at=None).select_related("meter__axis__site")
    kinds = (Alert.Kind.METER_STALE, Alert.Kind.METER_FAULT)
    faults = alerts(actor).filter(site_id__in=site_ids, kind__in=kinds, closed_at=None).order_by("-opened_at", "pk")
    unlike = selectors.statuses(actor).filter(site_id__in=site_ids).exclude(duty_ratio=None)
    failed = Batch.objects.filter(state=Batch.State.FAILED, queued_at__gt=timezone.now() - FAILURES_SHOWN_FOR)
    context |= {
        "page": Paginator(doubtful.order_by("meter_id", "order_at"), PAGE_SIZE).get_page(request.GET.get("page")),
        "faults": Paginator(faults, SHOWN).page(1),
        "unlike": Paginator(unlike.select_related("axis").order_by("-duty_ratio", "pk"), SHOWN).page(1),
        "failed": [batch for batch in failed.defer("body").order_by("-pk")[:SHOWN] if may_see(actor, batch)],
        "serviceable": [site_id for site_id in site_ids if actor.can(Right.SERVICE, site_id)],
    }
    return render(request, "meters/overview.html", context)


def reading_list(request: PageRequest, pk: int) -> HttpResponse:
    """Pages backwards from a time, as counting a million readings would be slow."""
    axis, form = get_axis(request, pk), UntilForm(request.GET)
    meter = meter_in_use(axis)
    readings = meter.readings.order_by("-order_at", "-pk") if meter else Reading.objects.none()
    if until := form.moment(axis.site):
        readings = readings.filter(order_at__lte=until)
    shown = list(readings[: PAGE_SIZE + 1])
    context = {"axis": axis, "site": axis.site, "simulated": axis.site.simulated, "meter": meter, "form": form}
    context |= {"readings": shown[:PAGE_SIZE], "older": shown[PAGE_SIZE:], "can": request.actor.rights_at(axis.site_id)}
    return render(request, "meters/readings.html", context)


def add_reading(request: PageRequest, pk: int) -> HttpResponse:
    axis, form = get_axis(request, pk, Right.SEND_READINGS), ReadingForm(posted(request))
    answer: dict[str, Any] = {request.POST["answer"]: True} if request.POST.get("answer") in ("sure", "reset") else {}
    title = _("Reading of %(tag)s") % {"tag": axis.tag}
    if tally := form.attempt(lambda document: meter_care.enter_by_hand(request.actor, axis, **document | answer)):
        messages.success(
            request, _("That reading is stored already.") if tally.duplicate else _("The reading is stored.")
        )
        return redirect(axis)
    if isinstance(form.refusal, meter_care.Doubt):
        context = {"form": form, "title": title, "axis": axis, "simulated": axis.site.simulated}
        return render(request, "meters/doubt.html", context)
    return ask(request, form, axis, title, _("Add reading"))


def swap(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.SERVICE)
    meter = meter_data(meter_in_use(axis))
    form = SwapForm(posted(request), meter=meter, may_change=request.actor.can(Right.PLAN, axis.site_id))

    def save(document: dict[str, Any]) -> bool:
        meter_care.swap_meter(request.actor, axis, document)
        return True

    if form.attempt(save):
        messages.success(request, _("Saved. The travel so far is kept."))
        return redirect(axis)
    title = _("Meter of %(tag)s reset or swapped") % {"tag": axis.tag}
    return ask(request, form, axis, title, _("Save"), _("The travel so far is kept, and counting goes on from here."))


@require_POST
def review(request: PageRequest, pk: int, meter_id: int) -> HttpResponse:
    """`readings` is one reading's id, "held" or "all"."""
    meter = get_object_or_404(get_axis(request, pk, Right.SERVICE).meters, pk=meter_id)
    word, which = REVIEWS.get(request.POST.get("review", "")), request.POST.get("readings", "")
    filters = {"held": Q(state__in=HELD), "all": Q()} | ({which: Q(pk=int(which[:18]))} if which.isdecimal() else {})
    if word is None or which not in filters:
        raise BadRequest("Name the readings and what to do with them.")
    try:
        if review_readings(request.actor, meter, meter.readings.filter(filters[which]), word):
            messages.success(request, _("Travel and alerts are worked out again."))
    except Conflict as error:
        messages.error(request, str(error))
    return go_back(request, meter.axis)
