"""Findings: where a design passes a catalogue's limit, each with the value and the limit."""

from collections.abc import Iterator

from catalog import Designation, fitting, words
from catalog.words import mark, say
from sizing.life import Case
from sizing.result import CarriageResult, Finding, PhaseResult, Severity

MIN_STATIC_SAFETY = 2
MIN_STATIC_SAFETY_OVERHEAD = 15
MAX_LOAD_SHARE = 0.5
ROUNDING = 1 + 1e-9


def _past(
    code: str, value: float, limit: float | None, message: str, *, lower: bool = False, severity: Severity = "error"
) -> Iterator[Finding]:
    if limit is not None and (limit - value if lower else value - limit) > abs(limit) * (ROUNDING - 1):
        yield Finding(code, severity, say(message, value=_figure(value), limit=_figure(limit)), value, limit)


def _figure(value: float) -> str:
    return words.number(value, ",.0f" if abs(value) >= 100 else ".3g")


def of_motion(case: Case, designation: Designation | None, *, spacing_known: bool) -> Iterator[Finding]:
    ratings, cycle, pattern = case.ratings, case.cycle, case.pattern
    message = mark("The speed of {value} m/s is above the limit of {limit} m/s.")
    yield from _past("speed", cycle.top_speed_m_s, ratings.max_speed_m_s, message)
    acceleration_m_s2 = max(abs(step.phase.acceleration_m_s2) for step in cycle.steps)
    message = mark("The acceleration of {value} m/s² is above the limit of {limit} m/s².")
    yield from _past("acceleration", acceleration_m_s2, ratings.max_acceleration_m_s2, message)
    if (temperature_c := case.duty.temperature_c) is not None:
        message = mark("The temperature of {value} °C is above the limit of {limit} °C.")
        yield from _past("temperature", temperature_c, ratings.max_temperature_c, message)
        message = mark("The temperature of {value} °C is below the limit of {limit} °C.")
        yield from _past("temperature", temperature_c, ratings.min_temperature_c, message, lower=True)
    if case.cage and case.cage.arrangement == "open" and pattern.orientation != "horizontal":
        message = say(
            "Our rule, not the maker's: an open guide is held together by its load, so it must lie horizontally."
        )
        yield Finding("open_guide_orientation", "error", message, ours=True)
    if designation and designation.rail_length_mm and ratings.length_mm:
        spread_mm = (pattern.carriages_per_rail - 1) * (
            pattern.carriage_spacing_mm if spacing_known else ratings.length_mm
        )
        message = mark("Stroke and carriages need {value} mm, but the rail is {limit} mm long.")
        needed_mm = cycle.span_mm + spread_mm + ratings.length_mm
        yield from _past("rail_too_short", needed_mm, designation.rail_length_mm, message)
        if designation.for_bellows:
            bellows = fitting.bellows(designation, designation.rail_length_mm, spread_mm)
            message = mark("The stroke is {value} mm, but closed bellows leave about {limit} mm of this rail.")
            yield from _past(
                "bellows_stroke", cycle.span_mm, bellows.stroke_mm if bellows else 0, message, severity="warning"
            )


def of_given_loads(case: Case) -> Iterator[Finding]:
    """A known load stands in for a phase's whole load, which is easily overlooked."""
    duty, replaced, empty = case.duty, [], []
    for number, step in enumerate(case.cycle.steps, 1):
        has_vectors = duty.masses or duty.forces or step.phase.masses or step.phase.forces
        if case.given_load_n(step) is not None:
            replaced += [str(number)] if has_vectors else []
        elif not has_vectors and step.distance_mm:
            empty.append(str(number))
    if replaced:
        message = say(
            "In phase {phases} the known load is used, and masses and forces are not.", phases=", ".join(replaced)
        )
        yield Finding("load_given", "warning", message)
    if empty:
        message = say(
            "No load is entered for phase {phases}, so it counts as none and lengthens the life.",
            phases=", ".join(empty),
        )
        yield Finding("phase_without_load", "warning", message)


def of_loads(case: Case, phases: tuple[PhaseResult, ...], carriages: tuple[CarriageResult, ...]) -> Iterator[Finding]:
    ratings = case.ratings
    pairs = [pair for carriage in carriages for pair in zip(phases, carriage.phases, strict=True)]
    moving = [(phase, load) for phase, load in pairs if load.equivalent_n is not None]
    yield from _past(
        "dynamic_overload",
        max(phase.load_factor * load.resulting_n for phase, load in moving),
        MAX_LOAD_SHARE * ratings.dynamic_rating_n,
        mark("A load of {value} N in motion is above 0.5·C = {limit} N: the life formula no longer holds."),
    )
    peak_n = max(phase.load_factor * load.static_n for phase, load in pairs)
    message = mark("The static load of {value} N is above 0.5·C0 = {limit} N.")
    yield from _past("static_overload", peak_n, MAX_LOAD_SHARE * ratings.static_rating_n, message)
    if peak_n > 0:
        yield from _static_safety(case, ratings.static_rating_n / peak_n)
    yield from _past(
        "minimum_load",
        min(load.resulting_n for _, load in moving),
        ratings.min_load_n,
        mark("A load of {value} N is under the minimum of {limit} N: the balls may skid. A preload prevents it."),
        lower=True,
        severity="warning",
    )
    masses = case.duty.all_masses
    if masses and case.duty.load_n is None and not any(mass.x_mm or mass.y_mm or mass.z_mm for mass in masses):
        message = say(
            "Every mass sits at the centre of the carriages, so this life is an upper bound. Enter its position."
        )
        yield Finding("life_is_upper_bound", "warning", message)


def _static_safety(case: Case, safety: float) -> Iterator[Finding]:
    if case.pattern.orientation != "overhead":
        message = mark("The static safety of {value} is below the minimum of {limit}.")
        yield from _past("static_safety", safety, MIN_STATIC_SAFETY, message, lower=True)
    elif safety < MIN_STATIC_SAFETY_OVERHEAD:
        ours = case.ratings.family != "LLT"
        message = say(
            "The static safety of {safety:.3g} is below the {limit} needed overhead.",
            safety=safety,
            limit=MIN_STATIC_SAFETY_OVERHEAD,
        )
        message += " " + say("Our rule, not the maker's: the figure is from the LLT catalogue.") if ours else ""
        yield Finding("static_safety", "error", message, safety, MIN_STATIC_SAFETY_OVERHEAD, ours)
