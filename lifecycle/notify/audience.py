"""Who hears of what."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from lifecycle.accounts.models import Membership, User
from lifecycle.accounts.roles import HOLDERS, Right
from lifecycle.condition.models import Alert
from lifecycle.notify.models import Subscription

# The levels that a subscription to a level takes in.
LEVELS: dict[str, list[str]] = {"": [], Alert.Level.DUE: [Alert.Level.DUE], Alert.Level.WARNING: Alert.Level.values}


def listening() -> QuerySet[Subscription]:
    """All subscriptions but those of users who may no longer see the site."""
    role = Membership.objects.filter(
        user=OuterRef("destination__user"), site=OuterRef("site"), role__in=HOLDERS[Right.VIEW]
    )
    may_see = Q(destination__user__is_active=True) & (Q(destination__user__is_superuser=True) | Exists(role))
    return Subscription.objects.filter(Q(destination__user=None) | may_see)


def assignable(*site_ids: int) -> QuerySet[User]:
    """Those who can do the work at one of these sites."""
    members = Membership.objects.filter(site_id__in=site_ids, role__in=HOLDERS[Right.SERVICE]).values("user")
    return User.objects.filter(Q(pk__in=members) | Q(is_superuser=True), is_active=True).order_by("username")
