"""What to offer for a round."""

from collections.abc import Collection
from datetime import date, timedelta
from typing import NamedTuple

from lifecycle.accounts.actors import Actor
from lifecycle.common.times import DAY
from lifecycle.condition.coming import Work, walking_order, work_due
from lifecycle.condition.selectors import statuses
from lifecycle.fleet.models import Site
from lifecycle.maintenance.models import Round, Stop
from lifecycle.maintenance.rounds import MAX_STOPS, waiting_stops


class Offer(NamedTuple):
    """`is_extra` is work that falls due shortly after, on a machine that is visited anyway."""

    work: Work
    is_extra: bool
    planned_in: Round | None


def offers(actor: Actor, site: Site, due_by: date, *, area: str = "", soon: timedelta) -> list[Offer]:
    """Of more than a round can hold, the most urgent."""
    rows = statuses(actor).filter(site=site)
    rows = rows.filter(axis__machine__area=area) if area else rows
    taken = {
        (stop.axis_id, stop.kind): stop.round
        for stop in waiting_stops().filter(round__site=site).select_related("round")
    }
    due = work_due(rows, due_by, limit=MAX_STOPS + len(taken))
    free = [work for work in due if (work.axis.pk, work.kind) not in taken][:MAX_STOPS]
    visited = rows.filter(axis__machine__in={work.axis.machine_id for work in free} - {None})
    extra = work_due(visited, due_by + soon, since=due_by + DAY, limit=MAX_STOPS)
    planned = [work for work in due if (work.axis.pk, work.kind) in taken][:MAX_STOPS]
    found = [Offer(work, work.due_on > due_by, taken.get((work.axis.pk, work.kind))) for work in free + planned + extra]
    return sorted(found, key=lambda offer: walking_order(offer.work.axis))


def stops_for(offered: list[Offer], keys: Collection[str]) -> list[Stop]:
    chosen = [offer.work for offer in offered if offer.work.key in keys]
    return [Stop(axis=work.axis, kind=work.kind, due_on=work.due_on) for work in chosen]
