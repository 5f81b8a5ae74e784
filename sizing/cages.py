"""Flat-cage guides, by chapter 1 of the EGIS catalogue."""

import math
from dataclasses import dataclass, replace

from catalog import CageType, DesignationError
from catalog.designations.egis import cage_type
from catalog.files import data, source, table
from catalog.words import mark, say
from sizing.errors import InvalidInput
from sizing.motion import Cycle
from sizing.ratings import EXPONENTS
from sizing.request import Cage
from sizing.result import CageResult, Finding, LubricationResult, Notes, Ratings

NEEDED = {
    "dynamic_rating_n": mark("C for 100 mm"),
    "static_rating_n": mark("C0 for 100 mm"),
    "pitch_mm": mark("the pitch LA"),
    "end_distance_mm": mark("the end distance L1"),
}
CORRECTIONS = {
    "hardness_factor": ("f_H", mark("raceway hardness")),
    "static_hardness_factor": ("f_H0", mark("raceway hardness, static")),
    "direction_factor": ("f_α", mark("load direction")),
    "static_direction_factor": ("f_α0", mark("load direction, static")),
    "eccentricity_factor": ("k_F", mark("an eccentric load")),
    "static_eccentricity_factor": ("k_0F", mark("an eccentric load, static")),
}
LENGTH_OVER_STROKE = {"closed": 1.0, "open": 1.5}  # 1.3.2
WEDGE_UP_TO_STATIC_SAFETY = 5  # 1.5.1


@dataclass(frozen=True)
class FittedCage:
    """A cage with the catalogue's figures filled in, and its effective ratings before the corrections."""

    cage: Cage
    kind: CageType
    elements: int
    length_mm: float
    dynamic_rating_n: float
    static_rating_n: float


def fit(cage: Cage) -> FittedCage:
    """1.3.5.5, for the length that Z = floor((L_K − 2·L1)/LA) + 1 rolling elements really span:

    C_w = C·(Z·LA/100)^(3/4, or 2/3 for balls)·((Z − 1)·LA/(100 − LA))^(1/36)    C_0w = C0·Z·LA/100
    """
    try:
        kind = cage_type(cage.type)
    except DesignationError as error:
        raise InvalidInput({"cage.type": str(error)}) from None
    figures = {name: getattr(cage, name) or getattr(kind, name) for name in NEEDED}
    if missing := [name for name, value in figures.items() if value is None]:
        message = mark(
            "For {cage}, {figure} is not in our copy of the catalogue. Enter it from the maker's table of dimensions."
        )
        raise InvalidInput({f"cage.{name}": say(message, cage=kind.name, figure=say(NEEDED[name])) for name in missing})
    if cage.damped and not kind.can_be_damped:
        raise InvalidInput({"cage.damped": say("Table 20 lists no damped {name}.", name=kind.name)})
    pitch_mm, end_mm = figures["pitch_mm"], figures["end_distance_mm"]
    elements = math.floor((cage.length_mm - 2 * end_mm) / pitch_mm + 1e-9) + 1
    if elements < 2:
        raise InvalidInput(
            {
                "cage.length_mm": say(
                    "Two rolling elements need {needed_mm:g} mm or more.", needed_mm=2 * end_mm + pitch_mm
                )
            }
        )
    if cage.rolling_element == "roller":
        size_mm, stiffness = cage.element_size_mm or kind.element_length_mm, cage.stiffness_factor
        cage = replace(cage, element_size_mm=size_mm, stiffness_factor=stiffness or kind.stiffness_factor)
    share, span_mm = elements * pitch_mm / 100, (elements - 1) * pitch_mm
    growth = share ** (3 / 4 if cage.rolling_element == "roller" else 2 / 3) * (span_mm / (100 - pitch_mm)) ** (1 / 36)
    return FittedCage(
        cage,
        kind,
        elements,
        span_mm + 2 * end_mm,
        figures["dynamic_rating_n"] * growth,
        figures["static_rating_n"] * share,
    )


def ratings(fitted: FittedCage, name: str, notes: Notes) -> Ratings:
    cage, limits = fitted.cage, data("EGIS")["limits"]
    for field, (symbol, cause) in CORRECTIONS.items():
        value = getattr(cage, field)
        reason = mark("No correction for {cause}.") if value == 1 else mark("As entered for {cause}.")
        notes.factor(symbol, value, say(reason, cause=say(cause)))
    entered = any(getattr(cage, field) for field in NEEDED)
    return Ratings(
        name,
        "EGIS",
        say("{source}; ratings entered by the user", source=source("EGIS")) if entered else source("EGIS"),
        fitted.dynamic_rating_n * cage.hardness_factor * cage.direction_factor,
        fitted.static_rating_n * cage.static_hardness_factor * cage.static_direction_factor,
        EXPONENTS[cage.rolling_element],
        max_speed_m_s=limits["speed_m_s"],
        max_acceleration_m_s2=limits["acceleration_m_s2"],
        max_temperature_c=limits[f"max_temperature_{'wipers' if cage.wipers else cage.material}_c"],
    )


