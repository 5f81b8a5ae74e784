"""Completes the layout from the designation and from assumptions, and refuses one that cannot be built."""

from catalog import Designation
from sizing.errors import InvalidInput
from sizing.request import Layout
from sizing.result import Notes, Pattern, Ratings

ASSUMED_COUNT = 2
ASSUMED_SPACING_IN_BODY_LENGTHS = 3


def resolve(
    layout: Layout, designation: Designation | None, ratings: Ratings, notes: Notes, *, distributes_loads: bool
) -> Pattern:
    system = designation if designation and designation.kind == "system" else None
    if system:
        _check_agrees(layout, system)
    per_rail = layout.carriages_per_rail or (system and system.carriages_per_rail)
    if not per_rail:
        per_rail = int(notes.assume("layout.carriages_per_rail", ASSUMED_COUNT, f"{ASSUMED_COUNT} carriages a rail"))
    rails = layout.rails or (system and system.rails)
    if not rails:
        count = 1 if system and layout.rail_spacing_mm is None else ASSUMED_COUNT
        words = "1 rail, as a system designation names one" if count == 1 else f"{count} rails"
        rails = int(notes.assume("layout.rails", count, words))

    def spacing_mm(part: str, count: int, stated: bool, least_mm: float | None) -> float:
        path = f"layout.{part}_spacing_mm"
        given_mm: float | None = getattr(layout, f"{part}_spacing_mm")
        if count == 1:
            return 0.0
        if given_mm is not None:
            if least_mm and given_mm < least_mm:
                raise InvalidInput(
                    {path: f"The carriages would overlap: centres must be {least_mm:g} mm apart or more."}
                )
            return given_mm
        if not distributes_loads:
            return 0.0
        if stated:
            raise InvalidInput({path: f"With {count} {part}s, give the distance between their centres."})
        guess_mm = round(ASSUMED_SPACING_IN_BODY_LENGTHS * (ratings.body_length_mm or 0)) or 1
        return notes.assume(path, guess_mm, f"{part}s {guess_mm} mm apart")

    return Pattern(
        rails,
        per_rail,
        spacing_mm("rail", rails, layout.rails is not None, ratings.width_mm),
        spacing_mm("carriage", per_rail, layout.carriages_per_rail is not None, ratings.length_mm),
        layout.orientation,
        layout.drive_y_mm,
        layout.drive_z_mm,
    )


def _check_agrees(layout: Layout, system: Designation) -> None:
    problems = {}
    for name, words in (("carriages_per_rail", "carriages a rail"), ("rails", "parallel rails")):
        given, ordered = getattr(layout, name), getattr(system, name)
        if given and ordered and given != ordered:
            problems[f"layout.{name}"] = f"The designation {system.canonical} has {ordered} {words}, not {given}."
    if problems:
        raise InvalidInput(problems)
