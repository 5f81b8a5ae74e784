"""The makers' carriages, and each site's library of other makes."""

from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog import Carriage, DesignationError, cage_types, carriages, decode
from catalog.files import source
from catalog.words import say
from lifecycle.accounts.roles import Right
from lifecycle.fleet import library, selectors
from lifecycle.fleet.models import GuideType
from lifecycle.web import catalogue_words
from lifecycle.web.forms.calculator import CarriageFilter, GuideTypeForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import confirm, posted
from lifecycle.workflows.library import save_guide_type

MAX_COMPARED = 6


def browse(request: PageRequest) -> HttpResponse:
    form = CarriageFilter(request.GET)
    wanted = form.document() if form.is_valid() else {}
    context: dict[str, Any] = {
        "form": form,
        "carriages": [each for each in carriages() if _matches(each, wanted)],
        "cages": cage_types().values(),
        "sources": {family: source(family) for family in ("LLS", "LLT", "EGIS")},
        "library": [
            (each, request.actor.can(Right.PLAN, each.site_id))
            for each in library.guide_types(request.actor).annotate(axis_count=Count("fitted__axis", distinct=True))
        ],
    }
    if text := request.GET.get("designation", "").strip():
        try:
            context["decoded"] = decode(text)
            context["parts"] = catalogue_words.parts_of(context["decoded"])
        except DesignationError as error:
            context["refusal"] = error
    return render(request, "catalogue/browse.html", context)


def _matches(carriage: Carriage, wanted: dict[str, Any]) -> bool:
    return (
        wanted.get("series", carriage.series) == carriage.series
        and wanted.get("size", carriage.size) == carriage.size
        and wanted.get("min_rating_n", 0) <= carriage.dynamic_rating_n
        and wanted.get("max_height_mm", carriage.height_mm) >= carriage.height_mm
        and wanted.get("max_length_mm", carriage.length_mm) >= carriage.length_mm
    )


def compare(request: PageRequest) -> HttpResponse:
    chosen = [each for each in carriages() if each.name in request.GET.getlist("carriage")]
    if not 1 <= len(chosen) <= MAX_COMPARED:
        messages.warning(request, say("Tick one to {max_compared} carriages to compare.", max_compared=MAX_COMPARED))
        return redirect("catalogue")
    return render(request, "catalogue/compare.html", {"carriages": chosen, "rows": catalogue_words.comparison(chosen)})


def _get_type(request: PageRequest, pk: int) -> GuideType:
    guide_type = get_object_or_404(library.guide_types(request.actor), pk=pk)
    request.actor.require(Right.PLAN, guide_type.site_id)
    return guide_type


def edit_type(request: PageRequest, pk: int | None = None) -> HttpResponse:
    request.actor.require_anywhere(Right.PLAN)
    guide_type = None if pk is None else _get_type(request, pk)
    sites = [guide_type.site] if guide_type else list(selectors.sites(request.actor, Right.PLAN))
    form = GuideTypeForm(posted(request), sites=sites, document={"guide": guide_type.spec} if guide_type else None)
    if saved := form.attempt(lambda document: save_guide_type(request.actor, {"guide": {}} | document, guide_type)):
        messages.success(
            request, say("{name} is saved. Choose “From the library” in the axis form to use it.", name=saved.name)
        )
        return redirect("catalogue")
    return render(request, "catalogue/guide_type.html", {"form": form, "guide_type": guide_type})


def delete_type(request: PageRequest, pk: int) -> HttpResponse:
    found = _get_type(request, pk)
    return confirm(
        request, say("Delete {name}?", name=found.name), lambda: library.delete_named(request.actor, found), "catalogue"
    )
