"""Times the calculation, the selection and a refusal: `.venv/bin/python benchmarks/calculation.py`."""

import statistics
import timeit
from collections.abc import Callable
from contextlib import suppress

from sizing import InvalidInput, calculate, select

LAYOUT = {"rails": 2, "carriages_per_rail": 2, "rail_spacing_mm": 300, "carriage_spacing_mm": 200}
MASSES = [{"kg": 40, "y_mm": 40, "z_mm": 90}]
USUAL = {"masses": MASSES, "motion": {"stroke_mm": 500, "speed_m_s": 0.8, "acceleration_m_s2": 10}}
THERE_AND_BACK = [{"travel_mm": travel_mm, "speed_m_s": 1, "masses": MASSES * 20} for travel_mm in (100, -100)]
LARGEST = {"layout": LAYOUT | {"carriages_per_rail": 3}, "duty": {"masses": MASSES * 20, "phases": THERE_AND_BACK * 50}}


def refuse() -> None:
    with suppress(InvalidInput):
        calculate({"designation": "LLTHC 25 A T1 P5", "duty": {"phases": THERE_AND_BACK * 5000}})


WORK: dict[str, Callable[[], object]] = {
    "One calculation": lambda: calculate({"designation": "LLTHC 25 A T1 P5", "layout": LAYOUT, "duty": USUAL}),
    "Selection, 4 carriages × 6 phases": lambda: select({"layout": LAYOUT, "duty": USUAL, "life_km": 1000}),
    "Selection at its limit, 6 × 100": lambda: select(LARGEST | {"life_km": 1000}),
    "Refusing 10,000 phases": refuse,
}

if __name__ == "__main__":
    for name, work in WORK.items():
        print(f"{name}: {1000 * statistics.median(timeit.repeat(work, number=1, repeat=9)):.2f} ms")
