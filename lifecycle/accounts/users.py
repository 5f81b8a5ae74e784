"""Users and their roles."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.crypto import get_random_string

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import Membership, User
from lifecycle.accounts.roles import Right, Role
from sizing import InvalidInput


def random_password() -> str:
    """Easy to type from a screen: no look-alike characters."""
    return "-".join(get_random_string(4, "abcdefghjkmnpqrstuvwxyz23456789") for _ in range(4))


@transaction.atomic
def create_user(actor: Actor, username: str, password: str, *, superuser: bool = False) -> User:
    actor.require(Right.ADMINISTER, None) if superuser else actor.require_anywhere(Right.ADMINISTER)
    user = User(username=username, is_superuser=superuser)
    user.set_password(password)
    try:
        user.full_clean()
    except ValidationError as error:
        raise InvalidInput({name: " ".join(causes) for name, causes in error.message_dict.items()}) from None
    user.save()
    audit.record(actor, "user.created", user, None, superuser=superuser)
    return user


@transaction.atomic
def set_password(actor: Actor, user: User, password: str) -> None:
    if actor.key != f"user:{user.pk}":
        actor.require(Right.ADMINISTER, None)
    user.set_password(password)
    user.save(update_fields=["password"])
    audit.record(actor, "user.password_set", user, None)


@transaction.atomic
def set_role(actor: Actor, user: User, site_id: int, role: str | None) -> None:
    """No role takes the user off the site."""
    actor.require(Right.ADMINISTER, site_id)
    if role:
        Membership.objects.update_or_create(user=user, site_id=site_id, defaults={"role": Role(role)})
    else:
        Membership.objects.filter(user=user, site_id=site_id).delete()
    audit.record(actor, "user.role_set", user, site_id, role=role)
