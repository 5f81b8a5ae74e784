"""A sizing result in words, the same on pages, in PDFs and on the command line."""

from lifecycle.common.figures import significant
from sizing import Duty, Force, Mass, Phase, Result

UNITS = {"mm3": "mm³", "cm3": "cm³", "g": "g"}


def life(result: Result) -> str:
    if result.life_km is None:
        return "Unknown: no loads are entered" if result.life_state == "unknown" else "Unlimited: there is no load"
    hours = f", or {significant(result.life_h)} h of running" if result.life_h else ""
    return f"{significant(result.life_km)} km{hours}"


def interval(result: Result) -> str:
    plan = result.lubrication
    limits = [f"{significant(plan.interval_km, 4)} km"] if plan.interval_km else []
    limits += [f"{significant(plan.interval_months)} months"] if plan.interval_months else []
    return " or ".join(limits) or "Not entered"


def dose(result: Result, *, first_fill: bool = False) -> str:
    plan, part = result.lubrication, "cage" if result.cage else "carriage"
    quantity = plan.first_fill_per_carriage if first_fill else plan.quantity_per_carriage
    if quantity is None:
        return "Quantity not known"
    unit = UNITS[plan.quantity_unit]
    ports = f", {significant(quantity / 2)} {unit} into each of its two ports" if plan.ports == 2 else ""
    return f"{significant(quantity)} {unit} a {part}{ports}"


def layout(result: Result) -> str:
    pattern = result.layout
    if result.cage:
        return f"Flat cage, {pattern.orientation}"

    def counted(count: int, noun: str, spacing_mm: float) -> str:
        return f"{count} {noun}{'s' * (count > 1)}" + (f" {spacing_mm:g} mm apart" if spacing_mm else "")

    rails = counted(pattern.rails, "rail", pattern.rail_spacing_mm)
    carriages = counted(pattern.carriages_per_rail, "carriage", pattern.carriage_spacing_mm)
    return f"{rails}, {'each ' * (pattern.rails > 1)}with {carriages}; {pattern.orientation}"


def headline(result: Result) -> list[tuple[str, str]]:
    rows = [(f"Rating life ({result.reliability_percent} % exceed it)", life(result))]
    if result.static_safety:
        rows.append(("Static safety", significant(result.static_safety)))
    if result.equivalent_load_n:
        rows.append(("Equivalent load", f"{significant(result.equivalent_load_n)} N"))
    lubricant = result.lubrication.lubricant or "Not entered"
    return [*rows, ("Relubricate every", interval(result)), ("Lubricant", lubricant), ("Quantity", dose(result))]


def _cell(value: float | None, figures: int = 3) -> str:
    return "–" if value is None else significant(round(value, 6), figures)


def load_table(result: Result) -> list[list[str]]:
    """A heading row, then a row a phase with F_res on each carriage."""
    carriages = result.carriages
    headings = ["Phase", "Travel, mm", "Mean speed, m/s", "Accel., m/s²", "f_s", "f_d"]
    rows = [headings + [f"F_res {number}, N" for number in range(1, len(carriages) + 1)]]
    for index, phase in enumerate(result.phases):
        motion = (phase.speed_m_s, phase.acceleration_m_s2, phase.stroke_factor, phase.load_factor)
        loads = (_cell(carriage.phases[index].resulting_n) for carriage in carriages)
        rows.append([str(index + 1), _cell(phase.travel_mm, 4), *map(_cell, motion), *loads])
    return rows


def life_table(result: Result) -> list[list[str]]:
    rows = [["Cage" if result.cage else "Carriage", "x, mm", "y, mm", "P_m, N", "Life, km", "Static safety"]]
    for number, each in enumerate(result.carriages, 1):
        figures = map(_cell, (each.equivalent_load_n, each.life_km, each.static_safety))
        rows.append([str(number), _cell(each.x_mm, 5), _cell(each.y_mm, 5), *figures])
    return rows


def duty_rows(duty: Duty) -> list[tuple[str, str]]:
    """What was entered for a duty."""
    rows = []
    if motion := duty.motion:
        speed = f" at {motion.speed_m_s:g} m/s" if motion.speed_m_s else ""
        ramps = f", with ramps of {motion.acceleration_m_s2:g} m/s²" if motion.acceleration_m_s2 else ""
        rows.append(("Stroke", f"{motion.stroke_mm:g} mm{speed}{ramps}"))
    if duty.phases:
        rows.append(("Phases", ", ".join(f"{phase.travel_mm:+g}" for phase in duty.phases) + " mm"))
    plain = (
        ("Cycles a minute", duty.cycles_per_minute, ""),
        ("Hours a week", duty.hours_per_week, ""),
        ("Temperature", duty.temperature_c, " °C"),
    )
    rows += [(label, f"{value:g}{unit}") for label, value, unit in plain if value is not None]
    rows += _load_rows(duty, "")
    for number, phase in enumerate(duty.phases, 1):
        rows += _load_rows(phase, f" in phase {number}")
    return rows


def _load_rows(part: Duty | Phase, when: str) -> list[tuple[str, str]]:
    def place(load: Mass | Force) -> str:
        return f"at ({load.x_mm:g}, {load.y_mm:g}, {load.z_mm:g}) mm"

    rows = [] if part.load_n is None else [(f"Known load{when}", f"{part.load_n:g} N")]
    rows += [(f"Mass{when}", f"{mass.kg:g} kg {place(mass)}") for mass in part.masses]
    return rows + [(f"Force{when}", f"({f.fx_n:g}, {f.fy_n:g}, {f.fz_n:g}) N {place(f)}") for f in part.forces]
