"""What a destination hears of a site, and a user's own alert mails."""

from typing import Any, cast

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from lifecycle.accounts.models import User
from lifecycle.accounts.roles import Right
from lifecycle.fleet.models import Site
from lifecycle.notify.deliveries import send_test
from lifecycle.notify.destinations import change_destination, own_destination
from lifecycle.notify.models import Destination, Subscription
from lifecycle.notify.subscriptions import subscribe, subscription_data
from lifecycle.web.forms.alerts import OwnSubscriptionForm, SubscriptionForm
from lifecycle.web.forms.base import PathForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import get_site, posted
from lifecycle.web.views.destinations import get_destination, overview


def _stored(site: Site, **whose: Any) -> dict[str, Any]:
    subscription = Subscription.objects.filter(site=site, **whose).first()
    return subscription_data(subscription) if subscription else {}


def _page(request: PageRequest, form: PathForm, title: str, back: Destination) -> HttpResponse:
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect(back)
    return render(request, "simple_form.html", {"form": form, "title": title, "action": _("Save"), "back": back})


def edit_subscription(request: PageRequest, pk: int, site_id: int) -> HttpResponse:
    destination = get_destination(request, pk)
    site = get_site(request, site_id, Right.ADMINISTER)
    if destination.site_id not in (None, site.pk):
        raise Http404
    form = SubscriptionForm(posted(request), document=_stored(site, destination=destination))
    form.attempt(lambda document: subscribe(request.actor, destination, site, document))
    title = _("Messages from %(site)s to %(name)s") % {"site": site.name, "name": destination.name}
    return _page(request, form, title, destination)


def _own(request: PageRequest) -> Destination:
    """Stored or not: looking at a page stores nothing."""
    user = cast(User, request.user)
    return Destination.objects.filter(user=user).first() or Destination(user=user, kind=Destination.Kind.EMAIL)


def own_page(request: PageRequest) -> HttpResponse:
    if request.method == "POST":
        send_test(request.actor, own_destination(cast(User, request.user)))
        return redirect("subscriptions")
    return render(request, "alerts/own.html", overview(request, _own(request)))


def edit_own(request: PageRequest, site_id: int) -> HttpResponse:
    site, own = get_site(request, site_id), _own(request)
    shown = _stored(site, destination__user=request.user) | {"language": own.language or None}
    form = OwnSubscriptionForm(posted(request), document=shown)

    @transaction.atomic
    def save(document: dict[str, Any]) -> None:
        destination = own_destination(cast(User, request.user))
        change_destination(request.actor, destination, {"language": document.pop("language", None)})
        subscribe(request.actor, destination, site, document)

    form.attempt(save)
    return _page(request, form, _("My alert mails from %(site)s") % {"site": site.name}, own)
