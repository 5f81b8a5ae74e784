"""What a destination hears of a site, and when."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, fields
from datetime import datetime, time, tzinfo
from typing import Annotated, Any, Literal

from django.db import transaction
from django.utils import timezone
from pydantic import Field
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.times import DAY, in_utc, local_date
from lifecycle.fleet.models import Site
from lifecycle.notify.models import Destination, Subscription
from sizing.errors import parse
from sizing.request import STRICT

Level = Literal["", "warning", "due"]


@dataclass(frozen=True, config=STRICT)
class SubscriptionInput:
    at_once_level: Level = ""
    digest_level: Level = ""
    digest_hour: Annotated[int, Field(strict=True, ge=0, le=23)] = 7
    escalate_after_hours: Annotated[int, Field(strict=True, ge=1, le=720)] | None = None


def subscription_data(subscription: Subscription) -> dict[str, Any]:
    return {field.name: getattr(subscription, field.name) for field in fields(SubscriptionInput)}


def next_digest_at(after: datetime, hour: int, zone: tzinfo) -> datetime:
    """An hour that daylight saving skips becomes the one after it; of a doubled hour, the first counts."""
    today = local_date(after, zone)
    moments = (in_utc(datetime.combine(today + days * DAY, time(hour)), zone) for days in range(3))
    return next(moment for moment in moments if moment > after)


def require_control(actor: Actor, destination: Destination) -> None:
    if actor.key != f"user:{destination.user_id}":
        actor.require(Right.ADMINISTER, destination.site_id)


@transaction.atomic
def subscribe(actor: Actor, destination: Destination, site: Site, data: Mapping[str, Any]) -> Subscription:
    """Replaces what the destination heard of the site. With nothing chosen, it hears nothing."""
    require_control(actor, destination)
    actor.require(Right.VIEW if destination.user_id else Right.ADMINISTER, site.pk)
    entered = parse(SubscriptionInput, data)
    subscription, is_new = Subscription.objects.select_for_update().get_or_create(destination=destination, site=site)
    before = None if is_new else subscription_data(subscription)
    for name, value in asdict(entered).items():
        setattr(subscription, name, value)
    digest_at = next_digest_at(timezone.now(), entered.digest_hour, site.zone)
    subscription.next_digest_at, subscription.escalated_until = digest_at if entered.digest_level else None, None
    subscription.save()
    audit.record_save(actor, subscription, site.pk, before, asdict(entered))
    return subscription


def review_escalations(site_ids: Collection[int]) -> None:
    """Have the sweep look at all due alerts again: it passed over those that were snoozed."""
    Subscription.objects.filter(site_id__in=site_ids).exclude(escalate_after_hours=None).update(escalated_until=None)
