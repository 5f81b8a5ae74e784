"""The secret address of a user's calendar feed."""

import hashlib
import secrets

from django.db import transaction
from django.utils.translation import get_language

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import User
from lifecycle.maintenance.models import CalendarFeed


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def renew_feed(user: User) -> str:
    """Returns the new secret, which cannot be shown again. The old one stops working."""
    secret = secrets.token_urlsafe(32)
    feed, _created = CalendarFeed.objects.update_or_create(
        user=user, defaults={"digest": _digest(secret), "language": get_language() or "en"}
    )
    audit.record(Actor.of_user(user), "feed.renewed", feed, None)
    return secret


def find_feed(secret: str) -> CalendarFeed | None:
    return CalendarFeed.objects.filter(digest=_digest(secret), user__is_active=True).select_related("user").first()
