"""Users and their roles."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _

from lifecycle.accounts import audit, selectors
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import Membership, User
from lifecycle.accounts.roles import Right, Role
from lifecycle.accounts.throttling import end_pause
from lifecycle.common.errors import Conflict
from sizing import InvalidInput


def random_password() -> str:
    """Easy to type from a screen: no look-alike characters."""
    return "-".join(get_random_string(4, "abcdefghjkmnpqrstuvwxyz23456789") for _group in range(4))


def record(actor: Actor, action: str, user: User, **details: Any) -> None:
    """At the user's site. With several or none, it is for the admins of all sites to see."""
    site_ids = [] if user.is_superuser else list(user.memberships.values_list("site_id", flat=True)[:2])
    audit.record(actor, f"user.{action}", user, site_ids[0] if len(site_ids) == 1 else None, **details)


def require_manager(actor: Actor, user: User) -> None:
    if not selectors.may_manage(actor, user):
        raise PermissionDenied(_("Only an admin of all of this user's sites can do this."))


@transaction.atomic
def create_user(
    actor: Actor, username: str, password: str | None, *, superuser: bool = False, name: str = "", email: str = ""
) -> User:
    """Without a password, the user signs in through OpenID Connect only."""
    actor.require(Right.ADMINISTER, None) if superuser else actor.require_anywhere(Right.ADMINISTER)
    user = User(username=username, is_superuser=superuser, first_name=name, email=email)
    user.set_password(password)
    _save(user)
    record(actor, "created", user, superuser=superuser)
    return user


def _save(user: User, *fields: str) -> None:
    try:
        user.full_clean()
    except ValidationError as error:
        problems = {name.removeprefix("first_"): " ".join(causes) for name, causes in error.message_dict.items()}
        raise InvalidInput(problems) from None
    user.save(update_fields=fields or None)


@transaction.atomic
def add_member(actor: Actor, username: str, roles: Mapping[int, str | None], **more: Any) -> User:
    """Nobody knows the password: the user sets one through a link."""
    if not more.get("superuser") and not any(roles.values()):
        raise InvalidInput({"": _("Give the user a role at a site.")})
    user = create_user(actor, username, random_password(), **more)
    for site_id, role in roles.items():
        set_role(actor, user, site_id, role)
    return user


@transaction.atomic
def set_password(actor: Actor, user: User, password: str) -> None:
    """It also ends the user's sessions, and a pause after failed sign-ins."""
    if not actor.is_user(user):
        require_manager(actor, user)
    user.set_password(password)
    user.save(update_fields=["password"])
    end_pause(user.username)
    record(actor, "password_set", user)


@transaction.atomic
def set_contact(actor: Actor, user: User, name: str, email: str) -> None:
    if not actor.is_user(user):
        require_manager(actor, user)
    before = {"name": user.get_full_name(), "email": user.email}
    user.first_name, user.last_name, user.email = name, "", email
    _save(user, "first_name", "last_name", "email")
    _record_changes(actor, user, before, {"name": user.first_name, "email": user.email})


@transaction.atomic
def set_standing(actor: Actor, user: User, *, active: bool, superuser: bool) -> None:
    require_manager(actor, user)
    if superuser:
        actor.require(Right.ADMINISTER, None)
    # Locked, or two admins could each remove the other.
    roots = User.objects.select_for_update().filter(is_superuser=True, is_active=True).order_by("pk")
    if not (active and superuser) and list(roots) == [user]:
        raise Conflict({"": _("This is the last admin of all sites. Make another one first.")})
    if not active:
        for site_id in user.memberships.values_list("site_id", flat=True):
            _keep_an_admin(actor, user, site_id)
    before = {"active": user.is_active, "superuser": user.is_superuser}
    user.is_active, user.is_superuser = active, superuser
    user.save(update_fields=["is_active", "is_superuser"])
    _record_changes(actor, user, before, {"active": active, "superuser": superuser})


def _record_changes(actor: Actor, user: User, before: Mapping[str, Any], after: Mapping[str, Any]) -> None:
    if changes := audit.changes(before, after):
        record(actor, "changed", user, **changes)


@transaction.atomic
def set_role(actor: Actor, user: User, site_id: int, role: str | None) -> None:
    """No role takes the user off the site."""
    actor.require(Right.ADMINISTER, site_id)
    held = Membership.objects.filter(user=user, site_id=site_id)
    if held.values_list("role", flat=True).first() == (role or None):
        return
    _keep_an_admin(actor, user, site_id)
    if role:
        held.update_or_create(user=user, site_id=site_id, defaults={"role": Role(role)})
    else:
        held.delete()
    audit.record(actor, "user.role_set", user, site_id, role=role)


def _keep_an_admin(actor: Actor, leaving: User, site_id: int) -> None:
    """An admin of all sites can still look after a site that has none of its own."""
    admins = Membership.objects.select_for_update().filter(site_id=site_id, role=Role.ADMIN, user__is_active=True)
    if not actor.is_root and [each.user_id for each in admins.order_by("pk")] == [leaving.pk]:
        raise Conflict({"": _("This is the last admin of the site. Make another one first.")})
