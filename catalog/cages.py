"""EGIS flat cages."""

import re
from dataclasses import dataclass
from functools import cache

from catalog.files import data, table


@dataclass(frozen=True)
class CageType:
    """A figure is None where the catalogue's text does not give it. Ratings are for a cage 100 mm long."""

    name: str
    size: int
    first_fill_g_per_100_mm: float | None
    can_be_damped: bool
    dynamic_rating_n: float | None = None
    static_rating_n: float | None = None
    pitch_mm: float | None = None
    end_distance_mm: float | None = None
    element_length_mm: float | None = None
    stiffness_factor: float | None = None

    @property
    def is_angled(self) -> bool:
        """Table 18 pairs the W series with M and V rails, which take angled cages."""
        return re.match(r"E-[A-Z]+W\d", self.name) is not None


@cache
def cage_types() -> dict[str, CageType]:
    rated = data("EGIS")["rated"]
    return {
        row["name"]: CageType(
            **row | {"first_fill_g_per_100_mm": row["first_fill_g_per_100_mm"] or None} | rated.get(row["name"], {})
        )
        for row in table("EGIS", "cages")
    }
