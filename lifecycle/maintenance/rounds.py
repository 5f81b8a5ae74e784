"""Rounds: a list of work for one walk through a site, and how far it has got."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.accounts.roles import HOLDERS, Right
from lifecycle.common.inputs import Name
from lifecycle.fleet.models import Site
from lifecycle.maintenance.models import Round, ServiceRecord, Stop
from lifecycle.maintenance.records import DOUBLE_TAP
from sizing import InvalidInput
from sizing.errors import parse

MAX_STOPS = 500
LOGGED_LATE = timedelta(days=7)  # Work done just before the round was planned may be logged after.


def rounds(actor: Actor) -> QuerySet[Round]:
    return actor.scope(Round.objects.select_related("site", "assignee"))


def workers_at(site: Site) -> QuerySet[User]:
    may_work = Q(memberships__site=site, memberships__role__in=HOLDERS[Right.SERVICE]) | Q(is_superuser=True)
    return User.objects.filter(may_work, is_active=True).distinct().order_by("username")


def with_progress(stops: QuerySet[Stop]) -> QuerySet[Any]:
    """Adds `service_id`, the record that does the stop. A replacement does any."""
    records = ServiceRecord.objects.filter(
        Q(kind=OuterRef("kind")) | Q(kind=ServiceRecord.Kind.REPLACEMENT),
        axis=OuterRef("axis"),
        voided_at=None,
        recorded_at__gte=OuterRef("round__created_at"),
        at__gte=OuterRef("round__created_at") - LOGGED_LATE,
        at__lte=Coalesce(OuterRef("round__closed_at"), "at"),
    )
    return stops.annotate(service_id=Subquery(records.order_by("at").values("pk")[:1]))


def waiting_stops() -> QuerySet[Any]:
    stops = Stop.objects.filter(round__closed_at=None, skip_reason="", axis__retired_at=None)
    return with_progress(stops).filter(service_id=None)


@transaction.atomic
def plan_round(
    actor: Actor, site: Site, name: str, due_by: date, stops: Sequence[Stop], assignee_id: int | None = None
) -> Round:
    actor.require(Right.PLAN, site.pk)
    if not 1 <= len(stops) <= MAX_STOPS:
        raise InvalidInput({"": _("Tick 1 to %(limit)s items.") % {"limit": MAX_STOPS}})
    planned = Round(site=site, name=parse(Name, name, "name"), due_by=due_by, created_by=actor.name)
    planned.assignee = _assignee(site, assignee_id)
    if twin := _just_planned(planned, stops):
        return twin
    planned.save()
    for stop in stops:
        stop.round = planned
    Stop.objects.bulk_create(stops)
    audit.record(actor, "round.planned", planned, site.pk, stops=len(stops), assignee=str(planned.assignee or ""))
    return planned


def _just_planned(planned: Round, stops: Sequence[Stop]) -> Round | None:
    """A double click is one round."""
    Site.objects.select_for_update(no_key=True).get(pk=planned.site_id)
    alike = {name: getattr(planned, name) for name in ("name", "created_by", "assignee", "closed_at")}
    recent = planned.site.rounds.filter(**alike, created_at__gt=planned.created_at - DOUBLE_TAP)
    work = {(stop.axis_id, stop.kind) for stop in stops}
    return next((each for each in recent if set(each.stops.values_list("axis_id", "kind")) == work), None)


def _assignee(site: Site, user_id: int | None) -> User | None:
    if user_id is not None and not workers_at(site).filter(pk=user_id).exists():
        raise InvalidInput({"assignee": _("This person cannot log work at this site.")})
    return None if user_id is None else User.objects.get(pk=user_id)


@transaction.atomic
def assign_round(actor: Actor, planned: Round, assignee_id: int | None) -> None:
    actor.require(Right.PLAN, planned.site_id)
    planned.assignee = _assignee(planned.site, assignee_id)
    planned.save(update_fields=["assignee"])
    audit.record(actor, "round.assigned", planned, planned.site_id, assignee=str(planned.assignee or ""))


@transaction.atomic
def close_round(actor: Actor, planned: Round, *, closed: bool = True) -> None:
    """What was not done is still due, and is offered for the next round."""
    actor.require(Right.SERVICE, planned.site_id)
    planned.closed_at = (planned.closed_at or timezone.now()) if closed else None
    planned.save(update_fields=["closed_at"])
    audit.record(actor, "round.closed" if closed else "round.reopened", planned, planned.site_id)


@transaction.atomic
def skip_stop(actor: Actor, stop: Stop, reason: str) -> None:
    """The axis stays due."""
    actor.require(Right.SERVICE, stop.round.site_id)
    reason = parse(Name, reason.strip(), "reason")
    if reason != stop.skip_reason:
        stop.skip_reason, stop.skipped_by = reason, actor.name
        stop.save(update_fields=["skip_reason", "skipped_by"])
        audit.record(actor, "stop.skipped", stop, stop.round.site_id, round=stop.round.name, reason=reason)
