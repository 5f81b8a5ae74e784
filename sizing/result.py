"""What a calculation gives back."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from catalog.words import say
from sizing.request import Duty

Severity = Literal["info", "warning", "error"]


@dataclass(frozen=True)
class Finding:
    """`error` is a catalogue limit passed. `ours` marks a rule that no catalogue gives."""

    code: str
    severity: Severity
    message: str
    value: float | None = None
    limit: float | None = None
    ours: bool = False


@dataclass(frozen=True)
class Factor:
    symbol: str
    value: float
    reason: str
    ours: bool = False


@dataclass(frozen=True)
class PhaseResult:
    travel_mm: float
    speed_m_s: float
    acceleration_m_s2: float
    stroke_mm: float
    stroke_factor: float
    load_factor: float


@dataclass(frozen=True)
class PhaseLoad:
    fy_n: float
    fz_n: float
    mx_nm: float
    my_nm: float
    mz_nm: float
    combined_n: float
    resulting_n: float
    static_n: float
    equivalent_n: float | None  # None in a phase without travel.


@dataclass(frozen=True)
class CarriageResult:
    x_mm: float
    y_mm: float
    phases: tuple[PhaseLoad, ...]
    mean_load_n: float
    equivalent_load_n: float
    life_km: float | None
    static_safety: float | None


@dataclass(frozen=True)
class LubricationResult:
    interval_km: float | None
    interval_months: float | None
    lubricant: str
    quantity_per_carriage: float | None
    quantity_per_port: float | None
    quantity_unit: str
    ports: int
    first_fill_per_carriage: float | None = None
    first_fill_required: bool = False
    environment_factor: float = 1.0
    basis: str = ""


@dataclass(frozen=True)
class Ratings:
    """The figures that the calculation used, on the 100 km basis and after any derating."""

    name: str
    family: str
    source: str
    dynamic_rating_n: float
    static_rating_n: float
    exponent: float = 3.0
    preload_n: float = 0.0
    dynamic_moments_nm: tuple[float | None, ...] = (None, None, None)  # Roll, pitch and yaw.
    static_moments_nm: tuple[float | None, ...] = (None, None, None)
    body_length_mm: float | None = None
    length_mm: float | None = None
    width_mm: float | None = None
    max_speed_m_s: float | None = None
    max_acceleration_m_s2: float | None = None
    min_temperature_c: float | None = None
    max_temperature_c: float | None = None
    min_load_n: float | None = None


@dataclass(frozen=True)
class Pattern:
    """The layout with nothing left open."""

    rails: int
    carriages_per_rail: int
    rail_spacing_mm: float
    carriage_spacing_mm: float
    orientation: str
    drive_y_mm: float
    drive_z_mm: float

    @property
    def carriage_count(self) -> int:
        return self.rails * self.carriages_per_rail

    @property
    def positions_mm(self) -> list[tuple[float, float]]:
        def spread(count: int, spacing_mm: float) -> list[float]:
            return [(index - (count - 1) / 2) * spacing_mm for index in range(count)]

        return [
            (x_mm, y_mm)
            for y_mm in spread(self.rails, self.rail_spacing_mm)
            for x_mm in spread(self.carriages_per_rail, self.carriage_spacing_mm)
        ]


@dataclass(frozen=True)
class CageResult:
    """Stiffness and friction are None where a figure that they need was not given."""

    elements_per_row: int
    effective_length_mm: float
    effective_dynamic_rating_n: float
    effective_static_rating_n: float
    preload_min_n: float
    preload_max_n: float
    preload_check_force_n: float
    preload_advice: str
    min_length_mm: float | None
    deflection_um: float | None
    stiffness_n_um: float | None
    rolling_friction_n: float | None
    lubricant_friction_n: float | None
    wiper_friction_n: float | None
    friction_n: float | None


@dataclass(frozen=True)
class Result:
    life_state: Literal["rated", "unlimited", "unknown"]
    life_km: float | None
    life_h: float | None
    life_90_km: float | None
    reliability_percent: int
    static_safety: float | None
    equivalent_load_n: float | None
    cycle_travel_mm: float | None
    span_mm: float | None  # Between the two farthest positions of the cycle.
    km_per_hour: float | None
    km_per_week: float | None
    guide: Ratings
    layout: Pattern
    duty: Duty
    phases: tuple[PhaseResult, ...]
    carriages: tuple[CarriageResult, ...]
    factors: tuple[Factor, ...]
    findings: tuple[Finding, ...]
    assumptions: dict[str, float]  # The value taken for each field that was left out.
    lubrication: LubricationResult
    cage: CageResult | None = None

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass
class Notes:
    """Collects what each step of the calculation has to say."""

    factors: list[Factor] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    assumptions: dict[str, float] = field(default_factory=dict)

    def factor(self, symbol: str, value: float, reason: str, *, ours: bool = False) -> float:
        if (entry := Factor(symbol, value, reason, ours)) not in self.factors:
            self.factors.append(entry)
        return value

    def find(self, code: str, severity: Severity, message: str) -> None:
        self.findings.append(Finding(code, severity, message))

    def ours(self, code: str, message: str, severity: Severity = "info") -> None:
        if all(finding.code != code for finding in self.findings):
            self.findings.append(
                Finding(code, severity, say("Our rule, not the maker's: {message}", message=message), ours=True)
            )

    def assume(self, path: str, value: float, words: str) -> float:
        self.assumptions[path] = value
        self.findings.append(Finding("assumed", "info", say("Assumed: {words}.", words=words), value, ours=True))
        return value
