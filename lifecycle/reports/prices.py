"""A site's prices and lead times, and the items that its guides call for."""

import json
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any, Literal, NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import translation
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import Line, Name, folded
from lifecycle.fleet.history import sized
from lifecycle.fleet.models import FittedGuide, Site
from lifecycle.reports.models import Price
from sizing import InvalidInput, Result, fitting_sheet
from sizing.errors import parse
from sizing.lubrication import lubricant_in_words
from sizing.request import STRICT


@dataclass(frozen=True, config=STRICT)
class PriceInput:
    item: Name
    unit: Literal["piece", "cm3", "g"] = "piece"
    amount: Annotated[float, Field(strict=True, ge=0, le=1e9)] | None = None
    pack_size: Annotated[float, Field(strict=True, ge=0.001, le=1e9)] | None = None
    currency: Line = ""
    lead_time_days: Annotated[int, Field(strict=True, ge=0, le=1000)] | None = None


class Item(NamedTuple):
    name: str
    unit: str

    @property
    def key(self) -> tuple[str, str]:
        """A designation is the same with and without its spaces."""
        return folded(self.name).replace(" ", ""), self.unit

    def matches(self, query: str) -> bool:
        """By its stored name, or by that which the reader sees."""
        wanted, *names = (Item(text, "").key[0] for text in (query, self.name, lubricant_in_words(self.name)))
        return any(wanted in name for name in names)


class Needs(NamedTuple):
    lubricant: Item
    spares: list[tuple[Item, int]]


def needs_of(spec: Mapping[str, Any]) -> Needs:
    return _needs(json.dumps(spec, sort_keys=True))


@lru_cache(maxsize=2048)
@translation.override("en")  # A price is found by the item's name, whoever reads the report.
def _needs(spec_json: str) -> Needs:
    """Volume and mass are kept apart, as no density is known."""
    spec = json.loads(spec_json)
    plan = sized(spec, None).lubrication
    spares = [(Item(part.designation, "piece"), part.quantity) for part in fitting_sheet(spec).spares]
    return Needs(Item(plan.lubricant or "", plan.quantity_unit.replace("mm3", "cm3")), spares)


def dose_of(result: Result, first_fill: bool) -> float | None:
    """For the whole axis, in its item's unit."""
    plan = result.lubrication
    quantity = plan.first_fill_per_carriage if first_fill else plan.quantity_per_carriage
    return quantity and quantity * result.layout.carriage_count / (1000 if plan.quantity_unit == "mm3" else 1)


def prices_at(sites: Iterable[Site]) -> dict[tuple[int, str, str], Price]:
    return {(each.site_id, each.item_key, each.unit): each for each in Price.objects.filter(site__in=sites)}


def price_list(actor: Actor, site: Site) -> list[tuple[Item, Price | None]]:
    """What the guides now fitted call for, and whatever else has a price. Lubricants come first."""
    actor.require(Right.PLAN, site.pk)
    fitted = FittedGuide.objects.filter(voided_at=None)
    same_axis = fitted.filter(axis=OuterRef("axis"))
    replaced = Exists(same_axis.filter(fitted_at__gt=OuterRef("fitted_at"))) | (
        Q(fitted_at=None) & Exists(same_axis.exclude(fitted_at=None))
    )
    prices = {key[1:]: price for key, price in prices_at([site]).items()}
    items = {key: Item(price.item, price.unit) for key, price in prices.items()}
    specs = fitted.filter(~replaced, axis__site=site, axis__retired_at=None).values_list("spec", flat=True)
    for needs in map(needs_of, specs.distinct()):
        items |= {item.key: item for item in (needs.lubricant, *dict(needs.spares)) if item.name}
    return [(items[key], prices.get(key)) for key in sorted(items, key=lambda key: (key[1] == "piece", key))]


def price_data(price: Price) -> dict[str, Any]:
    fields = {name: getattr(price, name) for name in ("item", "unit", "pack_size", "currency", "lead_time_days")}
    return fields | {"amount": None if price.amount is None else float(price.amount)}


@transaction.atomic
def save_price(actor: Actor, site: Site, data: object) -> None:
    """With neither a price nor a lead time, the item's entry is removed."""
    actor.require(Right.PLAN, site.pk)
    entered = parse(PriceInput, data)
    _check(entered)
    Site.objects.select_for_update(no_key=True).get(pk=site.pk)
    key = {"site": site, "item_key": Item(entered.item, entered.unit).key[0], "unit": entered.unit}
    price = Price.objects.filter(**key).first() or Price(**key)
    before = price_data(price) if price.pk else None
    if entered.amount is None and entered.lead_time_days is None:
        if before:
            audit.record(actor, "price.deleted", price, site.pk, **before)
            price.delete()
        return
    price.item, price.pack_size, price.lead_time_days = entered.item, entered.pack_size or 1, entered.lead_time_days
    price.amount = None if entered.amount is None else Decimal(f"{entered.amount:.2f}")
    price.currency = "" if entered.amount is None else entered.currency.upper()
    price.save()
    audit.record_save(actor, price, site.pk, before, price_data(price))


def _check(entered: PriceInput) -> None:
    if entered.amount is None:
        return
    if round(entered.amount, 2) != entered.amount:
        raise InvalidInput({"amount": _("Give at most two decimals. For a small price, give that of a larger pack.")})
    if not (len(entered.currency) == 3 and entered.currency.isascii() and entered.currency.isalpha()):
        raise InvalidInput({"currency": _("Give the currency as three letters, such as EUR.")})
    if entered.unit != "piece" and entered.pack_size is None:
        raise InvalidInput({"pack_size": _("Say how much this price buys.")})
