"""The common case of the counter rules, in bulk: new readings that come in order and rise plausibly.

It gives what counting.py would, several times faster. Anything else is left to that.
"""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import datetime
from itertools import repeat
from operator import sub
from typing import Any

from lifecycle.telemetry.counting import Rules
from lifecycle.telemetry.ledger import Account, Ledger, days_between, share_before
from lifecycle.telemetry.models import Meter
from lifecycle.telemetry.verdicts import Cursor, Review, Row, State

UNREVIEWED, BASELINE, COUNTED = int(Review.NONE), int(State.BASELINE), int(State.COUNTED)


def append_steady(ledger: Ledger, meter: Meter, rules: Rules, rows: Sequence[Row]) -> bool:
    """Returns False, having done nothing, unless all of the rows are such."""
    if not (rows and meter.is_counter and meter.cursor_at == meter.latest_at):
        return False
    stamps, counts = [row.at for row in rows], [row.value for row in rows]
    cursor = meter.cursor
    times = [cursor.at, *stamps] if cursor else stamps
    values: list[Any] = [cursor.value, *counts] if cursor else counts
    steps, seconds = list(map(sub, values[1:], values)), [gap.total_seconds() for gap in map(sub, times[1:], times)]
    safe = rules.surely_within_reach
    plausible = all(0 <= step < gap_s * safe for step, gap_s in zip(steps, seconds, strict=True))
    if not plausible or any(row.reset for row in rows):
        return False
    if cursor is None:
        ledger.keep_series([(meter.pk, times[0], times[0], values[0], 0, False, UNREVIEWED, BASELINE, 0.0, None)])
        meter.first_at = times[0]
    alike = repeat(0), repeat(False), repeat(UNREVIEWED), repeat(COUNTED)
    ledger.keep_series(zip(repeat(meter.pk), times[1:], times[1:], values[1:], *alike, steps, times))
    _book(ledger.open(meter), times, values)
    moved_at = next((times[index + 1] for index in reversed(range(len(steps))) if steps[index]), None)
    meter.cursor = Cursor(times[-1], values[-1], moved_at or meter.changed_at or times[0])
    meter.latest_at = times[-1]
    return True


def _book(account: Account, times: Sequence[datetime], values: Sequence[float]) -> None:
    account.meter.total += values[-1] - values[0]
    before = 0.0
    for _start, end, day in days_between(times[0], times[-1], account.zone):
        index = min(bisect_right(times, end), len(times) - 1)
        share = share_before(times[index - 1], times[index], end)
        reached = values[index - 1] - values[0] + (values[index] - values[index - 1]) * share if index else 0.0
        if reached != before:
            account.days[day] += reached - before
        before = reached
