"""Collects what a recount changes, and writes it in a few statements."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, tzinfo

from lifecycle.common import bulk
from lifecycle.common.times import DAY, local_date, midnight
from lifecycle.telemetry.models import DailyTravel, Meter, Reading
from lifecycle.telemetry.verdicts import HELD, Entry, Review, State, Verdict

LOSES_COUNT = (State.BASELINE, State.RESTART)
HELD_AT_ONCE = 50_000  # Days and changed verdicts. Two readings that are years apart make thousands of days.
COLUMNS = ("meter_id", "at", "order_at", "value", "repeat", "reset", "review", "state", "step", "since_at")
DERIVED = (
    "rules_key", "total", "marks", "outages", "sampling", "held_count", "restart_count",
    "first_at", "latest_at", "cursor_at", "cursor_value", "changed_at",
)  # fmt: skip


class Account:
    """One meter's totals, kept in step with its verdicts."""

    def __init__(self, meter: Meter) -> None:
        self.meter, self.zone = meter, meter.axis.site.zone
        self._is_position = meter.kind == Meter.Kind.POSITION
        self.days: dict[date, float] = defaultdict(float)
        self.changed_from: datetime | None = None
        self._day: tuple[datetime, datetime, date] | None = None

    def book(self, entry: Entry, verdict: Verdict, sign: int) -> None:
        if verdict.state in HELD:
            self.meter.held_count += sign
        elif verdict.state == State.RESTART:
            self.meter.restart_count += sign
        if verdict.since_at and (verdict.state in LOSES_COUNT or self._is_position) and entry.review != Review.MERGED:
            self._book_outage(verdict.since_at, entry.order_at, sign)
        if not verdict.step:
            return
        since_at, until, amount = verdict.since_at, entry.order_at, sign * verdict.step
        assert since_at
        self.meter.total += amount
        if self.changed_from is None or since_at < self.changed_from:
            self.changed_from = since_at
        if self._day and self._day[0] <= since_at and until <= self._day[1]:  # Most steps lie within the last day.
            self.days[self._day[2]] += amount
            return
        for start, end, day in days_between(since_at, until, self.zone):
            self.days[day] += amount * share_before(since_at, until, end) - amount * share_before(
                since_at, until, start
            )
            self._day = start, end, day

    def _book_outage(self, start: datetime, end: datetime, sign: int) -> None:
        if (end - start).total_seconds() > self.meter.stale_after_hours * 3600:
            if sign > 0:
                self.meter.outages[end.isoformat()] = start.isoformat()
            else:
                self.meter.outages.pop(end.isoformat(), None)


def days_between(since: datetime, until: datetime, zone: tzinfo) -> Iterator[tuple[datetime, datetime, date]]:
    """Each day that a span touches, with its bounds. An instant at midnight belongs to the day that it ends."""
    day = local_date(since, zone)
    if since == until == midnight(day, zone):
        day -= DAY
    start = midnight(day, zone)
    while True:
        end = midnight(day + DAY, zone)
        yield start, end, day
        if end >= until:
            return
        start, day = end, day + DAY


def share_before(since: datetime, until: datetime, moment: datetime) -> float:
    """The share of a span that has passed at a moment."""
    if moment >= until:
        return 1.0
    return (moment - since) / (until - since) if moment > since else 0.0


class Ledger:
    def __init__(self) -> None:
        self._clear()

    def _clear(self) -> None:
        self.accounts: list[Account] = []
        self._day_count = 0
        self._new: list[tuple[object, ...]] = []
        self._changed: list[tuple[object, ...]] = []

    def open(self, meter: Meter) -> Account:
        """The account before is finished, and may be written now."""
        self._day_count += len(self.accounts[-1].days) if self.accounts else 0
        if self._day_count + len(self._changed) > HELD_AT_ONCE:
            self.write()
        self.accounts.append(Account(meter))
        return self.accounts[-1]

    def keep(self, meter_id: int, entry: Entry, verdict: Verdict) -> None:
        state, step, since_at = int(verdict.state), verdict.step, verdict.since_at
        if entry.id is None:
            sent = (entry.at, entry.order_at, entry.value, entry.repeat, entry.reset, int(entry.review))
            self._new.append((meter_id, *sent, state, step, since_at))
        else:
            self._changed.append((state, step, since_at, entry.id))
        entry.verdict = verdict

    def write(self) -> None:
        readings, days = Reading._meta.db_table, DailyTravel._meta.db_table
        if self._new:
            bulk.insert_rows(Reading, COLUMNS, self._new)
        bulk.execute_many(f"UPDATE {readings} SET state = %s, step = %s, since_at = %s WHERE id = %s", self._changed)
        bulk.upsert_rows(
            DailyTravel,
            ("meter_id", "day", "amount"),
            [(account.meter.pk, day, amount) for account in self.accounts for day, amount in account.days.items()],
            f"(meter_id, day) DO UPDATE SET amount = {days}.amount + excluded.amount",
        )
        for account in self.accounts:
            if changed_from := account.changed_from:
                marks = account.meter.marks.items()
                account.meter.marks = {at: total for at, total in marks if datetime.fromisoformat(at) < changed_from}
        bulk.update_all([account.meter for account in self.accounts], DERIVED)
        self._clear()
