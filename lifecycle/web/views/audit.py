"""The audit trail's page."""

import json
from collections.abc import Iterator, Mapping
from datetime import datetime, time
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.timezone import get_default_timezone

from lifecycle.accounts import selectors
from lifecycle.accounts.roles import Right
from lifecycle.fleet.selectors import sites
from lifecycle.web.middleware import PageRequest

PAGE_SIZE = 50


class Filters(forms.Form):
    page = forms.IntegerField(min_value=1, max_value=10**6)
    until = forms.DateField(input_formats=["%Y-%m-%d"])


def trail(request: PageRequest) -> HttpResponse:
    """Paged without a count: the table grows by a row for each batch of readings."""
    request.actor.require_anywhere(Right.ADMINISTER)
    own_sites, query, filters = (
        list(sites(request.actor, Right.ADMINISTER)),
        request.GET.get("q", ""),
        Filters(request.GET),
    )
    filters.is_valid()  # What is missing or malformed does not filter.
    site = next((each for each in own_sites if each.code == request.GET.get("site")), None)
    zone = (site or own_sites[0]).zone if own_sites else get_default_timezone()
    rows = selectors.audit_entries(request.actor).filter(
        selectors.matching(query, "actor", "actor_key", "action", "label")
    )
    if site:
        rows = rows.filter(site=site)
    if (until := filters.cleaned_data.get("until")) and 1900 < until.year < 9999:
        rows = rows.filter(at__lte=datetime.combine(until, time.max, zone))
    if not request.GET.get("readings"):
        rows = rows.exclude(action="readings.received")
    number = filters.cleaned_data.get("page", 1)
    found = list(rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE + 1])
    context = {
        "entries": [(entry, _words(entry.action), list(_lines(entry.details))) for entry in found[:PAGE_SIZE]],
        "simulated": any(entry.site and entry.site.simulated for entry in found),
        "newer": number - 1,
        "older": number + 1 if len(found) > PAGE_SIZE else None,
    }
    return render(
        request,
        "accounts/audit.html",
        context | {"sites": own_sites, "site": site, "zone": zone, "query": query, "until": until},
    )


def _words(code: str) -> str:
    return code.replace(".", " ").replace("_", " ").capitalize()


def _lines(details: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for name, value in details.items():
        if isinstance(value, dict) and value.keys() == {"from", "to"}:
            yield name, f"{_shown(value['from'])} → {_shown(value['to'])}"
        elif value not in (None, "", [], {}):
            yield name, _shown(value)


def _shown(value: Any) -> str:
    return "–" if value in (None, "") else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
