"""Registering, changing and deleting an axis."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from lifecycle.accounts.roles import Right
from lifecycle.fleet import selectors
from lifecycle.fleet.history import load_history
from lifecycle.fleet.library import guide_types
from lifecycle.fleet.models import Axis, Site
from lifecycle.web.forms.axes import AxisForm
from lifecycle.web.forms.sizing import SizingForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import confirm, get_axis, posted
from lifecycle.workflows import axes

NEW_AXIS = {"duty": {"hours_per_week": 40}, "meter": {"kind": "odometer"}}
NOT_COPIED = ("tag", "initial_km", "last_lubricated_at")


def register(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.PLAN)
    sites = list(selectors.sites(request.actor, Right.PLAN))
    if not sites:
        messages.info(request, _("Add a site first: every axis belongs to one."))
        return redirect("site-new")
    form = new_axis_form(request, posted(request), sites, _starting_point(request))
    if axis := form.attempt(lambda document: axes.register_axis(request.actor, document)):
        messages.success(request, _("%(tag)s is registered.") % {"tag": axis.tag})
        return redirect(axis)
    return form_page(request, form, sites, None)


def new_axis_form(request: PageRequest, data: Any, sites: list[Site], start: dict[str, Any]) -> AxisForm:
    today = {"installed_at": str(timezone.localdate(timezone=sites[0].zone))}
    form = AxisForm(data, sites=sites, library=guide_types(request.actor), document=NEW_AXIS | today | start)
    if "duty" not in start:
        hours = form.fields["duty.hours_per_week"]
        hours.help_text = " ".join((str(hours.help_text), _("40 is assumed: one shift.")))
    return form


def _starting_point(request: PageRequest) -> dict[str, Any]:
    start: dict[str, Any] = {}
    if (like := request.GET.get("like", "")).isdecimal():
        copied = axes.entered_data(load_history(get_axis(request, int(like))))
        start = {name: value for name, value in copied.items() if name not in NOT_COPIED}
    return start | {name: request.GET[name] for name in ("site", "machine", "designation") if name in request.GET}


def edit(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.PLAN)
    library, document = guide_types(request.actor).filter(site=axis.site), axes.entered_data(load_history(axis))
    form = AxisForm(posted(request), sites=[axis.site], library=library, document=document)

    def save(document: dict[str, Any]) -> Axis:
        revision = {name: form.cleaned_data[name] for name in ("duty_from", "corrects_duty")}
        return axes.change_axis(request.actor, axis, document, **revision)

    if form.attempt(save):
        messages.success(request, _("The changes are saved."))
        return redirect(axis)
    return form_page(request, form, [axis.site], axis)


def form_page(request: PageRequest, form: AxisForm, sites: list[Site], axis: Axis | None) -> HttpResponse:
    machines = selectors.machines(request.actor).filter(site__in=sites).order_by("name").values_list("name", flat=True)
    return render(request, "axes/form.html", {"form": form, "axis": axis, "machines": machines.distinct()[:1000]})


@require_POST
def preview(request: PageRequest) -> HttpResponse:
    """Life and interval for the form as it stands."""
    request.actor.require_anywhere(Right.VIEW)
    form = SizingForm(request.POST, library=guide_types(request.actor))
    context = {"form": form, "result": form.calculated()} if form.is_started else {}
    return render(request, "sizing/preview.html", context)


def delete(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk, Right.PLAN)
    lead = _("This is for an axis registered by mistake. One with readings or service records cannot be deleted.")
    title = _("Delete %(name)s?") % {"name": axis.tag}
    return confirm(request, title, lambda: axes.delete_axis(request.actor, axis), "axes", lead=lead)
