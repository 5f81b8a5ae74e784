"""An axis as flat columns."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from lifecycle.imports.fields import AXIS_HEADERS, DESIGNATION, LUBRICANT_HEADERS, SITE, YES_NO, Field, Words

ORIENTATIONS: Words = {
    "horizontal": "waagerecht,liegend", "vertical": "senkrecht,vertikal", "wall": "wand", "overhead": "über kopf"
}  # fmt: skip
METER_KINDS: Words = {
    "odometer": "wegzähler,kilometerzähler", "cycles": "zyklen,doppelhübe", "strokes": "hübe",
    "hours": "stunden,betriebsstunden", "distance": "strecke,weg", "position": "",
}  # fmt: skip
UNITS: Words = {"um": "", "mm": "", "m": "", "km": "", "in": "inch,zoll"}


def _number(path: str, label: StrOrPromise, also: str = "", unit: str = "", name: str = "") -> Field:
    return Field(name or path.rpartition(".")[2], label, "number", also, path, unit)


AXES = (
    Field("tag", _("Axis tag"), also=AXIS_HEADERS),
    SITE,
    Field("machine", _("Machine"), also="machine name,maschine,anlage,机器,设备"),
    Field("area", _("Area"), also="bereich,halle,区域"),
    DESIGNATION,
    Field("installed_at", _("Installed on"), "time", "installed,installed on,installation date,einbaudatum,"
          "eingebaut,eingebaut am,installiert,installiert am,installationsdatum,inbetriebnahme,安装日期"),
    Field("description", _("Description"), also="beschreibung,描述"),
    Field("guide_type", _("Guide type from the library"), also="führungstyp"),
    _number("initial_km", _("Travel before the first reading, km"), "bisherige laufleistung,laufleistung", "km"),
    Field("last_lubricated_at", _("Last regreased on"), "time", "last regreased,letzte schmierung,zuletzt geschmiert"),
    _number("duty.motion.stroke_mm", _("Stroke, mm"), "stroke,hub,行程", "mm"),
    _number("duty.motion.speed_m_s", _("Speed, m/s"), "speed,geschwindigkeit,速度", "m/s"),
    _number("duty.motion.acceleration_m_s2", _("Acceleration, m/s²"), "acceleration,beschleunigung,加速度", "m/s2"),
    _number("duty.cycles_per_minute", _("Cycles a minute"), "cycles a minute,zyklen pro minute,zyklen/min"),
    _number("duty.hours_per_week", _("Hours a week"), "hours a week,stunden pro woche,wochenstunden"),
    _number("duty.masses[0].kg", _("Moving mass, kg"), "mass,moving mass,masse,bewegte masse,质量", "kg", "mass_kg"),
    _number("duty.masses[0].x_mm", _("Centre of mass x, mm"), "schwerpunkt x", "mm", "mass_x_mm"),
    _number("duty.masses[0].y_mm", _("Centre of mass y, mm"), "schwerpunkt y", "mm", "mass_y_mm"),
    _number("duty.masses[0].z_mm", _("Centre of mass z, mm"), "schwerpunkt z", "mm", "mass_z_mm"),
    _number("duty.load_n", _("Load on a carriage, N"), "load,last,belastung,载荷", "N"),
    _number("duty.load_factor", _("Load factor"), "lastfaktor"),
    _number("duty.reliability_percent", _("Reliability in per cent"), "reliability,zuverlässigkeit"),
    _number("duty.conditions_factor", _("Conditions factor"), "betriebsfaktor"),
    _number("duty.temperature_c", _("Temperature, °C"), "temperature,temperatur,温度", "C"),
    _number("layout.rails", _("Rails"), "schienen"),
    _number("layout.carriages_per_rail", _("Carriages a rail"), "wagen pro schiene,wagen je schiene"),
    _number("layout.rail_spacing_mm", _("Rail spacing, mm"), "rail spacing,schienenabstand", "mm"),
    _number("layout.carriage_spacing_mm", _("Carriage spacing, mm"), "carriage spacing,wagenabstand", "mm"),
    Field("orientation", _("Orientation"), also="einbaulage", path="layout.orientation", words=ORIENTATIONS),
    _number("layout.drive_y_mm", _("Drive at y, mm"), "antrieb y", "mm"),
    _number("layout.drive_z_mm", _("Drive at z, mm"), "antrieb z", "mm"),
    Field("own_lubricant", _("Lubricant"), also=LUBRICANT_HEADERS, path="lubrication.lubricant"),
    Field("nlgi", _("NLGI grade"), also="nlgi klasse", path="lubrication.nlgi"),
    _number("lubrication.environment_factor", _("Environment factor"), "umgebungsfaktor"),
    _number("lubrication.interval_km", _("Own interval, km"), "eigenes intervall", "km", "own_interval_km"),
    _number("lubrication.interval_months", _("Own interval, months"), "", "", "own_interval_months"),
    Field("own_interval_reason", _("Reason for the own interval"), path="lubrication.reason"),
    Field("central_lubrication", _("Central lubrication"), also="zentralschmierung", words=YES_NO),
    _number("inspection_interval_months", _("Inspection interval, months"), "inspektionsintervall", "monate"),
    Field("meter_kind", _("Kind of meter"), also="meter,zähler,zählerart", path="meter.kind", words=METER_KINDS),
    Field("meter_unit", _("Unit of the meter"), also="unit,einheit,zählereinheit", path="meter.unit", words=UNITS),
    Field("source_key", _("Source key"), also="datenpunkt", path="meter.source_key"),
    _number("meter.scale", _("Scale"), "scale,skalierung", name="meter_scale"),
    _number("meter.rollover", _("Wraps at"), "rollover,überlauf", name="meter_rollover"),
    Field("meter_restarts", _("Restarts from zero"), also="restarts", path="meter.restarts", words=YES_NO),
    _number("meter.stale_after_hours", _("Silent after, hours")),
    Field("details", _("Further details, as exported"), "json"),
)  # fmt: skip
