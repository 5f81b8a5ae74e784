"""A site's prices and lead times."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from lifecycle.accounts.roles import Right
from lifecycle.fleet import selectors
from lifecycle.reports import prices
from lifecycle.reports.models import Price
from lifecycle.web.forms.reports import PriceForm
from lifecycle.web.middleware import PageRequest
from lifecycle.web.views.base import get_site, posted

PAGE_SIZE = 100


def price_list(request: PageRequest) -> HttpResponse:
    request.actor.require_anywhere(Right.PLAN)
    sites = list(selectors.sites(request.actor, Right.PLAN))
    site = next((each for each in sites if each.code == request.GET.get("site")), sites[0] if sites else None)
    query = request.GET.get("q", "")
    rows = [row for row in prices.price_list(request.actor, site) if row[0].matches(query)] if site else []
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"sites": sites, "site": site, "query": query, "page": page, "simulated": site and site.simulated}
    return render(request, "reports/prices.html", context)


def edit_price(request: PageRequest, pk: int) -> HttpResponse:
    site = get_site(request, pk, Right.PLAN)
    item, known = prices.Item(request.GET.get("item", ""), request.GET.get("unit", "piece")), prices.prices_at([site])
    price = known.get((site.pk, *item.key))
    document: dict[str, Any] = prices.price_data(price) if price else {"item": item.name, "unit": item.unit}
    document["currency"] = document.get("currency") or next(
        (each.currency for each in known.values() if each.currency), ""
    )
    if item.unit == Price.Unit.PIECE:
        document.setdefault("pack_size", 1)
    form = PriceForm(posted(request), document=document)
    form.attempt(lambda entered: prices.save_price(request.actor, site, entered))
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect(f"{reverse('prices')}?{urlencode({'site': site.code})}")
    title = _("Price and lead time at %(site)s") % {"site": site.name}
    context = {"form": form, "title": title, "action": _("Save"), "back_to": "prices", "simulated": site.simulated}
    return render(request, "simple_form.html", context)