def lubrication(fitted: FittedCage, static_safety: float | None, notes: Notes) -> LubricationResult:
    cage, rules = fitted.cage, data("EGIS")["lubrication"]
    first_g, basis = None, say("EGIS asks for half the first fill at least once a year.")
    if per_100_mm_g := fitted.kind.first_fill_g_per_100_mm:
        first_g = per_100_mm_g * cage.length_mm / 100
        for applies, key, words in (
            (cage.damped, "damped", mark("Damped cage: quantity × {share}.")),
            (cage.high_speed, "high_speed", mark("High speed: quantity × {share}.")),
        ):
            if applies:
                first_g *= rules[f"{key}_share"]
                basis += " " + say(words, share=rules[f"{key}_share"])
        first_g = round(first_g, 6)
    else:
        notes.find(
            "no_quantity",
            "warning",
            say("Table 20 gives no grease quantity for {name}. Ask EGIS.", name=fitted.kind.name),
        )
    heavy = static_safety is not None and static_safety < rules["heavy_below_static_safety"]
    quantity_g = first_g and first_g * rules["regrease_share"]
    notes.find("first_fill", "info", say("Flat cages come without grease: they need a first fill at installation."))
    return LubricationResult(
        None,
        rules["interval_months"],
        rules["heavy_lubricant" if heavy else "lubricant"],
        quantity_g,
        quantity_g,
        "g",
        ports=1,
        first_fill_per_carriage=first_g,
        first_fill_required=True,
        basis=basis,
    )


def details(
    fitted: FittedCage, cycle: Cycle | None, load_n: float | None, static_safety: float | None, notes: Notes
) -> CageResult:
    """Deflection and friction are for the highest load and speed of the cycle."""
    cage, static_n = fitted.cage, fitted.static_rating_n
    min_length_mm = cycle.span_mm * LENGTH_OVER_STROKE[cage.arrangement] if cycle else None
    if min_length_mm and cage.length_mm < min_length_mm:
        message = say(
            "The cage of {length_mm:g} mm is shorter than the {min_length_mm:g} mm advised for this stroke.",
            length_mm=cage.length_mm,
            min_length_mm=min_length_mm,
        )
        notes.findings.append(Finding("cage_too_short", "warning", message, cage.length_mm, min_length_mm))
    if static_safety is not None and 2 <= static_safety < 3:
        message = say(
            "The static safety of {static_safety:.3g} is below the 3 advised for precise running. Check the screws.",
            static_safety=static_safety,
        )
        notes.findings.append(Finding("precision_safety", "warning", message, static_safety, 3))
    deflection_um = _deflection_um(fitted, load_n, notes)
    friction_n = _friction_n(fitted, cycle, load_n, notes)
    return CageResult(
        fitted.elements,
        fitted.length_mm,
        fitted.dynamic_rating_n,
        static_n,
        0.02 * static_n,
        0.03 * static_n,
        static_n / 40_000,
        _preload_advice(fitted, static_safety),
        min_length_mm,
        deflection_um,
        load_n / deflection_um if load_n and deflection_um else None,
        *friction_n,
        friction_n=None if None in friction_n else sum(filter(None, friction_n)),
    )


def _deflection_um(fitted: FittedCage, load_n: float | None, notes: Notes) -> float | None:
    """1.4: δ = K·(F/Z)^0.9 / L_w^0.8 for rollers, and K·(F/Z)^(2/3) / D_w^(1/3) for balls."""
    cage = fitted.cage
    if not (cage.stiffness_factor and cage.element_size_mm):
        notes.find("no_stiffness", "info", say("For deflection and stiffness, enter K and the rolling element's size."))
        return None
    if load_n is None:
        return None
    of_load, of_size = (0.9, 0.8) if cage.rolling_element == "roller" else (2 / 3, 1 / 3)
    return float(cage.stiffness_factor * (load_n / fitted.elements) ** of_load / cage.element_size_mm**of_size)


def _friction_n(
    fitted: FittedCage, cycle: Cycle | None, load_n: float | None, notes: Notes
) -> tuple[float | None, float | None, float | None]:
    """1.7: rolling μ·F; lubricant f0·(ν·v)^(2/3)·B1·L_K^(1/3)·10⁻⁶ with v in m/min; and the wipers."""
    cage, form = fitted.cage, data("EGIS")["friction"]["angled" if fitted.kind.is_angled else "flat"]
    lubricant_n = wipers_n = None
    if cycle and cage.width_mm and cage.viscosity_mm2_s:
        shear = (cage.viscosity_mm2_s * cycle.top_speed_m_s * 60) ** (2 / 3)
        lubricant_n = form["form_factor"] * shear * cage.width_mm * fitted.length_mm ** (1 / 3) * 1e-6
    if cage.rail_width_mm or not cage.wipers:
        wipers_n = cage.wipers * form["wiper_n_per_mm"] * (cage.rail_width_mm or 0)
    if lubricant_n is None or wipers_n is None:
        notes.find("partial_friction", "info", say("For the whole friction, enter the widths and the oil's viscosity."))
    return None if load_n is None else form["rolling_coefficient"] * load_n, lubricant_n, wipers_n


def _preload_advice(fitted: FittedCage, static_safety: float | None) -> str:
    if fitted.cage.arrangement == "open":
        return ""  # An open arrangement cannot be preloaded.
    if static_safety is not None and static_safety <= WEDGE_UP_TO_STATIC_SAFETY:
        return say("At a static safety of 5 or less, preload with the wedge of an ML rail.")
    for row in table("EGIS", "pressure_screws"):
        if row["cage"] == fitted.kind.name:
            return say("Pressure screws {thread} every {spacing_mm} mm at {torque_nm} Nm give 2.5 % of C0.", **row)
    return say("Preload with pressure screws. The catalogue gives no torque for this cage.")
