"""Registering and changing axes."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.common.inputs import Line, Moment
from lifecycle.common.times import CLOCK_SKEW, in_utc
from lifecycle.condition import census
from lifecycle.fleet import axes
from lifecycle.fleet.history import load_history, lock_axes
from lifecycle.fleet.models import Axis, DutyRevision
from lifecycle.fleet.selectors import find_site
from lifecycle.workflows.correcting import correct_axes
from lifecycle.workflows.registering import AxisInput, draft_axis, entered_data, register_drafts
from lifecycle.workflows.settling import settle
from sizing import Duty, InvalidInput
from sizing.errors import parse
from sizing.request import GUIDE_KINDS, STRICT

MERGED = ("layout", "lubrication", "meter")


@dataclass(frozen=True, config=STRICT)
class DutyInput:
    duty: Duty
    effective_at: Moment | None = None


@dataclass(frozen=True, config=STRICT)
class RetirementInput:
    at: Moment | None = None
    reason: Line = ""


def register_axis(actor: Actor, data: object) -> Axis:
    actor.require_anywhere(Right.PLAN)
    entered = parse(AxisInput, data)
    return register_drafts(actor, [draft_axis(actor, find_site(actor, entered.site, Right.PLAN), entered)])[0]


def merged(current: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The axis with some fields changed. Layout, lubrication and meter change field by field."""
    data = dict(current)
    if any(changes.get(name) for name in (*GUIDE_KINDS, "guide_type")):
        data |= dict.fromkeys((*GUIDE_KINDS, "guide_type"))
    for name, value in changes.items():
        old = data.get(name)
        joins = (
            name in MERGED and isinstance(value, dict) and old and value.get("kind", old.get("kind")) == old.get("kind")
        )
        data[name] = {**(old or {}), **value} if joins else value
    return data


def change_axis(
    actor: Actor, axis: Axis, data: object, *, duty_from: datetime | None = None, corrects_duty: bool = False
) -> Axis:
    """Correct an axis to `data`, which is whole. Another duty becomes a revision, by default from now."""
    actor.require(Right.PLAN, axis.site_id)
    entered = parse(AxisInput, data)
    if entered.site and find_site(actor, entered.site, Right.PLAN) != axis.site:
        raise InvalidInput({"site": _("An axis cannot move to another site.")})
    drafts, start = {axis.pk: draft_axis(actor, axis.site, entered)}, duty_from and in_utc(duty_from, axis.site.zone)
    if refusals := correct_axes(actor, drafts, corrects_duty=corrects_duty, duty_from=start):
        raise refusals[axis.pk]
    axis.refresh_from_db()
    return axis


@transaction.atomic
def revise_duty(actor: Actor, axis: Axis, data: object) -> DutyRevision:
    actor.require(Right.PLAN, axis.site_id)
    entered = parse(DutyInput, data)
    axis = lock_axes([axis.pk])[0]
    effective_at = in_utc(entered.effective_at, axis.site.zone) if entered.effective_at else timezone.now()
    revision = axes.add_revision(actor, axis, entered.duty, effective_at)
    settle([axis.pk])
    return revision


@transaction.atomic
def void_revision(actor: Actor, revision: DutyRevision) -> None:
    actor.require(Right.PLAN, revision.axis.site_id)
    axis = lock_axes([revision.axis_id])[0]
    if axis.revisions.filter(pk=revision.pk, voided_at=None).update(voided_at=timezone.now()):
        audit.record(actor, "duty.voided", axis, axis.site_id, effective_at=revision.effective_at)
        settle([axis.pk])


@transaction.atomic
def retire_axis(actor: Actor, axis: Axis, data: object) -> None:
    """Its alerts close, and its history stays."""
    actor.require(Right.PLAN, axis.site_id)
    entered, now = parse(RetirementInput, data), timezone.now()
    axis = lock_axes([axis.pk])[0]
    at = in_utc(entered.at, axis.site.zone) if entered.at else now
    if not axis.installed_at <= at <= now + CLOCK_SKEW:
        raise InvalidInput({"at": _("Must be between the installation and now.")})
    if axis.services.filter(voided_at=None, at__gt=at + CLOCK_SKEW).exists():
        raise InvalidInput({"at": _("Work on this axis is logged after this date.")})
    if axis.retired_at is None:
        axis.retired_at = at
        axis.save(update_fields=["retired_at"])
        audit.record(actor, "axis.retired", axis, axis.site_id, at=at, reason=entered.reason)
        settle([axis.pk])


@transaction.atomic
def restore_axis(actor: Actor, axis: Axis) -> None:
    """Takes a retirement back."""
    actor.require(Right.PLAN, axis.site_id)
    if Axis.objects.filter(pk=axis.pk).exclude(retired_at=None).update(retired_at=None):
        audit.record(actor, "axis.restored", axis, axis.site_id)
        settle([axis.pk])


@transaction.atomic
def delete_axis(actor: Actor, axis: Axis) -> None:
    """For an axis registered by mistake. One with a past keeps it."""
    actor.require(Right.PLAN, axis.site_id)
    lock_axes([axis.pk])
    if axis.services.exists() or axis.meters.exclude(latest_at=None).exists():
        raise Conflict({"": _("This axis has readings or service records, so it cannot be deleted. Retire it.")})
    audit.record(actor, "axis.deleted", axis, axis.site_id, **entered_data(load_history(axis)))
    census.record(census.entries_of([axis.pk]).values(), [])
    axis.delete()
