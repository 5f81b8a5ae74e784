"""The catalogue's fields and codes in plain words."""

from collections.abc import Callable, Sequence

from catalog import Carriage, Designation
from catalog.files import data, source
from lifecycle.common.summary import UNITS

TYPES = {
    "SA": "flanged, short", "A": "flanged", "LA": "flanged, long", "SU": "compact, short",
    "U": "compact", "LU": "compact, long", "R": "compact, tall", "LR": "compact, long, tall",
}  # fmt: skip
LLS_TYPES = {"TA": "standard length", "LA": "long"}
CODES = {
    "T0": "no preload", "T1": "2 % of C", "T2": "8 % of C", "P5": "standard", "P3": "medium", "P1": "high",
    "HD": "chromed rail", "HDN": "chromed rail, nickel carriage", "HN": "nickel carriage",
    "S0": "low-friction shield", "S1": "scraper plate", "S3": "seal kit", "S7": "additional front seal",
    "D": "made to a drawing", "D4": "screwed from below", "D6": "metal caps",
}  # fmt: skip
PARTS = {
    "kind": "Part", "family": "Family", "size": "Size", "carriage_type": "Carriage type", "cage_type": "Cage type",
    "cage_length_mm": "Cage length, mm", "carriages_per_rail": "Carriages a rail", "rails": "Parallel rails",
    "preload": "Preload", "precision": "Precision", "rail_length_mm": "Rail length, mm", "rail_type": "Rail type",
    "end_distance_mm": "E dimension, mm", "joined": "Joined rail", "for_bellows": "Prepared for bellows",
    "coating": "Coating", "seal": "Seal", "extra_seal": "Additional seal", "dynamic_rating_n": "Dynamic rating C, N",
    "static_rating_n": "Static rating C0, N", "source": "Source",
}  # fmt: skip
COMPARED: dict[str, Callable[[Carriage], object]] = {
    "Type": lambda each: _types(each.family)[each.carriage_type],
    "Dynamic rating C for 100 km, N": lambda each: f"{each.dynamic_rating_n:,}",
    "Static rating C0, N": lambda each: f"{each.static_rating_n:,}",
    "Roll moment, dynamic / static, Nm": lambda each: f"{each.dynamic_roll_moment_nm} / {each.static_roll_moment_nm}",
    "Pitch and yaw moment, Nm": lambda each: f"{each.dynamic_pitch_moment_nm} / {each.static_pitch_moment_nm}",
    "Length L1, mm": lambda each: each.length_mm,
    "Body length L2, mm": lambda each: each.body_length_mm,
    "Width, mm": lambda each: each.width_mm,
    "Height with rail, mm": lambda each: each.height_mm,
    "Holes, along × across, mm": lambda each: f"{each.hole_pitch_along_mm or 'one row'} × {each.hole_pitch_across_mm}",
    "Thread": lambda each: each.thread,
    "Mass, kg": lambda each: each.mass_kg,
    "Preload classes": lambda each: ", ".join(each.preloads),
    "Longest one-piece rail, mm": lambda each: f"{each.rail.max_length_mm:,}",
    "Speed limit, m/s": lambda each: data(each.family)["limits"]["speed_m_s"],
    "Acceleration limit, m/s²": lambda each: data(each.family)["limits"]["acceleration_m_s2"],
    "Lubricant": lambda each: data(each.family)["lubrication"]["lubricant"],
    "Quantity": lambda each: f"{each.lubricant_quantity} {UNITS[data(each.family)['lubrication']['quantity_unit']]}",
    "Source": lambda each: source(each.family),
}


def _types(family: str) -> dict[str, str]:
    return LLS_TYPES if family == "LLS" else TYPES


def parts_of(designation: Designation) -> list[tuple[str, str]]:
    facts = designation.as_dict()

    def explained(name: str) -> str:
        value = facts[name]
        words = (_types(designation.family) if name == "carriage_type" else CODES | {"R": "sealed"}).get(value)
        return (
            "yes"
            if value is True
            else f"{value}: {words}"
            if words
            else f"{value:,g}"
            if name.endswith("_n")
            else str(value)
        )

    return [(label, explained(name)) for name, label in PARTS.items() if name in facts]


def comparison(chosen: Sequence[Carriage]) -> list[tuple[str, list[str], bool]]:
    """Each row's label, its values, and whether they differ."""
    rows = [(label, [str(read(each)) for each in chosen]) for label, read in COMPARED.items()]
    first_n = chosen[0].dynamic_rating_n
    lives = [f"× {(each.dynamic_rating_n / first_n) ** 3:,.2f}" for each in chosen]
    if len(chosen) > 1:
        rows.insert(2, ("Life under the same load, against the first", lives))
    return [(label, values, len(set(values)) > 1) for label, values in rows]
