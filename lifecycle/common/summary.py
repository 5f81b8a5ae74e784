"""A sizing result in words, the same on pages, in PDFs and on the command line."""

from catalog.words import either, listed, mark, number, say, say_count
from lifecycle.common.figures import significant
from sizing import Duty, Force, Mass, Phase, Result
from sizing.lubrication import lubricant_in_words
from sizing.ratings import UNNAMED

MAX_FORCE_ROWS = 400
UNITS = {"mm3": "mm³", "cm3": "cm³", "g": "g"}
ORIENTATIONS = {
    "horizontal": mark("horizontal"),
    "overhead": mark("overhead"),
    "wall": mark("wall"),
    "vertical": mark("vertical"),
}


def guide_name(result: Result) -> str:
    return say(UNNAMED) if result.guide.name == UNNAMED else result.guide.name


def life(result: Result) -> str:
    if result.life_km is None:
        return (
            say("Unknown: no loads are entered")
            if result.life_state == "unknown"
            else say("Unlimited: there is no load")
        )
    km = significant(result.life_km)
    return (
        say("{km} km, or {hours} h of running", km=km, hours=significant(result.life_h))
        if result.life_h
        else f"{km} km"
    )


def interval(result: Result) -> str:
    plan = result.lubrication
    limits = [f"{significant(plan.interval_km, 4)} km"] if plan.interval_km else []
    limits += [say("{months} months", months=significant(plan.interval_months))] if plan.interval_months else []
    return either(limits) if limits else say("Not entered")


def dose(result: Result, *, first_fill: bool = False) -> str:
    plan = result.lubrication
    quantity = plan.first_fill_per_carriage if first_fill else plan.quantity_per_carriage
    if quantity is None:
        return say("Quantity not known")
    amount, half = (f"{significant(value)} {UNITS[plan.quantity_unit]}" for value in (quantity, quantity / 2))
    if plan.ports == 2:
        return say("{amount} a carriage, {half} into each of its two ports", amount=amount, half=half)
    return say("{amount} a cage", amount=amount) if result.cage else say("{amount} a carriage", amount=amount)


def layout(result: Result) -> str:
    pattern, orientation = result.layout, say(ORIENTATIONS[result.layout.orientation])
    if result.cage:
        return say("Flat cage, {orientation}", orientation=orientation)

    def spaced(parts: str, spacing_mm: float) -> str:
        return say("{parts} {spacing_mm:g} mm apart", parts=parts, spacing_mm=spacing_mm) if spacing_mm else parts

    rails = spaced(say_count("{count} rail", "{count} rails", pattern.rails), pattern.rail_spacing_mm)
    carriages = say_count("{count} carriage", "{count} carriages", pattern.carriages_per_rail)
    carriages = spaced(carriages, pattern.carriage_spacing_mm)
    if pattern.rails > 1:
        return say(
            "{rails}, each with {carriages}; {orientation}", rails=rails, carriages=carriages, orientation=orientation
        )
    return say("{rails}, with {carriages}; {orientation}", rails=rails, carriages=carriages, orientation=orientation)


def headline(result: Result) -> list[tuple[str, str]]:
    rows = [
        (
            say("Rating life ({reliability_percent} % exceed it)", reliability_percent=result.reliability_percent),
            life(result),
        )
    ]
    if result.static_safety:
        rows.append((say("Static safety"), significant(result.static_safety)))
    if result.equivalent_load_n:
        rows.append((say("Equivalent load"), f"{significant(result.equivalent_load_n)} N"))
    lubricant = lubricant_in_words(result.lubrication.lubricant) or say("Not entered")
    return [
        *rows,
        (say("Relubricate every"), interval(result)),
        (say("Lubricant"), lubricant),
        (say("Quantity"), dose(result)),
    ]


def _cell(value: float | None, figures: int = 3) -> str:
    return "–" if value is None else significant(round(value, 6), figures)


def load_table(result: Result) -> list[list[str]]:
    """A heading row, then a row a phase with F_res on each carriage."""
    carriages = result.carriages
    headings = [say("Phase"), say("Travel, mm"), say("Mean speed, m/s"), say("Accel., m/s²"), "f_s", "f_d"]
    rows = [headings + [f"F_res {index}, N" for index in range(1, len(carriages) + 1)]]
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
    rows = [[say("Phase"), say("Carriage"), *columns.values()]]
    for index in range(len(result.phases)):
        for place, carriage in enumerate(result.carriages, 1):
            rows.append(
                [str(index + 1), str(place), *(_cell(getattr(carriage.phases[index], name)) for name in columns)]
            )
    return rows


