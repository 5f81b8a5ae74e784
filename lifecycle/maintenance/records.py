"""Writing and voiding service records. The caller holds the axis's lock."""

from datetime import datetime, timedelta
from typing import Annotated, Any, Literal

from django.db.models import Max, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.common.digests import digest_of
from lifecycle.common.errors import Conflict
from lifecycle.common.figures import day_and_time
from lifecycle.common.inputs import Line, Moment, Name, Paragraph
from lifecycle.common.times import CLOCK_SKEW, in_utc
from lifecycle.fleet.axes import guide_spec
from lifecycle.fleet.history import History
from lifecycle.fleet.models import Axis, FittedGuide
from lifecycle.maintenance.models import Receipt, ServiceRecord
from sizing import Cage, InvalidInput, Layout, OtherGuide, Request
from sizing.errors import parse, unparse
from sizing.request import GUIDE_KINDS, STRICT, QuantityUnit

DOUBLE_TAP = timedelta(minutes=1)


@dataclass(frozen=True, config=STRICT)
class ServiceInput:
    """A replacement fits the same guide again, unless it names another."""

    axis: Name
    kind: Literal["regrease", "inspection", "replacement"]
    at: Moment | None = None
    site: Name | None = None
    lubricant: Line | None = None
    quantity: Annotated[float, Field(strict=True, ge=0, le=1e6)] | None = None
    quantity_unit: QuantityUnit | None = None
    notes: Paragraph | None = None
    condition: Literal["good", "dry", "dirty", "rough", "damaged"] | None = None
    done_by: Line | None = None
    cause: Literal["planned", "failed"] | None = None
    failure_mode: (
        Literal["fatigue", "lubrication", "contamination", "corrosion", "overload", "misalignment", "other"] | None
    ) = None
    designation: Line | None = None
    guide: OtherGuide | None = None
    cage: Cage | None = None
    layout: Layout | None = None


def services(actor: Actor) -> QuerySet[ServiceRecord]:
    return actor.scope(ServiceRecord.objects.select_related("axis__site"), by="axis__site_id")


def latest_regreases(axis_ids: list[int], before: datetime | None = None) -> dict[int, datetime]:
    """With central lubrication, an inspection starts the interval anew too."""
    inspected = Q(kind=ServiceRecord.Kind.INSPECTION, axis__central_lubrication=True)
    rows = ServiceRecord.objects.filter(
        Q(kind=ServiceRecord.Kind.REGREASE) | inspected, axis_id__in=axis_ids, voided_at=None
    )
    rows = rows.filter(at__lt=before) if before else rows
    return dict(rows.values_list("axis_id").annotate(Max("at")))


def add_record(actor: Actor, history: History, entered: ServiceInput, idempotency_key: str = "") -> ServiceRecord:
    """The same key again, or the same work at the same moment or "now" twice, gives the record that exists."""
    digest = digest_of(repr(entered))
    if receipt := find_receipt(actor, idempotency_key):
        if receipt.request_digest != digest:
            raise Conflict({"Idempotency-Key": _("This key was used for another request. Use a new one.")})
        return receipt.service
    at = _checked_time(entered, history)
    record = history.axis.services.filter(kind=entered.kind, at=at, voided_at=None).first()
    if record is None and entered.at is None and not idempotency_key:
        record = repeat_of(actor, history.axis, entered, at)
    if record is None:
        record = _create(actor, history, entered, at)
    elif _contradicts(entered, record):
        raise Conflict({"at": _("Such work is logged for this moment, with other details. Void it first.")})
    if idempotency_key:
        Receipt.objects.create(key=digest_of(f"{actor.key} {idempotency_key}"), request_digest=digest, service=record)
    return record


def find_receipt(actor: Actor, idempotency_key: str) -> Receipt | None:
    found = Receipt.objects.filter(key=digest_of(f"{actor.key} {idempotency_key}")).select_related("service")
    return found.first() if idempotency_key else None


def repeat_of(actor: Actor, axis: Axis, entered: ServiceInput, at: datetime) -> ServiceRecord | None:
    alike = axis.services.filter(kind=entered.kind, recorded_by=actor.name, voided_at=None)
    near = alike.filter(at__range=(at - DOUBLE_TAP, at + DOUBLE_TAP))
    return next((record for record in near if not _contradicts(entered, record)), None)


