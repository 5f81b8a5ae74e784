"""Gathers all that an axis's status depends on."""

from collections.abc import Iterable, Mapping, Sequence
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
    histories: Sequence[History],
    meters: dict[int, list[Meter]] | None = None,
    *,
    by_day: bool = False,
    exact_at: Mapping[int, Iterable[datetime]] | None = None,
) -> list[Facts]:
    """Totals and shares are exact either way. `by_day` adds the shape in between, for charts and past dates, and
    `exact_at` single instants, by axis id.
    """
    meters = load_meters(histories) if meters is None else meters
    regreases = latest_regreases([history.axis.pk for history in histories])
    wanted: dict[Meter, list[datetime]] = {}
    for history in histories:
        own, axis = meters[history.axis.pk], history.axis
        cuts = [*(period.start for period in history.periods), *(exact_at or {}).get(axis.pk, ())]
        cuts += [at for at in (regreases.get(axis.pk), axis.last_lubricated_at, axis.retired_at) if at]
        cuts += [meter.first_at - TICK for meter in own[1:] if meter.first_at]
        for meter in own:
            if meter.first_at and (until := meter.measured_until):
                around = [at for start, end in _outages(meter) for at in (recent_from(meter, start), start, end)]
                wanted[meter] = [*cuts, recent_from(meter, until), *around]
    totals.mark(wanted)
    days = totals.load_days(wanted) if by_day else {}
    found = []
    for history in histories:
        own = meters[history.axis.pk]
        tracks = [_track(meter, history, days) for meter in own if meter in wanted]
        found.append(Facts(history, regreases.get(history.axis.pk), own, tracks))
    return found


def _outages(meter: Meter) -> list[tuple[datetime, datetime]]:
    return sorted((datetime.fromisoformat(start), datetime.fromisoformat(end)) for end, start in meter.outages.items())


def _track(meter: Meter, history: History, days: dict[int, totals.Days]) -> Track:
    return Track(meter, Worth(meter, history), totals.knots(meter, days.get(meter.pk)), _outages(meter))
