"""What the views share."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render

from lifecycle.accounts.roles import Right
from lifecycle.fleet import selectors
from lifecycle.fleet.models import Axis, Site
from lifecycle.web.forms.base import PathForm
from lifecycle.web.middleware import PageRequest


def posted(request: PageRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def get_axis(request: PageRequest, pk: int, right: Right = Right.VIEW) -> Axis:
    """Another site's axis is not found; one's own without the right is refused."""
    axis = get_object_or_404(selectors.axes(request.actor), pk=pk)
    request.actor.require(right, axis.site_id)
    return axis


def get_site(request: PageRequest, pk: int, right: Right = Right.VIEW) -> Site:
    site = get_object_or_404(selectors.sites(request.actor), pk=pk)
    request.actor.require(right, site.pk)
    return site


def site_choice(request: PageRequest) -> dict[str, Any]:
    """The caller's sites, the one picked with ?site=, and whether any in view is simulated."""
    sites = list(selectors.sites(request.actor))
    site = next((each for each in sites if each.code == request.GET.get("site")), None)
    return {"sites": sites, "site": site, "simulated": any(each.simulated for each in ([site] if site else sites))}


def confirm(
    request: PageRequest,
    title: str,
    act: Callable[[], object],
    then: str | Axis,
    action: str = "Delete",
    lead: str = "",
) -> HttpResponse:
    """Ask before something is taken away, do it, and go on to `then`."""
    form = PathForm(posted(request))
    form.attempt(lambda _: act())
    if form.is_valid():
        messages.success(request, "Done.")
        return redirect(then)
    back = {"back_to": then} if isinstance(then, str) else {"back": then}
    return render(request, "simple_form.html", {"form": form, "title": title, "action": action, "lead": lead} | back)
