"""What a fitter needs to mount a profile rail guide."""

import math
from dataclasses import dataclass
from typing import Any

from catalog.carriages import PRELOAD_SHARES, Carriage, Rail
from catalog.designations.llt_accessories import MAX_FOLDS
from catalog.designations.model import Designation
from catalog.files import data, table
from catalog.words import mark, say

# The headings of llt.toml's torque table.
TORQUE_CASES = (
    mark("8.8 into steel or cast iron"),
    mark("12.9 into steel or cast iron"),
    mark("8.8 into aluminium"),
    mark("12.9 into aluminium"),
)


@dataclass(frozen=True)
class Holes:
    count: int  # In each row.
    rows: int
    pitch_mm: float
    first_end_mm: float
    last_end_mm: float


@dataclass(frozen=True)
class Screw:
    place: str
    size: str
    torque_nm: dict[str, float]


@dataclass(frozen=True)
class Tolerances:
    """A deviation is None where the layout has no such spacing, or does not give it."""

    across_um: float | None
    along_um: float | None
    parallelism_um: float
    height_tolerance_um: float
    height_difference_um: float
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Bellows:
    folds: int  # On each side of the carriages.
    closed_mm: float
    open_mm: float
    stroke_mm: float

    @property
    def can_be_ordered(self) -> bool:
        return self.folds <= MAX_FOLDS


def _carriage(designation: Designation) -> Carriage:
    if designation.carriage is None:
        raise ValueError(f"{designation.canonical} has no carriage.")
    return designation.carriage


def _mounting(series: str, size: int) -> dict[str, Any]:
    return next(row for row in table(series[:3], "mounting") if (row["series"], row["size"]) == (series, size))


def holes(rail: Rail, length_mm: float, end_distance_mm: float | None = None) -> Holes:
    """z = 1 + floor((L − 2·E_min)/F) and E = (L − F·(z − 1))/2; LLS 3.2.3. LLT's two steps come to the same.

    >>> from catalog import decode
    >>> holes(decode("LLTHC 25 A T1 P5").carriage.rail, 1000)  # 16 × 60 mm + 2 × 20 mm
    Holes(count=17, rows=1, pitch_mm=60, first_end_mm=20.0, last_end_mm=20.0)
    """
    ends_mm = (end_distance_mm or rail.min_end_distance_mm) + rail.min_end_distance_mm
    gaps = max(math.floor((length_mm - ends_mm) / rail.hole_pitch_mm + 1e-9), 0)
    rest_mm = length_mm - gaps * rail.hole_pitch_mm
    first_mm = end_distance_mm or rest_mm / 2
    rows = _mounting(rail.series, rail.size).get("hole_rows", 1)
    return Holes(gaps + 1, rows, rail.hole_pitch_mm, first_mm, rest_mm - first_mm)


def screws(designation: Designation) -> tuple[Screw, ...]:
    row, figures = _mounting(designation.series, designation.size), data(designation.family)["fitting"]
    if designation.family == "LLS":
        places = {say("Carriage"): "carriage_screw", say("Rail"): "rail_screw"}
        torques = {mark("At most"): figures["max_torque_nm"]}
    else:
        places, torques = (
            {say("Carriage"): "compact_screw"},
            {case: figures["torque_nm"][case] for case in TORQUE_CASES},
        )
        if designation.carriage_type.endswith("A"):
            places = {say("Carriage, from above"): "flange_screw", say("Carriage, from below"): "flange_screw_below"}
        places |= (
            {say("Rail, from below"): "rail_screw_below"}
            if designation.rail_type == "D4"
            else {say("Rail"): "rail_screw"}
        )
    return tuple(
        Screw(place, row[column], {say(case): by_thread[row[column].split()[0]] for case, by_thread in torques.items()})
        for place, column in places.items()
    )


def tolerances(designation: Designation, rail_spacing_mm: float, carriage_spacing_mm: float) -> Tolerances:
    """S1 = rail spacing · Y and S2 = carriage spacing · X. Within them the life is not affected."""
    carriage, figures = _carriage(designation), data(designation.family)["fitting"]
    short, along = "_short" * carriage.is_short, figures["along_factor"]
    if designation.family == "LLT":
        along = along["short" if carriage.is_short else "long" if carriage.carriage_type[0] == "L" else "standard"]
    across_um = 1000 * rail_spacing_mm * figures[f"across_factor{short}"][designation.preload] or None
    along_um = 1000 * carriage_spacing_mm * along or None
    height_um, difference_um = (
        figures[f"height_{kind}_um"][designation.precision] for kind in ("tolerance", "difference")
    )
    between_rails_um = difference_um if designation.rails else 2 * height_um  # Wx rails are matched in height.
    across_um, across_note = _governing_um(designation.family, "S1", across_um, between_rails_um)
    along_um, along_note = _governing_um(designation.family, "S2", along_um, difference_um)
    notes = (across_note, along_note)
    by_preload = _mounting(carriage.series, carriage.size)[f"parallelism{short}_um"]
    parallelism_um = by_preload[list(PRELOAD_SHARES).index(designation.preload)]
    return Tolerances(across_um, along_um, parallelism_um, height_um, difference_um, tuple(filter(None, notes)))


def _governing_um(family: str, name: str, formula_um: float | None, parts_um: float) -> tuple[float | None, str]:
    """The two makers compare the deviation with the parts' own tolerance in opposite senses."""
    if formula_um and family == "LLS" and formula_um > parts_um:
        return (
            parts_um,
            say(
                "The spacing would allow {name} = {formula_um:.3g} µm, but Ewellix caps it at the parts' tolerance.",
                name=name,
                formula_um=formula_um,
            ),
        )
    if formula_um and family == "LLT" and formula_um < parts_um:
        return formula_um, say(
            "The parts alone may differ by {parts_um:g} µm, which is more than {name}. SKF advises another "
            "preload or precision class.",
            parts_um=parts_um,
            name=name,
        )
    return formula_um, ""


def unloaded_friction_n(designation: Designation) -> float | None:
    """The most that one LLS carriage takes to push, without load. SKF gives no such figure."""
    if designation.family != "LLS":
        return None
    by_preload = _mounting(designation.series, designation.size)["friction_n"]
    seal_n = data("LLS")["fitting"]["seal_friction_n"] if designation.seal else 0
    return round(float(by_preload[list(PRELOAD_SHARES).index(designation.preload)] + seal_n), 1)


def bellows(designation: Designation, rail_length_mm: float, carriage_span_mm: float = 0) -> Bellows | None:
    """n = (L − L_A)/(W4min + W4max) + F, for LLT's type 2 bellows; None where none fits.

    Ours: n is rounded up, L_A spans all carriages of the rail, and the stroke is what the closed folds leave.
    """
    if designation.family != "LLT":
        return None
    figures = data("LLT")["bellows"]
    closed_mm, open_mm = figures["closed_fold_mm"], figures["open_fold_mm"][str(designation.size)]
    free_mm = rail_length_mm - carriage_span_mm - _carriage(designation).length_mm - 2 * figures["plate_mm"]
    spare = 2 if rail_length_mm < 500 else 3 if rail_length_mm <= 1000 else 4
    folds = math.ceil(free_mm / (closed_mm + open_mm) - 1e-9) + spare
    stroke_mm = free_mm - 2 * folds * closed_mm
    return Bellows(folds, folds * closed_mm, folds * open_mm, stroke_mm) if free_mm > 0 and stroke_mm > 0 else None
