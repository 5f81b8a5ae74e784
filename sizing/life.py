"""Rating life and static safety of each carriage.

P_j = F_res,j·f_d,j / (f_i·f_s,j^(1/p))    P_m = (Σ P_j^p·s_j / Σ s_j)^(1/p)
L = 100 km·c1·c2·(C/P_m)^p                 s0 = C0 / max(f_d,j·F_res0,j)
"""

from dataclasses import dataclass

from catalog.words import say
from sizing import factors, loads
from sizing.motion import Cycle, Step
from sizing.request import Cage, Duty
from sizing.result import CarriageResult, Notes, Pattern, PhaseLoad, PhaseResult, Ratings

BASIS_KM = 100
NO_LOAD_N = 1e-6  # Rounding noise, not a load.


@dataclass(frozen=True)
class Case:
    """A guide, its layout and its duty."""

    ratings: Ratings
    pattern: Pattern
    duty: Duty
    cycle: Cycle
    cage: Cage | None = None

    def given_load_n(self, step: Step) -> float | None:
        return self.duty.load_n if step.phase.load_n is None else step.phase.load_n


def phase_results(case: Case, notes: Notes) -> tuple[PhaseResult, ...]:
    return tuple(
        PhaseResult(
            step.phase.travel_mm,
            step.speed_m_s,
            step.phase.acceleration_m_s2,
            step.stroke_mm,
            factors.f_s(step, case.ratings, notes),
            factors.f_d(step, case.duty, case.ratings, notes),
        )
        for step in case.cycle.steps
    )


def carriage_results(case: Case, phases: tuple[PhaseResult, ...], notes: Notes) -> tuple[CarriageResult, ...]:
    f_i = factors.f_i(case.pattern, case.ratings, notes)
    c1, c2 = factors.c1_and_c2(case.duty, case.ratings, notes)
    by_phase = [_phase_loads(case, step, phase, f_i) for step, phase in zip(case.cycle.steps, phases, strict=True)]
    results = tuple(
        _carriage(case, position_mm, own_loads, phases, c1 * c2)
        for position_mm, own_loads in zip(case.pattern.positions_mm, zip(*by_phase, strict=True), strict=True)
    )
    if case.ratings.family == "LLS" and any(load.static_n != load.resulting_n for row in by_phase for load in row):
        notes.ours(
            "static_moments", say("moments enter the static check as in the LLT catalogue; LLS gives no formula.")
        )
    return results


def _phase_loads(case: Case, step: Step, phase: PhaseResult, f_i: float) -> list[PhaseLoad]:
    ratings, duty = case.ratings, case.duty
    if (given_n := case.given_load_n(step)) is not None:
        shares = [loads.Load(fz_n=-given_n)] * case.pattern.carriage_count
    else:
        masses, forces = duty.masses + step.phase.masses, duty.forces + step.phase.forces
        shares = loads.distribute(loads.applied(masses, forces, phase.acceleration_m_s2, case.pattern), case.pattern)
    k_f, k_0f = (case.cage.eccentricity_factor, case.cage.static_eccentricity_factor) if case.cage else (1, 1)
    gain = phase.load_factor / (f_i * phase.stroke_factor ** (1 / ratings.exponent))

    def on_carriage(share: loads.Load) -> PhaseLoad:
        dynamic_n = loads.combined_n(share, ratings.dynamic_rating_n, ratings.dynamic_moments_nm, "dynamic")
        static_n = loads.combined_n(share, ratings.static_rating_n, ratings.static_moments_nm, "static")
        resulting_n = loads.with_preload_n(k_f * dynamic_n, ratings.preload_n)
        return PhaseLoad(
            *share,
            combined_n=dynamic_n,
            resulting_n=resulting_n,
            static_n=loads.with_preload_n(k_0f * static_n, ratings.preload_n),
            equivalent_n=resulting_n * gain if step.distance_mm else None,
        )

    return [on_carriage(share) for share in shares]


def _carriage(
    case: Case,
    position_mm: tuple[float, float],
    own: tuple[PhaseLoad, ...],
    phases: tuple[PhaseResult, ...],
    life_factor: float,
) -> CarriageResult:
    ratings = case.ratings
    equivalent_n = _travel_mean([load.equivalent_n or 0 for load in own], case.cycle, ratings.exponent)
    peak_n = max(phase.load_factor * load.static_n for phase, load in zip(phases, own, strict=True))
    life_km = None
    if equivalent_n > NO_LOAD_N:
        life_km = BASIS_KM * life_factor * (ratings.dynamic_rating_n / equivalent_n) ** ratings.exponent
    return CarriageResult(
        *position_mm,
        phases=own,
        mean_load_n=_travel_mean([load.resulting_n for load in own], case.cycle, 3),
        equivalent_load_n=equivalent_n,
        life_km=life_km,
        static_safety=ratings.static_rating_n / peak_n if peak_n > NO_LOAD_N else None,
    )


def _travel_mean(loads_n: list[float], cycle: Cycle, exponent: float) -> float:
    weighted = sum(load_n**exponent * step.distance_mm for load_n, step in zip(loads_n, cycle.steps, strict=True))
    return float((weighted / cycle.travel_mm) ** (1 / exponent))
