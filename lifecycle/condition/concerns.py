"""Which alerts an assessment calls for, and in what words. Pure."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import NamedTuple

from lifecycle.common.figures import distance, percent, significant
from lifecycle.condition.assessment import Assessment
from lifecycle.condition.models import Alert

Kind, Level = Alert.Kind, Alert.Level


class Concern(NamedTuple):
    kind: str
    level: str
    message: str
    counts_from: datetime | None = None
    translations: Mapping[str, str] = {}


def concerns(assessment: Assessment) -> list[Concern]:
    if assessment.facts.history.axis.retired_at:
        return []
    return [concern for source in (_regrease, _end_of_life, _meter, _design) for concern in source(assessment)]


def _level(share: float | None, warning: float) -> str | None:
    if share is None or share < warning:
        return None
    return Level.DUE if share >= 1 else Level.WARNING


def _regrease(now: Assessment) -> Iterator[Concern]:
    axis = now.facts.history.axis
    if level := _level(now.lubrication_used, axis.site.regrease_warning):
        if axis.central_lubrication:
            message = f"{percent(now.calendar_used)} of the {now.calendar.months:g} months between inspections."
        elif now.needs_first_fill:
            message = "The first fill is due: this guide is delivered without lubricant."
        elif now.grease.used >= now.calendar_used:
            estimated = ", in part estimated" if now.estimated_km_since_lubrication else ""
            message = f"{percent(now.grease.used)} of the interval: {distance(now.km_since_lubrication)}{estimated}."
        else:
            whose = "" if now.calendar.source == "guide" else " (the site's limit, not the maker's)"
            message = f"{percent(now.calendar_used)} of the {now.calendar.months:g} months allowed{whose}."
        yield Concern(
            Kind.INSPECTION if axis.central_lubrication else Kind.REGREASE, level, message, now.calendar.start
        )


def _end_of_life(now: Assessment) -> Iterator[Concern]:
    if level := _level(now.life_used, now.facts.history.axis.site.life_warning):
        life = f" of {significant(now.result.life_km)} km" if now.result.life_km else ""
        estimated = ", by travel in part estimated" if now.estimated_km else ""
        message = (
            f"{percent(now.life.used)} of the rating life{life} is used{estimated}. "
            f"{now.result.reliability_percent} % of such guides exceed it: inspect, and plan a replacement."
        )
        yield Concern(Kind.END_OF_LIFE, level, message, now.facts.fitted_at)


def _meter(now: Assessment) -> Iterator[Concern]:
    meter = now.facts.meter
    if meter is None:
        return
    if now.meter_is_stale:
        last = meter.measured_until and meter.measured_until.astimezone(meter.axis.site.zone)
        silence = f"No usable reading since {last:%Y-%m-%d %H:%M}." if last else "The meter has sent no usable reading."
        effect = "Travel is estimated." if now.travel.km_per_day is not None else "Travel is not being counted."
        yield Concern(Kind.METER_STALE, Level.WARNING, f"{silence} {effect}")
    faults = []
    if meter.held_count:
        faults.append(f"{meter.held_count:,} held reading{'s' * (meter.held_count > 1)} to accept or void.")
    if meter.restart_count:
        faults.append("The counter seems to have restarted. Confirm it, or void the reading if it was a typo.")
    if meter.is_stuck:
        faults.append(f"The counter is stuck at its maximum, {meter.cursor_value:,.0f}.")
    if faults:
        yield Concern(Kind.METER_FAULT, Level.WARNING, " ".join(faults))


def _design(now: Assessment) -> Iterator[Concern]:
    if errors := [finding.message for finding in now.result.findings if finding.severity == "error"]:
        assumed = " This rests in part on assumed values." if now.result.assumptions else ""
        yield Concern(Kind.DESIGN_LIMIT, Level.WARNING, " ".join(errors) + assumed)
