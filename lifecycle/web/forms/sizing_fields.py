"""The fields of a sizing request, in the groups that the form shows."""

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog import cage_types
from lifecycle.web.forms.base import Choice, Flag, Number, Text, Words

Fields = dict[str, forms.Field]
ASSUMED = _("assumed")
ELEMENTS = {"ball": _("Balls"), "roller": _("Rollers")}
ARRANGEMENTS = {"closed": pgettext_lazy("guide", "Closed"), "open": pgettext_lazy("guide", "Open")}

DESIGNATION: Fields = {
    "designation": Text(
        _("Designation"), _("Of the system or the carriage, as on the order."), hint="LLTHS 25 A 2 T1 1000 P5"
    ),
}
OTHER_MAKE: Fields = {
    "guide.name": Text(_("Type name")),
    "guide.source": Text(_("Source and edition"), hint=_("Maker's catalogue, year")),
    "guide.dynamic_rating_n": Number(_("Dynamic rating C, N")),
    "guide.static_rating_n": Number(_("Static rating C0, N")),
    "guide.rating_basis_km": Choice(
        _("C is rated for"), {"": _("Choose…"), 50: "50 km", 100: "100 km"}, _("See the catalogue.")
    ),
    "guide.rolling_element": Choice(_("Rolling elements"), ELEMENTS),
    "guide.body_length_mm": Number(_("Steel body length, mm")),
    "guide.preload_n": Number(_("Preload, N"), hint="0"),
    "guide.interval_km": Number(_("Maker's interval, km")),
    "guide.interval_months": Number(_("Maker's interval, months")),
}
OTHER_MAKE_MORE: Fields = {
    "guide.dynamic_roll_moment_nm": Number(_("Dynamic roll moment, Nm")),
    "guide.dynamic_pitch_moment_nm": Number(_("Dynamic pitch moment, Nm")),
    "guide.dynamic_yaw_moment_nm": Number(_("Dynamic yaw moment, Nm")),
    "guide.static_roll_moment_nm": Number(_("Static roll moment, Nm")),
    "guide.static_pitch_moment_nm": Number(_("Static pitch moment, Nm")),
    "guide.static_yaw_moment_nm": Number(_("Static yaw moment, Nm")),
    "guide.max_speed_m_s": Number(_("Speed limit, m/s")),
    "guide.lubricant": Text(_("Maker's lubricant")),
    "guide.quantity_per_carriage": Number(_("Quantity a carriage")),
    "guide.quantity_unit": Choice(_("Unit of the quantity"), {"cm3": "cm³", "mm3": "mm³", "g": "g"}),
}
CAGE: Fields = {
    "cage.type": Choice(_("Cage type"), {name: name for name in cage_types()}, initial="E-HW15"),
    "cage.length_mm": Number(_("Cage length, mm")),
    "cage.suffix": Text(_("Material and grade"), hint="AL-G2"),
    "cage.dynamic_rating_n": Number(_("C for 100 mm, N"), _("Known for E-HW15 only.")),
    "cage.static_rating_n": Number(_("C0 for 100 mm, N")),
    "cage.pitch_mm": Number(_("Pitch LA, mm")),
    "cage.end_distance_mm": Number(_("End distance L1, mm")),
    "cage.arrangement": Choice(_("Arrangement"), ARRANGEMENTS),
}
CAGE_MORE: Fields = {
    "cage.rolling_element": Choice(_("Cage holds"), {"roller": _("Rollers or needles"), "ball": _("Balls")}),
    "cage.material": Choice(_("Cage material"), {"metal": _("Metal"), "plastic": _("Plastic")}),
    "cage.element_size_mm": Number(_("Roller length or ball Ø, mm")),
    "cage.stiffness_factor": Number(_("Stiffness factor K")),
    "cage.hardness_factor": Number(_("Hardness f_H"), hint="1"),
    "cage.static_hardness_factor": Number(_("Hardness f_H0"), hint="1"),
    "cage.direction_factor": Number(_("Load direction f_α"), hint="1"),
    "cage.static_direction_factor": Number(_("Load direction f_α0"), hint="1"),
    "cage.eccentricity_factor": Number(_("Eccentricity k_F"), hint="1"),
    "cage.static_eccentricity_factor": Number(_("Eccentricity k_0F"), hint="1"),
    "cage.width_mm": Number(_("Cage width B1, mm")),
    "cage.viscosity_mm2_s": Number(_("Base oil viscosity, mm²/s"), _("At running temperature.")),
    "cage.wipers": Number(_("Wipers"), hint="0"),
    "cage.rail_width_mm": Number(_("Rail width B, mm")),
    "cage.damped": Flag(_("Damped cage")),
    "cage.high_speed": Flag(_("High speed"), _("A quarter of the grease. EGIS names no speed.")),
}
MOTION: Fields = {
    "duty.motion.stroke_mm": Number(_("Stroke, mm")),
    "duty.cycles_per_minute": Number(_("Cycles a minute"), _("There and back is one.")),
    "duty.hours_per_week": Number(_("Hours a week"), _("For travel that no meter measures.")),
}
LOAD: Fields = {
    "duty.load_n": Number(
        _("Load on the most loaded carriage or cage, N"), _("If known. It replaces masses and forces.")
    ),
}
LAYOUT: Fields = {
    "layout.orientation": Choice(
        _("Orientation"),
        {
            "horizontal": _("Horizontal"),
            "overhead": _("Overhead"),
            "wall": _("On a wall"),
            "vertical": _("Vertical travel"),
        },
    ),
    "layout.rails": Number(_("Rails"), hint=ASSUMED),
    "layout.rail_spacing_mm": Number(_("Rail spacing, mm"), _("Centre to centre."), hint=ASSUMED),
    "layout.carriages_per_rail": Number(_("Carriages a rail"), hint=ASSUMED),
    "layout.carriage_spacing_mm": Number(_("Carriage spacing, mm"), _("Centre to centre."), hint=ASSUMED),
    "layout.drive_y_mm": Number(_("Drive at y, mm"), hint="0"),
    "layout.drive_z_mm": Number(_("Drive at z, mm"), hint="0"),
}
CONDITIONS: Fields = {
    "duty.motion.speed_m_s": Number(_("Top speed, m/s"), hint=ASSUMED),
    "duty.motion.acceleration_m_s2": Number(_("Acceleration, m/s²"), hint=ASSUMED),
    "duty.load_factor": Number(_("Load factor f_d"), _("1 to 1.5 if smooth, up to 3 with shocks."), hint=ASSUMED),
    "duty.reliability_percent": Choice(_("Reliability"), {share: f"{share} %" for share in (90, 95, 96, 97, 98, 99)}),
    "duty.conditions_factor": Number(_("Conditions factor c2"), _("From SKF's viscosity diagram."), hint="1"),
    "duty.temperature_c": Number(_("Temperature, °C")),
}
LUBRICATION: Fields = {
    "lubrication.regime": Choice(_("LLS regime"), {"standard": _("Standard"), "light": _("Light duty")}),
    "lubrication.nlgi": Choice(_("LLT grease grade"), {grade: f"NLGI {grade}" for grade in ("2", "3", "1", "0", "00")}),
    "lubrication.lubricant": Text(_("Lubricant"), hint=_("The maker's")),
    "lubrication.environment_factor": Number(
        _("Environment factor"), _("Below 1 for dirt, coolant or shock."), hint="1"
    ),
    "lubrication.interval_km": Number(_("Own interval, km")),
    "lubrication.interval_months": Number(_("Own interval, months")),
    "lubrication.reason": Text(_("Reason for an own interval")),
}

_PLACE: dict[str, Words] = {"x_mm": "x, mm", "y_mm": "y, mm", "z_mm": "z, mm", "phase": _("Only in phase")}
ROW_COLUMNS: dict[str, dict[str, Words]] = {
    "masses": {"kg": _("Mass, kg"), **_PLACE},
    "forces": {"fx_n": "Fx, N", "fy_n": "Fy, N", "fz_n": "Fz, N", **_PLACE},
    "phases": {
        "travel_mm": _("Travel, ± mm"),
        "speed_m_s": _("Mean speed, m/s"),
        "acceleration_m_s2": _("Accel., ± m/s²"),
        "load_n": _("Known load, N"),
        "load_factor": _("Own f_d"),
    },
}
FIRST_MASS: Fields = {
    "masses.1.kg": Number(_("Moving mass, kg"), _("Leave empty if unknown.")),
    "masses.1.x_mm": Number(_("Centre x, mm"), _("Along, from the middle of the carriages."), hint="0"),
    "masses.1.y_mm": Number(_("Centre y, mm"), _("Across the rails."), hint="0"),
    "masses.1.z_mm": Number(_("Centre z, mm"), _("Out from the rails."), hint="0"),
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
