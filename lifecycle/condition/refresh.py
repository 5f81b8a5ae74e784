"""Stores each axis's assessment and brings its alerts in line."""

from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone

from lifecycle.common import bulk
from lifecycle.common.inputs import folded
from lifecycle.common.times import local_date
from lifecycle.condition.alerts import Change, sync_alerts
from lifecycle.condition.assessment import Assessment, assess
from lifecycle.condition.concerns import Concern, concerns
from lifecycle.condition.facts import load_facts
from lifecycle.condition.meter_checks import duty_ratio
from lifecycle.condition.models import Alert, AxisStatus
from lifecycle.fleet.history import History, load_history
from lifecycle.fleet.models import Axis
from lifecycle.telemetry.models import Meter

FIELDS = [field.name for field in AxisStatus._meta.fields if not field.primary_key]


def refresh(histories: Sequence[History], meters: dict[int, list[Meter]], now: datetime) -> list[Change]:
    """The caller holds the axes' locks."""
    marks = {meter: meter.marks for own in meters.values() for meter in own}
    assessed = {facts.history.axis: assess(facts, now) for facts in load_facts(histories, meters)}
    # The day on which a share passed 100 % lies in the past, and only the daily totals can place it.
    if passed := [each.facts.history for each in assessed.values() if max(each.grease.used, each.life.used) >= 1]:
        assessed |= {facts.history.axis: assess(facts, now) for facts in load_facts(passed, meters, by_day=True)}
    wanted = {axis: concerns(assessment) for axis, assessment in assessed.items()}
    bulk.save_all([status_row(assessed[axis], wanted[axis]) for axis in assessed], FIELDS)
    bulk.save_all([meter for meter, before in marks.items() if meter.marks != before], ["marks"])
    return sync_alerts(wanted, now)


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
