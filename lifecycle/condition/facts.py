"""Gathers all that an axis's status depends on."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from lifecycle.common.times import TICK, local_date, midnight
from lifecycle.fleet.history import History
from lifecycle.maintenance.records import latest_regreases
from lifecycle.telemetry import totals
from lifecycle.telemetry.meters import Worth, in_use, load_meters
from lifecycle.telemetry.models import Meter

RECENT = timedelta(days=28)


@dataclass(frozen=True)
class Track:
    """A meter's running total, exact at the knots and taken as straight between them."""

    meter: Meter
    worth: Worth
    knots: totals.Knots
    outages: list[tuple[datetime, datetime]]


@dataclass(frozen=True)
class Facts:
    history: History
    regreased_at: datetime | None
    meters: Sequence[Meter]
    tracks: Sequence[Track]

    @property
    def meter(self) -> Meter | None:
        return in_use(self.meters)

    @property
    def fitted_at(self) -> datetime:
        return self.history.start_of(self.history.guide)

    @property
    def lubricated_at(self) -> datetime | None:
        """The last regrease of the guide now fitted."""
        times = (self.regreased_at, self.history.axis.last_lubricated_at)
        return max((at for at in times if at and at >= self.fitted_at), default=None)


def recent_from(meter: Meter, end: datetime) -> datetime:
    """Where the span starts that gives a meter's rate at `end`. At midnight, the daily totals alone place it."""
    zone = meter.axis.site.zone
    return max(midnight(local_date(end - RECENT, zone), zone), meter.first_at or end)


def load_facts(
    histories: Sequence[History], meters: dict[int, list[Meter]] | None = None, *, by_day: bool = False
) -> list[Facts]:
    """Totals and shares are exact either way. `by_day` adds the shape in between, for charts and past dates."""
    meters = load_meters(histories) if meters is None else meters
    axis_ids = [history.axis.pk for history in histories]
    regreases = latest_regreases(axis_ids)
    days = totals.load_days(meter for axis_id in axis_ids for meter in meters[axis_id]) if by_day else {}
    return [_facts(history, regreases.get(history.axis.pk), meters[history.axis.pk], days) for history in histories]


def _facts(history: History, regreased_at: datetime | None, meters: list[Meter], days: dict[int, totals.Days]) -> Facts:
    cuts = [period.start for period in history.periods]
    cuts += [at for at in (regreased_at, history.axis.last_lubricated_at, history.axis.retired_at) if at]
    cuts += [meter.first_at - TICK for meter in meters[1:] if meter.first_at]
    tracks = []
    for meter in meters:
        if meter.first_at and meter.measured_until:
            read = datetime.fromisoformat
            outages = sorted((read(start), read(end)) for end, start in meter.outages.items())
            own = [recent_from(meter, meter.measured_until)]
            own += [at for start, end in outages for at in (recent_from(meter, start), start, end)]
            knots = totals.knots(meter, [*cuts, *own], days.get(meter.pk))
            tracks.append(Track(meter, Worth(meter, history), knots, outages))
    return Facts(history, regreased_at, meters, tracks)
