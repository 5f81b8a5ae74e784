"""Setting up an axis's meter, and what its unit is worth in kilometres."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, fields
from datetime import datetime
from typing import Annotated, Any, Literal

from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.common.inputs import Flag, Line
from lifecycle.fleet.history import History
from lifecycle.fleet.models import Axis
from lifecycle.telemetry.counting import Rules
from lifecycle.telemetry.models import KM_PER_UNIT, Meter
from sizing import InvalidInput, Result
from sizing.request import STRICT

DEFAULT_UNITS = {"odometer": "km", "distance": "km", "position": "mm"}
DEFAULT_TOP_SPEED_M_S = 5.0


@dataclass(frozen=True, config=STRICT)
class MeterInput:
    kind: Literal["odometer", "cycles", "strokes", "hours", "distance", "position"]
    unit: Literal["um", "mm", "m", "km", "in"] | None = None
    rollover: Annotated[float, Field(strict=True, gt=0, le=2**64)] | None = None
    restarts: Flag = False
    scale: Annotated[float, Field(strict=True, ge=1e-9, le=1e9)] = 1.0
    source_key: Line = ""
    stale_after_hours: Annotated[float, Field(strict=True, gt=0, le=1e6)] = 96.0


def meter_data(meter: Meter | None) -> dict[str, Any] | None:
    if meter is None:
        return None
    return {field.name: getattr(meter, field.name) for field in fields(MeterInput)} | {"unit": meter.unit or None}


def in_use(meters: Iterable[Meter]) -> Meter | None:
    return next((meter for meter in meters if meter.retired_at is None), None)


def meter_in_use(axis: Axis) -> Meter | None:
    """Reads `axis.meters`, so that a list can prefetch them."""
    return in_use(axis.meters.all())


def set_meter(axis: Axis, entered: MeterInput | None) -> None:
    """A change of settings corrects how all readings are read. Another kind is another meter; the total carries on."""
    meter = axis.meters.filter(retired_at=None).first()
    if meter and (entered is None or entered.kind != meter.kind):
        if meter.latest_at:
            meter.retired_at = timezone.now()
            meter.save(update_fields=["retired_at"])
        else:
            meter.delete()
        meter = None
    if entered:
        configured(meter or Meter(axis=axis), entered).save()


def configured(meter: Meter, entered: MeterInput) -> Meter:
    for name, value in asdict(entered).items():
        setattr(meter, name, value)
    meter.unit = (entered.unit or DEFAULT_UNITS[entered.kind]) if entered.kind in DEFAULT_UNITS else ""
    return meter


def load_meters(histories: Iterable[History]) -> dict[int, list[Meter]]:
    """Each axis's meters, oldest first."""
    axes = {history.axis.pk: history.axis for history in histories}
    meters: dict[int, list[Meter]] = {axis_id: [] for axis_id in axes}
    for meter in Meter.objects.filter(axis_id__in=axes).order_by("pk"):
        meter.axis = axes[meter.axis_id]
        meters[meter.axis_id].append(meter)
    return meters


class Worth:
    """Kilometres for one unit of a meter, at any time. Counts and hours take it from the duty of that time."""

    def __init__(self, meter: Meter, history: History) -> None:
        if meter.unit:
            self.steps = [(history.axis.installed_at, KM_PER_UNIT[meter.unit] * meter.scale)]
            return
        known = [(period.start, _km_per_count(meter.kind, period.result)) for period in history.periods]
        self.steps = [(start, km * meter.scale) for start, km in known if km]
        if not self.steps or (known[-1][1] is None and meter.retired_at is None):
            if meter.kind == Meter.Kind.HOURS:
                raise InvalidInput(
                    {"meter.kind": _("A meter of hours needs a duty with the stroke and the cycle rate.")}
                )
            raise InvalidInput({"meter.kind": _("A meter of cycles or strokes needs a duty with the stroke.")})

    def __call__(self, moment: datetime) -> float:
        for start, km in reversed(self.steps):
            if start <= moment:
                return km
        return self.steps[0][1]


def _km_per_count(kind: str, result: Result) -> float | None:
    if kind == "hours" or not result.cycle_travel_mm:
        return result.km_per_hour
    return result.cycle_travel_mm / 1e6 / (2 if kind == "strokes" else 1)


def rules_of(meter: Meter, history: History) -> tuple[Rules, str]:
    """The rules, and a key that changes whenever the stored verdicts or days would."""
    worth = Worth(meter, history)
    top_speed_m_s = max(period.result.guide.max_speed_m_s or DEFAULT_TOP_SPEED_M_S for period in history.periods)
    units_a_second = top_speed_m_s / 1000 / max(km for _start, km in worth.steps)
    rules = Rules(meter.kind, worth, top_speed_m_s, meter.rollover, meter.restarts, units_a_second)
    inputs: list[object] = [history.axis.site.time_zone, float(meter.stale_after_hours)]
    if meter.is_counter:
        later = [(start.timestamp(), km) for start, km in worth.steps[1:]]
        inputs += [worth.steps[0][1], later, float(top_speed_m_s), float(meter.rollover or 0), meter.restarts]
    return rules, hashlib.sha256(repr(inputs).encode()).hexdigest()
