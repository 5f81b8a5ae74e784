"""Live sources: the list, each one's page, and setting one up."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from lifecycle.accounts.roles import Right
from lifecycle.connectors import certificates, sources
from lifecycle.connectors.handover import recent_rejects
from lifecycle.connectors.kinds import missing_package
from lifecycle.connectors.models import Source
from lifecycle.fleet.selectors import sites
from lifecycle.web.forms.base import PathForm
from lifecycle.web.forms.sources import SourceForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted, site_choice
from sizing import InvalidInput

PAGE_SIZE = 50


def get_source(request: PageRequest, pk: int) -> Source:
    source = get_object_or_404(sources.sources(request.actor).prefetch_related("links__axis__meters"), pk=pk)
    request.actor.require(Right.ADMINISTER, source.site_id)
    return source


def form_page(
    request: PageRequest, source: Source, form: PathForm, template: str = "simple_form.html", **context: Any
) -> HttpResponse:
    context |= {"form": form, "source": source, "back": source, "simulated": source.site.simulated}
    return render(request, template, context)


def source_list(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    rows = request.actor.scope(sources.sources(request.actor), Right.ADMINISTER).defer("cursor", "offers")
    context = site_choice(request)
    page = Paginator(rows.prefetch_related("links__axis__meters"), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "sources/list.html", context | {"page": page})


@sensitive_post_parameters()
def new_source(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.ADMINISTER)
    kind, own_sites = request.GET.get("kind", ""), list(sites(request.actor, Right.ADMINISTER))
    if kind not in Source.Kind.values:
        return render(request, "sources/kinds.html", {"missing": {k: missing_package(k) for k in Source.Kind.values}})
    form = SourceForm(posted(request), files=request.FILES or None, kind=kind, sites=own_sites, source=None)
    if source := form.attempt(lambda document: sources.save_source(request.actor, document)):
        return _test(request, source) if source.is_followed else _show_token(request, source)
    title = _("Add a source: %(kind)s") % {"kind": Source.Kind(kind).label}
    action = _("Save") if kind == Source.Kind.INFLUX else _("Save and test")
    context = {"form": form, "title": title, "lead": missing_package(kind), "action": action, "back_to": "sources"}
    return render(request, "simple_form.html", context)


@sensitive_post_parameters()
def edit_source(request: PageRequest, pk: int) -> HttpResponse:
    source = get_source(request, pk)
    stored, files = sources.source_data(source), request.FILES or None
    form = SourceForm(posted(request), files=files, kind=source.kind, sites=(), source=source, document=stored)
    if saved := form.attempt(lambda document: sources.save_source(request.actor, document, source)):
        messages.success(request, _("Saved."))
        return _test(request, saved) if saved.is_followed and saved.enabled else redirect(saved)
    return form_page(request, source, form, title=_("Edit %(name)s") % {"name": source.name}, action=_("Save"))


def source_page(request: PageRequest, pk: int) -> HttpResponse:
    source = get_source(request, pk)
    mapped = {link.key for link in source.links.all()}
    context = {
        "source": source,
        "simulated": source.site.simulated,
        "missing": missing_package(source.kind),
        "rejects": recent_rejects(source),
        "unmapped": [] if source.is_followed else sorted(set(source.offers) - mapped),
        "endpoint": _endpoint(request, source),
        "own": certificates.describe(source.certificate),
        "trusted": certificates.describe(source.trusted_certificate),
        "offered": certificates.describe(source.offered_certificate),
    }
    return render(request, "sources/page.html", context)


@require_POST
def test_source(request: PageRequest, pk: int) -> HttpResponse:
    return _test(request, get_source(request, pk))


def _test(request: PageRequest, source: Source) -> HttpResponse:
    try:
        for line in sources.try_connection(request.actor, source):
            messages.success(request, line)
    except InvalidInput as error:
        messages.warning(request, str(error))
    return redirect(source)


@require_POST
def trust_server(request: PageRequest, pk: int) -> HttpResponse:
    source = get_source(request, pk)
    try:
        sources.trust_server(request.actor, source, request.POST.get("fingerprint", ""))
    except InvalidInput as error:
        messages.error(request, str(error))
        return redirect(source)
    return _test(request, get_source(request, pk))


def certificate(request: PageRequest, pk: int) -> HttpResponse:
    source = get_source(request, pk)
    if not source.certificate:
        return redirect(source)
    headers = {"Content-Disposition": 'attachment; filename="guidelife.der"'}
    return HttpResponse(certificates.as_der(source.certificate), "application/pkix-cert", headers=headers)


def new_token(request: PageRequest, pk: int) -> HttpResponse:
    source, form = get_source(request, pk), PathForm(posted(request))
    if response := form.attempt(lambda document: _show_token(request, source)):
        return response
    lead = _("The present token stops working, so Telegraf needs the new one.")
    return form_page(request, source, form, title=_("Make a new token?"), lead=lead, action=_("Make a new token"))


@never_cache
def _show_token(request: PageRequest, source: Source) -> HttpResponse:
    """In the answer itself: a redirect would have to keep it in the session."""
    token = sources.issue_token(request.actor, source)
    context = {"source": source, "token": token, "endpoint": _endpoint(request, source)}
    return render(request, "sources/token.html", context)


def _endpoint(request: PageRequest, source: Source) -> str:
    path = reverse("api:influx", args=[source.pk])
    return settings.BASE_URL + path if settings.BASE_URL else request.build_absolute_uri(path)


def delete_source(request: PageRequest, pk: int) -> HttpResponse:
    source, form = get_source(request, pk), PathForm(posted(request))
    form.attempt(lambda document: sources.delete_source(request.actor, source))
    if form.is_valid():
        messages.success(request, _("The source is deleted."))
        return redirect("sources")
    title, lead = _("Delete %(name)s?") % {"name": source.name}, _("Its axes keep their readings, and get no new ones.")
    return form_page(request, source, form, title=title, lead=lead, action=_("Delete"))
