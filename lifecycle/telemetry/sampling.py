"""How a position meter samples, kept as its readings come in. The thresholds are our own."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import timedelta

from lifecycle.telemetry.models import Meter
from lifecycle.telemetry.verdicts import Entry, Review

SPARSE_S = 5.0  # Polling every 10 s keeps only 52 to 73 % of the travel in the recordings that we test with.
MEMORY = 0.995  # The last few hundred moves count, so that the warning ends soon after the cure.
MIN_MOVES = 10
EXTREMES_KEPT = timedelta(days=28)


@dataclass
class Sampling:
    """Amounts are in the meter's own unit, and times in epoch seconds."""

    moves: int = 0
    travel: float = 0.0
    sparse_travel: float = 0.0
    low: float = 0.0
    low_at: float = 0.0
    high: float = 0.0
    high_at: float = 0.0

    @property
    def is_sparse(self) -> bool:
        """By travel, not by count: a source that sends only changes is rightly silent while the axis stands."""
        return self.moves >= MIN_MOVES and self.sparse_travel > self.travel / 2

    def add(self, entry: Entry) -> None:
        if entry.value is None or entry.verdict is None:
            return
        at, (_state, step, since_at) = entry.order_at.timestamp(), entry.verdict
        stale = at - EXTREMES_KEPT.total_seconds()
        if entry.value <= self.low or self.low_at < stale:
            self.low, self.low_at = entry.value, at
        if entry.value >= self.high or self.high_at < stale:
            self.high, self.high_at = entry.value, at
        if step and since_at:
            self.moves += 1
            self.travel = self.travel * MEMORY + step
            self.sparse_travel = self.sparse_travel * MEMORY + step * (at - since_at.timestamp() >= SPARSE_S)


def observe(meter: Meter, entries: Iterable[Entry]) -> None:
    sampling = Sampling(**meter.sampling)
    for entry in entries:
        sampling.add(entry)
    meter.sampling = asdict(sampling)


def find_extremes(meter: Meter) -> None:
    """After a person's word on readings, which may have voided an extreme."""
    if meter.sampling and meter.latest_at:
        recent = meter.readings.filter(order_at__gte=meter.latest_at - EXTREMES_KEPT, value__isnull=False)
        for name, order in (("low", "value"), ("high", "-value")):
            found = recent.exclude(review=Review.VOID).order_by(order).first()
            value, at = (found.value, found.order_at.timestamp()) if found else (0.0, 0.0)
            meter.sampling |= {name: value, f"{name}_at": at}
