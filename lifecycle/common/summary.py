"""A sizing result in words, the same on pages, in PDFs and on the command line."""

from lifecycle.common.figures import significant
from sizing import Duty, Force, Mass, Phase, Result

MAX_FORCE_ROWS = 400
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


def force_table(result: Result) -> list[list[str]]:
    """What each carriage bears in each phase. Empty where a known load stands in, or past a readable length."""
    distributed = (result.duty.all_masses or result.duty.all_forces) and result.duty.load_n is None
    if not distributed or len(result.phases) * len(result.carriages) > MAX_FORCE_ROWS:
        return []
    columns = {"fy_n": "Fy, N", "fz_n": "Fz, N"}
    columns |= {"mx_nm": "Mx, Nm"} if result.layout.rails == 1 else {}
    columns |= {"my_nm": "My, Nm", "mz_nm": "Mz, Nm"} if result.layout.carriages_per_rail == 1 else {}
    columns |= {"combined_n": "F_comb, N", "resulting_n": "F_res, N"}
    rows = [["Phase", "Carriage", *columns.values()]]
    for index in range(len(result.phases)):
        for number, carriage in enumerate(result.carriages, 1):
            rows.append(
                [str(index + 1), str(number), *(_cell(getattr(carriage.phases[index], name)) for name in columns)]
            )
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


def ratings(result: Result) -> str:
    guide = result.guide
    preload = f", preload {significant(guide.preload_n)} N" if guide.preload_n else ""
    figures = (
        f"C = {significant(guide.dynamic_rating_n, 5)} N for 100 km, C0 = {significant(guide.static_rating_n, 5)} N"
    )
    return f"{figures}{preload}. Source: {guide.source}."


def cage_rows(result: Result) -> list[tuple[str, str]]:
    if (cage := result.cage) is None:
        return []
    figures = (
        ("Effective C_w", cage.effective_dynamic_rating_n, "N"),
        ("Effective C_0w", cage.effective_static_rating_n, "N"),
        ("Shortest cage advised", cage.min_length_mm, "mm"),
        ("Deflection", cage.deflection_um, "µm"),
        ("Stiffness", cage.stiffness_n_um, "N/µm"),
        ("Rolling friction", cage.rolling_friction_n, "N"),
        ("Lubricant friction", cage.lubricant_friction_n, "N"),
        ("Wiper friction", cage.wiper_friction_n or None, "N"),
        ("Friction in all", cage.friction_n, "N"),
    )
    preload = f"{significant(cage.preload_min_n)} to {significant(cage.preload_max_n)} N (2 to 3 % of C_0w)."
    check = f"At 2.5 % the unloaded table takes {significant(cage.preload_check_force_n)} N to push."
    return [
        ("Rolling elements", f"{cage.elements_per_row} a row, in {cage.effective_length_mm:g} mm of cage"),
        *((label, f"{significant(value)} {unit}") for label, value, unit in figures if value is not None),
        ("Preload", f"{preload} {check} {cage.preload_advice}" if cage.preload_advice else "None: the guide is open."),
        ("First fill", dose(result, first_fill=True)),
    ]
