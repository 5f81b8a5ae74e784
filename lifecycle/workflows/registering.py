"""Registering axes, one or thousands: each is checked alone, and all are written together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import AuditEntry
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import folded
from lifecycle.fleet import axes
from lifecycle.fleet.history import History
from lifecycle.fleet.library import library_guide
from lifecycle.fleet.models import Axis, DutyRevision, FittedGuide, GuideType, Machine, Site
from lifecycle.fleet.sites import machine_named
from lifecycle.telemetry.meters import MeterInput, configured, meter_data, meter_in_use, rules_of
from lifecycle.telemetry.models import Meter
from lifecycle.workflows.settling import settle_all
from sizing import Duty, calculate
from sizing.errors import unparse
from sizing.request import STRICT


@dataclass(frozen=True, config=STRICT, kw_only=True)
class AxisInput(axes.AxisFields):
    meter: MeterInput | None = None


class Draft(NamedTuple):
    history: History
    meter: Meter | None
    entered: AxisInput


def entered_data(history: History) -> dict[str, Any]:
    return axes.axis_data(history, timezone.now()) | {"meter": meter_data(meter_in_use(history.axis))}


def with_library_guide(entered: AxisInput, site: Site) -> tuple[AxisInput, GuideType | None]:
    """Fill in the guide from the site's library where one is named, and refuse what cannot be calculated."""
    guide_type = None
    if entered.guide_type:
        guide_type, guide = library_guide(site, entered.guide_type, entered.guide)
        entered = replace(entered, guide=guide)
    calculate(entered)
    return entered, guide_type


def draft_axis(actor: Actor, site: Site, entered: AxisInput) -> Draft:
    """Checks all but that the tag is free, and writes nothing."""
    actor.require(Right.PLAN, site.pk)
    axis, (entered, guide_type) = Axis(site=site), with_library_guide(entered, site)
    axes.fill_axis(axis, entered)
    history = History(axis, [FittedGuide(axis=axis, spec=axes.guide_spec(entered), guide_type=guide_type)], [])
    if entered.duty and entered.duty != Duty():
        history.revisions.append(DutyRevision(axis=axis, duty=unparse(entered.duty), recorded_by=actor.name))
    if meter := configured(Meter(axis=axis), entered.meter) if entered.meter else None:
        _rules, meter.rules_key = rules_of(meter, history)
    return Draft(history, meter, entered)


@transaction.atomic
def register_drafts(actor: Actor, drafts: Sequence[Draft]) -> list[Axis]:
    machines: dict[tuple[int, str], Machine] = {}
    for history, _meter, entered in drafts:
        if name := entered.machine:
            key = history.axis.site_id, folded(name)
            history.axis.machine = machines[key] = machines.get(key) or machine_named(actor, history.axis.site, name)
    with axes.unique_tags():
        made = Axis.objects.bulk_create([draft.history.axis for draft in drafts], 1000)
    FittedGuide.objects.bulk_create([draft.history.guide for draft in drafts], 1000)
    DutyRevision.objects.bulk_create([revision for draft in drafts for revision in draft.history.revisions], 1000)
    Meter.objects.bulk_create([draft.meter for draft in drafts if draft.meter], 1000)
    AuditEntry.objects.bulk_create([_audit_entry(actor, draft) for draft in drafts], 1000)
    settle_all([axis.pk for axis in made])
    return made


def _audit_entry(actor: Actor, draft: Draft) -> AuditEntry:
    axis, data = draft.history.axis, axes.axis_data(draft.history, timezone.now())
    return audit.entry(actor, "axis.created", axis, axis.site_id, **data, meter=meter_data(draft.meter))