def life_table(result: Result) -> list[list[str]]:
    rows = [
        [
            say("Cage") if result.cage else say("Carriage"),
            "x, mm",
            "y, mm",
            "P_m, N",
            say("Life, km"),
            say("Static safety"),
        ]
    ]
    for place, each in enumerate(result.carriages, 1):
        figures = map(_cell, (each.equivalent_load_n, each.life_km, each.static_safety))
        rows.append([str(place), _cell(each.x_mm, 5), _cell(each.y_mm, 5), *figures])
    return rows


def duty_rows(duty: Duty) -> list[tuple[str, str]]:
    """What was entered for a duty."""
    rows = []
    if motion := duty.motion:
        move = f"{number(motion.stroke_mm, 'g')} mm"
        if motion.speed_m_s:
            move = say("{stroke} at {speed:g} m/s", stroke=move, speed=motion.speed_m_s)
        if motion.acceleration_m_s2:
            move = say("{move}, with ramps of {acceleration:g} m/s²", move=move, acceleration=motion.acceleration_m_s2)
        rows.append((say("Stroke"), move))
    if duty.phases:
        rows.append((say("Phases"), listed(number(phase.travel_mm, "+g") for phase in duty.phases) + " mm"))
    plain = (
        (say("Cycles a minute"), duty.cycles_per_minute, ""),
        (say("Hours a week"), duty.hours_per_week, ""),
        (say("Temperature"), duty.temperature_c, " °C"),
    )
    rows += [(label, number(value, "g") + unit) for label, value, unit in plain if value is not None]
    rows += _load_rows(duty)
    for index, phase in enumerate(duty.phases, 1):
        rows += [(say("{load} in phase {phase}", load=label, phase=index), text) for label, text in _load_rows(phase)]
    return rows


def _load_rows(part: Duty | Phase) -> list[tuple[str, str]]:
    def vector(*parts: float) -> str:
        return f"({listed(number(each, 'g') for each in parts)})"

    def placed(size: str, load: Mass | Force) -> str:
        return say("{load} at {place} mm", load=size, place=vector(load.x_mm, load.y_mm, load.z_mm))

    rows = [] if part.load_n is None else [(say("Known load"), f"{number(part.load_n, 'g')} N")]
    rows += [(say("Mass"), placed(f"{number(mass.kg, 'g')} kg", mass)) for mass in part.masses]
    return rows + [(say("Force"), placed(f"{vector(f.fx_n, f.fy_n, f.fz_n)} N", f)) for f in part.forces]


def ratings(result: Result) -> str:
    guide = result.guide
    c, c0, preload = (
        significant(guide.dynamic_rating_n, 5),
        significant(guide.static_rating_n, 5),
        significant(guide.preload_n),
    )
    if guide.preload_n:
        return say(
            "C = {c} N for 100 km, C0 = {c0} N, preload {preload} N. Source: {source}.",
            c=c,
            c0=c0,
            preload=preload,
            source=guide.source,
        )
    return say("C = {c} N for 100 km, C0 = {c0} N. Source: {source}.", c=c, c0=c0, source=guide.source)


def cage_rows(result: Result) -> list[tuple[str, str]]:
    if (cage := result.cage) is None:
        return []
    figures = (
        (say("Effective C_w"), cage.effective_dynamic_rating_n, "N"),
        (say("Effective C_0w"), cage.effective_static_rating_n, "N"),
        (say("Shortest cage advised"), cage.min_length_mm, "mm"),
        (say("Deflection"), cage.deflection_um, "µm"),
        (say("Stiffness"), cage.stiffness_n_um, "N/µm"),
        (say("Rolling friction"), cage.rolling_friction_n, "N"),
        (say("Lubricant friction"), cage.lubricant_friction_n, "N"),
        (say("Wiper friction"), cage.wiper_friction_n or None, "N"),
        (say("Friction in all"), cage.friction_n, "N"),
    )
    low, high = significant(cage.preload_min_n), significant(cage.preload_max_n)
    preload = say("{low} to {high} N (2 to 3 % of C_0w).", low=low, high=high)
    check = say(
        "At 2.5 % the unloaded table takes {preload_check_force_n} N to push.",
        preload_check_force_n=significant(cage.preload_check_force_n),
    )
    return [
        (
            say("Rolling elements"),
            say(
                "{elements_per_row} a row, in {effective_length_mm:g} mm of cage",
                elements_per_row=cage.elements_per_row,
                effective_length_mm=cage.effective_length_mm,
            ),
        ),
        *((label, f"{significant(value)} {unit}") for label, value, unit in figures if value is not None),
        (
            say("Preload"),
            f"{preload} {check} {cage.preload_advice}" if cage.preload_advice else say("None: the guide is open."),
        ),
        (say("First fill"), dose(result, first_fill=True)),
    ]
