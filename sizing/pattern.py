"""Completes the layout from the designation and from assumptions, and refuses one that cannot be built."""

from catalog import Designation
from catalog.words import mark, say
from sizing.errors import InvalidInput
from sizing.request import Layout
from sizing.result import Notes, Pattern, Ratings

ASSUMED_COUNT = 2
ASSUMED_SPACING_IN_BODY_LENGTHS = 3
SPACING_NEEDED = {
    "rail": mark("With {count} rails, give the distance between their centres."),
    "carriage": mark("With {count} carriages, give the distance between their centres."),
}
SPACING_ASSUMED = {"rail": mark("rails {spacing_mm} mm apart"), "carriage": mark("carriages {spacing_mm} mm apart")}
DISAGREES = {
    "carriages_per_rail": mark("The designation {name} has {ordered} carriages a rail, not {given}."),
    "rails": mark("The designation {name} has {ordered} parallel rails, not {given}."),
}


def resolve(
    layout: Layout, designation: Designation | None, ratings: Ratings, notes: Notes, *, distributes_loads: bool
) -> Pattern:
    system = designation if designation and designation.kind == "system" else None
    if system:
        _check_agrees(layout, system)
    per_rail = layout.carriages_per_rail or (system and system.carriages_per_rail)
    if not per_rail:
        per_rail = int(
            notes.assume(
                "layout.carriages_per_rail", ASSUMED_COUNT, say("{count} carriages a rail", count=ASSUMED_COUNT)
            )
        )
    rails = layout.rails or (system and system.rails)
    if not rails:
        count = 1 if system and layout.rail_spacing_mm is None else ASSUMED_COUNT
        words = say("1 rail, as a system designation names one") if count == 1 else say("{count} rails", count=count)
        rails = int(notes.assume("layout.rails", count, words))

    def spacing_mm(part: str, count: int, stated: bool, least_mm: float | None) -> float:
        path = f"layout.{part}_spacing_mm"
        given_mm: float | None = getattr(layout, f"{part}_spacing_mm")
        if count == 1:
            return 0.0
        if given_mm is not None:
            if least_mm and given_mm < least_mm:
                raise InvalidInput(
                    {
                        path: say(
                            "The carriages would overlap: centres must be {least_mm:g} mm apart or more.",
                            least_mm=least_mm,
                        )
                    }
                )
            return given_mm
        if not distributes_loads:
            return 0.0
        if stated:
            raise InvalidInput({path: say(SPACING_NEEDED[part], count=count)})
        guess_mm = round(ASSUMED_SPACING_IN_BODY_LENGTHS * (ratings.body_length_mm or 0)) or 1
        return notes.assume(path, guess_mm, say(SPACING_ASSUMED[part], spacing_mm=guess_mm))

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
    for name, message in DISAGREES.items():
        given, ordered = getattr(layout, name), getattr(system, name)
        if given and ordered and given != ordered:
            problems[f"layout.{name}"] = say(message, name=system.canonical, ordered=ordered, given=given)
    if problems:
        raise InvalidInput(problems)
