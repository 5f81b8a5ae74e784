"""The one function that gives an axis's status from its facts and the time. Pure."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property

from lifecycle.common.times import DAY, add_months, local_date, midnight
from lifecycle.condition.facts import Facts
from lifecycle.condition.travel import Travel, travel_of
from lifecycle.condition.wear import Wear, grease_allowance, life_allowance, rounded
from lifecycle.fleet.history import Period
from sizing import Result

DEFAULT_INSPECTION_MONTHS = 3.0  # Our own figure.
ESTIMATE_REFRESH = timedelta(hours=1)
NEVER = datetime(9000, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class CalendarLimit:
    """`source` is "guide", "inspection", or one of the site's limits: "site", and "blind" where travel is unknown."""

    months: float
    source: str
    start: datetime
    end: datetime

    def used(self, now: datetime) -> float:
        return rounded(max((now - self.start) / (self.end - self.start), 0.0))

    def reaches(self, target: float) -> datetime:
        return self.start + (self.end - self.start) * target


def calendar_limit(facts: Facts, travel: Travel, result: Result, start: datetime) -> CalendarLimit:
    axis, site, plan = facts.history.axis, facts.history.axis.site, result.lubrication
    months, source = plan.interval_months, "guide"
    if axis.central_lubrication:
        months, source = axis.inspection_interval_months or DEFAULT_INSPECTION_MONTHS, "inspection"
    elif months is None:
        blind = (travel.estimating and travel.km_per_day is None) or plan.interval_km is None
        months = min(site.blind_limit_months, site.calendar_limit_months) if blind else site.calendar_limit_months
        months, source = months * plan.environment_factor, "blind" if blind else "site"
    return CalendarLimit(months, source, start, add_months(start, months, site.zone))


@dataclass(frozen=True)
class Assessment:
    facts: Facts
    now: datetime
    period: Period
    travel: Travel
    life: Wear
    grease: Wear
    calendar: CalendarLimit

    @property
    def result(self) -> Result:
        return self.period.result

    @property
    def measured_km(self) -> float:
        return round(sum(leg.km for leg, _ in self.life.shares if leg.measured), 9)

    @property
    def estimated_km(self) -> float:
        return round(sum(leg.km for leg, _ in self.life.shares if not leg.measured), 6)

    @property
    def km_since_lubrication(self) -> float:
        return round(sum(leg.km for leg, _ in self.grease.shares), 9)

    @property
    def estimated_km_since_lubrication(self) -> float:
        return round(sum(leg.km for leg, _ in self.grease.shares if not leg.measured), 3)

    @property
    def needs_first_fill(self) -> bool:
        required = self.result.lubrication.first_fill_required and not self.facts.history.axis.central_lubrication
        return required and self.facts.lubricated_at is None

    @property
    def calendar_used(self) -> float:
        return self.calendar.used(self.now)

    @cached_property
    def lubrication_used(self) -> float:
        return max(self.grease.used, self.calendar_used, float(self.needs_first_fill))

    @cached_property
    def life_used(self) -> float | None:
        return None if self.result.life_state == "unknown" else self.life.used

    @property
    def life_is_partly_assumed(self) -> bool:
        history = self.facts.history
        return any(
            leg.km and history.period_at(leg.start).result.life_state == "unknown" for leg, _ in self.life.shares
        )

    @cached_property
    def lubrication_due_at(self) -> datetime:
        if self.needs_first_fill:
            return self.facts.fitted_at
        return min(self.calendar.end, self.grease.reaches(1.0, self.now) or self.calendar.end)

    @cached_property
    def end_of_life_at(self) -> datetime | None:
        return None if self.life_used is None else self.life.reaches(1.0, self.now)

    @property
    def meter_is_stale(self) -> bool:
        return bool(self.facts.meter and self.facts.meter.stale_at <= self.now)

    @property
    def next_change_at(self) -> datetime:
        """When the clock alone next changes an alert; at the latest tomorrow, as the calendar share creeps on."""
        site = self.facts.history.axis.site
        if self.facts.history.axis.retired_at:
            return NEVER
        moments: list[datetime | None] = [midnight(local_date(self.now, site.zone) + DAY, site.zone)]
        moments += [self.calendar.reaches(target) for target in (site.regrease_warning, 1.0)]
        moments += [period.start for period in self.facts.history.periods]
        if self.facts.meter:
            moments.append(self.facts.meter.stale_at)
        if self.travel.estimating and self.travel.km_per_day:
            moments.append(self.now + ESTIMATE_REFRESH)
            for wear, warning in ((self.life, site.life_warning), (self.grease, site.regrease_warning)):
                moments += [wear.reaches(target, self.now) for target in (warning, 1.0)]
        return min(moment for moment in moments if moment and moment > self.now)


def assess(facts: Facts, now: datetime) -> Assessment:
    """A retired axis stays as it was on its last day."""
    now = min(now, facts.history.axis.retired_at or now)
    history, travel = facts.history, travel_of(facts, now)
    period, greased_at = history.current(now), facts.lubricated_at or facts.fitted_at
    return Assessment(
        facts,
        now,
        period,
        travel,
        life=Wear(history, travel, facts.fitted_at, life_allowance(history), history.axis.retired_at),
        grease=Wear(history, travel, greased_at, grease_allowance(history), history.axis.retired_at),
        calendar=calendar_limit(facts, travel, period.result, greased_at),
    )
