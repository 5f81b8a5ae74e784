"""Logging work on an axis, and taking it back."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from lifecycle.accounts.roles import Right
from lifecycle.web.forms.axes import VoidForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.axis_page import assess_now, regrease_form
from lifecycle.web.views.base import ask, confirm, get_axis, posted
from lifecycle.workflows import axes, servicing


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
    return ask(request, form, axis, f"Regrease of {axis.tag}", "Log regrease")


def void_service(request: PageRequest, pk: int, service_id: int) -> HttpResponse:
    axis, form = get_axis(request, pk, Right.SERVICE), VoidForm(posted(request))
    record = get_object_or_404(axis.services, pk=service_id)
    if form.attempt(lambda document: servicing.void_service(request.actor, record, document)):
        messages.success(request, f"The {record.kind} is voided.")
        return redirect(axis)
    lead = "It stays in the history, and no longer counts."
    return ask(request, form, axis, f"Void this {record.kind} of {axis.tag}?", "Void", lead)


def void_revision(request: PageRequest, pk: int, revision_id: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.PLAN)
    revision = get_object_or_404(axis.revisions, pk=revision_id)
    title, lead = f"Void this duty change of {axis.tag}?", "The duty before it carries on."
    return confirm(request, title, lambda: axes.void_revision(request.actor, revision), axis, "Void", lead)
