"""Where a site's messages go. For admins."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from lifecycle.accounts.roles import Right
from lifecycle.fleet.selectors import sites
from lifecycle.notify import deliveries, destinations
from lifecycle.notify.models import Delivery, Destination
from lifecycle.web.forms.alerts import DestinationForm, NewDestinationForm
from lifecycle.web.forms.base import PathForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import confirm, posted

RECENT = 10


def get_destination(request: PageRequest, pk: int) -> Destination:
    request.actor.require_anywhere(Right.ADMINISTER)
    return get_object_or_404(destinations.destinations(request.actor), pk=pk)


def overview(request: PageRequest, destination: Destination) -> dict[str, Any]:
    """Its subscription at each site, and its latest messages. A user's own may not be stored yet."""
    places = destinations.sites_of(request.actor, destination)
    chosen = {each.site_id: each for each in destination.subscriptions.all()} if destination.pk else {}
    log = Delivery.objects.filter(destination=destination.pk or 0).select_related("site").order_by("-pk")
    recent = [each for each in log[:RECENT] if each.site is None or each.site in places]
    return {
        "destination": destination,
        "subscriptions": [(site, chosen.get(site.pk)) for site in places],
        "rows": recent,
        "first_site": places[0] if places else None,
        "is_sending": any(not each.finished_at and not each.cause for each in recent),
        "lacks_mail_server": destination.kind == Destination.Kind.EMAIL and not settings.EMAIL_URL,
    }


def destination_list(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    tried = Delivery.objects.exclude(state=Delivery.State.DROPPED).exclude(finished_at=None, cause="")
    latest = tried.filter(destination=OuterRef("pk"))
    rows = destinations.destinations(request.actor).annotate(
        last_cause=Subquery(latest.order_by("-pk").values("cause")[:1])
    )
    context = {"destinations": rows.order_by("name", "pk"), "lacks_mail_server": not settings.EMAIL_URL}
    return render(request, "alerts/destinations.html", context | {"lacks_base_url": not settings.BASE_URL})


def destination_page(request: PageRequest, pk: int) -> HttpResponse:
    destination = get_destination(request, pk)
    if request.method == "POST":
        deliveries.send_test(request.actor, destination)
        return redirect(destination)
    return render(request, "alerts/destination.html", overview(request, destination) | {"can_retry": True})


def _show_secret(request: PageRequest, destination: Destination) -> HttpResponse:
    """In the answer itself: a redirect would have to keep the secret in a cookie or the session."""
    return render(request, "alerts/secret.html", {"destination": destination})


@never_cache
def new_destination(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    own_sites, everywhere = list(sites(request.actor, Right.ADMINISTER)), request.actor.can(Right.ADMINISTER, None)
    form = NewDestinationForm(posted(request), own_sites, for_all_sites=everywhere)

    def add(document: dict[str, Any]) -> Destination:
        wishes = {name: document.pop(name) for name in form.wish_names if name in document}
        return destinations.add_destination(request.actor, document, wishes)

    if destination := form.attempt(add):
        messages.success(request, _("The destination is saved. Send a test to see that it works."))
        return _show_secret(request, destination) if destination.secret else redirect(destination)
    context = {"form": form, "title": _("Add a destination"), "action": _("Save"), "back_to": "destinations"}
    return render(request, "simple_form.html", context)


@never_cache
def edit_destination(request: PageRequest, pk: int) -> HttpResponse:
    destination = get_destination(request, pk)
    form, title = DestinationForm(posted(request), destination), _("Edit %(name)s") % {"name": destination.name}
    if form.attempt(lambda document: destinations.change_destination(request.actor, destination, document)):
        messages.success(request, _("Saved."))
        return redirect(destination)
    return render(request, "simple_form.html", {"form": form, "title": title, "action": _("Save"), "back": destination})


@never_cache
def renew_secret(request: PageRequest, pk: int) -> HttpResponse:
    destination, form = get_destination(request, pk), PathForm(posted(request))
    if form.attempt(lambda _document: destinations.renew_secret(request.actor, destination)):
        return _show_secret(request, destination)
    context = {
        "title": _("Make a new signing secret for %(name)s?") % {"name": destination.name},
        "lead": _("The old one stops working at once. Messages that the receiver refuses are tried again for a day."),
    }
    return render(request, "simple_form.html", context | {"form": form, "action": _("New secret"), "back": destination})


def delete_destination(request: PageRequest, pk: int) -> HttpResponse:
    destination = get_destination(request, pk)
    return confirm(
        request,
        _("Delete %(name)s?") % {"name": destination.name},
        lambda: destinations.delete_destination(request.actor, destination),
        "destinations",
        _("Delete"),
        _("Messages that still wait for it are not sent. The delivery log keeps the others."),
    )
