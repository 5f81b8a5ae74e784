"""A decoded designation."""

from dataclasses import dataclass, fields
from typing import Any

from catalog.cages import CageType
from catalog.carriages import PRELOAD_SHARES, Carriage
from catalog.files import data, source
from catalog.words import mark

KINDS = {
    "system": mark("system"), "carriage": mark("carriage"), "rail": mark("rail"), "bellows": mark("bellows"),
    "accessory": mark("accessory"), "cage": mark("cage"), "set": mark("set"),
}  # fmt: skip


class DesignationError(ValueError):
    """The message names the wrong part and what would be right."""


@dataclass(frozen=True)
class Designation:
    canonical: str
    family: str
    kind: str  # One of KINDS.
    size: int
    series: str = ""
    carriage_type: str = ""
    preload: str = ""
    precision: str = ""
    carriages_per_rail: int | None = None
    rails: int | None = None
    rail_length_mm: int | None = None
    rail_type: str = ""
    end_distance_mm: float | None = None
    joined: bool = False
    coating: str = ""
    seal: str = ""
    extra_seal: str = ""
    extra_seal_placing: str = ""  # C: two a carriage. S: two a system.
    for_bellows: bool = False
    cage_length_mm: float | None = None
    notes: tuple[str, ...] = ()
    carriage: Carriage | None = None
    cage: CageType | None = None

    @property
    def is_nickel_plated(self) -> bool:
        return self.coating in ("HN", "HDN")

    def rating(self, name: str) -> float:
        """One of the carriage's dynamic or static ratings, derated for nickel plating."""
        value: float = getattr(self.carriage, name)
        if self.is_nickel_plated:
            return round(value * data("LLT")["nickel"][name.split("_")[0] + "_factor"], 6)
        return value

    @property
    def dynamic_rating_n(self) -> float | None:
        return self.rating("dynamic_rating_n") if self.carriage else None

    @property
    def preload_n(self) -> float:
        return PRELOAD_SHARES[self.preload] * self.carriage.dynamic_rating_n if self.carriage else 0.0

    def as_dict(self) -> dict[str, Any]:
        """Every part that the designation has, with the catalogue's figures for it."""
        facts = {field.name: getattr(self, field.name) for field in fields(self)}
        del facts["carriage"], facts["cage"]
        if self.carriage:
            facts |= {name: self.rating(name) for name in vars(self.carriage) if name.startswith(("dynamic", "static"))}
            facts |= {name: getattr(self.carriage, name) for name in ("length_mm", "body_length_mm", "width_mm")}
            facts |= {"height_mm": self.carriage.height_mm, "preload_n": self.preload_n}
        if self.cage:
            facts |= {"cage_type": self.cage.name, "first_fill_g_per_100_mm": self.cage.first_fill_g_per_100_mm}
            facts |= {
                "dynamic_rating_per_100_mm_n": self.cage.dynamic_rating_n,
                "static_rating_per_100_mm_n": self.cage.static_rating_n,
            }
        facts["source"] = source(self.family)
        return {name: value for name, value in facts.items() if value is not False and value not in (None, "", ())}
