"""Reads of users, tokens and the audit trail, each within the sites that the caller administers."""

from django.db.models import Prefetch, Q, QuerySet

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import AuditEntry, Membership, Token, User
from lifecycle.accounts.roles import Right


def users(actor: Actor) -> QuerySet[User]:
    """With `roles`: the user's memberships at the caller's sites."""
    memberships = actor.scope(Membership.objects.all(), Right.ADMINISTER)
    rows = User.objects.all()
    if not actor.is_root:
        rows = rows.filter(is_superuser=False, pk__in=memberships.values("user_id"))
    roles = Prefetch("memberships", memberships.select_related("site").order_by("site__name"), "roles")
    return rows.prefetch_related(roles)


def may_manage(actor: Actor, user: User) -> bool:
    """Whoever sets a user's address or password can act as them, and so must be an admin wherever they have a role."""
    if actor.is_root:
        return True
    site_ids = list(user.memberships.values_list("site_id", flat=True))
    return not user.is_superuser and bool(site_ids) and all(actor.can(Right.ADMINISTER, each) for each in site_ids)


def tokens(actor: Actor) -> QuerySet[Token]:
    return actor.scope(Token.objects.select_related("site"), Right.ADMINISTER)


def audit_entries(actor: Actor) -> QuerySet[AuditEntry]:
    return actor.scope(AuditEntry.objects.select_related("site").order_by("-at", "-pk"), Right.ADMINISTER)


def matching(text: str, *fields: str) -> Q:
    """Every word occurs in one of the fields."""
    words = text.replace("\0", "").split()[:10]
    return Q(*(Q(*((f"{field}__icontains", word[:200]) for field in fields), _connector=Q.OR) for word in words))
