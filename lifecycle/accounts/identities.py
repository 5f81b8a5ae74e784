"""People whom an OpenID Connect provider vouches for. They are known by its id for them, never by e-mail address."""

import re

from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.utils.translation import gettext as _

from lifecycle.accounts import users
from lifecycle.accounts.actors import SYSTEM, Actor
from lifecycle.accounts.models import User
from lifecycle.common.errors import Conflict


@transaction.atomic
def admit(account: SocialAccount, wished_username: str, name: str, email: str) -> User:
    """A new user, with no role and no password."""
    stem = re.sub(r"[^\w.@+-]", "", User.normalize_username(wished_username))[:140] or "user"
    username, number = stem, 1
    while User.objects.filter(username__iexact=username).exists():
        number += 1
        username = f"{stem}-{number}"
    account.user = users.create_user(SYSTEM, username, None, name=name[:150], email=email)
    account.save()
    return account.user


@transaction.atomic
def connect(account: SocialAccount, user: User) -> None:
    """The user has proved both: they are signed in here, and the provider has just vouched for them."""
    if account.pk and account.user != user:
        if account.user.is_superuser or account.user.memberships.exists() or account.user.has_usable_password():
            raise Conflict({"": _("This company account belongs to another user here. Ask your admin.")})
        # They tried the company sign-in first, which made them a second, empty user.
        users.set_standing(SYSTEM, account.user, active=False, superuser=False)
    account.user = user
    account.save()
    users.record(Actor.of_user(user), "connected", user, provider=account.provider)
