"""Work logged at the machine, with the meter's reading and a photo; or on all of a machine's axes at once."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import IO, Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.common.errors import Conflict
from lifecycle.condition.coming import routine_kind
from lifecycle.fleet.history import lock_axes
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.lubricants import warnings_for
from lifecycle.maintenance.models import Photo, ServiceRecord
from lifecycle.maintenance.photos import as_jpeg
from lifecycle.maintenance.records import ServiceInput, find_receipt, repeat_of
from lifecycle.workflows.cards import load_cards
from lifecycle.workflows.meter_care import enter_by_hand
from lifecycle.workflows.servicing import log_service
from sizing import InvalidInput
from sizing.errors import parse


def log_visit(
    actor: Actor,
    axis: Axis,
    work: Mapping[str, Any],
    key: str = "",
    *,
    tapped_at: datetime | None = None,
    reading: float | None = None,
    sure: bool = False,
    photo: IO[bytes] | None = None,
) -> list[str]:
    """All or nothing, and once for each key. Returns what the person should know."""
    jpeg = photo and as_jpeg(photo)
    with transaction.atomic():
        lock_axes([axis.pk])
        work = {**work, "axis": axis.tag, "site": axis.site.code}
        record = _log_once(actor, work if "at" in work else _timed(actor, axis, work, key, tapped_at), key)
        if jpeg:
            Photo.objects.get_or_create(service=record, defaults={"jpeg": jpeg})
        if reading is not None:
            try:
                enter_by_hand(actor, axis, reading, record.at, sure=sure)
            except InvalidInput as error:
                raise type(error)({"reading": " ".join(error.problems.values())}) from None
    return warnings_for(record)


def _timed(actor: Actor, axis: Axis, work: dict[str, Any], key: str, tapped_at: datetime | None) -> dict[str, Any]:
    """A retry, or a second tap on the reloaded page, takes the first one's time and so is the same record."""
    at, receipt = tapped_at or timezone.now(), find_receipt(actor, key)
    # The first tap can change what the card says, as a first fill does. That quantity is then nobody's correction.
    as_on_card = "quantity" in work and work["quantity"] == load_cards([axis])[axis.pk].quantity
    entered = parse(ServiceInput, work | {"quantity": None} if as_on_card else work)
    if twin := receipt.service if receipt else repeat_of(actor, axis, entered, at):
        return work | {"at": twin.at} | ({"quantity": twin.quantity} if as_on_card else {})
    return work | {"at": at}


def _log_once(actor: Actor, work: Mapping[str, Any], key: str) -> ServiceRecord:
    """The browser's back button brings back a used key. New work under it must not pass for logged."""
    if not (receipt := find_receipt(actor, key)):
        return log_service(actor, work, key)
    if not receipt.service.voided_at:
        with suppress(Conflict):
            return log_service(actor, work, key)
    raise Conflict({"": _("This form was sent before. See the axis's history, and open the form anew to log more.")})


@transaction.atomic
def log_machine(
    actor: Actor, axes: Sequence[Axis], work: Mapping[str, Any], key: str, tapped_at: datetime | None = None
) -> list[str]:
    """Each axis gets its own lubricant and quantity, or an inspection where it is lubricated centrally."""
    if not axes:
        raise InvalidInput({"": _("Tick at least one axis.")})
    lock_axes([axis.pk for axis in axes])
    warnings = []
    for card in load_cards(axes).values():
        kind, own_key = routine_kind(card.axis), key and f"{key} {card.axis.pk}"
        dose = {"lubricant": card.lubricant, "quantity": card.quantity} if kind == ServiceRecord.Kind.REGREASE else {}
        receipt = find_receipt(actor, own_key)  # The first time may have changed the card, as after a first fill.
        if not receipt or receipt.service.voided_at:
            told = log_visit(actor, card.axis, {**work, **dose, "kind": kind.value}, own_key, tapped_at=tapped_at)
            warnings += [f"{card.axis.tag}: {warning}" for warning in told]
    return warnings
