"""Stores each axis's assessment and brings its alerts in line."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from django.utils import timezone

from lifecycle.common import bulk
from lifecycle.common.inputs import folded
from lifecycle.common.times import DAY, local_date, midnight
from lifecycle.condition import census
from lifecycle.condition.alerts import Change, sync_alerts
from lifecycle.condition.assessment import Assessment, assess
from lifecycle.condition.concerns import Concern, concerns
from lifecycle.condition.facts import Facts, load_facts
from lifecycle.condition.meter_checks import duty_ratio
from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.fleet.history import History, load_history
from lifecycle.fleet.models import Axis
from lifecycle.telemetry.models import Meter

DAYS_AT_ONCE = 50_000  # Bounds the memory that daily totals take.


def refresh(histories: Sequence[History], meters: dict[int, list[Meter]], now: datetime) -> list[Change]:
    """The caller holds the axes' locks."""
    marks = {meter: meter.marks for own in meters.values() for meter in own}
    before = census.entries_of([history.axis.pk for history in histories])
    wanted, rows = {}, []
    for assessment in _assessments(histories, meters, before, now):
        found = wanted[assessment.facts.history.axis] = concerns(assessment)
        rows.append(status_row(assessment, found))
    bulk.save_all(rows)
    census.record(before.values(), map(census.entry_of, rows))
    bulk.update_all([meter for meter, old in marks.items() if meter.marks != old], ["marks"])
    return sync_alerts(wanted, now)


def _assessments(
    histories: Sequence[History], meters: dict[int, list[Meter]], before: dict[int, census.Entry], now: datetime
) -> Iterator[Assessment]:
    known = {each.axis.pk: _around_due_days(before.get(each.axis.pk), each) for each in histories}
    vague = []
    for facts in load_facts(histories, meters, exact_at=known):
        if _is_vague(assessment := assess(facts, now), before.get(facts.history.axis.pk)):
            vague.append(facts)
        else:
            yield assessment
    for some in _in_portions(vague):
        yield from (assess(facts, now) for facts in load_facts(some, meters, by_day=True))


def _in_portions(axes: Iterable[Facts]) -> Iterator[list[History]]:
    portion, days = [], 0
    for facts in axes:
        portion.append(facts.history)
        days += sum((track.knots[-1][0] - track.knots[0][0]).days for track in facts.tracks)
        if days >= DAYS_AT_ONCE:
            yield portion
            portion, days = [], 0
    if portion:
        yield portion


def _around_due_days(before: census.Entry | None, history: History) -> list[datetime]:
    if before is None:
        return []
    pairs = (before.lubrication_due_on, before.lubrication_used), (before.end_of_life_on, before.life_used or 0)
    days = [day for day, used in pairs if day and used >= 1]
    return [midnight(edge, history.axis.site.zone) for day in days for edge in (day, day + DAY)]


def _is_vague(now: Assessment, before: census.Entry | None) -> bool:
    """Only the daily totals can place the day on which a share passed 100 %, unless it is still the day known."""
    if not now.facts.tracks:
        return False
    zone = now.facts.history.axis.site.zone
    exact = _around_due_days(before, now.facts.history)[::2]
    passed = (now.grease.used >= 1 and now.lubrication_due_at), (now.life.used >= 1 and now.end_of_life_at)
    return any(at and midnight(local_date(at, zone), zone) not in exact for at in passed)


def assess_now(axis: Axis) -> Assessment:
    """Reads only. The stored status is the workers' to change."""
    return assess(load_facts([load_history(axis)], by_day=True)[0], timezone.now())


def status_row(assessment: Assessment, found: list[Concern]) -> AxisStatus:
    axis, result = assessment.facts.history.axis, assessment.result
    zone, end_of_life_at = axis.site.zone, assessment.end_of_life_at
    urgency = max(assessment.lubrication_used, assessment.life_used or 0)
    return AxisStatus(
        axis=axis,
        site_id=axis.site_id,
        state=AxisStatus.State.RETIRED if axis.retired_at else _state(found),
        urgency=-1 if axis.retired_at else urgency,
        guide_name=result.guide.name,
        search_text=folded(f"{axis.description} {result.guide.name} {result.guide.name.replace(' ', '')}"),
        measured_km=assessment.measured_km,
        estimated_km=assessment.estimated_km,
        km_per_day=assessment.travel.km_per_day,
        rate_is_measured=assessment.travel.rate_is_measured,
        duty_ratio=None if axis.retired_at else duty_ratio(assessment),
        life_state=result.life_state,
        life_km=result.life_km,
        life_used=assessment.life_used,
        end_of_life_on=local_date(end_of_life_at, zone) if end_of_life_at else None,
        lubricated_at=assessment.facts.lubricated_at,
        km_since_lubrication=assessment.km_since_lubrication,
        lubrication_is_estimated=assessment.estimated_km_since_lubrication > 0,
        lubrication_used=assessment.lubrication_used,
        lubrication_due_on=local_date(assessment.lubrication_due_at, zone),
        interval_km=assessment.grease.allowance_km(assessment.period),
        interval_months=assessment.calendar.months,
        computed_at=assessment.now,
        next_change_at=assessment.next_change_at,
    )


def _state(found: list[Concern]) -> str:
    if levels := {concern.level for concern in found if concern.counts_from}:
        return AxisStatus.State.OVERDUE if Alert.Level.DUE in levels else AxisStatus.State.DUE_SOON
    return AxisStatus.State.CHECK if found else AxisStatus.State.OK
