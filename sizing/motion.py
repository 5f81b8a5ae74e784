"""The cycle: its phases, their strokes, and whether it can be run."""

import itertools
import math
from dataclasses import dataclass

from catalog.words import say
from sizing.errors import InvalidInput
from sizing.request import Duty, Motion, Phase
from sizing.result import Notes

ASSUMED_SPEED_M_S = 0.5
ASSUMED_ACCELERATION_M_S2 = 5.0
NO_TRAVEL_MM = 1e-6
CLOSING_TOLERANCE = 1e-4  # Of the cycle's travel: thirds typed to three decimals still close.


@dataclass(frozen=True)
class Step:
    """A phase in its cycle. `stroke_mm` is the one-way run that it belongs to."""

    phase: Phase
    distance_mm: float
    speed_m_s: float
    stroke_mm: float


@dataclass(frozen=True)
class Cycle:
    steps: tuple[Step, ...]
    top_speed_m_s: float
    span_mm: float  # Between the two farthest positions.

    @property
    def travel_mm(self) -> float:
        return sum(step.distance_mm for step in self.steps)

    @property
    def moving_time_s(self) -> float:
        return sum(step.distance_mm / 1000 / step.speed_m_s for step in self.steps if step.distance_mm)

    @property
    def mean_speed_m_s(self) -> float:
        return self.travel_mm / 1000 / self.moving_time_s

    @property
    def longest_stroke_mm(self) -> float:
        return max(step.stroke_mm for step in self.steps)


def cycle_of(duty: Duty, notes: Notes) -> Cycle:
    if duty.motion and duty.phases:
        raise InvalidInput({"duty.phases": say("Give either a stroke (motion) or phases, not both.")})
    if duty.motion:
        phases, top_speed_m_s = _there_and_back(duty.motion, duty.cycles_per_minute, notes)
    elif duty.phases:
        _check_phases(duty.phases)
        phases = duty.phases
        top_speed_m_s = max(_peak_speed_m_s(phase) for phase in phases if _direction(phase))
    else:
        raise InvalidInput({"duty.motion": say("Give the stroke (motion) or the phases of a cycle.")})
    steps = tuple(
        Step(phase, abs(phase.travel_mm * _direction(phase)), phase.speed_m_s or 0.0, stroke_mm)
        for phase, stroke_mm in zip(phases, _strokes_mm(phases), strict=True)
    )
    positions_mm = list(itertools.accumulate((phase.travel_mm for phase in phases), initial=0.0))
    cycle = Cycle(steps, top_speed_m_s, max(positions_mm) - min(positions_mm))
    _check_rate(cycle, duty.cycles_per_minute)
    return cycle


def _direction(phase: Phase) -> int:
    return 0 if abs(phase.travel_mm) < NO_TRAVEL_MM else int(math.copysign(1, phase.travel_mm))


def _peak_speed_m_s(phase: Phase) -> float:
    """A steady acceleration ends above the mean speed by a·t/2; from rest, that is twice the mean."""
    mean_m_s = phase.speed_m_s or 0
    return mean_m_s + min(mean_m_s, abs(phase.acceleration_m_s2 * phase.travel_mm) / 2000 / mean_m_s)


def _there_and_back(motion: Motion, per_minute: float | None, notes: Notes) -> tuple[tuple[Phase, ...], float]:
    speed_m_s, acceleration_m_s2 = _complete(motion, per_minute, notes)
    ramp_mm = min(speed_m_s**2 / (2 * acceleration_m_s2) * 1000, motion.stroke_mm / 2)
    peak_m_s = min(speed_m_s, math.sqrt(acceleration_m_s2 * motion.stroke_mm / 1000))
    legs = [(ramp_mm, peak_m_s / 2, acceleration_m_s2), (ramp_mm, peak_m_s / 2, -acceleration_m_s2)]
    if (cruise_mm := motion.stroke_mm - 2 * ramp_mm) > NO_TRAVEL_MM:
        legs.insert(1, (cruise_mm, peak_m_s, 0.0))
    phases = tuple(Phase(way * mm, speed, way * push or 0.0) for way in (1, -1) for mm, speed, push in legs)
    return phases, peak_m_s


def _complete(motion: Motion, per_minute: float | None, notes: Notes) -> tuple[float, float]:
    """Assume a moderate move, or one fast enough for the cycle rate: a third each of ramp, run and ramp."""
    stroke_m, strokes_per_s = motion.stroke_mm / 1000, (per_minute or 0) / 30
    speed_m_s, acceleration_m_s2 = motion.speed_m_s, motion.acceleration_m_s2
    if speed_m_s is None:
        guess = min(1e5, max(ASSUMED_SPEED_M_S, math.ceil(15 * stroke_m * strokes_per_s) / 10))
        speed_m_s = notes.assume("duty.motion.speed_m_s", guess, say("a top speed of {speed:g} m/s", speed=guess))
    if acceleration_m_s2 is None:
        guess = min(1e5, max(ASSUMED_ACCELERATION_M_S2, math.ceil(4.5 * stroke_m * strokes_per_s**2)))
        acceleration_m_s2 = notes.assume(
            "duty.motion.acceleration_m_s2", guess, say("an acceleration of {acceleration:g} m/s²", acceleration=guess)
        )
    return speed_m_s, acceleration_m_s2


def _check_phases(phases: tuple[Phase, ...]) -> None:
    slow = {
        f"duty.phases[{index}].speed_m_s": say("A phase with travel needs its mean speed, above 0.")
        for index, phase in enumerate(phases)
        if _direction(phase) and (phase.speed_m_s or 0) < 1e-6
    }
    if slow:
        raise InvalidInput(slow)
    if not any(map(_direction, phases)):
        raise InvalidInput({"duty.phases": say("At least one phase must have travel.")})
    offset_mm = math.fsum(phase.travel_mm for phase in phases)
    if abs(offset_mm) > CLOSING_TOLERANCE * sum(abs(phase.travel_mm) for phase in phases):
        message = say(
            "The cycle does not close: it ends {offset_mm:+g} mm from its start. The way back is negative travel.",
            offset_mm=offset_mm,
        )
        raise InvalidInput({"duty.phases": message})


def _strokes_mm(phases: tuple[Phase, ...]) -> list[float]:
    """Neighbours in one direction join, across pauses and around the end of the cycle."""
    moving = [index for index, phase in enumerate(phases) if _direction(phase)]
    runs = [list(run) for _, run in itertools.groupby(moving, key=lambda index: _direction(phases[index]))]
    if len(runs) > 1 and _direction(phases[moving[0]]) == _direction(phases[moving[-1]]):
        runs[0] += runs.pop()
    strokes_mm = [0.0] * len(phases)
    for run in runs:
        run_mm = sum(abs(phases[index].travel_mm) for index in run)
        for index in run:
            strokes_mm[index] = run_mm
    return strokes_mm


def _check_rate(cycle: Cycle, per_minute: float | None) -> None:
    if per_minute and per_minute * cycle.moving_time_s > 60 * (1 + 1e-9):
        most = 60 / cycle.moving_time_s
        message = say(
            "One cycle takes {moving_time_s:.3g} s at these speeds, so at most {most:.4g} fit in a minute, "
            "not {per_minute:g}.",
            moving_time_s=cycle.moving_time_s,
            most=most,
            per_minute=per_minute,
        )
        raise InvalidInput({"duty.cycles_per_minute": message})
