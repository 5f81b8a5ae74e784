"""Logging work and readings on an axis, and taking them back."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from lifecycle.accounts.roles import Right
from lifecycle.fleet.models import Axis
from lifecycle.telemetry.verdicts import HELD, Review
from lifecycle.web.forms.axes import ReadingForm, VoidForm
from lifecycle.web.forms.base import PathForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.axis_page import assess_now, regrease_form
from lifecycle.web.views.base import confirm, get_axis, posted
from lifecycle.workflows import axes, readings, servicing

REVIEWS = {review.name.lower(): review for review in Review}


def _ask(request: PageRequest, form: PathForm, axis: Axis, title: str, action: str, lead: str = "") -> HttpResponse:
    context = {"form": form, "title": title, "action": action, "lead": lead, "back": axis}
    return render(request, "simple_form.html", context | {"simulated": axis.site.simulated})


def regrease(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.SERVICE)
    form = regrease_form(assess_now(axis), posted(request))

    def log(document: dict[str, Any]) -> object:
        key = document.pop("key", "")
        work = document | {"axis": axis.tag, "site": axis.site.code, "kind": "regrease"}
        return servicing.log_service(request.actor, work, key)

    if form.attempt(log):
        messages.success(request, f"The regrease of {axis.tag} is logged.")
        return redirect(axis)
    return _ask(request, form, axis, f"Regrease of {axis.tag}", "Log regrease")


def void_service(request: PageRequest, pk: int, service_id: int) -> HttpResponse:
    axis, form = get_axis(request, pk, Right.SERVICE), VoidForm(posted(request))
    record = get_object_or_404(axis.services, pk=service_id)
    if form.attempt(lambda document: servicing.void_service(request.actor, record, document)):
        messages.success(request, f"The {record.kind} is voided.")
        return redirect(axis)
    lead = "It stays in the history, and no longer counts."
    return _ask(request, form, axis, f"Void this {record.kind} of {axis.tag}?", "Void", lead)


def void_revision(request: PageRequest, pk: int, revision_id: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.PLAN)
    revision = get_object_or_404(axis.revisions, pk=revision_id)
    title, lead = f"Void this duty change of {axis.tag}?", "The duty before it carries on."
    return confirm(request, title, lambda: axes.void_revision(request.actor, revision), axis, "Void", lead)


def add_reading(request: PageRequest, pk: int) -> HttpResponse:
    axis, form = get_axis(request, pk, Right.SEND_READINGS), ReadingForm(posted(request))
    if tally := form.attempt(lambda document: readings.enter_reading(request.actor, axis, **document)):
        if tally.held:
            messages.warning(
                request, "The reading does not fit the ones before, so it is held. Accept or void it below."
            )
        else:
            messages.success(
                request, "That reading is stored already." if tally.duplicate else "The reading is stored."
            )
        return redirect(axis)
    return _ask(request, form, axis, f"Reading of {axis.tag}", "Add reading")


@require_POST
def review_readings(request: PageRequest, pk: int, meter_id: int) -> HttpResponse:
    """`readings` is one reading's id, "held" or "all"."""
    meter = get_object_or_404(get_axis(request, pk, Right.SERVICE).meters, pk=meter_id)
    review, which = REVIEWS.get(request.POST.get("review", "")), request.POST.get("readings", "")
    filters = {"held": Q(state__in=HELD), "all": Q()} | ({which: Q(pk=int(which[:18]))} if which.isdecimal() else {})
    if review is None or which not in filters:
        raise BadRequest("Name the readings and what to do with them.")
    if readings.review_readings(request.actor, meter, meter.readings.filter(filters[which]), review):
        messages.success(request, "Travel and alerts are worked out again.")
    return redirect(meter.axis)
