"""The fitting sheet and the spare parts of a sized axis."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from catalog import Designation, fitting
from catalog.designations.llt_accessories import MAX_FOLDS
from catalog.files import data
from catalog.spares import SparePart, spare_parts
from catalog.words import mark, say
from sizing.calculation import as_request, calculate
from sizing.errors import InvalidInput
from sizing.guides import identify
from sizing.request import Request
from sizing.result import Notes, Result

CAGE_NOTES = (
    mark("The seats must be square within 0.3 mrad."),
    mark(
        "The two guides may differ in height by 0.1 µm for each mm between them with needles, and 0.3 µm with rollers."
    ),
    mark("Rails that come packed as a pair go into the same guide."),
)


@dataclass(frozen=True)
class FittingSheet:
    """Only LLS and LLT have the mounting figures. Holes and bellows need the rail's length."""

    spares: tuple[SparePart, ...]
    notes: tuple[str, ...]
    rail_length_mm: float | None = None
    holes: fitting.Holes | None = None
    screws: tuple[fitting.Screw, ...] = ()
    tolerances: fitting.Tolerances | None = None
    unloaded_friction_n: float | None = None  # Of the whole axis, at most.
    loaded_friction_n: tuple[float, float] | None = None  # From and to, without seals, in the most loaded phase.
    bellows: fitting.Bellows | None = None
    cleaning_stroke_hours: float | None = None


def fitting_sheet(request: Request | Mapping[str, Any], rail_length_mm: float | None = None) -> FittingSheet:
    """`rail_length_mm` is for a designation that does not give it."""
    request = as_request(request)
    result, designation = calculate(request), identify(request, Notes()).designation
    if result.cage:
        note = say("For each cage of the guide.")
        if request.cage and request.cage.damped:
            note += " " + say("Ask for the damped version.")
        return FittingSheet((SparePart(result.guide.name, 1, note),), tuple(map(say, CAGE_NOTES)))
    if designation is None or designation.carriage is None:
        part = SparePart(result.guide.name, result.layout.carriage_count)
        return FittingSheet((part,), (say("Take the mounting figures from this maker's own catalogue."),))
    length_mm, layout = _rail_length_mm(designation, rail_length_mm), result.layout
    # A tolerance or a fold count from an assumed spacing would pass for a real one.
    across_mm, along_mm = (
        0.0 if f"layout.{name}" in result.assumptions else getattr(layout, name)
        for name in ("rail_spacing_mm", "carriage_spacing_mm")
    )
    span_known = layout.carriages_per_rail == 1 or along_mm > 0
    span_mm = (layout.carriages_per_rail - 1) * along_mm
    bellows = fitting.bellows(designation, length_mm, span_mm) if length_mm and span_known else None
    spares = spare_parts(designation, layout.rails, layout.carriages_per_rail)
    if bellows and bellows.can_be_ordered and designation.for_bellows:
        spares += (
            SparePart(f"LLTHZ {designation.size} B2 {bellows.folds} STD", 2 * layout.rails, say("One for each end.")),
        )
    holes = fitting.holes(designation.carriage.rail, length_mm, designation.end_distance_mm) if length_mm else None
    carriage_n = fitting.unloaded_friction_n(designation)
    return FittingSheet(
        spares,
        _notes(designation, result, holes, bellows),
        length_mm,
        holes,
        fitting.screws(designation),
        fitting.tolerances(designation, across_mm, along_mm),
        carriage_n and round(carriage_n * layout.carriage_count, 6),
        _loaded_friction_n(designation, result),
        bellows,
        data(designation.family)["fitting"].get("cleaning_stroke_hours"),
    )


def _rail_length_mm(designation: Designation, entered_mm: float | None) -> float | None:
    assert designation.carriage
    if designation.rail_length_mm or entered_mm is None:
        return designation.rail_length_mm
    longest_mm = designation.carriage.rail.max_length_mm
    if not designation.carriage.length_mm <= entered_mm <= longest_mm:
        raise InvalidInput(
            {
                "rail_length_mm": say(
                    "Must be {shortest_mm:g} to {longest_mm:,} mm.",
                    shortest_mm=designation.carriage.length_mm,
                    longest_mm=longest_mm,
                )
            }
        )
    return entered_mm


def _loaded_friction_n(designation: Designation, result: Result) -> tuple[float, float] | None:
    moving = [index for index, phase in enumerate(result.phases) if phase.stroke_mm]
    if not moving:
        return None
    load_n = max(sum(carriage.phases[index].resulting_n for carriage in result.carriages) for index in moving)
    low, high = data(designation.family)["fitting"]["friction_coefficient"]
    return low * load_n, high * load_n


def _notes(
    designation: Designation, result: Result, holes: fitting.Holes | None, bellows: fitting.Bellows | None
) -> tuple[str, ...]:
    notes = []
    rails, carriages = (f"layout.{name}" in result.assumptions for name in ("rails", "carriages_per_rail"))
    if rails and carriages:
        notes.append(say("Assumed: the number of carriages and rails."))
    elif rails or carriages:
        notes.append(say("Assumed: the number of rails.") if rails else say("Assumed: the number of carriages."))
    if designation.rail_type == "D":
        notes.append(say("The rail is made to a drawing. The holes shown are those of a standard rail."))
    if designation.joined:
        notes.append(say("The holes are counted over the whole joined length. Join the pieces by their marks."))
    if bellows and designation.for_bellows and not bellows.can_be_ordered:
        notes.append(say("One bellows has at most {max_folds} folds. Ask SKF for this length.", max_folds=MAX_FOLDS))
    notes += [finding.message for finding in result.findings if finding.code in ("rail_too_short", "bellows_stroke")]
    if holes and designation.carriage and holes.last_end_mm > designation.carriage.rail.max_end_distance_mm:
        notes.append(
            say(
                "This E dimension leaves {last_end_mm:g} mm at the other end, more than the maker's E_max.",
                last_end_mm=holes.last_end_mm,
            )
        )
    return tuple(notes)
