"""The fields of a sizing request, in the groups that the form shows."""

from django import forms

from catalog import cage_types
from lifecycle.web.forms.base import Choice, Flag, Number, Text

Fields = dict[str, forms.Field]
ASSUMED = "assumed"
ELEMENTS = {"ball": "Balls", "roller": "Rollers"}

DESIGNATION: Fields = {
    "designation": Text(
        "Designation", "Of the system or the carriage, as on the order.", hint="LLTHS 25 A 2 T1 1000 P5"
    ),
}
OTHER_MAKE: Fields = {
    "guide.name": Text("Type name"),
    "guide.source": Text("Source and edition", hint="Maker's catalogue, year"),
    "guide.dynamic_rating_n": Number("Dynamic rating C, N"),
    "guide.static_rating_n": Number("Static rating C0, N"),
    "guide.rating_basis_km": Choice(
        "C is rated for", {"": "Choose…", 50: "50 km", 100: "100 km"}, "See the catalogue."
    ),
    "guide.rolling_element": Choice("Rolling elements", ELEMENTS),
    "guide.body_length_mm": Number("Steel body length, mm"),
    "guide.preload_n": Number("Preload, N", hint="0"),
    "guide.interval_km": Number("Maker's interval, km"),
    "guide.interval_months": Number("Maker's interval, months"),
}
OTHER_MAKE_MORE: Fields = {
    **{
        f"guide.{kind}_{axis}_moment_nm": Number(f"{kind.capitalize()} {axis} moment, Nm")
        for kind in ("dynamic", "static")
        for axis in ("roll", "pitch", "yaw")
    },
    "guide.max_speed_m_s": Number("Speed limit, m/s"),
    "guide.lubricant": Text("Maker's lubricant"),
    "guide.quantity_per_carriage": Number("Quantity a carriage"),
    "guide.quantity_unit": Choice("Unit of the quantity", {"cm3": "cm³", "mm3": "mm³", "g": "g"}),
}
CAGE: Fields = {
    "cage.type": Choice("Cage type", {name: name for name in cage_types()}, initial="E-HW15"),
    "cage.length_mm": Number("Cage length, mm"),
    "cage.suffix": Text("Material and grade", hint="AL-G2"),
    "cage.dynamic_rating_n": Number("C for 100 mm, N", "Known for E-HW15 only."),
    "cage.static_rating_n": Number("C0 for 100 mm, N"),
    "cage.pitch_mm": Number("Pitch LA, mm"),
    "cage.end_distance_mm": Number("End distance L1, mm"),
    "cage.arrangement": Choice("Arrangement", {"closed": "Closed", "open": "Open"}),
}
CAGE_MORE: Fields = {
    "cage.rolling_element": Choice("Cage holds", {"roller": "Rollers or needles", "ball": "Balls"}),
    "cage.material": Choice("Cage material", {"metal": "Metal", "plastic": "Plastic"}),
    "cage.element_size_mm": Number("Roller length or ball Ø, mm"),
    "cage.stiffness_factor": Number("Stiffness factor K"),
    "cage.hardness_factor": Number("Hardness f_H", hint="1"),
    "cage.static_hardness_factor": Number("Hardness f_H0", hint="1"),
    "cage.direction_factor": Number("Load direction f_α", hint="1"),
    "cage.static_direction_factor": Number("Load direction f_α0", hint="1"),
    "cage.eccentricity_factor": Number("Eccentricity k_F", hint="1"),
    "cage.static_eccentricity_factor": Number("Eccentricity k_0F", hint="1"),
    "cage.width_mm": Number("Cage width B1, mm"),
    "cage.viscosity_mm2_s": Number("Base oil viscosity, mm²/s", "At running temperature."),
    "cage.wipers": Number("Wipers", hint="0"),
    "cage.rail_width_mm": Number("Rail width B, mm"),
    "cage.damped": Flag("Damped cage"),
    "cage.high_speed": Flag("High speed", "A quarter of the grease. EGIS names no speed."),
}
MOTION: Fields = {
    "duty.motion.stroke_mm": Number("Stroke, mm"),
    "duty.cycles_per_minute": Number("Cycles a minute", "There and back is one."),
    "duty.hours_per_week": Number("Hours a week", "For travel that no meter measures."),
}
LOAD: Fields = {
    "duty.load_n": Number("Load on the most loaded carriage or cage, N", "If known. It replaces masses and forces."),
}
LAYOUT: Fields = {
    "layout.orientation": Choice(
        "Orientation",
        {"horizontal": "Horizontal", "overhead": "Overhead", "wall": "On a wall", "vertical": "Vertical travel"},
    ),
    "layout.rails": Number("Rails", hint=ASSUMED),
    "layout.rail_spacing_mm": Number("Rail spacing, mm", "Centre to centre.", hint=ASSUMED),
    "layout.carriages_per_rail": Number("Carriages a rail", hint=ASSUMED),
    "layout.carriage_spacing_mm": Number("Carriage spacing, mm", "Centre to centre.", hint=ASSUMED),
    "layout.drive_y_mm": Number("Drive at y, mm", hint="0"),
    "layout.drive_z_mm": Number("Drive at z, mm", hint="0"),
}
CONDITIONS: Fields = {
    "duty.motion.speed_m_s": Number("Top speed, m/s", hint=ASSUMED),
    "duty.motion.acceleration_m_s2": Number("Acceleration, m/s²", hint=ASSUMED),
    "duty.load_factor": Number("Load factor f_d", "1 to 1.5 if smooth, up to 3 with shocks.", hint=ASSUMED),
    "duty.reliability_percent": Choice("Reliability", {share: f"{share} %" for share in (90, 95, 96, 97, 98, 99)}),
    "duty.conditions_factor": Number("Conditions factor c2", "From SKF's viscosity diagram.", hint="1"),
    "duty.temperature_c": Number("Temperature, °C"),
}
LUBRICATION: Fields = {
    "lubrication.regime": Choice("LLS regime", {"standard": "Standard", "light": "Light duty"}),
    "lubrication.nlgi": Choice("LLT grease grade", {grade: f"NLGI {grade}" for grade in ("2", "3", "1", "0", "00")}),
    "lubrication.lubricant": Text("Lubricant", hint="The maker's"),
    "lubrication.environment_factor": Number("Environment factor", "Below 1 for dirt, coolant or shock.", hint="1"),
    "lubrication.interval_km": Number("Own interval, km"),
    "lubrication.interval_months": Number("Own interval, months"),
    "lubrication.reason": Text("Reason for an own interval"),
}

