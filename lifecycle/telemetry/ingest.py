"""Stores readings: drops duplicates, keeps a position source's order, and has the rest counted."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import chain
from operator import attrgetter

from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.common import bulk
from lifecycle.common.times import DAY, TICK
from lifecycle.telemetry.counting import Rules
from lifecycle.telemetry.ledger import COLUMNS, Ledger
from lifecycle.telemetry.models import DISPLACED, Meter, Reading
from lifecycle.telemetry.recount import add_entries
from lifecycle.telemetry.sampling import observe
from lifecycle.telemetry.steady import Series, steady_series
from lifecycle.telemetry.verdicts import HELD, Entry, Row

MAX_VALUE = 2.0**64
EARLIEST = datetime(1990, 1, 1, tzinfo=UTC)
LOOKUP_SIZE = 900
MAX_REPEAT = 2**31 - 1
REVISITED = 1_000_000_007  # A prime, under half of that.


@dataclass
class Tally:
    """Each row is counted once: a held reading is stored, but is not among the accepted."""

    accepted: int = 0
    duplicate: int = 0
    held: int = 0
    rejected: list[tuple[int, str]] = field(default_factory=list)

    def add_duplicate(self, number: int) -> None:
        self.duplicate += 1

    def add_held(self, number: int) -> None:
        self.held += 1


@dataclass
class SourceOrder:
    """Where a position source has got to. A long file carries one from chunk to chunk."""

    order_at: datetime | None = None
    last: Entry | None = None

    def entries(self, rows: Sequence[Row], meter: Meter) -> Iterator[Entry]:
        placed = self.order_at is not None or any(row.value is not None for row in rows)
        firsts: dict[datetime, float] = {}
        for row in rows:
            if self.order_at is None:
                self.order_at = _start_of(rows, meter)
            if row.value is None:
                # Its stamp may be far off, or that of another outage. So it never moves the clock, and it is told
                # from other gaps by its place among the positions.
                self.order_at += TICK
                place = round(self.order_at.timestamp() * 1e6) % MAX_REPEAT if placed else 0
                yield Entry(row.at, self.order_at, None, repeat=-1 - place)
                continue
            if self.last and self.last.at == row.at:
                repeat = self.last.repeat + (self.last.value != row.value)
            elif firsts.setdefault(row.at, row.value) == row.value:
                repeat = 0
            else:  # The clock jumped back onto a stamp of these rows. Numbered by its value, a resend finds it again.
                repeat = REVISITED + hash(row.value) % REVISITED
            self.order_at = max(row.at, self.order_at + TICK)
            self.last = Entry(row.at, self.order_at, row.value, row.reset, repeat=repeat)
            yield self.last


def _start_of(rows: Sequence[Row], meter: Meter) -> datetime:
    """Leading gaps go just before the first position, or after all that is stored where there is none."""
    for index, row in enumerate(rows):
        if row.value is not None:
            return row.at - (index + 1) * TICK
    return meter.cursor_at or min(rows[0].at, timezone.now())


def store(
    rows: Mapping[Meter, Sequence[Row]],
    rules: Mapping[Meter, Rules],
    tally: Tally,
    orders: dict[int, SourceOrder] | None = None,
) -> None:
    """The caller holds the locks of the meters' axes."""
    ledger, orders, now = Ledger(), {} if orders is None else orders, timezone.now()
    steady: list[Series] = []
    others: list[tuple[Meter, list[Row]]] = []

    def sort_out() -> Iterator[Iterator[tuple[object, ...]]]:
        """Runs while the database takes the rows before, so it must make no query."""
        for meter, sent in rows.items():
            valid = valid_rows(meter, sent, now, tally)
            if series := steady_series(meter, rules[meter], valid):
                tally.accepted += len(valid)
                steady.append(series)
                yield series.readings()
            else:
                others.append((meter, valid))

    if first := next(sorted_out := sort_out(), None):
        bulk.insert_rows(Reading, COLUMNS, chain(first, chain.from_iterable(sorted_out)))
    for series in steady:
        series.book(ledger.open(series.meter))
    for meter, valid in others:
        if meter.kind == Meter.Kind.POSITION:
            entries = list(orders.setdefault(meter.pk, SourceOrder()).entries(valid, meter))
        else:
            entries = [Entry(row.at, row.at, row.value, row.reset) for row in valid]
        if unseen := list(_unseen(meter, valid, entries, tally)):
            new = sorted((entry for _number, entry in unseen), key=attrgetter("order_at"))
            add_entries(ledger, meter, rules[meter], new)
            if meter.kind == Meter.Kind.POSITION:
                observe(meter, new)
            for number, entry in unseen:
                if entry.verdict and entry.verdict.state in HELD:
                    tally.add_held(number)
                else:
                    tally.accepted += 1
    ledger.write()


