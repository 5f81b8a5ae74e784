"""When to relubricate, with what, and how much."""

import re
from dataclasses import replace

from catalog import Carriage, Designation
from catalog.files import data
from catalog.words import mark, say
from sizing.motion import Cycle
from sizing.request import Lubrication, OtherGuide
from sizing.result import LubricationResult, Notes, Ratings

# A lubricant's name is stored and compared, so results hold it in English. These are the ones that are not brands.
GREASE = mark("NLGI {grade} grease")
CAGE_GREASES = (mark("Lithium EP grease KP2N-20, ISO VG 150 to 220"), mark("Lithium EP grease KP2N-20, ISO VG 220"))


def lubricant_in_words(name: str) -> str:
    """For display only. What a user has typed stays as it is."""
    if match := re.fullmatch(GREASE.format(grade=r"(\d+)"), name):
        return say(GREASE, grade=match[1])
    return say(name) if name in CAGE_GREASES else name


def of_lls(carriage: Carriage, choices: Lubrication) -> LubricationResult:
    table = data("LLS")["lubrication"]
    regime, quantity = table[choices.regime], carriage.lubricant_quantity
    return LubricationResult(
        regime["interval_km"],
        regime["interval_months"],
        table["lubricant"],
        quantity,
        quantity / 2,
        table["quantity_unit"],
        ports=2,
        basis=say("Ewellix's interval for light duty.")
        if choices.regime == "light"
        else say("Ewellix's interval for general use."),
    )


def of_llt(
    designation: Designation,
    ratings: Ratings,
    cycle: Cycle | None,
    mean_load_n: float | None,
    choices: Lubrication,
    notes: Notes,
) -> LubricationResult:
    table, carriage = data("LLT")["lubrication"], designation.carriage
    assert carriage is not None
    interval_km, basis = _llt_interval_km(carriage.size, ratings, cycle, mean_load_n, notes)
    if choices.nlgi == "00":
        interval_km *= table["nlgi_00_factor"]
        basis += " " + say("NLGI 00 grease: × {factor}.", factor=table["nlgi_00_factor"])
    elif choices.nlgi in ("0", "1"):
        notes.find(
            "nlgi_not_listed",
            "warning",
            say("SKF gives no interval for NLGI {nlgi}; this is for NLGI 2.", nlgi=choices.nlgi),
        )
    ports = 2 if cycle and cycle.longest_stroke_mm < 2 * carriage.length_mm else 1
    if ports == 2:
        notes.find("short_stroke", "info", say("The stroke is under two carriage lengths: grease both ports."))
    elif cycle and any(0 < step.stroke_mm < 2 * carriage.length_mm for step in cycle.steps):
        notes.ours("longest_stroke", say("the longest stroke decides that one port is enough."))
    if designation.is_nickel_plated:
        notes.find("first_fill", "info", say("Nickel carriages come dry: they need a first fill at installation."))
    quantity = ports * carriage.lubricant_quantity
    return LubricationResult(
        interval_km,
        None,
        table["lubricant"] if choices.nlgi == "2" else GREASE.format(grade=choices.nlgi),
        quantity,
        carriage.lubricant_quantity,
        table["quantity_unit"],
        ports,
        first_fill_per_carriage=round(table["first_fill_factor"] * quantity, 6),
        first_fill_required=designation.is_nickel_plated,
        basis=basis,
    )


def _llt_interval_km(
    size: int, ratings: Ratings, cycle: Cycle | None, mean_load_n: float | None, notes: Notes
) -> tuple[float, str]:
    table = data("LLT")["lubrication"]
    row = table["interval_km"][str(size)]
    share = None if mean_load_n is None else round(mean_load_n / ratings.dynamic_rating_n, 9)
    too_fast = cycle and round(cycle.mean_speed_m_s, 9) > table["max_speed_m_s"]
    if too_fast or (share is not None and share > table["heavy_load_share"]):
        cause = say("above 1 m/s") if too_fast else say("above a mean load of 0.3·C")
        notes.ours(
            "lubrication_past_table", say("SKF's table ends {cause}, so its shortest interval is halved.", cause=cause)
        )
        return row["heavy"] / 2, say(
            "Our rule: half of SKF's interval for 0.3·C, as its table ends {cause}.", cause=cause
        )
    if share is None:
        notes.ours("lubrication_load_unknown", say("with the load unknown, SKF's interval for 0.3·C is used."))
        return row["heavy"], say("Our rule: SKF's interval for 0.3·C, as the load is unknown.")
    column = "light" if share <= table["light_load_share"] else "heavy"
    return row[column], say(
        "SKF's interval up to {limit}·C; the mean load is {share:.2f}·C.",
        limit=table[f"{column}_load_share"],
        share=share,
    )


def of_other_make(guide: OtherGuide, choices: Lubrication, notes: Notes) -> LubricationResult:
    interval_km, months = choices.interval_km or guide.interval_km, choices.interval_months or guide.interval_months
    if not interval_km and not months:
        notes.find(
            "no_interval", "warning", say("No lubrication interval is entered. Take it from the maker's catalogue.")
        )
    quantity = guide.quantity_per_carriage
    basis = say("As entered for this make.")
    return LubricationResult(
        interval_km, months, guide.lubricant, quantity, quantity, guide.quantity_unit, 1, basis=basis
    )


def with_choices(plan: LubricationResult, choices: Lubrication, *, overridable: bool) -> LubricationResult:
    """Shorten both limits for the environment. A limit that the planner overrides stands as entered."""
    factor = choices.environment_factor
    plan = replace(plan, lubricant=choices.lubricant or plan.lubricant, environment_factor=factor)
    if factor != 1:
        plan = replace(
            plan,
            interval_km=plan.interval_km and plan.interval_km * factor,
            interval_months=plan.interval_months and plan.interval_months * factor,
            basis=plan.basis + " " + say("Shortened for the environment: × {factor:g}.", factor=factor),
        )
    if overridable and (choices.interval_km or choices.interval_months):
        if choices.interval_km and choices.interval_months:
            basis = mark("The planner set the distance and time: {reason}. Otherwise: {basis}")
        elif choices.interval_km:
            basis = mark("The planner set the distance: {reason}. Otherwise: {basis}")
        else:
            basis = mark("The planner set the time: {reason}. Otherwise: {basis}")
        plan = replace(
            plan,
            interval_km=choices.interval_km or plan.interval_km,
            interval_months=choices.interval_months or plan.interval_months,
            basis=say(basis, reason=choices.reason or say("no reason given"), basis=plan.basis),
        )
    return plan
