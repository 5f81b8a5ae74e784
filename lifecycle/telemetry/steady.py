"""The common case of the counter rules, in bulk: new readings that come in order and rise plausibly.

It gives what counting.py would, several times faster. Anything else is left to that.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import chain, repeat
from operator import sub
from typing import Any, NamedTuple

from lifecycle.telemetry.counting import Rules
from lifecycle.telemetry.ledger import Account, days_between, share_before
from lifecycle.telemetry.models import Meter
from lifecycle.telemetry.verdicts import Cursor, Review, Row, State

UNREVIEWED, BASELINE, COUNTED = int(Review.NONE), int(State.BASELINE), int(State.COUNTED)


class Series(NamedTuple):
    """`times` and `values` start with the meter's cursor, where it has one."""

    meter: Meter
    times: list[datetime]
    values: list[float]
    steps: list[float]

    def readings(self) -> Iterator[tuple[object, ...]]:
        """In the order of the ledger's COLUMNS."""
        meter, times, values, steps = self
        first = [(meter.pk, times[0], times[0], values[0], 0, False, UNREVIEWED, BASELINE, 0.0, None)]
        alike = repeat(0), repeat(False), repeat(UNREVIEWED), repeat(COUNTED)
        later = zip(repeat(meter.pk), times[1:], times[1:], values[1:], *alike, steps, times)
        return later if meter.cursor_at else chain(first, later)

    def book(self, account: Account) -> None:
        meter, times, values, steps = self
        before = 0.0
        for _start, end, day in days_between(times[0], times[-1], account.zone):
            index = min(bisect_right(times, end), len(times) - 1)
            share = share_before(times[index - 1], times[index], end)
            reached = values[index - 1] - values[0] + (values[index] - values[index - 1]) * share if index else 0.0
            if reached != before:
                account.days[day] += reached - before
            before = reached
        moved_at = next((times[index + 1] for index in reversed(range(len(steps))) if steps[index]), None)
        meter.total += values[-1] - values[0]
        meter.cursor = Cursor(times[-1], values[-1], moved_at or meter.changed_at or times[0])
        meter.first_at, meter.latest_at = meter.first_at or times[0], times[-1]


def steady_series(meter: Meter, rules: Rules, rows: Sequence[Row]) -> Series | None:
    """None unless all of the rows are such."""
    if not (rows and meter.is_counter and meter.cursor_at == meter.latest_at) or any(row.reset for row in rows):
        return None
    stamps, counts, cursor = [row.at for row in rows], [row.value for row in rows], meter.cursor
    times = [cursor.at, *stamps] if cursor else stamps
    values: list[Any] = [cursor.value, *counts] if cursor else counts
    steps, safe = list(map(sub, values[1:], values)), rules.surely_within_reach
    gaps = map(timedelta.total_seconds, map(sub, times[1:], times))
    plausible = all(0 <= step < gap_s * safe for step, gap_s in zip(steps, gaps, strict=True))
    return Series(meter, times, values, steps) if plausible else None
