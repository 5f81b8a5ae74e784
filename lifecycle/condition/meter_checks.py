"""What is wrong with a meter, and whether its travel is what the duty declares. Pure; the thresholds are our own."""

from collections.abc import Iterator
from datetime import timedelta

from catalog import decode
from catalog.words import say, say_count
from lifecycle.condition.assessment import Assessment
from lifecycle.telemetry.models import KM_PER_UNIT, Meter
from lifecycle.telemetry.sampling import SPARSE_S, Sampling

FAR_FACTOR = 2.0
COMPARED_AFTER = timedelta(days=7)  # A shorter span may be all weekend, or all shifts.
SMALL_SPAN_SHARE = 1 / 20  # Inches taken as millimetres give 1/25.4 of the stroke at most.
SMALL_SPAN_MOVES = 500


def faults(now: Assessment) -> Iterator[str]:
    if (meter := now.facts.meter) is None:
        return
    if count := meter.held_count:
        yield say_count(
            "{count:,} held reading to accept or void.", "{count:,} held readings to accept or void.", count
        )
    if meter.restart_count:
        yield say("The counter seems to have restarted. Confirm it, or void the reading if it was a typo.")
    if meter.is_stuck:
        yield say("The counter is stuck at its maximum, {value:,.0f}.", value=meter.cursor_value)
    if meter.sampling:
        yield from _position_faults(now, meter, Sampling(**meter.sampling))


def _position_faults(now: Assessment, meter: Meter, sampling: Sampling) -> Iterator[str]:
    if sampling.is_sparse:
        yield say(
            "Positions come {seconds:.0f} s or more apart, so much of the travel is probably missed. "
            "Send every change, or use a counter.",
            seconds=SPARSE_S,
        )
    span_mm = (sampling.high - sampling.low) * KM_PER_UNIT[meter.unit] * meter.scale * 1e6
    designation, stroke_mm = now.period.guide.spec.get("designation"), now.result.span_mm
    rail_mm = designation and decode(designation).rail_length_mm
    if rail_mm and span_mm > rail_mm:
        yield say(
            "Positions span {span:,.0f} mm, but the rail is {rail:,} mm long. Check the meter's unit and scale, "
            "and that it sends machine coordinates.",
            span=span_mm,
            rail=rail_mm,
        )
    elif stroke_mm and (
        (not rail_mm and span_mm > stroke_mm * FAR_FACTOR**2)
        or (sampling.moves >= SMALL_SPAN_MOVES and span_mm < stroke_mm * SMALL_SPAN_SHARE)
    ):
        yield say(
            "Positions span {span:,.1f} mm, but the declared stroke is {stroke:,.0f} mm. "
            "Check the meter's unit and scale.",
            span=span_mm,
            stroke=stroke_mm,
        )


def duty_ratio(now: Assessment) -> float | None:
    """Measured over declared travel, where one is more than twice the other."""
    meter, declared = now.facts.meter, now.result.km_per_week
    if not (meter and meter.first_at and meter.measured_until and declared and now.travel.rate_is_measured):
        return None
    if meter.measured_until - max(meter.first_at, now.period.start) < COMPARED_AFTER:
        return None
    ratio = (now.travel.km_per_day or 0) * 7 / declared
    return None if 1 / FAR_FACTOR <= ratio <= FAR_FACTOR else ratio
