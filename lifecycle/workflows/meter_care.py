"""A reading typed by hand, and a counter that was reset or swapped."""

from datetime import datetime
from typing import Annotated

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.figures import distance, significant
from lifecycle.common.inputs import Moment
from lifecycle.common.times import CLOCK_SKEW, DAY, TICK, in_utc
from lifecycle.condition.models import AxisStatus
from lifecycle.fleet.history import load_history, lock_axes
from lifecycle.fleet.models import Axis
from lifecycle.telemetry.ingest import Tally
from lifecycle.telemetry.meters import MeterInput, Worth, configured, meter_data
from lifecycle.telemetry.models import Meter, Reading
from lifecycle.telemetry.verdicts import HELD, Review, State
from lifecycle.workflows.readings import enter_reading, no_meter, review_readings
from lifecycle.workflows.settling import settle
from sizing import InvalidInput
from sizing.errors import parse
from sizing.request import STRICT

JUMP_FACTOR = 4  # Times the usual travel; our own figure. A slipped digit makes at least 9.
Value = Annotated[float, Field(strict=True)]


class Doubt(InvalidInput):
    """Nothing was stored. The person is to say whether the reading is right."""


@dataclass(frozen=True, config=STRICT)
class SwapInput:
    """Without `meter`, the same counter carries on from `value`."""

    value: Value | None = None
    at: Moment | None = None
    last_value: Value | None = None
    meter: MeterInput | None = None


@transaction.atomic
def enter_by_hand(
    actor: Actor, axis: Axis, value: float, at: datetime | None = None, *, reset: bool = False, sure: bool = False
) -> Tally:
    """Raises Doubt where the reading goes backwards or jumps, unless the person is sure: then it counts."""
    at = in_utc(at, axis.site.zone) if at else timezone.now()
    usual_km_per_day = AxisStatus.objects.values_list("km_per_day", flat=True).get(axis=axis)
    held_before = _held_count(axis)
    tally = enter_reading(actor, axis, value, at, reset=reset)
    reading = Reading.objects.filter(meter__axis=axis, at=at, value=value).select_related("meter").last()
    if reading is None or tally.duplicate or reset:
        return tally
    if not sure and (doubt := _doubt(axis, reading, usual_km_per_day, _held_count(axis) > held_before)):
        raise Doubt({"value": doubt})
    if reading.state in HELD:
        review_readings(actor, reading.meter, Reading.objects.filter(pk=reading.pk), Review.ACCEPT)
    return tally


def _held_count(axis: Axis) -> int:
    return sum(Meter.objects.filter(axis=axis).values_list("held_count", flat=True))


def _doubt(axis: Axis, reading: Reading, usual_km_per_day: float | None, more_held: bool) -> str:
    meter = reading.meter
    if reading.state == State.HELD_BACKWARDS:
        before = (
            meter.readings.filter(order_at__lt=reading.at).exclude(state__in=[*HELD, State.VOID]).latest("order_at")
        )
        last = {"value": significant(before.value or 0, 12), "unit": meter.unit_label}
        return _("This is lower than the reading before it, %(value)s %(unit)s.") % last
    if reading.state == State.HELD_TOO_FAST:
        return _("This is more travel than the guide can cover in the time since the reading before it.")
    if more_held:
        return _("This does not fit the readings after it.")
    if usual_km_per_day and reading.since_at:
        km = reading.step * Worth(meter, load_history(axis))(reading.at)
        usual_km = usual_km_per_day * max((reading.at - reading.since_at) / DAY, 1)
        if km > JUMP_FACTOR * usual_km:
            figures = {"travel": distance(km), "usual": distance(usual_km)}
            return _("This adds %(travel)s, where up to %(usual)s is usual.") % figures
    return ""


@transaction.atomic
def swap_meter(actor: Actor, axis: Axis, data: object) -> None:
    """The total carries on, and readings before the swap keep the old meter's settings."""
    actor.require(Right.SERVICE, axis.site_id)
    entered, now = parse(SwapInput, data), timezone.now()
    axis = lock_axes([axis.pk])[0]
    at, old = in_utc(entered.at, axis.site.zone) if entered.at else now, axis.meters.filter(retired_at=None).first()
    if old is None:
        raise InvalidInput({"": no_meter()})
    if at > now + CLOCK_SKEW:
        raise InvalidInput({"at": _("This is in the future.")})
    if entered.last_value is not None:
        try:
            enter_by_hand(actor, axis, entered.last_value, at - 2 * TICK)
        except InvalidInput as error:
            raise InvalidInput({"last_value": " ".join(error.problems.values())}) from None
    new = configured(Meter(axis=axis, swapped_in_at=at), entered.meter) if entered.meter else old
    if meter_data(new) == meter_data(old):
        new = old
    else:
        _replace(actor, old, new, at)
    if entered.value is not None:
        enter_reading(actor, axis, entered.value, at, reset=True)
    elif new.is_counter:
        raise InvalidInput({"value": _("This field is required.")})
    settle([axis.pk])


def _replace(actor: Actor, old: Meter, new: Meter, at: datetime) -> None:
    actor.require(Right.PLAN, new.axis.site_id)
    if old.readings.filter(order_at__gte=at).exclude(state=State.VOID).exists():
        raise InvalidInput({"at": _("The old meter has readings after this. Void them, or choose a later time.")})
    Meter.objects.filter(pk=old.pk).update(retired_at=at)
    new.save()
    audit.record(actor, "meter.swapped", new.axis, new.axis.site_id, at=at, old=meter_data(old), new=meter_data(new))
