"""The secret address of a user's calendar feed."""

import secrets

from django.db import transaction
from django.utils.translation import get_language

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.common.digests import digest_of
from lifecycle.maintenance.models import CalendarFeed


@transaction.atomic
def renew_feed(user: User) -> str:
    """Returns the new secret, which cannot be shown again. The old one stops working."""
    secret = secrets.token_urlsafe(32)
    feed, _created = CalendarFeed.objects.update_or_create(
        user=user, defaults={"digest": digest_of(secret), "language": get_language() or "en"}
    )
    audit.record(Actor.of_user(user), "feed.renewed", feed, None)
    return secret


def find_feed(secret: str) -> CalendarFeed | None:
    return CalendarFeed.objects.filter(digest=digest_of(secret), user__is_active=True).select_related("user").first()
