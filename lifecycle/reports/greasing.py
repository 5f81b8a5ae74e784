"""How much of its lubrication interval an axis used between any two moments."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from lifecycle.common.times import TICK
from lifecycle.condition.assessment import CalendarLimit, assess, calendar_limit
from lifecycle.condition.facts import Facts
from lifecycle.condition.travel import Leg
from lifecycle.condition.wear import rounded


class RunningSum:
    """Amounts that grow evenly over their legs. It answers for a span without walking all of them."""

    def __init__(self, start: datetime, amounts: Iterable[tuple[Leg, float]]) -> None:
        self.times, self.sums = [start], [0.0]
        for leg, amount in amounts:
            self.times += [max(leg.start, self.times[-1]), max(leg.end, self.times[-1])]
            self.sums += [self.sums[-1], self.sums[-1] + amount]

    def at(self, moment: datetime) -> float:
        index = bisect_right(self.times, moment)
        if index in (0, len(self.times)):
            return self.sums[-1] if index else 0.0
        (start, end), (low, high) = self.times[index - 1 : index + 1], self.sums[index - 1 : index + 1]
        return low + (high - low) * ((moment - start) / (end - start))

    def between(self, start: datetime, end: datetime) -> float:
        return rounded(self.at(end) - self.at(start))

    def grows_by(self, amount: float, start: datetime) -> datetime | None:
        target = self.at(start) + amount
        index = bisect_left(self.sums, target - 1e-9)
        if index == len(self.sums):
            return None
        (before, after), (low, high) = self.times[index - 1 : index + 1], self.sums[index - 1 : index + 1]
        return before + (after - before) * min((target - low) / (high - low), 1.0)


class Greasing:
    def __init__(self, facts: Facts, now: datetime) -> None:
        assessment, installed_at = assess(facts, now), facts.history.axis.installed_at
        self.facts, self.travel, self.until = facts, assessment.travel, assessment.now
        shares = replace(assessment.grease, start=installed_at).shares
        self.share = RunningSum(installed_at, shares)
        self.km = RunningSum(installed_at, ((leg, leg.km) for leg, _ in shares))
        self.estimated_km = RunningSum(installed_at, ((leg, leg.km) for leg, _ in shares if not leg.measured))
        self.known_from = shares[0][0].start if shares else None

    def limit(self, start: datetime, end: datetime) -> CalendarLimit:
        """The limit in time from `start`, as it applied just before `end`."""
        known = self.known_from and self.known_from < end
        travel = self.travel if known else replace(self.travel, estimating=True, km_per_day=None)
        return calendar_limit(self.facts, travel, self.facts.history.period_at(max(start, end - TICK)).result, start)

    def used(self, start: datetime, end: datetime) -> float:
        return max(self.share.between(start, end), self.limit(start, end).used(end))

    def due_at(self, start: datetime, end: datetime) -> datetime:
        return min(filter(None, (self.limit(start, end).end, self.share.grows_by(1.0, start))))
