"""What the views share."""

import tempfile
from collections.abc import Callable
from datetime import date
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseRedirect, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from lifecycle.accounts.roles import Right
from lifecycle.common.sheets import CONTENT_TYPES, Sheet, write_csv, write_xlsx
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


def today_of(choice: dict[str, Any]) -> date:
    """At the site that site_choice gave, or else at the first."""
    home = choice["site"] or next(iter(choice["sites"]), None)
    return timezone.localdate(timezone=home.zone if home else None)


def confirm(
    request: PageRequest,
    title: str,
    act: Callable[[], object],
    then: str | Axis,
    action: str = "",
    lead: str = "",
) -> HttpResponse:
    """Ask before something is taken away, do it, and go on to `then`."""
    form = PathForm(posted(request))
    form.attempt(lambda _document: act())
    if form.is_valid():
        messages.success(request, _("Done."))
        return redirect(then)
    back = {"back_to": then} if isinstance(then, str) else {"back": then}
    context = {"form": form, "title": title, "action": action or _("Delete"), "lead": lead}
    return render(request, "simple_form.html", context | back)


def ask(request: PageRequest, form: PathForm, axis: Axis, title: str, action: str, lead: str = "") -> HttpResponse:
    context = {"form": form, "title": title, "action": action, "lead": lead, "back": axis}
    return render(request, "simple_form.html", context | {"simulated": axis.site.simulated})


def go_back(request: PageRequest, otherwise: str | Axis) -> HttpResponse:
    """To the page that the form names in `next`, if that is one of ours."""
    target = request.POST.get("next", "")
    is_ours = target.startswith("/") and url_has_allowed_host_and_scheme(target, allowed_hosts=None)
    return HttpResponseRedirect(target) if is_ours else redirect(otherwise)


def download(sheet: Sheet, form: str | None) -> FileResponse:
    form = "csv" if form == "csv" else "xlsx"
    file = tempfile.TemporaryFile()  # noqa: SIM115  The response closes it.
    write_csv(file, sheet) if form == "csv" else write_xlsx(file, sheet)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{sheet.name}.{form}", content_type=CONTENT_TYPES[form])


def public_address(request: PageRequest) -> str:
    """For links that leave the browser, without the last slash."""
    return str(settings.BASE_URL or request.build_absolute_uri("/").rstrip("/"))
