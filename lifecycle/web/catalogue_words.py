"""The catalogue's fields and codes in plain words."""

from collections.abc import Callable, Sequence

from catalog import Carriage, Designation
from catalog.designations.model import KINDS
from catalog.files import data, source
from catalog.words import mark, number, say
from lifecycle.common.summary import UNITS

TYPES = {
    "SA": mark("flanged, short"),
    "A": mark("flanged"),
    "LA": mark("flanged, long"),
    "SU": mark("compact, short"),
    "U": mark("compact"),
    "LU": mark("compact, long"),
    "R": mark("compact, tall"),
    "LR": mark("compact, long, tall"),
}
LLS_TYPES = {"TA": mark("standard length"), "LA": mark("long")}
CODES = {
    "T0": mark("no preload"),
    "T1": mark("2 % of C"),
    "T2": mark("8 % of C"),
    "P5": mark("standard"),
    "P3": mark("medium"),
    "P1": mark("high"),
    "HD": mark("chromed rail"),
    "HDN": mark("chromed rail, nickel carriage"),
    "HN": mark("nickel carriage"),
    "S0": mark("low-friction shield"),
    "S1": mark("scraper plate"),
    "S3": mark("seal kit"),
    "S7": mark("additional front seal"),
    "D": mark("made to a drawing"),
    "D4": mark("screwed from below"),
    "D6": mark("metal caps"),
    "R": mark("sealed"),
}
PARTS = {
    "kind": mark("Part"),
    "family": mark("Family"),
    "size": mark("Size"),
    "carriage_type": mark("Carriage type"),
    "cage_type": mark("Cage type"),
    "cage_length_mm": mark("Cage length, mm"),
    "carriages_per_rail": mark("Carriages a rail"),
    "rails": mark("Parallel rails"),
    "preload": mark("Preload"),
    "precision": mark("Precision"),
    "rail_length_mm": mark("Rail length, mm"),
    "rail_type": mark("Rail type"),
    "end_distance_mm": mark("E dimension, mm"),
    "joined": mark("Joined rail"),
    "for_bellows": mark("Prepared for bellows"),
    "coating": mark("Coating"),
    "seal": mark("Seal"),
    "extra_seal": mark("Additional seal"),
    "dynamic_rating_n": mark("Dynamic rating C, N"),
    "static_rating_n": mark("Static rating C0, N"),
    "source": mark("Source"),
}
COMPARED: dict[str, Callable[[Carriage], object]] = {
    mark("Type"): lambda each: say(_types(each.family)[each.carriage_type]),
    mark("Dynamic rating C for 100 km, N"): lambda each: number(each.dynamic_rating_n, ","),
    mark("Static rating C0, N"): lambda each: number(each.static_rating_n, ","),
    mark("Roll moment, dynamic / static, Nm"): lambda each: _joined(
        each.dynamic_roll_moment_nm, "/", each.static_roll_moment_nm
    ),
    mark("Pitch and yaw moment, Nm"): lambda each: _joined(
        each.dynamic_pitch_moment_nm, "/", each.static_pitch_moment_nm
    ),
    mark("Length L1, mm"): lambda each: each.length_mm,
    mark("Body length L2, mm"): lambda each: each.body_length_mm,
    mark("Width, mm"): lambda each: each.width_mm,
    mark("Height with rail, mm"): lambda each: each.height_mm,
    mark("Holes, along × across, mm"): lambda each: _joined(
        each.hole_pitch_along_mm or say("one row"), "×", each.hole_pitch_across_mm
    ),
    mark("Thread"): lambda each: each.thread,
    mark("Mass, kg"): lambda each: each.mass_kg,
    mark("Preload classes"): lambda each: ", ".join(each.preloads),
    mark("Longest one-piece rail, mm"): lambda each: number(each.rail.max_length_mm, ","),
    mark("Speed limit, m/s"): lambda each: data(each.family)["limits"]["speed_m_s"],
    mark("Acceleration limit, m/s²"): lambda each: data(each.family)["limits"]["acceleration_m_s2"],
    mark("Lubricant"): lambda each: data(each.family)["lubrication"]["lubricant"],
    mark("Quantity"): lambda each: _joined(
        each.lubricant_quantity, UNITS[data(each.family)["lubrication"]["quantity_unit"]]
    ),
    mark("Source"): lambda each: source(each.family),
}


def _joined(*parts: object) -> str:
    return " ".join(number(part) if isinstance(part, int | float) else str(part) for part in parts)


def _types(family: str) -> dict[str, str]:
    return LLS_TYPES if family == "LLS" else TYPES


def parts_of(designation: Designation) -> list[tuple[str, str]]:
    facts = designation.as_dict()

    def explained(name: str) -> str:
        value = facts[name]
        if value is True:
            return say("yes")
        if name == "kind":
            return say(KINDS[value])
        if words := (_types(designation.family) if name == "carriage_type" else CODES).get(value):
            return f"{value}: {say(words)}"
        return number(value, ",g") if name.endswith("_n") else _joined(value)

    return [(say(label), explained(name)) for name, label in PARTS.items() if name in facts]


def comparison(chosen: Sequence[Carriage]) -> list[tuple[str, list[str], bool]]:
    """Each row's label, its values, and whether they differ."""
    rows = [(say(label), [_joined(read(each)) for each in chosen]) for label, read in COMPARED.items()]
    first_n = chosen[0].dynamic_rating_n
    lives = ["× " + number((each.dynamic_rating_n / first_n) ** 3, ",.2f") for each in chosen]
    if len(chosen) > 1:
        rows.insert(2, (say("Life under the same load, against the first"), lives))
    return [(label, values, len(set(values)) > 1) for label, values in rows]
