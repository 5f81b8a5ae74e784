"""Writing an axis, its guide and its duty. workflows/axes.py adds the meter and the status."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Annotated, Any

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.common.inputs import Flag, Line, Moment, Name, folded
from lifecycle.common.times import CLOCK_SKEW, DAY, in_utc
from lifecycle.fleet.history import History
from lifecycle.fleet.models import Axis, DutyRevision
from sizing import Duty, InvalidInput, Request, calculate
from sizing.errors import unparse
from sizing.request import GUIDE_KINDS, STRICT, IntervalMonths

SPEC_FIELDS = (*GUIDE_KINDS, "layout", "lubrication")


@dataclass(frozen=True, config=STRICT, kw_only=True)
class AxisFields(Request):
    tag: Name
    installed_at: Moment
    site: Name | None = None
    machine: Line | None = None
    guide_type: Name | None = None
    description: Line = ""
    initial_km: Annotated[float, Field(strict=True, ge=0, le=1e8)] | None = None
    last_lubricated_at: Moment | None = None
    central_lubrication: Flag = False
    inspection_interval_months: IntervalMonths | None = None


def axis_data(history: History, now: datetime) -> dict[str, Any]:
    """The axis as it would be entered."""
    axis, zone = history.axis, history.axis.site.zone
    return {
        "tag": axis.tag,
        "site": axis.site.code,
        "machine": axis.machine.name if axis.machine else None,
        "description": axis.description,
        "installed_at": axis.installed_at.astimezone(zone).isoformat(),
        "initial_km": axis.initial_km,
        "last_lubricated_at": axis.last_lubricated_at and axis.last_lubricated_at.astimezone(zone).isoformat(),
        "central_lubrication": axis.central_lubrication,
        "inspection_interval_months": axis.inspection_interval_months,
        **dict.fromkeys((*SPEC_FIELDS, "duty")),
        **history.current(now).request,
        "guide_type": history.guide.spec["guide"]["name"] if history.guide.guide_type_id else None,
    }


def guide_spec(request: Request) -> dict[str, Any]:
    """What a fitted guide stores, with the designation in its canonical form."""
    spec = {name: value for name, value in unparse(request).items() if name in SPEC_FIELDS and value}
    if request.designation:
        spec["designation"] = calculate(Request(request.designation)).guide.name
    return spec


def fill_axis(axis: Axis, entered: AxisFields) -> None:
    """All but the machine. Saves nothing."""
    zone, now = axis.site.zone, timezone.now()
    axis.tag, axis.tag_key, axis.description = entered.tag, folded(entered.tag), entered.description
    axis.installed_at, axis.initial_km = in_utc(entered.installed_at, zone), entered.initial_km
    axis.last_lubricated_at = entered.last_lubricated_at and in_utc(entered.last_lubricated_at, zone)
    axis.central_lubrication = entered.central_lubrication
    axis.inspection_interval_months = entered.inspection_interval_months
    if axis.installed_at > now + DAY:
        raise InvalidInput({"installed_at": _("This is in the future. Register the axis once it is installed.")})
    if axis.last_lubricated_at and axis.last_lubricated_at > now + CLOCK_SKEW:
        raise InvalidInput({"last_lubricated_at": _("This is in the future.")})
    if axis.last_lubricated_at and axis.last_lubricated_at < axis.installed_at:
        raise InvalidInput({"last_lubricated_at": _("This is before the axis was installed.")})


@contextmanager
def unique_tags() -> Iterator[None]:
    try:
        with transaction.atomic():
            yield
    except IntegrityError:
        raise InvalidInput({"tag": _("This site has an axis with this tag already.")}) from None


def add_revision(actor: Actor, axis: Axis, duty: Duty, effective_at: datetime | None) -> DutyRevision:
    """A revision for the same moment as an earlier one corrects it."""
    if effective_at and effective_at <= axis.installed_at:
        effective_at = None
    axis.revisions.filter(effective_at=effective_at, voided_at=None).update(voided_at=timezone.now())
    revision = axis.revisions.create(effective_at=effective_at, duty=unparse(duty), recorded_by=actor.name)
    audit.record(actor, "duty.revised", axis, axis.site_id, effective_at=effective_at, duty=revision.duty)
    return revision