def _contradicts(entered: ServiceInput, record: ServiceRecord) -> bool:
    details = ("lubricant", "quantity", "notes", "condition", "cause", "failure_mode")
    if any(getattr(entered, name) not in (None, "", getattr(record, name)) for name in details):
        return True
    return bool(record.new_guide and _changed_spec(record.new_guide.spec, entered) != record.new_guide.spec)


def _checked_time(entered: ServiceInput, history: History) -> datetime:
    axis, now = history.axis, timezone.now()
    at = in_utc(entered.at, axis.site.zone) if entered.at else now
    if at > now + CLOCK_SKEW:
        raise InvalidInput({"at": _("This is in the future. Log work once it is done.")})
    if at < axis.installed_at:
        installed = day_and_time(axis.installed_at.astimezone(axis.site.zone))
        raise InvalidInput({"at": _("This is before the axis was installed (%(time)s).") % {"time": installed}})
    if axis.retired_at and at > axis.retired_at:
        raise InvalidInput({"at": _("The axis was retired before this.")})
    return at


def _create(actor: Actor, history: History, entered: ServiceInput, at: datetime) -> ServiceRecord:
    unit = entered.quantity_unit or history.period_at(at).result.lubrication.quantity_unit
    record = history.axis.services.create(
        kind=entered.kind,
        at=at,
        lubricant=entered.lubricant or "",
        quantity=entered.quantity,
        quantity_unit="" if entered.quantity is None else unit,
        notes=entered.notes or "",
        condition=entered.condition or "",
        done_by=entered.done_by or "",
        cause=_cause(entered),
        failure_mode=entered.failure_mode or "",
        new_guide=_new_guide(history, entered, at),
        recorded_by=actor.name,
    )
    audit.record(actor, "service.logged", record, history.axis.site_id, **unparse(entered) | {"at": at})
    return record


def _cause(entered: ServiceInput) -> str:
    if entered.kind != ServiceRecord.Kind.REPLACEMENT and (entered.cause or entered.failure_mode):
        raise InvalidInput({"cause" if entered.cause else "failure_mode": _("Only a replacement has this.")})
    if entered.failure_mode and entered.cause == ServiceRecord.Cause.PLANNED:
        raise InvalidInput({"failure_mode": _("A planned replacement has no failure mode.")})
    return entered.cause or (ServiceRecord.Cause.FAILED if entered.failure_mode else "")


def _guide_changes(entered: ServiceInput) -> dict[str, Any]:
    return {name: value for name, value in unparse(entered).items() if name in (*GUIDE_KINDS, "layout") and value}


def _changed_spec(spec: dict[str, Any], entered: ServiceInput) -> dict[str, Any]:
    changes = _guide_changes(entered)
    if changes.keys() & GUIDE_KINDS:
        spec = {name: value for name, value in spec.items() if name not in GUIDE_KINDS}
    return guide_spec(parse(Request, spec | changes))


def _new_guide(history: History, entered: ServiceInput, at: datetime) -> FittedGuide | None:
    changes = _guide_changes(entered)
    if entered.kind != ServiceRecord.Kind.REPLACEMENT:
        if changes:
            raise InvalidInput({next(iter(changes)): _("Only a replacement can name another guide.")})
        return None
    old = history.period_at(at).guide
    guide_type_id = None if changes.keys() & GUIDE_KINDS else old.guide_type_id
    return history.axis.guides.create(fitted_at=at, spec=_changed_spec(old.spec, entered), guide_type_id=guide_type_id)


def void_record(actor: Actor, record: ServiceRecord, reason: str) -> None:
    if record.voided_at:
        return
    record.voided_at, record.voided_by, record.void_reason = timezone.now(), actor.name, reason
    record.save(update_fields=["voided_at", "voided_by", "void_reason"])
    FittedGuide.objects.filter(service=record).update(voided_at=record.voided_at)
    audit.record(actor, "service.voided", record, record.axis.site_id, reason=reason)
