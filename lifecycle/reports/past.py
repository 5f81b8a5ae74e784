"""Axes as they stood at a past moment: the facts are cut off there, and then assessed as usual."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from datetime import datetime

from django.db.models import Count, Max, OuterRef, Q, Subquery

from lifecycle.common.times import TICK
from lifecycle.condition.facts import Facts, load_facts
from lifecycle.fleet.history import History, load_histories
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.records import latest_regreases
from lifecycle.telemetry.meters import load_meters
from lifecycle.telemetry.models import Meter, Reading
from lifecycle.telemetry.verdicts import ANCHORS, DOUBTFUL, HELD, State


def facts_at(axes: Sequence[Axis], moment: datetime) -> list[Facts]:
    """What counts is when a thing happened, not when it was entered. Axes installed later are left out."""
    histories = load_histories(axis for axis in axes if axis.installed_at <= moment)
    regreases = latest_regreases([history.axis.pk for history in histories], before=moment + TICK)
    present = load_meters(histories)
    meters = _meters_at([meter for own in present.values() for meter in own], moment)
    instants = {axis_id: [at] for axis_id, at in regreases.items()}
    for meter in meters.values():
        instants.setdefault(meter.axis_id, []).extend(filter(None, [meter.measured_until]))
    return [
        _cut_off(facts, moment, regreases.get(facts.history.axis.pk), meters)
        for facts in load_facts(histories, present, by_day=True, exact_at=instants)
    ]


def _cut_off(facts: Facts, moment: datetime, regreased_at: datetime | None, meters: dict[int, Meter]) -> Facts:
    own = [meters[meter.pk] for meter in facts.meters if meter.pk in meters]
    for meter in own[:-1]:  # Readings of its successor may be dated before the change was entered.
        meter.retired_at = meter.retired_at or moment
    tracks = [
        replace(
            track,
            meter=then,
            knots=[knot for knot in track.knots if knot[0] <= until],
            outages=[outage for outage in track.outages if outage[1] <= until],
        )
        for track in facts.tracks
        if (then := meters.get(track.meter.pk)) and then.first_at and (until := then.measured_until)
    ]
    history, axis = facts.history, _axis_at(facts, moment)
    guides = [guide for guide in history.guides if history.start_of(guide) <= moment]
    revisions = [revision for revision in history.revisions if history.start_of(revision) <= moment]
    return Facts(History(axis, guides, revisions), regreased_at, own, tracks)


def _axis_at(facts: Facts, moment: datetime) -> Axis:
    axis = copy(facts.history.axis)
    axis.retired_at, axis.last_lubricated_at = _by(axis.retired_at, moment), _by(axis.last_lubricated_at, moment)
    entered_until = min([axis.registered_at, *(track.knots[0][0] for track in facts.tracks)])
    if axis.initial_km and moment < entered_until:  # Part of the travel that a person entered was still to come.
        axis.initial_km *= (moment - axis.installed_at) / max(entered_until - axis.installed_at, TICK)
    return axis


def _by(at: datetime | None, moment: datetime) -> datetime | None:
    return at if at and at <= moment else None


def _meters_at(meters: list[Meter], moment: datetime) -> dict[int, Meter]:
    """Copies with the cursor on the last reading that counted then. Meters that came later are left out."""
    before = Reading.objects.filter(meter=OuterRef("pk"), order_at__lte=moment).order_by("-order_at", "-pk")
    anchors = before.filter(state__in=ANCHORS)
    cursors = Meter.objects.filter(pk__in=[meter.pk for meter in meters]).values_list(
        "pk",
        Subquery(anchors.values("order_at")[:1]),
        Subquery(anchors.values("value")[:1]),
        Subquery(before.filter(Q(step__gt=0) | Q(state=State.BASELINE)).values("order_at")[:1]),
        Subquery(anchors.exclude(state=State.GAP).values("order_at")[:1]),
    )
    copies = {meter.pk: copy(meter) for meter in meters}
    for pk, at, value, moved_at, known_at in cursors:
        meter = copies[pk]
        if at != meter.cursor_at:
            meter.sampling = {}  # It describes the latest positions only.
        meter.cursor_at, meter.cursor_value, meter.changed_at = at, value, moved_at if meter.is_counter else known_at
        meter.first_at, meter.retired_at = _by(meter.first_at, moment), _by(meter.retired_at, moment)
        meter.held_count = meter.restart_count = 0
    doubted = [meter for meter in meters if meter.held_count or meter.restart_count]
    doubts = Reading.objects.filter(meter__in=doubted, state__in=DOUBTFUL, order_at__lte=moment)
    for pk, state, count, last_at in doubts.values_list("meter_id", "state").annotate(Count("pk"), Max("order_at")):
        # A restart was still held until the readings after it bore it out.
        if state in HELD or last_at > (copies[pk].cursor_at or moment):
            copies[pk].held_count += count
        else:
            copies[pk].restart_count += count
    return {
        pk: meter
        for pk, meter in copies.items()
        if meter.first_at or (meter.swapped_in_at or meter.created_at) <= moment
    }
