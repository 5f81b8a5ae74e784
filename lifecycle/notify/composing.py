"""What is left to say when a delivery's turn comes: alerts close, and users leave, while it waits."""

from datetime import datetime

from django.db.models import Q
from django.utils import translation

from lifecycle.condition.alerts import awake
from lifecycle.condition.models import OPEN, Alert
from lifecycle.notify import wording
from lifecycle.notify.audience import LEVELS, assignable, listening
from lifecycle.notify.models import Cause, Delivery, Destination, Purpose
from lifecycle.notify.transports import NotSent
from lifecycle.notify.wording import Message


def compose(delivery: Delivery, now: datetime) -> Message:
    destination, site = delivery.destination, delivery.site
    if delivery.purpose == Purpose.MAIL:
        return Message(delivery.subject, delivery.body)
    if destination is None or (destination.user and not destination.user.is_active):
        raise NotSent(Cause.UNWANTED)
    with translation.override(destination.language):
        if delivery.purpose == Purpose.TEST or site is None:
            return wording.trial(destination)
        alerts = Alert.objects.filter(OPEN, _still_wanted(delivery, destination, site.pk, now))
        if delivery.purpose != Purpose.DIGEST:
            alerts = alerts.filter(pk__in=delivery.notices.values("alert"))
        if message := wording.about(alerts, site, delivery.purpose, destination):
            return message
    raise NotSent(Cause.SETTLED)


def _still_wanted(delivery: Delivery, destination: Destination, site_id: int, now: datetime) -> Q:
    wanted = []
    for_assignee = destination.user_id and delivery.purpose in (Purpose.ASSIGNMENT, Purpose.REMINDER)
    if for_assignee and assignable(site_id).filter(destination=destination).exists():
        wanted.append(Q(assignee=destination.user_id))
    if wishes := listening().filter(destination=destination, site_id=site_id).first():
        if delivery.purpose in (Purpose.ALERTS, Purpose.REMINDER) and wishes.at_once_level:
            wanted.append(Q(level__in=LEVELS[wishes.at_once_level]) & awake(now))
        elif delivery.purpose == Purpose.DIGEST and wishes.digest_level:
            wanted.append(Q(site_id=site_id, level__in=LEVELS[wishes.digest_level]) & awake(now))
        elif delivery.purpose == Purpose.ESCALATION and wishes.escalate_after_hours:
            wanted.append(Q(level=Alert.Level.DUE, acknowledged_at=None) & awake(now))
    if not wanted:
        raise NotSent(Cause.UNWANTED)
    return Q(*wanted, _connector=Q.OR)
