"""Mapping a source to axes."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from lifecycle.connectors import links
from lifecycle.connectors.models import Source
from lifecycle.web.forms.base import PathForm
from lifecycle.web.forms.sources import LinkForm, ProbedAxesForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import posted
from lifecycle.web.views.sources import form_page, get_source

SUGGESTED_AXES = 2000  # Any other can be typed.


def map_axes(request: PageRequest, pk: int) -> HttpResponse:
    source = get_source(request, pk)
    form: PathForm
    if source.kind == Source.Kind.MTCONNECT:
        form, template = ProbedAxesForm(posted(request), source=source), "sources/probed.html"
        form.attempt(lambda document: links.add_links(request.actor, source, document))
    else:
        form = LinkForm(posted(request), source=source, document={"key": request.GET.get("key")})
        form.attempt(lambda document: links.add_link(request.actor, source, document))
        template = "sources/link.html"
    if form.is_valid():
        messages.success(request, _("Saved. Readings show here as they arrive."))
        return redirect(source)
    free = source.site.axes.filter(retired_at=None, link=None).order_by("tag_key")
    axes = free.values_list("tag", "machine__name")[:SUGGESTED_AXES]
    return form_page(request, source, form, template, axes=axes)


def remove_link(request: PageRequest, pk: int, link_pk: int) -> HttpResponse:
    source, form = get_source(request, pk), PathForm(posted(request))
    link = get_object_or_404(source.links, pk=link_pk)
    form.attempt(lambda document: links.remove_link(request.actor, link))
    if form.is_valid():
        return redirect(source)
    title = _("Remove the mapping of %(axis)s?") % {"axis": link.axis.tag}
    lead = _("The axis keeps its readings, and gets no new ones from this source.")
    return form_page(request, source, form, title=title, lead=lead, action=_("Remove"))
