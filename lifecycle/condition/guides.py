"""Each guide that an axis has had, with the distance that it reached. Pure."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from lifecycle.condition.assessment import Assessment
from lifecycle.condition.wear import Wear, life_allowance


@dataclass(frozen=True)
class GuideRecord:
    id: int
    name: str
    fitted_at: datetime
    removed_at: datetime | None
    measured_km: float
    estimated_km: float
    life_used: float | None

    @property
    def total_km(self) -> float:
        return self.measured_km + self.estimated_km


def guide_records(now: Assessment) -> Iterator[GuideRecord]:
    history = now.facts.history
    starts, zone = [history.start_of(guide) for guide in history.guides], history.axis.site.zone
    for guide, start, end in zip(history.guides, starts, [*starts[1:], history.axis.retired_at], strict=True):
        if periods := [period for period in history.periods if period.guide == guide]:
            wear = Wear(history, now.travel, start, life_allowance(history), end)
            km = [round(sum(leg.km for leg, _ in wear.shares if leg.measured is kind), 6) for kind in (True, False)]
            rated = any(period.result.life_state != "unknown" for period in periods)
            times = start.astimezone(zone), end and end.astimezone(zone)
            yield GuideRecord(
                guide.pk, periods[0].result.guide.name, *times, km[0], km[1], wear.used if rated else None
            )
