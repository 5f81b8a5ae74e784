"""Sheets of QR labels, each of which opens an axis's service card."""

import ipaddress
from urllib.parse import urlsplit

import segno
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from lifecycle.condition import selectors
from lifecycle.condition.coming import in_service
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import public_address, site_choice

LABELS_A_SHEET = {"a4": 21, "letter": 30}
SHEETS = 10


def sheet(request: PageRequest) -> HttpResponse:
    context, base = site_choice(request), public_address(request)
    query, paper = request.GET.get("q", "").replace("\0", ""), request.GET.get("paper", "")
    paper = paper if paper in LABELS_A_SHEET else "a4"
    rows = selectors.search(in_service(selectors.statuses(request.actor)), query)
    rows = rows.filter(site=context["site"]) if context["site"] else rows
    if (only := request.GET.get("axis", "")).isdecimal():
        rows = rows.filter(pk=int(only[:18]))
    rows = rows.select_related("axis__machine")
    rows = rows.order_by("site", "axis__machine__area", "axis__machine__name_key", "axis__tag_key")
    size = LABELS_A_SHEET[paper]
    page = Paginator(rows, size * SHEETS).get_page(request.GET.get("page"))
    labels = [(status, _code(base + reverse("card", args=[status.pk]))) for status in page]
    context |= {
        "page": page,
        "sheets": [labels[start : start + size] for start in range(0, len(labels), size)],
        "query": query,
        "only": only.isdecimal() and only,
        "paper": paper,
        "base": base,
        "is_local": _is_local(urlsplit(base).hostname or ""),
    }
    return render(request, "work/labels.html", context)


def _code(url: str) -> str:
    """Level Q survives a quarter of the label under grease. A fixed mask saves trying all eight."""
    return segno.make_qr(url, error="q", mask=2).svg_data_uri(border=2, omitsize=True)


def _is_local(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified
