"""The inbox, and the page of one alert."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_POST
from django_stubs_ext import StrOrPromise

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.condition.alerts import alerts
from lifecycle.condition.models import Alert
from lifecycle.notify import handling
from lifecycle.notify.audience import assignable
from lifecycle.notify.inbox import MAX_COUNTED, folders, history, search
from lifecycle.web.forms.alerts import HandlingForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.uncounted import PAGE_SIZE, rows_needed, uncounted_page
from lifecycle.web.views.base import posted, site_choice
from sizing import InvalidInput


class Action(NamedTuple):
    service: Callable[[Actor, Alert, Mapping[str, Any]], object]
    fields: tuple[str, ...]
    done: StrOrPromise

    def run(self, actor: Actor, alert: Alert, document: Mapping[str, Any]) -> object:
        return self.service(actor, alert, {name: document[name] for name in self.fields if name in document})


ACTIONS = {
    "acknowledge": Action(handling.acknowledge, ("level",), gettext_lazy("The alert is acknowledged.")),
    "assign": Action(handling.assign, ("assignee",), gettext_lazy("The assignment is saved.")),
    "snooze": Action(handling.snooze, ("days", "level"), gettext_lazy("The snooze is saved.")),
    "comment": Action(handling.comment, ("text",), gettext_lazy("The comment is saved.")),
}


def _action(request: PageRequest) -> Action:
    if action := ACTIONS.get(request.POST.get("action", "")):
        return action
    raise BadRequest("Name what to do with the alert.")


def inbox(request: PageRequest) -> HttpResponse:
    context, query = site_choice(request), request.GET.get("q", "").replace("\0", "")
    kind, level = request.GET.get("kind", ""), request.GET.get("level", "")
    wanted = {
        "site": context["site"],
        "kind": kind if kind in Alert.Kind.values else None,
        "level": level if level in Alert.Level.values else None,
    }
    narrowed = {name: value for name, value in wanted.items() if value}
    found = folders(search(alerts(request.actor), query).filter(**narrowed), request.user.pk)
    show = show if (show := request.GET.get("show", "")) in found else "open"
    site_ids = [] if context["site"] else request.actor.site_ids(Right.VIEW) or []
    context |= uncounted_page(request, found[show].first(rows_needed(request), site_ids))
    sites = [context["site"]] if context["site"] else context["sites"]
    own_site_ids = [site.pk for site in sites if request.actor.can(Right.SERVICE, site.pk)]
    context |= {
        "tabs": [(key, each.label, None if key == "closed" else each.capped_count()) for key, each in found.items()],
        "max_counted": MAX_COUNTED,
        "show": show,
        "query": query,
        "is_narrowed": bool(narrowed or query),
        "choices": [
            ("kind", _("Kind"), _("Any kind"), Alert.Kind.choices, kind),
            ("level", _("Level"), _("Any level"), Alert.Level.choices, level),
        ],
        "own_site_ids": own_site_ids if show != "closed" else [],
        "form": HandlingForm(None, assignable(*own_site_ids)),
    }
    return render(request, "alerts/inbox.html", context)


@require_POST
def handle_ticked(request: PageRequest) -> HttpResponse:
    """Each tick is an alert's id and the level that was shown. One that is refused does not cost the others."""
    request.actor.require_anywhere(Right.SERVICE)
    action, form = _action(request), HandlingForm(request.POST, ())
    ticks = (tick.partition(":") for tick in request.POST.getlist("alert")[:PAGE_SIZE])
    seen = {int(pk[:18]): level for pk, _colon, level in ticks if pk.isdecimal()}
    if not form.is_valid():
        raise BadRequest("The form is not as the page sent it.")
    done = 0
    for alert in request.actor.scope(alerts(request.actor), Right.SERVICE).filter(pk__in=seen):
        try:
            action.run(request.actor, alert, form.document() | {"level": seen[alert.pk] or None})
            done += 1
        except InvalidInput as error:
            messages.warning(request, f"{alert.axis.tag}: {' '.join(error.problems.values())}")
    if done:
        words = ngettext("Saved for %(count)s alert.", "Saved for %(count)s alerts.", done)
        messages.success(request, words % {"count": done})
    elif not seen:
        messages.warning(request, _("Tick at least one alert first."))
    return redirect(f"{reverse('alerts')}?{request.GET.urlencode()}")


def alert_page(request: PageRequest, pk: int) -> HttpResponse:
    alert = get_object_or_404(alerts(request.actor), pk=pk)
    shown = {"assignee": alert.assignee and alert.assignee.username}
    form = HandlingForm(posted(request), assignable(alert.site_id), document=shown)
    if form.is_bound:
        request.actor.require(Right.SERVICE, alert.site_id)
        action = _action(request)
        if form.attempt(lambda document: action.run(request.actor, alert, document)):
            messages.success(request, str(action.done))
            return redirect(alert)
        form.data = {**shown, **request.POST.dict()}  # The page has several forms, and only one was sent.
    site = alert.axis.site
    context = {"alert": alert, "site": site, "form": form, "events": history(alert), "simulated": site.simulated}
    return render(request, "alerts/alert.html", context | {"can": request.actor.rights_at(site.pk)})
