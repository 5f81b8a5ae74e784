"""Gathers all that an axis's status depends on."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from lifecycle.common.times import local_date, midnight
from lifecycle.fleet.history import History
from lifecycle.maintenance.records import latest_regreases
from lifecycle.telemetry import totals
from lifecycle.telemetry.meters import Worth, load_meters
from lifecycle.telemetry.models import Meter

RECENT = timedelta(days=28)


@dataclass(frozen=True)
class Track:
    """A meter's running total, exact at the knots and taken as straight between them."""

    meter: Meter
    worth: Worth
    knots: totals.Knots
    recent_from: datetime


@dataclass(frozen=True)
class Facts:
    history: History
    regreased_at: datetime | None
    meters: Sequence[Meter]
    tracks: Sequence[Track]

    @property
    def meter(self) -> Meter | None:
        return next((meter for meter in self.meters if meter.retired_at is None), None)

    @property
    def fitted_at(self) -> datetime:
        return self.history.start_of(self.history.guide)

    @property
    def lubricated_at(self) -> datetime | None:
        """The last regrease of the guide now fitted."""
        times = (self.regreased_at, self.history.axis.last_lubricated_at)
        return max((at for at in times if at and at >= self.fitted_at), default=None)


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
    zone = history.axis.site.zone
    cuts = [period.start for period in history.periods]
    cuts += [at for at in (regreased_at, history.axis.last_lubricated_at) if at]
    tracks = []
    for meter in meters:
        if meter.first_at and meter.measured_until:
            recent_from = max(midnight(local_date(meter.measured_until - RECENT, zone), zone), meter.first_at)
            knots = totals.knots(meter, [*cuts, recent_from], days.get(meter.pk))
            tracks.append(Track(meter, Worth(meter, history), knots, recent_from))
            cuts.append(meter.measured_until)
    return Facts(history, regreased_at, meters, tracks)
