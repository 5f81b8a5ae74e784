"""The service card, and logging work from it, from a round or from the axis's page."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control

from lifecycle.accounts.roles import Right
from lifecycle.condition.coming import routine_kind, walking_order
from lifecycle.fleet import selectors
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.models import Photo
from lifecycle.maintenance.rounds import waiting_stops
from lifecycle.telemetry.meters import meter_in_use
from lifecycle.web.forms.base import PathForm
from lifecycle.web.forms.work import MachineWorkForm, WorkForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import get_axis, go_back, posted
from lifecycle.workflows.cards import Card, load_cards
from lifecycle.workflows.meter_care import Doubt
from lifecycle.workflows.visits import log_machine, log_visit


def work_form(card: Card, kind: str, data: Any = None, files: Any = None, **more: Any) -> WorkForm:
    meter = meter_in_use(card.axis)
    form = WorkForm(data, files, card=card, kind=kind, has_meter=bool(meter and meter.is_counter), **more)
    if meter and "reading" in form.fields:
        form.fields["reading"].help_text = meter.unit_label
    return form


def card(request: PageRequest, pk: int) -> HttpResponse:
    axis = get_axis(request, pk)
    own = load_cards([axis])[axis.pk]
    context = {
        "axis": axis,
        "site": axis.site,
        "simulated": axis.site.simulated,
        "status": axis.status,
        "card": own,
        "form": work_form(own, routine_kind(axis)),
        "can": request.actor.rights_at(axis.site_id),
        "stop": waiting_stops().filter(axis=axis).select_related("round").first(),
        "last": axis.services.filter(voided_at=None).order_by("at").last(),
    }
    return render(request, "work/card.html", context)


def for_its_own_user(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Where another person has signed in on the phone, an entry waits in the outbox for its own."""

    @wraps(view)
    def checked(request: PageRequest, **named: Any) -> HttpResponse:
        is_own = request.POST.get("user") in (None, str(request.user.pk))
        return view(request, **named) if is_own else HttpResponse(status=409)

    return checked


@for_its_own_user
def log(request: PageRequest, pk: int, kind: str) -> HttpResponse:
    axis = get_axis(request, pk, Right.SERVICE)
    form = work_form(load_cards([axis])[axis.pk], kind, posted(request), request.FILES or None)

    def save(work: dict[str, Any]) -> list[str]:
        extras = {name: work.pop(name) for name in ("key", "reading", "sure", "photo") if name in work}
        if work.get("cause") == "planned":
            work.pop("failure_mode", None)  # Its field is hidden then.
        return log_visit(request.actor, axis, work | {"kind": kind}, tapped_at=_tapped_at(request), **extras)

    if (warnings := form.attempt(save)) is not None:
        done = {
            "regrease": _("The regrease of %(tag)s is logged."),
            "inspection": _("The inspection of %(tag)s is logged."),
            "replacement": _("The replacement of %(tag)s is logged. Life and lubrication start anew."),
        }
        return logged(request, done[kind] % {"tag": axis.tag}, axis, warnings)
    context = {"form": form, "axis": axis, "simulated": axis.site.simulated, "doubt": isinstance(form.refusal, Doubt)}
    return refused(request, form) or render(request, "work/log.html", context)


def _tapped_at(request: PageRequest) -> datetime | None:
    """The phone says how long ago the tap was, so its clock need not be right."""
    with suppress(KeyError, ValueError, OverflowError):
        return timezone.now() - timedelta(milliseconds=max(int(request.POST["age_ms"]), 0))
    return None


def _from_outbox(request: PageRequest) -> bool:
    return "age_ms" in request.POST


def logged(request: PageRequest, message: str, otherwise: Any, warnings: Sequence[str] = ()) -> HttpResponse:
    messages.success(request, message)
    for warning in warnings:
        messages.warning(request, warning)
    response = go_back(request, otherwise)
    return (
        JsonResponse({"next": response["Location"], "at": timezone.now().timestamp()})
        if _from_outbox(request)
        else response
    )


def refused(request: PageRequest, form: PathForm) -> HttpResponse | None:
    """The answer to outbox.js, which keeps the entry."""
    if not _from_outbox(request):
        return None
    causes = [f"{field.label}: {cause}" if field else cause for field, cause in form.problems]
    return JsonResponse({"error": " ".join(causes), "doubt": isinstance(form.refusal, Doubt)})


@cache_control(private=True, max_age=86400)
def photo(request: PageRequest, pk: int, service_id: int) -> HttpResponse:
    found = get_object_or_404(Photo, service__axis=get_axis(request, pk), service_id=service_id)
    return HttpResponse(bytes(found.jpeg), "image/jpeg")


@for_its_own_user
def whole_machine(request: PageRequest, pk: int) -> HttpResponse:
    machine = get_object_or_404(selectors.machines(request.actor), pk=pk)
    request.actor.require(Right.SERVICE, machine.site_id)
    in_service = machine.axes.filter(retired_at=None).select_related("site", "machine", "status")
    axes: list[Axis] = sorted(in_service, key=walking_order)
    form = MachineWorkForm(posted(request))
    ticked = [axis for axis in axes if not form.is_bound or str(axis.pk) in request.POST.getlist("axis")]

    def save(work: dict[str, Any]) -> list[str]:
        return log_machine(request.actor, ticked, work, work.pop("key", ""), _tapped_at(request))

    if (warnings := form.attempt(save)) is not None:
        return logged(request, _("The work on %(machine)s is logged.") % {"machine": machine}, "dashboard", warnings)
    context = {"machine": machine, "form": form, "cards": load_cards(axes).values(), "ticked": ticked}
    context["simulated"] = machine.site.simulated
    return refused(request, form) or render(request, "work/machine.html", context)
