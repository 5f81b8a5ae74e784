"""Which lubricant a guide last had."""

from collections.abc import Sequence
from datetime import datetime

from django.db.models import OuterRef, Q, Subquery
from django.utils.translation import gettext as _

from lifecycle.common.inputs import folded
from lifecycle.fleet.models import Axis
from lifecycle.maintenance.models import ServiceRecord

Kind = ServiceRecord.Kind


def last_lubricants(axis_ids: Sequence[int], before: datetime | None = None) -> dict[int, str]:
    """Empty where none is logged since the guide was fitted."""
    named = Q(kind=Kind.REGREASE) & ~Q(lubricant="")
    records = ServiceRecord.objects.filter(named | Q(kind=Kind.REPLACEMENT), axis=OuterRef("pk"), voided_at=None)
    records = (records.filter(at__lt=before) if before else records).order_by("-at", "-pk")
    found = Axis.objects.filter(pk__in=axis_ids).values_list("pk", Subquery(records.values("lubricant")[:1]))
    return {axis_id: lubricant or "" for axis_id, lubricant in found}


def differ(one: str, other: str) -> bool:
    return bool(one and other and "".join(folded(one).split()) != "".join(folded(other).split()))


def mixing_warning(last: str) -> str:
    return _(
        "Last time it was %(lubricant)s. Some lubricants do not mix: check with their makers, "
        "or clean out the old one first."
    ) % {"lubricant": last}


def warnings_for(record: ServiceRecord) -> list[str]:
    last = last_lubricants([record.axis_id], record.at)[record.axis_id] if record.kind == Kind.REGREASE else ""
    return [mixing_warning(last)] if differ(last, record.lubricant) else []
