"""What the clock brings about: snoozes end, alerts escalate, digests fall due. Each is safe to run twice at once."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from lifecycle.accounts import audit
from lifecycle.accounts.actors import SYSTEM
from lifecycle.accounts.models import AuditEntry
from lifecycle.common.times import local_date
from lifecycle.condition.models import OPEN, UNANSWERED, Alert
from lifecycle.notify.announcing import subscribers
from lifecycle.notify.audience import listening
from lifecycle.notify.gathering import Hearing, add_notices, adopt_loose_notices
from lifecycle.notify.models import Cause, Delivery, Destination, Purpose, Subscription
from lifecycle.notify.outbox import unsent, wake_sender
from lifecycle.notify.subscriptions import next_digest_at, review_escalations

KEPT_FOR = timedelta(days=90)
CHUNK = 500


def sweep() -> None:
    now = timezone.now()
    if (ended := Alert.objects.filter(OPEN, snoozed_until__lte=now)).exists():
        _end_snoozes(ended, now)
    for subscription in listening().exclude(escalate_after_hours=None):
        if _fallen_due(subscription, now).exists():
            _escalate(subscription.pk, now)
    for subscription in Subscription.objects.filter(next_digest_at__lte=now).select_related("site", "destination"):
        _queue_digest(subscription, now)
    adopt_loose_notices(now)
    if unsent().filter(due_at__lte=now).exists():
        wake_sender()
    if old := list(Delivery.objects.filter(finished_at__lt=now - KEPT_FOR).values_list("pk", flat=True)[:CHUNK]):
        Delivery.objects.filter(pk__in=old).delete()


@transaction.atomic
def _end_snoozes(ended: QuerySet[Alert], now: datetime) -> None:
    alerts = list(ended.select_related("axis").select_for_update(skip_locked=True, no_key=True, of=["self"])[:CHUNK])
    Alert.objects.filter(pk__in=[alert.pk for alert in alerts]).update(snoozed_until=None)
    AuditEntry.objects.bulk_create(audit.entry(SYSTEM, "alert.woken", alert, alert.site_id) for alert in alerts)
    own = dict(Destination.objects.filter(user__in={a.assignee_id for a in alerts}).values_list("user_id", "pk"))
    assignees = {Hearing(own[a.assignee_id], a.site_id, a.pk) for a in alerts if a.assignee_id in own}
    add_notices(Purpose.REMINDER, {*subscribers(alerts), *assignees}, now)
    review_escalations({alert.site_id for alert in alerts})


def _cutoff(subscription: Subscription, now: datetime) -> datetime:
    return now - timedelta(hours=subscription.escalate_after_hours or 0)


def _fallen_due(subscription: Subscription, now: datetime) -> QuerySet[Alert]:
    """Only those since the last look: thousands of old, unanswered alerts then cost nothing."""
    alerts = Alert.objects.filter(
        UNANSWERED, site_id=subscription.site_id, level=Alert.Level.DUE, level_since__lte=_cutoff(subscription, now)
    )
    return alerts.filter(level_since__gt=subscription.escalated_until) if subscription.escalated_until else alerts


@transaction.atomic
def _escalate(subscription_id: int, now: datetime) -> None:
    row = Subscription.objects.filter(pk=subscription_id).exclude(escalate_after_hours=None)
    if subscription := row.select_for_update(no_key=True).first():
        fresh = _fallen_due(subscription, now).filter(snoozed_until=None).exclude(pk__in=subscription.escalated.all())
        alert_ids = list(fresh.values_list("pk", flat=True))
        for start in range(0, len(alert_ids), CHUNK):
            subscription.escalated.add(*alert_ids[start : start + CHUNK])
        hearings = (Hearing(subscription.destination_id, subscription.site_id, pk) for pk in alert_ids)
        add_notices(Purpose.ESCALATION, hearings, now)
        row.update(escalated_until=_cutoff(subscription, now))


@transaction.atomic
def _queue_digest(subscription: Subscription, now: datetime) -> None:
    """The key names the site's day. So days of downtime give one digest, and it counts as that day's."""
    site, destination = subscription.site, subscription.destination
    row = Subscription.objects.filter(pk=subscription.pk, next_digest_at=subscription.next_digest_at)
    taken = row.update(next_digest_at=next_digest_at(now, subscription.digest_hour, site.zone))
    if not taken or not listening().filter(pk=subscription.pk).exists():
        return
    key = f"digest:{destination.pk}:{site.pk}:{local_date(now, site.zone)}"
    digest = {"purpose": Purpose.DIGEST, "site": site, "destination": destination}
    older = unsent().filter(**digest).exclude(key=key)
    older.update(state=Delivery.State.DROPPED, cause=Cause.OVERTAKEN, detail="", finished_at=now)
    Delivery.objects.get_or_create(key=key, defaults=digest | {"to": destination.name, "due_at": now})
