"""Logging work and readings on an axis, and taking them back."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from lifecycle.accounts.roles import Right
from lifecycle.fleet.models import Axis
from lifecycle.telemetry.meters import meter_in_use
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
def review_reading(request: PageRequest, pk: int, reading_id: int | None = None) -> HttpResponse:
    """Without an id: every held reading."""
    axis = get_axis(request, pk, Right.SERVICE)
    meter, review = meter_in_use(axis), REVIEWS.get(request.POST.get("review", ""))
    if meter is None or review is None:
        raise Http404
    chosen = meter.readings.filter(state__in=HELD) if reading_id is None else meter.readings.filter(pk=reading_id)
    if readings.review_readings(request.actor, meter, chosen, review):
        messages.success(request, "Travel and alerts are worked out again.")
    return redirect(axis)