def valid_rows(meter: Meter, rows: Iterable[Row], now: datetime, tally: Tally) -> list[Row]:
    retired_at, valid = meter.axis.retired_at, []
    latest, lowest = retired_at or now + DAY, 0.0 if meter.kind == Meter.Kind.DISTANCE else -MAX_VALUE
    takes_gaps = meter.kind == Meter.Kind.POSITION  # Whatever their stamp: else travel would be counted across them.
    for row in rows:
        if takes_gaps if row.value is None else EARLIEST <= row.at <= latest and lowest <= row.value <= MAX_VALUE:
            valid.append(row)
        else:
            tally.rejected.append((row.number, _fault(row, latest, bool(retired_at))))
    return valid


def _fault(row: Row, latest: datetime, retired: bool) -> str:
    if row.at > latest:
        return "at: " + (
            _("The axis was retired before this.") if retired else _("This is more than a day in the future.")
        )
    if row.at < EARLIEST:
        return "at: " + _("This is before %(year)s. Is the sender's clock set?") % {"year": EARLIEST.year}
    if row.value is None:
        return "value: " + _("Must be a number. Only a position can be unavailable.")
    if not abs(row.value) <= MAX_VALUE:
        return "value: " + _("Must be a finite number, of at most 2^64.")
    return "value: " + _("A distance cannot be negative.")


def _unseen(meter: Meter, rows: Sequence[Row], entries: Sequence[Entry], tally: Tally) -> Iterator[tuple[int, Entry]]:
    seen = _stored(meter, [entry.at for entry in entries if entry.at <= meter.latest_at] if meter.latest_at else [])
    for row, entry in zip(rows, entries, strict=True):
        key = entry.at, entry.repeat
        if key in seen and seen[key] == entry.value:
            tally.add_duplicate(row.number)
        elif key in seen:
            cause = _("A reading for this time is stored with another value: %(value)s.")
            tally.rejected.append((row.number, "value: " + cause % {"value": f"{seen[key]:.15g}"}))
        elif meter.merged_until and entry.order_at <= meter.merged_until:
            tally.rejected.append(
                (row.number, "at: " + _("The readings of that time are compacted, and take no more."))
            )
        else:
            seen[key] = entry.value
            yield row.number, entry


def _stored(meter: Meter, stamps: Sequence[datetime]) -> dict[tuple[datetime, int], float | None]:
    """Only a position is ever ordered away from its own time, and only those have an index on `at`."""
    found: dict[tuple[datetime, int], float | None] = {}
    readings = meter.readings.values_list("at", "repeat", "value")
    for start in range(0, len(stamps), LOOKUP_SIZE):
        some = stamps[start : start + LOOKUP_SIZE]
        rows = list(readings.filter(order_at__in=some))
        if meter.kind == Meter.Kind.POSITION:
            rows += readings.filter(DISPLACED, at__in=some)
        found |= {(at, repeat): value for at, repeat, value in rows}
    return found
