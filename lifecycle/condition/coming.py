"""The work that is due, or forecast to be, from the stored status."""

import re
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from lifecycle.common.inputs import folded
from lifecycle.condition.models import AxisStatus
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.models import ServiceRecord

Kind = ServiceRecord.Kind
DUE_FIELDS = ("lubrication_due_on", "end_of_life_on")


class Work(NamedTuple):
    axis: Axis
    kind: ServiceRecord.Kind
    due_on: date

    @property
    def key(self) -> str:
        return f"{self.axis.pk}-{self.kind.value}"


def routine_kind(axis: Axis) -> ServiceRecord.Kind:
    return Kind.INSPECTION if axis.central_lubrication else Kind.REGREASE


def in_service(statuses: QuerySet[AxisStatus]) -> QuerySet[AxisStatus]:
    return statuses.exclude(state=AxisStatus.State.RETIRED)


def work_due(statuses: QuerySet[AxisStatus], until: date, *, since: date = date.min, limit: int) -> list[Work]:
    """Each axis's next regrease or inspection, and the end of its rating life: the earliest `limit` of them."""
    rows, work = in_service(statuses).select_related("axis__site", "axis__machine"), []
    for name in DUE_FIELDS:
        for status in rows.filter(**{f"{name}__range": (since, until)}).order_by(name, "pk")[:limit]:
            kind = Kind.REPLACEMENT if name == "end_of_life_on" else routine_kind(status.axis)
            work.append(Work(status.axis, kind, getattr(status, name)))
    return sorted(work, key=lambda each: each.due_on)[:limit]


def walking_order(axis: Axis) -> tuple[object, ...]:
    """By area, machine and tag, with Press 2 before Press 10."""
    names: Iterable[str] = (axis.machine.area, axis.machine.name, axis.tag) if axis.machine else ("", "", axis.tag)
    return tuple((not name, re.sub(r"\d+", lambda digits: digits[0].zfill(12), folded(name))) for name in names)
