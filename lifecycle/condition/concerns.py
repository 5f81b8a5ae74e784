"""Which alerts an assessment calls for, and in what words. Pure."""

from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from functools import partial
from typing import NamedTuple

from catalog.words import say
from lifecycle.common.figures import day_and_time, distance, percent, significant
from lifecycle.common.languages import in_every_language
from lifecycle.condition.assessment import Assessment
from lifecycle.condition.meter_checks import faults
from lifecycle.condition.models import Alert

Kind, Level = Alert.Kind, Alert.Level


class Concern(NamedTuple):
    kind: str
    level: str
    message: str
    translations: Mapping[str, str]
    counts_from: datetime | None


def concerns(now: Assessment) -> list[Concern]:
    if now.facts.history.axis.retired_at:
        return []
    return [Concern(kind, level, *in_every_language(partial(words, now)), at) for kind, level, words, at in _found(now)]


def _found(now: Assessment) -> Iterator[tuple[str, str, Callable[[Assessment], str], datetime | None]]:
    axis = now.facts.history.axis
    if level := _level(now.lubrication_used, axis.site.regrease_warning):
        yield Kind.INSPECTION if axis.central_lubrication else Kind.REGREASE, level, _interval, now.calendar.start
    if level := _level(now.life_used, axis.site.life_warning):
        yield Kind.END_OF_LIFE, level, _end_of_life, now.facts.fitted_at
    if now.meter_is_stale:
        yield Kind.METER_STALE, Level.WARNING, _silence, None
    if _faults(now):
        yield Kind.METER_FAULT, Level.WARNING, _faults, None
    if any(finding.severity == "error" for finding in now.result.findings):
        yield Kind.DESIGN_LIMIT, Level.WARNING, _design, None


def _level(share: float | None, warning: float) -> str | None:
    if share is None or share < warning:
        return None
    return Level.DUE if share >= 1 else Level.WARNING


def _interval(now: Assessment) -> str:
    if now.needs_first_fill:
        return say("The first fill is due: this guide is delivered without lubricant.")
    if now.grease.used >= now.calendar_used:
        figures = {"share": percent(now.grease.used), "travel": distance(now.km_since_lubrication)}
        if now.estimated_km_since_lubrication:
            return say("{share} of the interval: {travel}, in part estimated.", **figures)
        return say("{share} of the interval: {travel}.", **figures)
    figures = {"share": percent(now.calendar_used), "months": significant(now.calendar.months, 4)}
    if now.calendar.source == "inspection":
        return say("{share} of the {months}-month interval between inspections of the central lubrication.", **figures)
    if now.calendar.source == "guide":
        return say("{share} of the {months} months allowed.", **figures)
    return say("{share} of the {months} months allowed (the site's limit, not the maker's).", **figures)


def _end_of_life(now: Assessment) -> str:
    share, life_km = percent(now.life.used), now.result.life_km
    sentences = [
        say("{share} of the rating life of {life} km is used.", share=share, life=significant(life_km))
        if life_km
        else say("{share} of the rating life is used.", share=share),
        say("The travel is in part estimated.") if now.estimated_km else "",
        say(
            "{share} of such guides exceed that life: inspect, and plan a replacement.",
            share=percent(now.result.reliability_percent / 100),
        ),
    ]
    return " ".join(filter(None, sentences))


def _silence(now: Assessment) -> str:
    assert now.facts.meter
    if last := now.facts.meter.measured_until:
        local = last.astimezone(now.facts.history.axis.site.zone)
        silence = say("No usable reading since {time}.", time=day_and_time(local))
    else:
        silence = say("The meter has sent no usable reading.")
    effect = say("Travel is not being counted.") if now.travel.km_per_day is None else say("Travel is estimated.")
    return f"{silence} {effect}"


def _faults(now: Assessment) -> str:
    return " ".join(faults(now))


def _design(now: Assessment) -> str:
    sentences = [finding.message for finding in now.period.findings if finding.severity == "error"]
    return " ".join(sentences + [say("This rests in part on assumed values.")] * bool(now.result.assumptions))
