"""Turns one item's observations into readings that can be counted in any order. Pure.

Between batches a meter knows only time, so the stamps that are handed over rise strictly, in the source's order.
"""

from datetime import datetime, timedelta
from itertools import accumulate

import msgspec

from lifecycle.common.times import TICK
from lifecycle.telemetry.ingest import EARLIEST

Reading = tuple[datetime, float | None]
STEP = 2 * TICK  # Leaves room for a gap.
AHEAD_LIMIT = timedelta(minutes=1)
JITTER = timedelta(seconds=1)


class Track(msgspec.Struct):
    is_position: bool
    at: datetime | None = None  # The last stamp handed over.
    value: float | None = None  # None while the value is not known.
    shift: timedelta = timedelta(0)  # What makes up for the source's clock.

    def lose(self) -> None:
        """The gap waits for the next position: in a batch of its own it would have no certain place."""
        self.value = None

    def observe(self, stamp: datetime, value: float, now: datetime) -> list[Reading]:
        """The source's stamp, unless its clock is wrong or has jumped back. Then its intervals are kept."""
        at = stamp + self.shift
        if at > now + AHEAD_LIMIT or at < EARLIEST:
            at = now
        readings = self.put(at, value)
        if abs(readings[-1][0] - stamp - self.shift) > JITTER:
            self.shift = readings[-1][0] - stamp
        return readings

    def put(self, at: datetime, value: float) -> list[Reading]:
        gap = self.is_position and self.value is None and self.at is not None
        self.at, self.value = max(at, self.at + STEP) if self.at else at, value
        return [(self.at - TICK, None), (self.at, value)] if gap else [(self.at, value)]


def spread(steps: list[float], since: datetime, until: datetime) -> list[datetime]:
    """A time for each step, the last at `until`. Half of the span is shared evenly, and half by the steps' sizes."""
    mean = (sum(steps) / len(steps) if steps else 0) or 1.0
    ends = list(accumulate(step + mean for step in steps))
    return [since + (until - since) * (end / ends[-1]) for end in ends]