_PLACE = {"x_mm": "x, mm", "y_mm": "y, mm", "z_mm": "z, mm", "phase": "Only in phase"}
ROW_COLUMNS = {
    "masses": {"kg": "Mass, kg", **_PLACE},
    "forces": {"fx_n": "Fx, N", "fy_n": "Fy, N", "fz_n": "Fz, N", **_PLACE},
    "phases": {
        "travel_mm": "Travel, ± mm",
        "speed_m_s": "Mean speed, m/s",
        "acceleration_m_s2": "Accel., ± m/s²",
        "load_n": "Known load, N",
        "load_factor": "Own f_d",
    },
}
FIRST_MASS: Fields = {
    "masses.1.kg": Number("Moving mass, kg", "Leave empty if unknown."),
    "masses.1.x_mm": Number("Centre x, mm", "Along, from the middle of the carriages.", hint="0"),
    "masses.1.y_mm": Number("Centre y, mm", "Across the rails.", hint="0"),
    "masses.1.z_mm": Number("Centre z, mm", "Out from the rails.", hint="0"),
}
GROUPS = {
    "designation": DESIGNATION,
    "other_make": OTHER_MAKE,
    "other_make_more": OTHER_MAKE_MORE,
    "cage": CAGE,
    "cage_more": CAGE_MORE,
    "motion": MOTION,
    "first_mass": FIRST_MASS,
    "load": LOAD,
    "layout": LAYOUT,
    "conditions": CONDITIONS,
    "lubrication": LUBRICATION,
}
