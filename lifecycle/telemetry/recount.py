"""Brings a meter's verdicts and totals up to date, reading back no more than a change can affect."""

import heapq
from collections.abc import Iterator, Sequence
from datetime import datetime
from operator import attrgetter
from typing import Any

from django.db.models import Q, QuerySet

from lifecycle.telemetry.counting import Counting, Rules
from lifecycle.telemetry.ledger import Ledger
from lifecycle.telemetry.models import Meter, Reading
from lifecycle.telemetry.verdicts import ANCHORS, HELD, Cursor, Entry, State, Verdict

KNOWN = (State.COUNTED, State.BASELINE)


def add_entries(ledger: Ledger, meter: Meter, rules: Rules, new: Sequence[Entry]) -> None:
    """`new` is sorted by order_at."""
    _replay(ledger, meter, rules, new, new[0].order_at, new[-1].order_at)
    latest_at = max(new[-1].order_at, max(entry.at for entry in new))
    meter.latest_at = max(meter.latest_at or latest_at, latest_at)


def recount_between(ledger: Ledger, meter: Meter, rules: Rules, first: datetime, last: datetime) -> None:
    """After a person's word on the readings in this span."""
    _replay(ledger, meter, rules, (), first, last)


def recount_all(ledger: Ledger, meter: Meter, rules: Rules) -> None:
    meter.days.all().delete()
    meter.outages = {}
    meter.total, meter.marks, meter.held_count, meter.restart_count, meter.first_at = 0.0, {}, 0, 0, None
    account, counting = ledger.open(meter), Counting(rules)
    for entry, verdict in counting.judge(_entries(meter.readings.all())):
        account.book(entry, verdict, +1)
        if verdict != entry.verdict:
            ledger.keep(meter.pk, entry, verdict)
        if meter.first_at is None and verdict.state in KNOWN:
            meter.first_at = entry.order_at
    meter.cursor = counting.cursor


def _replay(ledger: Ledger, meter: Meter, rules: Rules, new: Sequence[Entry], first: datetime, last: datetime) -> None:
    cursor, stored = (meter.cursor, None) if _still_held(meter, new) else _resume(meter, first)
    if meter.first_at and meter.first_at >= first:
        meter.first_at = None
    account, counting = ledger.open(meter), Counting(rules, cursor)
    entries = new if stored is None else heapq.merge(_entries(stored), new, key=attrgetter("order_at"))
    for entry, verdict in counting.judge(entries):
        before = entry.verdict
        if verdict != before:
            if before:
                account.book(entry, before, -1)
            account.book(entry, verdict, +1)
            ledger.keep(meter.pk, entry, verdict)
        if meter.first_at is None and verdict.state in KNOWN:
            meter.first_at = entry.order_at
        if before and entry.order_at > last and _moves(before) and _moves(verdict):
            return  # Both counts stand on this reading, so all that follows is as it was.
    meter.cursor = counting.cursor


def _still_held(meter: Meter, new: Sequence[Entry]) -> bool:
    """Repeats of the newest held value change no earlier verdict. A dead sensor may send them for months."""
    if not (new and meter.held_count and meter.latest_at and meter.cursor_at != meter.latest_at < new[0].order_at):
        return False
    same = meter.readings.filter(order_at=meter.latest_at, value=new[0].value, state__in=HELD)
    return all(entry.value == new[0].value for entry in new) and same.exists()


def _moves(verdict: Verdict) -> bool:
    return verdict.state == State.COUNTED and verdict.step > 0


def _resume(meter: Meter, first: datetime) -> tuple[Cursor | None, QuerySet[Reading] | None]:
    """The cursor before `first`, and the stored readings after it."""
    if meter.latest_at is None or meter.cursor_at == meter.latest_at < first:
        return meter.cursor, None
    newest_first = meter.readings.order_by("-order_at", "-pk")
    anchor = newest_first.filter(order_at__lt=first, state__in=ANCHORS).first()
    if anchor is None:
        return None, meter.readings.all()
    if anchor.order_at == meter.cursor_at:
        changed_at = meter.changed_at
    else:
        changes = Q(step__gt=0) | Q(state=State.BASELINE) if meter.is_counter else Q(state__in=KNOWN)
        changed_at = (
            newest_first.filter(changes, order_at__lte=anchor.order_at).values_list("order_at", flat=True).first()
        )
    after = meter.readings.filter(order_at__gte=anchor.order_at).exclude(order_at=anchor.order_at, pk__lte=anchor.pk)
    return Cursor(anchor.order_at, anchor.value, changed_at), after


def _entries(readings: QuerySet[Reading]) -> Iterator[Entry]:
    """Reads in growing pages, as a replay mostly ends after a few readings."""
    columns = ("at", "order_at", "value", "reset", "review", "repeat", "pk", "state", "step", "since_at")
    rows: QuerySet[Reading, Any] = readings.order_by("order_at", "pk").values_list(*columns)
    page_of = rows
    size = 100
    while page := list(page_of[:size]):
        for at, order_at, value, reset, review, repeat, pk, *verdict in page:
            yield Entry(at, order_at, value, reset, review, repeat, pk, Verdict(*verdict))
        if len(page) < size:
            return
        page_of, size = (
            rows.filter(order_at__gte=order_at).exclude(order_at=order_at, pk__lte=pk),
            min(size * 5, 10_000),
        )
