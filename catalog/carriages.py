"""Profile rail carriages and their rails."""

from dataclasses import dataclass
from functools import cache

from catalog.files import table

FAMILIES = ("LLS", "LLT")
PRELOAD_SHARES = {"T0": 0.0, "T1": 0.02, "T2": 0.08}


@dataclass(frozen=True)
class Rail:
    series: str
    size: int
    hole_pitch_mm: float
    min_end_distance_mm: float
    max_end_distance_mm: float
    max_length_mm: int


@dataclass(frozen=True)
class Carriage:
    """Ratings are for 100 km, uncoated. The yaw ratings equal the pitch ratings."""

    series: str
    size: int
    carriage_type: str
    dynamic_rating_n: float
    static_rating_n: float
    dynamic_roll_moment_nm: float
    static_roll_moment_nm: float
    dynamic_pitch_moment_nm: float
    static_pitch_moment_nm: float
    length_mm: float
    body_length_mm: float
    width_mm: float
    height_mm: float
    hole_pitch_along_mm: float
    hole_pitch_across_mm: float
    thread: str
    mass_kg: float
    lubricant_quantity: float

    @property
    def family(self) -> str:
        return self.series[:3]

    @property
    def name(self) -> str:
        return f"{self.series}C {self.size} {self.carriage_type}"

    @property
    def is_short(self) -> bool:
        return self.carriage_type in ("SA", "SU")

    @property
    def preloads(self) -> tuple[str, ...]:
        return ("T0", "T1") if self.is_short else ("T0", "T1", "T2")

    @property
    def rail(self) -> Rail:
        return rails(self.series)[self.size]


@cache
def carriages() -> tuple[Carriage, ...]:
    return tuple(Carriage(**row) for family in FAMILIES for row in table(family, "carriages"))


@cache
def carriage_types(series: str, size: int) -> dict[str, Carriage]:
    types = {each.carriage_type: each for each in carriages() if (each.series, each.size) == (series, size)}
    if (series, size) == ("LLTH", 20):
        types["LU"] = types["LR"]  # One carriage, sold under both names.
    return types


@cache
def rails(series: str) -> dict[int, Rail]:
    return {row["size"]: Rail(**row) for row in table(series[:3], "rails") if row["series"] == series}
