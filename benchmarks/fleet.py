"""A simulated fleet. Import this after Django is set up."""

import random
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

import msgspec

from lifecycle.accounts.actors import OPERATOR
from lifecycle.fleet.models import Site
from lifecycle.workflows.registering import AxisInput, draft_axis, register_drafts
from sizing.errors import parse

BATCH_ROWS = 5000
NOW = datetime.now(UTC).replace(microsecond=0)
DESIGNATIONS = ("LLTHC 25 A T0 P5", "LLTHC 20 A T1 P5", "LLTHC 35 LA T2 P3", "LLSHS15TA2T1-700P5")
Reading = tuple[int, datetime, float]


def tag(number: int) -> str:
    return f"A{number:06}"


def register(site: Site, numbers: range, age_days: tuple[int, int] = (45, 60)) -> None:
    """Each axis has loads of its own, so that no two share a calculation. Without readings, the older ones are due."""
    for start in range(0, len(numbers), 2000):
        drafts = []
        for number in numbers[start : start + 2000]:
            chance = random.Random(number)
            duty = {"motion": {"stroke_mm": 300, "speed_m_s": 0.8, "acceleration_m_s2": 5}, "cycles_per_minute": 20}
            axis = {
                "tag": tag(number),
                "machine": f"Machine {number // 5}",
                "designation": DESIGNATIONS[number % len(DESIGNATIONS)],
                "installed_at": NOW - timedelta(days=chance.uniform(*age_days)),
                "duty": duty | {"load_n": round(chance.uniform(400, 900), 2), "hours_per_week": 120},
                "meter": {"kind": "odometer"},
            }
            drafts.append(draft_axis(OPERATOR, site, parse(AxisInput, axis)))
        register_drafts(OPERATOR, drafts)


def readings(numbers: range, count: int, every: timedelta = timedelta(hours=1)) -> Iterator[Reading]:
    """In order of time, so that each batch touches as many axes as it can. About one axis in ten falls due."""
    km_an_hour = {number: random.Random(-number).uniform(0.05, 1.4) for number in numbers}
    for index in range(count):
        at, hours = NOW - (count - index) * every, index * every.total_seconds() / 3600
        for number, speed in km_an_hour.items():
            yield number, at, round(speed * hours, 6)


def bodies(rows: Iterator[Reading]) -> Iterator[bytes]:
    batch = []
    for number, at, value in rows:
        batch.append({"axis": tag(number), "at": at, "value": value})
        if len(batch) == BATCH_ROWS:
            yield msgspec.json.encode(batch)
            batch = []
    if batch:
        yield msgspec.json.encode(batch)
