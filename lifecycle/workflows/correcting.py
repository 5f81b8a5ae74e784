"""Correcting axes, one or thousands, fast enough not to lock other writers out."""

from collections.abc import Collection, Mapping
from contextlib import nullcontext
from datetime import datetime

from django.db import transaction
from django.db.models import F, prefetch_related_objects
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import AuditEntry
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import folded
from lifecycle.fleet.axes import fill_axis, unique_tags
from lifecycle.fleet.history import History, load_histories, lock_axes
from lifecycle.fleet.models import DutyRevision
from lifecycle.fleet.sites import machine_named
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.telemetry.meters import meter_data, meter_in_use, set_meter
from lifecycle.workflows.registering import Draft, entered_data
from lifecycle.workflows.settling import CHUNK, settle
from sizing import Duty, InvalidInput
from sizing.errors import parse, unparse

Refusals = dict[int, InvalidInput]  # By axis id.


@transaction.atomic
def correct_axes(
    actor: Actor, drafts: Mapping[int, Draft], *, corrects_duty: bool, duty_from: datetime | None = None
) -> Refusals:
    """If one is refused, none is changed. Another duty becomes a revision, by default from now."""
    ids, refusals = sorted(drafts), Refusals()
    for start in range(0, len(ids), CHUNK):
        refusals |= _correct(actor, {pk: drafts[pk] for pk in ids[start : start + CHUNK]}, corrects_duty, duty_from)
    transaction.set_rollback(bool(refusals))
    return refusals


def _correct(actor: Actor, drafts: Mapping[int, Draft], corrects_duty: bool, duty_from: datetime | None) -> Refusals:
    now, before, revisions = timezone.now(), {}, []
    for history in _locked(drafts):
        actor.require(Right.PLAN, history.axis.site_id)
        draft, before[history.axis.pk] = drafts[history.axis.pk], entered_data(history)
        old, duty, axis = history.current(now).revision, draft.entered.duty or Duty(), history.axis
        _save(actor, history, draft)
        if duty != (parse(Duty, old.duty) if old else Duty()):
            start = (old and old.effective_at) if corrects_duty else duty_from or (old and now)
            start = start if start and start > axis.installed_at else None
            revisions.append(DutyRevision(axis=axis, effective_at=start, duty=unparse(duty), recorded_by=actor.name))
    for start in {each.effective_at for each in revisions}:  # One for the same moment as an earlier one corrects it.
        same = [each.axis_id for each in revisions if each.effective_at == start]
        DutyRevision.objects.filter(axis_id__in=same, effective_at=start, voided_at=None).update(voided_at=now)
    DutyRevision.objects.bulk_create(revisions)
    if refusals := _settle(drafts) | _worked_on_before_installation(drafts):
        return refusals
    entries = [
        audit.entry(actor, "duty.revised", each.axis, each.axis.site_id, effective_at=each.effective_at, duty=each.duty)
        for each in revisions
    ]
    for history in _locked(drafts):
        if changed := audit.changes(before[history.axis.pk], entered_data(history)):
            entries.append(audit.entry(actor, "axis.changed", history.axis, history.axis.site_id, **changed))
    AuditEntry.objects.bulk_create(entries)
    return {}


def _locked(ids: Collection[int]) -> list[History]:
    axes = lock_axes(ids)
    prefetch_related_objects(axes, "machine", "meters")
    return load_histories(axes)


def _save(actor: Actor, history: History, draft: Draft) -> None:
    """Only what differs costs a query."""
    axis, guide, wanted, name = history.axis, history.guide, draft.history.guide, draft.entered.machine
    stored = dict(vars(axis))
    fill_axis(axis, draft.entered)
    if folded(name or "") != (axis.machine.name_key if axis.machine else ""):
        axis.machine = machine_named(actor, axis.site, name) if name else None
    if changed := [each for each, value in stored.items() if value != vars(axis)[each]]:
        with unique_tags() if "tag_key" in changed else nullcontext():
            axis.save(update_fields=changed)
    if (guide.spec, guide.guide_type_id) != (wanted.spec, wanted.guide_type_id):
        guide.spec, guide.guide_type_id = wanted.spec, wanted.guide_type_id
        guide.save(update_fields=["spec", "guide_type"])
    if meter_data(draft.meter) != meter_data(meter_in_use(axis)):
        set_meter(axis, draft.entered.meter)


def _worked_on_before_installation(ids: Collection[int]) -> Refusals:
    early = ServiceRecord.objects.filter(axis_id__in=ids, voided_at=None, at__lt=F("axis__installed_at"))
    refusal = InvalidInput({"installed_at": _("Work on this axis is logged before this date.")})
    return dict.fromkeys(early.values_list("axis_id", flat=True), refusal)


def _settle(ids: Collection[int]) -> Refusals:
    """A guide may not go with an earlier duty. Then each axis is tried alone, to name those at fault."""
    try:
        settle(ids)
    except InvalidInput as error:
        if len(ids) == 1:
            return dict.fromkeys(ids, error)
        return {pk: refusal for each in ids for pk, refusal in _settle([each]).items()}
    return {}
