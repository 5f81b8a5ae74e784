"""What people do with an alert. None of it closes the alert: only the work does."""

from datetime import datetime, timedelta
from typing import Annotated, Literal

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.errors import Conflict
from lifecycle.common.inputs import Moment, Name, Paragraph
from lifecycle.common.times import DAY, in_utc
from lifecycle.condition.alerts import alerts
from lifecycle.condition.models import Alert
from lifecycle.notify.audience import assignable
from lifecycle.notify.destinations import own_destination
from lifecycle.notify.gathering import Hearing, add_notices
from lifecycle.notify.models import Comment, Purpose
from lifecycle.notify.subscriptions import review_escalations
from sizing import InvalidInput
from sizing.errors import parse
from sizing.request import STRICT

MAX_SNOOZE_DAYS = 365
SeenLevel = Annotated[
    Literal["warning", "due"] | None, Field(description="The level that you saw. Refused if it has risen since.")
]


@dataclass(frozen=True, config=STRICT)
class AcknowledgeInput:
    level: SeenLevel = None


@dataclass(frozen=True, config=STRICT)
class AssignInput:
    """`assignee` is a username. Without one, the alert is nobody's."""

    assignee: Name | None = None


@dataclass(frozen=True, config=STRICT)
class SnoozeInput:
    """Either `until` or `days`. 0 days ends a snooze."""

    until: Moment | None = None
    days: Annotated[int, Field(strict=True, ge=0, le=MAX_SNOOZE_DAYS)] | None = None
    level: SeenLevel = None


@dataclass(frozen=True, config=STRICT)
class CommentInput:
    text: Annotated[Paragraph, Field(min_length=1)]


@transaction.atomic
def acknowledge(actor: Actor, alert: Alert, data: object) -> Alert:
    alert = _locked(actor, alert, parse(AcknowledgeInput, data).level)
    if alert.acknowledged_at is None:
        alert.acknowledged_at, alert.acknowledged_by = timezone.now(), actor.name[:250]
        alert.save(update_fields=["acknowledged_at", "acknowledged_by"])
        audit.record(actor, "alert.acknowledged", alert, alert.site_id, level=alert.level)
    return alert


@transaction.atomic
def assign(actor: Actor, alert: Alert, data: object) -> Alert:
    alert, username = _locked(actor, alert), parse(AssignInput, data).assignee
    user = assignable(alert.site_id).filter(username=username).first() if username else None
    if username and user is None:
        raise InvalidInput(
            {"assignee": _("%(name)s is no technician, planner or admin of this site.") % {"name": username}}
        )
    if user != alert.assignee:
        alert.assignee = user
        alert.save(update_fields=["assignee"])
        audit.record(
            actor, "alert.assigned", alert, alert.site_id, assignee=user and (user.get_full_name() or username)
        )
        if user:
            hearing = Hearing(own_destination(user).pk, alert.site_id, alert.pk)
            add_notices(Purpose.ASSIGNMENT, [] if actor.key == f"user:{user.pk}" else [hearing], timezone.now())
    return alert


@transaction.atomic
def snooze(actor: Actor, alert: Alert, data: object) -> Alert:
    entered = parse(SnoozeInput, data)
    alert = _locked(actor, alert, entered.level)
    if (until := _end_of_snooze(entered, alert)) != alert.snoozed_until:
        alert.snoozed_until = until
        alert.save(update_fields=["snoozed_until"])
        if until:
            audit.record(actor, "alert.snoozed", alert, alert.site_id, until=until)
        else:
            audit.record(actor, "alert.woken", alert, alert.site_id)
            review_escalations([alert.site_id])
    return alert


@transaction.atomic
def comment(actor: Actor, alert: Alert, data: object) -> Comment:
    """Also on a closed alert. The same words twice in a minute are a double tap."""
    actor.require(Right.SERVICE, alert.site_id)
    words = {"alert": alert, "author": actor.name[:250], "text": parse(CommentInput, data).text}
    Alert.objects.select_for_update(no_key=True).filter(pk=alert.pk).first()
    if same := Comment.objects.filter(**words, at__gt=timezone.now() - timedelta(minutes=1)).first():
        return same
    audit.record(actor, "alert.commented", alert, alert.site_id)
    return Comment.objects.create(**words)


def _locked(actor: Actor, alert: Alert, seen_level: str | None = None) -> Alert:
    actor.require(Right.SERVICE, alert.site_id)
    current = alerts(actor).select_for_update(no_key=True, of=["self"]).filter(pk=alert.pk).first()
    if current is None or current.closed_at:
        raise Conflict({"": _("This alert is closed already.")})
    if seen_level == Alert.Level.WARNING and current.level == Alert.Level.DUE:
        raise Conflict({"": _("This alert has risen from warning to due. Look at it again.")})
    return current


def _end_of_snooze(entered: SnoozeInput, alert: Alert) -> datetime | None:
    now = timezone.now()
    if (entered.until is None) == (entered.days is None):
        raise InvalidInput({"until": _("Give either a time or a number of days.")})
    if entered.until is None:
        return now + entered.days * DAY if entered.days else None
    until = in_utc(entered.until, alert.axis.site.zone)
    if not now < until <= now + MAX_SNOOZE_DAYS * DAY:
        raise InvalidInput({"until": _("Must lie in the future, and at most a year ahead.")})
    return until
