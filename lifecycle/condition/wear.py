"""Shares used up over travel, by Palmgren-Miner: Σ km_i / allowance_i. Pure."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from lifecycle.common.times import DAY
from lifecycle.condition.travel import Leg, Travel, clipped
from lifecycle.fleet.history import History, Period

HORIZON_DAYS = 365_000  # A date further off is no date.


def rounded(share: float) -> float:
    """Sums of steps carry float noise, and 800 of 1,000 km must reach 80 %."""
    return round(share, 9)


@dataclass(frozen=True)
class Wear:
    """`allowance_km` gives the distance that a period's duty allows, or None for no limit."""

    history: History
    travel: Travel
    start: datetime
    allowance_km: Callable[[Period], float | None]
    end: datetime | None = None

    @cached_property
    def shares(self) -> list[tuple[Leg, float]]:
        return list(self._shares())

    def _shares(self) -> Iterator[tuple[Leg, float]]:
        legs, periods = self.travel.since(self.start, self.end), self.history.periods
        for period, end in zip(periods, [*(later.start for later in periods[1:]), None], strict=True):
            allowance_km = self.allowance_km(period)
            for leg in clipped(legs, period.start, end):
                yield leg, leg.km / allowance_km if allowance_km else 0.0

    @property
    def used(self) -> float:
        return rounded(sum(share for _, share in self.shares))

    def reaches(self, target: float, now: datetime) -> datetime | None:
        """When the share reached the target, or will at the present rate and duty."""
        total = 0.0
        for leg, share in self.shares:
            if share and rounded(total + share) >= target:
                return leg.start + (leg.end - leg.start) * min((target - total) / share, 1.0)
            total += share
        allowance_km, km_per_day = self.allowance_km(self.history.current(now)), self.travel.km_per_day
        if not allowance_km or not km_per_day:
            return None
        days = (target - total) * allowance_km / km_per_day
        return max(max(self.travel.known_until, self.start) + days * DAY, now) if days < HORIZON_DAYS else None


def grease_allowance(history: History) -> Callable[[Period], float | None]:
    """Central lubrication knows no distance limit."""
    return lambda period: None if history.axis.central_lubrication else period.result.lubrication.interval_km


def life_allowance(history: History) -> Callable[[Period], float | None]:
    """Travel under unknown loads is assumed to wear like the guide's first known duty."""

    def life_km(period: Period) -> float | None:
        if period.result.life_state == "unknown":
            known = (each for each in history.periods if each.result.life_state != "unknown")
            period = next((each for each in known if each.guide == period.guide), period)
        return period.result.life_km

    return life_km
