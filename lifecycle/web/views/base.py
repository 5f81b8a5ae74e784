"""What the views share."""

from typing import Any

from django.http import QueryDict
from django.shortcuts import get_object_or_404

from lifecycle.accounts.roles import Right
from lifecycle.fleet import selectors
from lifecycle.fleet.models import Axis, Site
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
