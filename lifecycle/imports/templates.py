"""Empty files to fill in. They have no example rows, which would be loaded by mistake."""

from lifecycle.common.sheets import Sheet

COLUMNS = {
    "axes": "tag site machine area designation installed_at last_lubricated_at initial_km stroke_mm speed_m_s "
    "acceleration_m_s2 cycles_per_minute hours_per_week mass_kg mass_z_mm rails carriages_per_rail rail_spacing_mm "
    "carriage_spacing_mm orientation meter_kind meter_unit source_key",
    "readings": "axis at value",
    "services": "axis at kind lubricant quantity quantity_unit done_by notes",
}


def template(what: str) -> Sheet:
    return Sheet(what, COLUMNS[what].split(), [])
