"""Each guide that an axis has had, with the share of its rated life that it ran and how it ended."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any

from lifecycle.condition.facts import Facts, load_facts
from lifecycle.condition.travel import travel_of
from lifecycle.condition.wear import Wear, life_allowance
from lifecycle.fleet.history import History, load_histories
from lifecycle.maintenance.models import ServiceRecord
from lifecycle.reports.scope import Days, Scope
from lifecycle.reports.tables import place_of

Life = dict[str, Any]
UNSEEN_SHARE = 0.1  # Of a guide's time. A meter that starts soon after the fitting misses nothing that matters.


def lives_by_axis(scope: Scope, days: Days) -> Iterator[list[Life]]:
    """The guides fitted within the days, as they stood at the end. Choosing by removal would bias the sample."""
    for axes in scope.chunks(200):
        records = ServiceRecord.objects.filter(axis__in=axes, kind=ServiceRecord.Kind.REPLACEMENT, voided_at=None)
        fitting = {record.new_guide_id: record for record in records}
        ends = {axis.pk: [min(days.at(axis.site)[1], axis.retired_at or scope.now)] for axis in axes}
        for facts in load_facts(load_histories(axes), exact_at=ends):
            yield list(_lives(facts, fitting, days, scope.now))


def _lives(facts: Facts, fitting: dict[int | None, ServiceRecord], days: Days, now: datetime) -> Iterator[Life]:
    history, axis = _at_90_percent(facts.history), facts.history.axis
    (first, last), zone = days.at(axis.site), axis.site.zone
    until = min(last, axis.retired_at or now)
    travel = travel_of(facts, axis.retired_at or now)
    guides = [guide for guide in history.guides if history.start_of(guide) < last]
    for guide, successor in zip(guides, [*guides[1:], None], strict=False):
        start = history.start_of(guide)
        end = history.start_of(successor) if successor else max(start, until)
        periods = [each for each in history.periods if each.guide == guide and each.start <= end]
        if start < first or not periods:
            continue
        record = fitting.get(successor.pk) if successor else None
        retired = bool(axis.retired_at and axis.retired_at < last)
        wear = Wear(history, travel, start, life_allowance(history), end)
        states = [period.result.life_state for period in periods]
        known_from = wear.shares[0][0].start if wear.shares else end
        yield place_of(axis) | {
            "designation": periods[-1].result.guide.name,
            "fitted_at": start.astimezone(zone),
            "removed_at": end.astimezone(zone) if successor or retired else None,
            "outcome": (record and record.cause) or ("replaced" if successor else "retired" if retired else "running"),
            "failure_mode": record.failure_mode if record else "",
            "travel_km": round(sum(leg.km for leg, _ in wear.shares), 6),
            "estimated_km": round(sum(leg.km for leg, _ in wear.shares if not leg.measured), 6),
            "l10_used": wear.used if "rated" in states and states[-1] != "unknown" else None,
            "seen_late": known_from - start > (end - start) * UNSEEN_SHARE,
            "past_limits": any(each.severity == "error" for period in periods for each in period.result.findings),
        }


def _at_90_percent(history: History) -> History:
    """Guides rated for 95 or 99 % go on the same scale as the rest, on which a tenth should have failed at 1."""
    basic = replace(history)
    basic.periods = [
        replace(period, result=replace(period.result, life_km=period.result.life_90_km)) for period in history.periods
    ]
    return basic
