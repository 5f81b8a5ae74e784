"""Units of length as headers and cells name them."""

from functools import lru_cache

from lifecycle.imports.fields import squeezed
from lifecycle.telemetry.models import KM_PER_UNIT

NAMES = {
    KM_PER_UNIT["um"]: "um micron microns micrometer micrometre mikrometer 微米",
    KM_PER_UNIT["mm"]: "mm millimeter millimeters millimetre millimetres 毫米",
    1e-5: "cm centimeter centimeters centimetre centimetres zentimeter 厘米",
    KM_PER_UNIT["m"]: "m meter meters metre metres 米",
    KM_PER_UNIT["km"]: "km kilometer kilometers kilometre kilometres 公里 千米",
    KM_PER_UNIT["in"]: "in inch inches zoll 英寸",
    0.3048e-3: "ft foot feet",
    1.609344: "mi mile miles",
}
KM_PER_NAME = {name: km for km, names in NAMES.items() for name in names.split()}


@lru_cache(maxsize=256)
def km_per(unit: str) -> float | None:
    """None where the text is no unit of length."""
    return KM_PER_NAME.get(squeezed(unit)) if unit.strip().isalpha() else None
