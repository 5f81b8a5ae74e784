"""Finds the catalogue carriages that meet a duty."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Literal

import pydantic
from pydantic import Field

from catalog import Carriage, carriages
from catalog.designations.lls import SYSTEM_CARRIAGES
from catalog.words import say
from sizing.calculation import calculate
from sizing.errors import InvalidInput, parse
from sizing.request import STRICT, Duty, Layout, Lubrication, Request
from sizing.result import Result

MAX_LOAD_CASES = 600  # Carriages × phases. It keeps the answer under a second.
Target = Annotated[float, Field(strict=True, gt=0, le=1e12)]


@pydantic.dataclasses.dataclass(frozen=True, config=STRICT)
class Requirement:
    """The life is given in km, in hours of running, or both."""

    duty: Duty
    layout: Layout | None = None
    lubrication: Lubrication | None = None
    life_km: Target | None = None
    life_h: Target | None = None
    static_safety: Annotated[float, Field(strict=True, ge=2, le=1000)] = 2.0
    preload: Literal["T0", "T1", "T2"] = "T1"


@dataclass(frozen=True)
class Candidate:
    designation: str
    carriage: Carriage
    min_rail_length_mm: int
    result: Result


def select(requirement: object) -> list[Candidate]:
    """The carriages that reach the life and static safety and pass no catalogue limit, smallest first."""
    wanted = parse(Requirement, requirement)
    _check(wanted)
    by_size = sorted(carriages(), key=lambda each: (each.size, each.width_mm * each.height_mm * each.length_mm))
    tried = (_try(carriage, wanted) for carriage in by_size if wanted.preload in carriage.preloads)
    return [candidate for candidate in tried if candidate and _meets(candidate.result, wanted)]


def _check(wanted: Requirement) -> None:
    if not wanted.life_km and not wanted.life_h:
        raise InvalidInput({"life_km": say("Give the life that is needed, in km or in hours.")})
    if wanted.life_h and not wanted.duty.cycles_per_minute:
        raise InvalidInput({"duty.cycles_per_minute": say("A life in hours needs the cycle rate.")})
    if not wanted.duty.has_loads:
        raise InvalidInput({"duty.masses": say("Give the moving mass, forces, or a known load.")})
    layout = wanted.layout or Layout()
    needed = {"carriage": layout.carriages_per_rail != 1, "rail": layout.rails != 1 and wanted.duty.load_n is None}
    if missing := [part for part in needed if needed[part] and getattr(layout, f"{part}_spacing_mm") is None]:
        message = say("Give the distance between their centres, so that all carriages are tried in the same machine.")
        raise InvalidInput({f"layout.{part}_spacing_mm": message for part in missing})
    cases = (layout.rails or 2) * (layout.carriages_per_rail or 2) * (len(wanted.duty.phases) or 6)
    if cases > MAX_LOAD_CASES:
        raise InvalidInput(
            {
                "duty.phases": say(
                    "A selection takes at most {max_load_cases} carriages × phases, not {cases}.",
                    max_load_cases=MAX_LOAD_CASES,
                    cases=cases,
                )
            }
        )


def _try(carriage: Carriage, wanted: Requirement) -> Candidate | None:
    layout, rail = wanted.layout or Layout(), carriage.rail
    count, rails = layout.carriages_per_rail or 2, layout.rails or 2
    for spacing_mm, repeats, least_mm in (
        (layout.carriage_spacing_mm, count, carriage.length_mm),
        (layout.rail_spacing_mm, rails, carriage.width_mm),
    ):
        if repeats > 1 and spacing_mm and spacing_mm < least_mm:
            return None
    name = f"{carriage.name} {wanted.preload} P5"
    as_system = carriage.family == "LLS" and wanted.preload == "T2"  # There is no such single carriage.
    if as_system:
        if count not in SYSTEM_CARRIAGES:
            return None
        name = _lls_system(carriage, count, rails, rail.max_length_mm)
    result = calculate(Request(name, layout=layout, duty=wanted.duty, lubrication=wanted.lubrication))
    spacing_mm = result.layout.carriage_spacing_mm
    length_mm = math.ceil((result.span_mm or 0) + (count - 1) * spacing_mm + carriage.length_mm - 1e-9)
    if carriage.family == "LLS" and length_mm > rail.max_length_mm:  # Only LLT rails can be joined.
        return None
    if as_system:
        result = replace(result, guide=replace(result.guide, name=_lls_system(carriage, count, rails, length_mm)))
    return Candidate(result.guide.name, carriage, length_mm, result)


def _lls_system(carriage: Carriage, count: int, rails: int, length_mm: int) -> str:
    parallel = f"/W{rails}" if rails > 1 else ""
    return f"{carriage.series}S{carriage.size}{carriage.carriage_type}{count}T2-{length_mm}P5{parallel}"


def _meets(result: Result, wanted: Requirement) -> bool:
    reached = (
        (result.life_km, wanted.life_km),
        (result.life_h, wanted.life_h),
        (result.static_safety, wanted.static_safety),
    )
    enough = all(got is None or not needed or got >= needed for got, needed in reached)  # None: there is no load.
    return enough and all(finding.severity != "error" for finding in result.findings)
