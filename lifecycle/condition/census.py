"""How many axes a site has in each state, band of life and week, so that the dashboard never counts them.

Each change of status adds rows of +1 and −1, for which no two workers compete. The sweep folds them together.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Q, Sum

from lifecycle.condition.models import AxisStatus, Headcount

LIFE_BANDS = 5
OVERDUE = UNKNOWN = ""
FOLDED_AT_ONCE = 20_000


class Entry(NamedTuple):
    site_id: int
    state: str
    lubrication_used: float
    lubrication_due_on: date | None
    life_used: float | None
    end_of_life_on: date | None


def entries_of(axis_ids: Collection[int]) -> dict[int, Entry]:
    rows = AxisStatus.objects.filter(pk__in=axis_ids).values_list("pk", *Entry._fields)
    return {pk: Entry(*row) for pk, *row in rows}


def entry_of(status: Any) -> Entry:
    return Entry(*(getattr(status, name) for name in Entry._fields))


def classes_of(entry: Entry) -> Iterator[tuple[int, str, str]]:
    yield entry.site_id, "state", str(entry.state)
    if entry.state != AxisStatus.State.RETIRED:
        used, due_on = entry.life_used, entry.lubrication_due_on
        yield entry.site_id, "life", UNKNOWN if used is None else str(min(int(round(used * LIFE_BANDS, 9)), LIFE_BANDS))
        monday = due_on and due_on - timedelta(days=due_on.weekday())
        yield entry.site_id, "week", OVERDUE if entry.lubrication_used >= 1 else str(monday)


def record(before: Iterable[Entry], after: Iterable[Entry]) -> None:
    changes = Counter(each for entry in after for each in classes_of(entry))
    changes.subtract(each for entry in before for each in classes_of(entry))
    _add(changes, folded=False)


def _add(counts: Counter[tuple[int, str, str]], *, folded: bool) -> None:
    Headcount.objects.bulk_create(
        Headcount(site_id=site_id, measure=measure, bucket=bucket, count=count, folded=folded)
        for (site_id, measure, bucket), count in counts.items()
        if count
    )


def fold() -> None:
    if site_ids := set(Headcount.objects.filter(folded=False).values_list("site_id", flat=True).distinct()):
        with transaction.atomic():
            free = Headcount.objects.filter(site_id__in=site_ids).select_for_update(skip_locked=True)
            rows = list(free.values_list("pk", "site_id", "measure", "bucket", "count")[:FOLDED_AT_ONCE])
            sums: Counter[tuple[int, str, str]] = Counter()
            for _pk, site_id, measure, bucket, count in rows:
                sums[site_id, measure, bucket] += count
            Headcount.objects.filter(pk__in=[row[0] for row in rows]).delete()
            _add(sums, folded=True)


def counts(site_ids: Collection[int], weeks_before: date = date.min) -> dict[str, Counter[str]]:
    """Measure → bucket → axes."""
    rows = Headcount.objects.filter(~Q(measure="week") | Q(bucket__lt=str(weeks_before)), site_id__in=site_ids)
    found: dict[str, Counter[str]] = {measure: Counter() for measure in ("state", "life", "week")}
    for measure, bucket, count in rows.values_list("measure", "bucket").annotate(Sum("count")):
        found[measure][bucket] = count
    return found
