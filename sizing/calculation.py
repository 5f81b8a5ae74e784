"""The whole calculation, from a request to its result."""

from collections.abc import Mapping
from typing import Any

from catalog.words import one_language, say
from sizing import cages, life, limits, lubrication, motion, pattern
from sizing.errors import InvalidInput, parse
from sizing.factors import RELIABILITY
from sizing.guides import Guide, identify
from sizing.request import Duty, Layout, Lubrication, Request
from sizing.result import CarriageResult, LubricationResult, Notes, Pattern, PhaseResult, Result

SEVERITY_ORDER = ("error", "warning", "info")


def as_request(request: Request | Mapping[str, Any]) -> Request:
    return request if isinstance(request, Request) else parse(Request, request)


@one_language()
def calculate(request: Request | Mapping[str, Any]) -> Result:
    """Size one axis, or raise InvalidInput. A load past a limit gives findings, not a refusal."""
    request = as_request(request)
    notes, duty = Notes(), request.duty or Duty()
    guide = identify(request, notes)
    layout = _pattern(request.layout or Layout(), guide, duty, notes)
    cycle = motion.cycle_of(duty, notes) if duty != Duty() else None
    phases, carriages = _rate(guide, layout, duty, cycle, notes) if cycle else ((), ())
    if not carriages:
        notes.find("life_unknown", "info", say("No loads are entered, so the life is unknown. Lubrication is tracked."))
    life_km = min((each.life_km for each in carriages if each.life_km is not None), default=None)
    safety = min((each.static_safety for each in carriages if each.static_safety is not None), default=None)
    km_per_hour = cycle.travel_mm * duty.cycles_per_minute * 60 / 1e6 if cycle and duty.cycles_per_minute else None
    plan = _lubrication(request, guide, cycle, carriages, safety, notes)
    peak_n = max((load.combined_n for each in carriages for load in each.phases), default=None)
    cage = cages.details(guide.cage, cycle, peak_n, safety, notes) if guide.cage else None
    return Result(
        life_state="unknown" if not carriages else "unlimited" if life_km is None else "rated",
        life_km=life_km,
        life_h=life_km / km_per_hour if life_km and km_per_hour else None,
        life_90_km=life_km and life_km / RELIABILITY[duty.reliability_percent],
        reliability_percent=duty.reliability_percent,
        static_safety=safety,
        equivalent_load_n=max((each.equivalent_load_n for each in carriages), default=None),
        cycle_travel_mm=cycle.travel_mm if cycle else None,
        span_mm=cycle.span_mm if cycle else None,
        km_per_hour=km_per_hour,
        km_per_week=km_per_hour * duty.hours_per_week if km_per_hour and duty.hours_per_week is not None else None,
        guide=guide.ratings,
        layout=layout,
        duty=duty,
        phases=phases,
        carriages=carriages,
        factors=tuple(notes.factors) if carriages else (),
        findings=tuple(sorted(notes.findings, key=lambda finding: SEVERITY_ORDER.index(finding.severity))),
        assumptions=notes.assumptions,
        lubrication=plan,
        cage=cage,
    )


def _pattern(layout: Layout, guide: Guide, duty: Duty, notes: Notes) -> Pattern:
    has_vectors = bool(duty.all_masses or duty.all_forces)
    if guide.cage:
        if has_vectors:
            message = say("A flat cage is rated from the load on the most loaded cage, not from masses and forces.")
            raise InvalidInput({"duty.load_n": message})
        return Pattern(1, 1, 0.0, 0.0, layout.orientation, 0.0, 0.0)
    distributes = has_vectors and duty.load_n is None
    return pattern.resolve(layout, guide.designation, guide.ratings, notes, distributes_loads=distributes)


def _rate(
    guide: Guide, layout: Pattern, duty: Duty, cycle: motion.Cycle, notes: Notes
) -> tuple[tuple[PhaseResult, ...], tuple[CarriageResult, ...]]:
    case = life.Case(guide.ratings, layout, duty, cycle, guide.cage.cage if guide.cage else None)
    spacing_known = layout.carriage_spacing_mm > 0 and "layout.carriage_spacing_mm" not in notes.assumptions
    notes.findings += limits.of_motion(case, guide.designation, spacing_known=spacing_known)
    if not duty.has_loads:
        return (), ()
    phases = life.phase_results(case, notes)
    carriages = life.carriage_results(case, phases, notes)
    notes.findings += [*limits.of_loads(case, phases, carriages), *limits.of_given_loads(case)]
    return phases, carriages


def _lubrication(
    request: Request,
    guide: Guide,
    cycle: motion.Cycle | None,
    carriages: tuple[CarriageResult, ...],
    static_safety: float | None,
    notes: Notes,
) -> LubricationResult:
    choices, designation = request.lubrication or Lubrication(), guide.designation
    if guide.cage:
        plan = cages.lubrication(guide.cage, static_safety, notes)
    elif request.guide:
        plan = lubrication.of_other_make(request.guide, choices, notes)
    elif designation and designation.carriage and designation.family == "LLS":
        plan = lubrication.of_lls(designation.carriage, choices)
    else:
        assert designation is not None
        mean_load_n = max((each.mean_load_n for each in carriages), default=None)
        plan = lubrication.of_llt(designation, guide.ratings, cycle, mean_load_n, choices, notes)
    return lubrication.with_choices(plan, choices, overridable=not request.guide)
