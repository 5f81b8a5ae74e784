"""Adding and changing sites and machines."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from functools import cache
from typing import Annotated, Any
from zoneinfo import available_timezones

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import AfterValidator, Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.common.inputs import ONE_LINE, Line, Name, folded
from lifecycle.fleet.models import Machine, Site
from lifecycle.fleet.selectors import find_site
from sizing import InvalidInput
from sizing.errors import parse
from sizing.request import STRICT

Months = Annotated[int, Field(strict=True, ge=1, le=120)]
Percent = Annotated[int, Field(strict=True, ge=10, le=99)]


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def _known_zone(name: str) -> str:
    if name not in time_zones():
        raise ValueError(_("Must be the name of a time zone, such as Europe/Berlin or America/New_York."))
    return name


@dataclass(frozen=True, config=STRICT)
class SiteInput:
    code: Annotated[str, Field(min_length=1, max_length=40, pattern=ONE_LINE)]
    name: Name
    time_zone: Annotated[str, AfterValidator(_known_zone)] = "UTC"
    calendar_limit_months: Months = 36
    blind_limit_months: Months = 12
    regrease_warning_percent: Percent = 80
    life_warning_percent: Percent = 80


@dataclass(frozen=True, config=STRICT)
class MachineInput:
    name: Name
    site: Name | None = None
    area: Line = ""


def site_data(site: Site) -> dict[str, Any]:
    return {field.name: getattr(site, field.name) for field in fields(SiteInput)}


def machine_data(machine: Machine) -> dict[str, Any]:
    return {"site": machine.site.code, "name": machine.name, "area": machine.area}


@transaction.atomic
def save_site(actor: Actor, data: Mapping[str, Any], site: Site | None = None) -> Site:
    """Add a site, or change the given fields of one."""
    actor.require(Right.ADMINISTER, site.pk if site else None)
    before = site_data(site) if site else None
    entered = parse(SiteInput, {**(before or {}), **data})
    site = site or Site()
    if Site.objects.filter(code_key=folded(entered.code)).exclude(pk=site.pk).exists():
        raise InvalidInput({"code": _("A site with this code exists already.")})
    for name, value in asdict(entered).items():
        setattr(site, name, value)
    site.code_key = folded(entered.code)
    site.save()
    audit.record_save(actor, site, site.pk, before, site_data(site))
    return site


@transaction.atomic
def save_machine(actor: Actor, data: Mapping[str, Any], machine: Machine | None = None) -> Machine:
    before = machine_data(machine) if machine else None
    entered = parse(MachineInput, {**(before or {}), **data})
    site = find_site(actor, entered.site, Right.PLAN)
    if machine and machine.site_id != site.pk:
        raise InvalidInput({"site": _("A machine cannot move to another site.")})
    machine = machine or Machine(site=site)
    if site.machines.filter(name_key=folded(entered.name)).exclude(pk=machine.pk).exists():
        raise InvalidInput({"name": _("This site has a machine of this name already.")})
    machine.name, machine.name_key, machine.area = entered.name, folded(entered.name), entered.area
    machine.save()
    audit.record_save(actor, machine, site.pk, before, machine_data(machine))
    return machine


@transaction.atomic
def delete_machine(actor: Actor, machine: Machine) -> None:
    actor.require(Right.PLAN, machine.site_id)
    if machine.axes.exists():
        raise Conflict({"": _("This machine still has axes. Move them to another machine first.")})
    audit.record(actor, "machine.deleted", machine, machine.site_id)
    machine.delete()


def machine_named(actor: Actor, site: Site, name: str) -> Machine:
    machine, created = site.machines.get_or_create(name_key=folded(name), defaults={"name": name})
    if created:
        audit.record_save(actor, machine, site.pk, None, machine_data(machine))
    return machine
