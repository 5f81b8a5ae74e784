"""An axis over time: which guide and duty held when, and what the calculation gives for them."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Any

from django.db.models import F

from catalog.words import language
from lifecycle.fleet.models import Axis, DutyRevision, FittedGuide
from sizing import Result, calculate
from sizing.result import Finding


@dataclass(frozen=True)
class Period:
    """A guide under one duty, until the next period starts. `result` is worded in the language that built it."""

    start: datetime
    guide: FittedGuide
    revision: DutyRevision | None
    result: Result

    @property
    def request(self) -> dict[str, Any]:
        return self.guide.spec | ({"duty": self.revision.duty} if self.revision else {})

    @property
    def findings(self) -> tuple[Finding, ...]:
        """In the language that is active now."""
        return sized(self.guide.spec, self.revision.duty if self.revision else None).findings


@dataclass
class History:
    """`guides` and `revisions` are in order of time, without the voided ones."""

    axis: Axis
    guides: list[FittedGuide]
    revisions: list[DutyRevision]

    def start_of(self, fact: FittedGuide | DutyRevision) -> datetime:
        dated = fact.fitted_at if isinstance(fact, FittedGuide) else fact.effective_at
        return max(dated or self.axis.installed_at, self.axis.installed_at)

    @property
    def guide(self) -> FittedGuide:
        return self.guides[-1]

    @cached_property
    def periods(self) -> list[Period]:
        """Raises InvalidInput where a guide and a duty that meet do not go together."""
        periods = []
        facts: list[FittedGuide | DutyRevision] = [*self.guides, *self.revisions]
        for start in sorted({self.start_of(fact) for fact in facts}):
            guide = [each for each in self.guides if self.start_of(each) <= start][-1]
            revision = next((each for each in reversed(self.revisions) if self.start_of(each) <= start), None)
            periods.append(Period(start, guide, revision, sized(guide.spec, revision.duty if revision else None)))
        return periods

    def period_at(self, moment: datetime) -> Period:
        return next((period for period in reversed(self.periods) if period.start <= moment), self.periods[0])

    def current(self, now: datetime) -> Period:
        """A replacement stamped by a clock that runs a little ahead has happened all the same."""
        return self.period_at(max(now, self.start_of(self.guide)))


def sized(spec: Mapping[str, Any], duty: Mapping[str, Any] | None) -> Result:
    return _calculated(json.dumps({**spec, "duty": duty}, sort_keys=True), language().code)


@lru_cache(maxsize=2048)
def _calculated(request_json: str, language_code: str) -> Result:
    """A result holds words, so the language is part of the key."""
    return calculate(json.loads(request_json))


def load_histories(axes: Iterable[Axis]) -> list[History]:
    axes = list(axes)
    ids = [axis.pk for axis in axes]
    guides, revisions = defaultdict(list), defaultdict(list)
    for guide in FittedGuide.objects.filter(axis_id__in=ids, voided_at=None).order_by(_oldest("fitted_at"), "pk"):
        guides[guide.axis_id].append(guide)
    for row in DutyRevision.objects.filter(axis_id__in=ids, voided_at=None).order_by(_oldest("effective_at"), "pk"):
        revisions[row.axis_id].append(row)
    return [History(axis, guides[axis.pk], revisions[axis.pk]) for axis in axes]


def load_history(axis: Axis) -> History:
    return load_histories([axis])[0]


def lock_axes(ids: Collection[int]) -> list[Axis]:
    """Whoever changes an axis's facts or status holds its row. Locking in id order avoids deadlocks."""
    rows = Axis.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True)
    return list(rows.prefetch_related("site"))  # A join would give the site as it was before the wait.


def _oldest(field: str) -> Any:
    return F(field).asc(nulls_first=True)
