"""The meter rules: from readings in order to a verdict on each. Pure; docs/travel.md states them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from lifecycle.common.times import TICK
from lifecycle.telemetry.verdicts import INTEGER_MAXIMA, Cursor, Entry, Review, State, Verdict

Judged = Iterator[tuple[Entry, Verdict]]
RESTART_RUN = 3


@dataclass(frozen=True)
class Rules:
    kind: str
    km_per_unit: Callable[[datetime], float]
    top_speed_m_s: float = 5.0
    rollover: float | None = None
    restarts: bool = False
    surely_within_reach: float = 0.0  # Units a second, under whichever duty.

    def within_reach(self, step: float, since: datetime, until: datetime) -> bool:
        reach_km = self.top_speed_m_s * (until - since).total_seconds() / 1000
        return step >= 0 and step * self.km_per_unit(until) <= reach_km * (1 + 1e-9)

    def step(self, old: float, new: float) -> float:
        """The difference, taken around the modulus where a drop looks like a wrap."""
        if new < old and self.rollover and new != 0 and (wrapped := (new - old) % self.rollover) < self.rollover / 2:
            return wrapped
        return new - old


class Counting:
    """Feed it readings in order; `cursor` then says where to resume."""

    def __init__(self, rules: Rules, cursor: Cursor | None = None) -> None:
        self.rules, self.cursor = rules, cursor
        self._run: list[tuple[Entry, Verdict, Verdict]] = []  # Each held reading: as held, and if it is a restart.
        self._run_cursor: Cursor | None = None
        self._run_rises = 0

    def judge(self, entries: Iterable[Entry]) -> Judged:
        for entry in entries:
            if entry.review == Review.VOID:
                yield entry, Verdict(State.VOID)
            elif entry.review == Review.MERGED:
                yield from self._give_up_run()
                yield entry, self._merged(entry)
            elif self.rules.kind == "position":
                yield entry, self._position(entry)
            elif self.rules.kind == "distance":
                yield entry, self._distance(entry)
            else:
                yield from self._counter(entry)
        yield from self._give_up_run()

    def _merged(self, entry: Entry) -> Verdict:
        """It stands for readings that are gone, so its verdict is a fact."""
        assert entry.verdict
        stood_still = self.rules.kind not in ("position", "distance") and not entry.verdict.step
        changed_at = self.cursor.changed_at if self.cursor and stood_still else entry.order_at
        self.cursor = Cursor(entry.order_at, entry.value, changed_at)
        return entry.verdict

    def _position(self, entry: Entry) -> Verdict:
        last, at = self.cursor, entry.order_at
        if entry.value is None:
            self.cursor = Cursor(at, None, last.changed_at if last else None)
            return Verdict(State.GAP)
        self.cursor = Cursor(at, entry.value, at)
        if last is None or last.value is None or _is_reset(entry):
            return Verdict(State.BASELINE, 0.0, last.changed_at if last else None)
        return Verdict(State.COUNTED, abs(entry.value - last.value), last.at)

    def _distance(self, entry: Entry) -> Verdict:
        last, at = self.cursor, entry.order_at
        self.cursor = Cursor(at, entry.value, at)
        if _is_reset(entry):
            return Verdict(State.BASELINE, 0.0, last.at if last else None)
        return Verdict(State.COUNTED, entry.value or 0.0, last.at if last else at - TICK)

    def _counter(self, entry: Entry) -> Judged:
        last = self.cursor
        if last is None:
            verdict = Verdict(State.BASELINE)
        elif _is_reset(entry):
            verdict = Verdict(State.BASELINE, 0.0, last.changed_at if last.value in INTEGER_MAXIMA else last.at)
        else:
            verdict = self._after(last, entry)
        if verdict.state in (State.HELD_BACKWARDS, State.HELD_TOO_FAST):
            yield from self._hold(entry, verdict)
            return
        if self._run:
            yield from self._give_up_run()
        self.cursor = _moved(last, entry, verdict)
        yield entry, verdict

    def _after(self, last: Cursor, entry: Entry) -> Verdict:
        assert last.value is not None and last.changed_at and entry.value is not None
        if self.rules.restarts and entry.value < last.value:
            from_zero = self.rules.within_reach(entry.value, last.changed_at, entry.at)
            return Verdict(State.BASELINE, entry.value if from_zero else 0.0, last.at)
        step = self.rules.step(last.value, entry.value)
        if self.rules.within_reach(step, last.changed_at, entry.at) or (entry.review == Review.ACCEPT and step >= 0):
            return Verdict(State.COUNTED, step, last.at)
        if entry.review == Review.ACCEPT:
            return Verdict(State.BASELINE, self._from_zero(last, entry), last.at)
        return Verdict(State.HELD_BACKWARDS if entry.value < last.value else State.HELD_TOO_FAST)

    def _from_zero(self, last: Cursor, entry: Entry) -> float:
        """The first value after a restart is travel if it is under half the old one, and within reach."""
        assert last.value is not None and last.changed_at and entry.value is not None
        counts = entry.value < last.value / 2 and self.rules.within_reach(entry.value, last.changed_at, entry.at)
        return entry.value if counts else 0.0

    def _hold(self, entry: Entry, held: Verdict) -> Judged:
        assert self.cursor
        within = self._after(self._run_cursor, entry) if self._run_cursor else None
        if within is None or within.state != State.COUNTED:
            yield from self._give_up_run()
            counted = Verdict(State.RESTART, self._from_zero(self.cursor, entry), self.cursor.at)
        else:
            counted = within._replace(state=State.AFTER_RESTART)
        self._run.append((entry, held, counted))
        self._run_rises += counted.state == State.RESTART or counted.step > 0
        self._run_cursor = _moved(self._run_cursor, entry, counted)
        if self._run_rises == RESTART_RUN:
            *earlier, _ = self._run
            self.cursor = self._run_cursor
            self._run, self._run_cursor, self._run_rises = [], None, 0
            yield from ((each, verdict) for each, _, verdict in earlier)
            yield entry, counted._replace(state=State.COUNTED)

    def _give_up_run(self) -> Judged:
        run, self._run, self._run_cursor, self._run_rises = self._run, [], None, 0
        return ((entry, held) for entry, held, _ in run)


def _is_reset(entry: Entry) -> bool:
    return entry.reset or entry.review == Review.RESET


def _moved(last: Cursor | None, entry: Entry, verdict: Verdict) -> Cursor:
    stood_still = last and not verdict.step and verdict.state in (State.COUNTED, State.AFTER_RESTART)
    return Cursor(entry.at, entry.value, last.changed_at if last and stood_still else entry.at)
