"""What a site keeps for reuse: guide types of other makes, and saved calculations."""

from collections.abc import Mapping
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError, QuerySet
from pydantic.dataclasses import dataclass

from catalog.words import say
from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.common.inputs import Name, folded
from lifecycle.fleet.models import Calculation, GuideType, Named, Site
from lifecycle.fleet.selectors import find_site
from sizing import InvalidInput, OtherGuide, Request, calculate
from sizing.errors import parse, unparse
from sizing.request import STRICT


@dataclass(frozen=True, config=STRICT)
class GuideTypeInput:
    guide: OtherGuide
    site: Name | None = None


def guide_types(actor: Actor) -> QuerySet[GuideType]:
    return actor.scope(GuideType.objects.select_related("site").order_by("name_key", "pk"))


def calculations(actor: Actor) -> QuerySet[Calculation]:
    return actor.scope(Calculation.objects.select_related("site").order_by("-saved_at"))


def library_guide(site: Site, name: str, given: OtherGuide | None) -> tuple[GuideType, OtherGuide]:
    guide_type = GuideType.objects.filter(site=site, name_key=folded(name)).first()
    if guide_type is None:
        raise InvalidInput(
            {"guide_type": say("The library of {site} has no type named {name}.", site=site.name, name=name)}
        )
    guide = parse(OtherGuide, guide_type.spec)
    if given not in (None, guide):
        raise InvalidInput(
            {
                "guide_type": say(
                    "The figures differ from those of {name} in the library. Give one of the two.", name=name
                )
            }
        )
    return guide_type, guide


def write_guide_type(actor: Actor, data: object, guide_type: GuideType | None) -> GuideType:
    entered = parse(GuideTypeInput, data)
    if missing := [name for name in ("name", "source") if not getattr(entered.guide, name)]:
        raise InvalidInput({f"guide.{name}": say("This field is required.") for name in missing})
    before = guide_type.spec if guide_type else None
    guide_type = guide_type or GuideType(site=find_site(actor, entered.site, Right.PLAN))
    guide_type.spec = unparse(entered.guide)
    _save(actor, guide_type, entered.guide.name, "guide.name")
    audit.record_save(actor, guide_type, guide_type.site_id, before, guide_type.spec)
    return guide_type


@transaction.atomic
def save_calculation(
    actor: Actor,
    name: object,
    site_code: str | None,
    request: Mapping[str, Any],
    calculation: Calculation | None = None,
    *,
    extras: Mapping[str, Any] | None = None,
) -> Calculation:
    """Under another name it is a new calculation, and the old one stays."""
    name, entered = parse(Name, name, "name"), parse(Request, request)
    calculate(entered)
    before = None
    if calculation and calculation.name_key == folded(name):
        before = calculation.request
    else:
        calculation = Calculation(site=find_site(actor, site_code, Right.PLAN))
    calculation.request, calculation.extras = unparse(entered), dict(extras or {})
    _save(actor, calculation, name, "name")
    audit.record_save(actor, calculation, calculation.site_id, before, calculation.request)
    return calculation


def _save(actor: Actor, item: Named, name: str, field: str) -> None:
    actor.require(Right.PLAN, item.site_id)
    item.name, item.name_key, item.saved_by = name, folded(name), actor.name
    try:
        with transaction.atomic():
            item.save()
    except IntegrityError:
        raise InvalidInput(
            {field: say("{site} has one named {name} already.", site=item.site.name, name=name)}
        ) from None


@transaction.atomic
def delete_named(actor: Actor, item: Named) -> None:
    actor.require(Right.PLAN, item.site_id)
    audit.record(actor, f"{item._meta.model_name}.deleted", item, item.site_id)
    try:
        item.delete()
    except ProtectedError:
        raise Conflict(
            {"": say("{name} is, or was, fitted to an axis, so it stays in the library.", name=item.name)}
        ) from None
