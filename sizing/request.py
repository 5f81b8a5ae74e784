"""A sizing request. The bounds refuse what no machine has, and keep the arithmetic finite."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, ConfigDict, Field
from pydantic.dataclasses import dataclass

from catalog.words import say

MAX_PHASES = 100
MAX_LOADS = 20
GUIDE_KINDS = ("designation", "guide", "cage")  # A request has exactly one of these.
STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, str_strip_whitespace=True)


def at_most(limit: int) -> BeforeValidator:
    """Counts before the items are read, so that a huge list is refused at once."""

    def check(items: object) -> object:
        if isinstance(items, list | tuple) and len(items) > limit:
            raise ValueError(say("Must have at most {limit} entries, not {count:,}.", limit=limit, count=len(items)))
        return items

    return BeforeValidator(check)


Text = Annotated[str, Field(max_length=200, pattern=r"^[^\x00-\x1f]*$")]
CoordinateMm = Annotated[float, Field(strict=True, ge=-1e5, le=1e5)]
LengthMm = Annotated[float, Field(strict=True, ge=0.001, le=1e5)]
ForceN = Annotated[float, Field(strict=True, ge=-1e8, le=1e8)]
LoadN = Annotated[float, Field(strict=True, ge=0, le=1e8)]
RatingN = Annotated[float, Field(strict=True, ge=1, le=1e8)]
MomentNm = Annotated[float, Field(strict=True, ge=0.001, le=1e8)]
Share = Annotated[float, Field(strict=True, ge=0.001, le=1)]
LoadFactor = Annotated[float, Field(strict=True, ge=1, le=10)]
IntervalKm = Annotated[float, Field(strict=True, ge=0.001, le=1e7)]
IntervalMonths = Annotated[float, Field(strict=True, ge=0.01, le=600)]
Positive = Annotated[float, Field(strict=True, ge=1e-6, le=1e5)]
RollingElement = Literal["ball", "roller"]
Orientation = Literal["horizontal", "overhead", "wall", "vertical"]
QuantityUnit = Literal["mm3", "cm3", "g"]


@dataclass(frozen=True, config=STRICT)
class Mass:
    kg: Annotated[float, Field(strict=True, ge=0, le=1e7)]
    x_mm: CoordinateMm = 0.0
    y_mm: CoordinateMm = 0.0
    z_mm: CoordinateMm = 0.0


@dataclass(frozen=True, config=STRICT)
class Force:
    fx_n: ForceN = 0.0
    fy_n: ForceN = 0.0
    fz_n: ForceN = 0.0
    x_mm: CoordinateMm = 0.0
    y_mm: CoordinateMm = 0.0
    z_mm: CoordinateMm = 0.0


Masses = Annotated[tuple[Mass, ...], at_most(MAX_LOADS)]
Forces = Annotated[tuple[Force, ...], at_most(MAX_LOADS)]


@dataclass(frozen=True, config=STRICT)
class Phase:
    travel_mm: CoordinateMm
    speed_m_s: Annotated[float, Field(strict=True, ge=0, le=1e5)] | None = None
    acceleration_m_s2: Annotated[float, Field(strict=True, ge=-1e5, le=1e5)] = 0.0
    masses: Masses = ()
    forces: Forces = ()
    load_n: LoadN | None = None
    load_factor: LoadFactor | None = None


@dataclass(frozen=True, config=STRICT)
class Motion:
    """There and back, with equal ramps."""

    stroke_mm: LengthMm
    speed_m_s: Positive | None = None
    acceleration_m_s2: Positive | None = None


@dataclass(frozen=True, config=STRICT)
class Duty:
    motion: Motion | None = None
    phases: Annotated[tuple[Phase, ...], at_most(MAX_PHASES)] = ()
    masses: Masses = ()
    forces: Forces = ()
    load_n: LoadN | None = None
    cycles_per_minute: Positive | None = None
    hours_per_week: Annotated[float, Field(strict=True, ge=0, le=168)] | None = None
    load_factor: LoadFactor | None = None
    reliability_percent: Literal[90, 95, 96, 97, 98, 99] = 90
    conditions_factor: Annotated[float, Field(strict=True, ge=0.001, le=10)] = 1.0
    temperature_c: Annotated[float, Field(strict=True, ge=-273, le=1000)] | None = None

    @property
    def has_loads(self) -> bool:
        parts: tuple[Duty | Phase, ...] = (self, *self.phases)
        return any(part.masses or part.forces or part.load_n is not None for part in parts)

    @property
    def all_masses(self) -> tuple[Mass, ...]:
        return self.masses + tuple(mass for phase in self.phases for mass in phase.masses)

    @property
    def all_forces(self) -> tuple[Force, ...]:
        return self.forces + tuple(force for phase in self.phases for force in phase.forces)


@dataclass(frozen=True, config=STRICT)
class Layout:
    rails: Annotated[int, Field(strict=True, ge=1, le=8)] | None = None
    carriages_per_rail: Annotated[int, Field(strict=True, ge=1, le=20)] | None = None
    rail_spacing_mm: LengthMm | None = None
    carriage_spacing_mm: LengthMm | None = None
    orientation: Orientation = "horizontal"
    drive_y_mm: CoordinateMm = 0.0
    drive_z_mm: CoordinateMm = 0.0


@dataclass(frozen=True, config=STRICT)
class OtherGuide:
    """A carriage of another make, with the figures of its own catalogue."""

    dynamic_rating_n: RatingN
    static_rating_n: RatingN
    rating_basis_km: Literal[50, 100]
    body_length_mm: LengthMm
    name: Text = ""
    source: Text = ""
    rolling_element: RollingElement = "ball"
    preload_n: LoadN = 0.0
    dynamic_roll_moment_nm: MomentNm | None = None
    dynamic_pitch_moment_nm: MomentNm | None = None
    dynamic_yaw_moment_nm: MomentNm | None = None
    static_roll_moment_nm: MomentNm | None = None
    static_pitch_moment_nm: MomentNm | None = None
    static_yaw_moment_nm: MomentNm | None = None
    max_speed_m_s: Positive | None = None
    interval_km: IntervalKm | None = None
    interval_months: IntervalMonths | None = None
    lubricant: Text = ""
    quantity_per_carriage: Positive | None = None
    quantity_unit: QuantityUnit = "cm3"


@dataclass(frozen=True, config=STRICT)
class Cage:
    """An EGIS flat cage. Ratings are for 100 mm of cage, as in the maker's tables."""

    type: Text
    length_mm: Annotated[float, Field(strict=True, ge=1, le=10_000)]
    dynamic_rating_n: RatingN | None = None
    static_rating_n: RatingN | None = None
    pitch_mm: Annotated[float, Field(strict=True, ge=0.1, le=50)] | None = None
    end_distance_mm: LengthMm | None = None
    rolling_element: RollingElement = "roller"
    element_size_mm: LengthMm | None = None  # A roller's length, or a ball's diameter.
    stiffness_factor: Positive | None = None
    hardness_factor: Share = 1.0
    static_hardness_factor: Share = 1.0
    direction_factor: Share = 1.0
    static_direction_factor: Share = 1.0
    eccentricity_factor: LoadFactor = 1.0
    static_eccentricity_factor: LoadFactor = 1.0
    suffix: Annotated[str, Field(max_length=20)] = ""  # The rest of its designation, such as AL-G2.
    arrangement: Literal["closed", "open"] = "closed"
    material: Literal["metal", "plastic"] = "metal"
    damped: Annotated[bool, Field(strict=True)] = False
    high_speed: Annotated[bool, Field(strict=True)] = False
    width_mm: LengthMm | None = None
    viscosity_mm2_s: Positive | None = None
    wipers: Annotated[int, Field(strict=True, ge=0, le=8)] = 0
    rail_width_mm: LengthMm | None = None


@dataclass(frozen=True, config=STRICT)
class Lubrication:
    regime: Literal["standard", "light"] = "standard"
    nlgi: Annotated[
        Literal["00", "0", "1", "2", "3"], BeforeValidator(lambda grade: str(grade) if type(grade) is int else grade)
    ] = "2"
    lubricant: Text = ""
    environment_factor: Share = 1.0
    interval_km: IntervalKm | None = None
    interval_months: IntervalMonths | None = None
    reason: Text = ""


@dataclass(frozen=True, config=STRICT)
class Request:
    """Exactly one of `designation`, `guide` and `cage` says what is fitted."""

    designation: Annotated[str, Field(max_length=200)] | None = None
    guide: OtherGuide | None = None
    cage: Cage | None = None
    layout: Layout | None = None
    duty: Duty | None = None
    lubrication: Lubrication | None = None
