"""An axis's travel as legs in time: measured where a meter spoke, estimated where none did. Pure."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from lifecycle.common.times import DAY, TICK
from lifecycle.condition.facts import Facts, Track, recent_from
from lifecycle.fleet.history import History
from lifecycle.telemetry.models import Meter

WEEK = timedelta(days=7)


class Leg(NamedTuple):
    """Distance covered evenly from start to end."""

    start: datetime
    end: datetime
    km: float
    measured: bool


@dataclass(frozen=True)
class Travel:
    """`legs` are in order. Up to `known_until` they hold all travel; a fresh meter's next reading will add the rest."""

    legs: list[Leg]
    known_until: datetime
    km_per_day: float | None
    rate_is_measured: bool
    estimating: bool

    def since(self, start: datetime, end: datetime | None = None) -> list[Leg]:
        return list(clipped(self.legs, start, end))


def clipped(legs: Iterable[Leg], start: datetime, end: datetime | None = None) -> Iterator[Leg]:
    for leg in legs:
        low, high = max(leg.start, start), min(leg.end, end) if end else leg.end
        if (low, high) == leg[:2]:
            yield leg
        elif low < high:
            yield Leg(low, high, leg.km * ((high - low) / (leg.end - leg.start)), leg.measured)


def travel_of(facts: Facts, now: datetime) -> Travel:
    history = facts.history
    legs = _before_metering(facts, now)
    until: datetime | None = None
    rate: float | None = None
    for track in facts.tracks:
        own = _with_outages(track, history)
        start = own[0].start
        if until:  # A new meter takes over. It has any overlap, and a pause between the two is estimated.
            legs = [*clipped(legs, history.axis.installed_at, start), *_estimated(history, until, start, rate)]
        if track.meter.kind == Meter.Kind.DISTANCE:  # Its first reading tells of the time before it.
            legs = _without_estimate_of(own[0].km, legs, facts)
        legs += clipped(own, history.axis.installed_at)
        until = own[-1].end
        rate = _recent_km_per_day(track, own, until, history)
    meter = facts.meter
    fresh = bool(meter and meter.first_at and now < meter.stale_at)
    if until and not fresh:
        legs += _estimated(history, max(until, history.axis.installed_at), now, rate)
    declared = history.current(now).result.km_per_week
    km_per_day = rate if rate is not None else None if declared is None else declared / 7
    return Travel(legs, until if until and fresh else now, km_per_day, rate is not None, not fresh)


def _before_metering(facts: Facts, now: datetime) -> list[Leg]:
    axis = facts.history.axis
    start, end = axis.installed_at, min((track.knots[0][0] for track in facts.tracks), default=now)
    if axis.initial_km is None:
        return _estimated(facts.history, start, end, None)
    entered_until = max(min(end, axis.registered_at), start + TICK)
    return [Leg(start, entered_until, axis.initial_km, False), *_estimated(facts.history, entered_until, end, None)]


def _measured(track: Track) -> list[Leg]:
    return [
        Leg(start, end, max(total - before, 0.0) * track.worth(start), True)
        for (start, before), (end, total) in itertools.pairwise(track.knots)
    ]


def _estimated(history: History, start: datetime, end: datetime, km_per_day: float | None) -> list[Leg]:
    """At the given rate, or without one at each period's declared duty."""
    legs = []
    ends = [period.start for period in history.periods[1:]]
    for period, period_end in zip(history.periods, [*ends, end], strict=True):
        low, high = max(period.start, start), min(period_end, end)
        km_per_week = period.result.km_per_week if km_per_day is None else km_per_day * 7
        if low < high and km_per_week:
            legs.append(Leg(low, high, km_per_week * ((high - low) / WEEK), False))
    return legs


def _with_outages(track: Track, history: History) -> list[Leg]:
    """A meter that comes back without its count has measured nothing of its silence, so the estimate stays."""
    legs = _measured(track)
    for start, end in track.outages:
        estimate = _estimated(history, start, end, _recent_km_per_day(track, legs, start, history))
        measured_km, estimated_km = (sum(leg.km for leg in part) for part in (clipped(legs, start, end), estimate))
        if estimated_km > measured_km:
            # What a restarted counter shows is the last part of the travel.
            back_at = min(end - (end - start) * (measured_km / estimated_km), end - TICK)
            within = [*clipped(estimate, start, back_at), Leg(back_at, end, measured_km, True)]
            legs = [*clipped(legs, legs[0].start, start), *within, *clipped(legs, end)]
    return legs


def _without_estimate_of(km: float, legs: list[Leg], facts: Facts) -> list[Leg]:
    """Take a distance off the estimates at the end. Past travel that a person entered stays."""
    entered = int(facts.history.axis.initial_km is not None)
    for index in reversed(range(entered, len(legs))):
        if legs[index].measured:
            break
        taken = min(km, legs[index].km)
        legs[index], km = legs[index]._replace(km=legs[index].km - taken), km - taken
    return legs


def _recent_km_per_day(track: Track, legs: list[Leg], end: datetime, history: History) -> float | None:
    """Less than a day of readings says little about the rest: a declared duty goes first, else it is a day's travel."""
    start = recent_from(track.meter, end)
    if end <= start or (end - start < DAY and history.period_at(end).result.km_per_week is not None):
        return None
    return sum(leg.km for leg in clipped(legs, start, end)) / max((end - start) / DAY, 1)
