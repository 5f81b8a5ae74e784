"""Makes many meters' running totals exact at chosen instants, in two queries a batch."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from lifecycle.condition.facts import Facts
from lifecycle.telemetry.totals import totals_at


def exact_at(all_facts: Sequence[Facts], instants: Mapping[int, Iterable[datetime]]) -> list[Facts]:
    """`instants` are by axis id. Between its knots, a track only knows the day's total."""
    asked = [
        (track.meter, at)
        for facts in all_facts
        for track in facts.tracks
        for at in set(instants.get(facts.history.axis.pk, ())).difference(known for known, _ in track.knots)
        if track.knots[0][0] < at < track.knots[-1][0]
    ]
    added = defaultdict(list)
    for (meter, at), total in zip(asked, totals_at(asked), strict=True):
        added[meter.pk].append((at, total))
    return [
        replace(facts, tracks=[replace(each, knots=sorted(each.knots + added[each.meter.pk])) for each in facts.tracks])
        for facts in all_facts
    ]
