"""Taking back what was logged on an axis, and retiring it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from lifecycle.accounts.roles import Right
from lifecycle.web.forms.axes import RetireForm, VoidForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import ask, confirm, get_axis, posted
from lifecycle.workflows import axes, servicing


def void_service(request: PageRequest, pk: int, service_id: int) -> HttpResponse:
    axis, form = get_axis(request, pk, Right.SERVICE), VoidForm(posted(request))
    record = get_object_or_404(axis.services, pk=service_id)
    if form.attempt(lambda document: servicing.void_service(request.actor, record, document)):
        messages.success(request, _("The entry is voided."))
        return redirect(axis)
    title = _("Void this entry of %(tag)s: %(kind)s?") % {"tag": axis.tag, "kind": record.get_kind_display()}
    return ask(request, form, axis, title, _("Void"), _("It stays in the history, and no longer counts."))


def void_revision(request: PageRequest, pk: int, revision_id: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.PLAN)
    revision = get_object_or_404(axis.revisions, pk=revision_id)
    title, lead = _("Void this duty change of %(tag)s?") % {"tag": axis.tag}, _("The duty before it carries on.")
    return confirm(request, title, lambda: axes.void_revision(request.actor, revision), axis, _("Void"), lead)


def retire(request: PageRequest, pk: int) -> HttpResponse:
    axis, form = get_axis(request, pk, Right.PLAN), RetireForm(posted(request))

    def save(document: dict[str, Any]) -> bool:
        axes.retire_axis(request.actor, axis, document)
        return True

    if form.attempt(save):
        messages.success(request, _("%(tag)s is retired.") % {"tag": axis.tag})
        return redirect(axis)
    lead = _("Its alerts close, it leaves rounds and forecasts, and its history stays.")
    return ask(request, form, axis, _("Retire %(tag)s?") % {"tag": axis.tag}, _("Retire"), lead)


def restore(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.PLAN)
    title, lead = _("Put %(tag)s back in service?") % {"tag": axis.tag}, _("It counts as never having been retired.")
    return confirm(request, title, lambda: axes.restore_axis(request.actor, axis), axis, _("Put back in service"), lead)
