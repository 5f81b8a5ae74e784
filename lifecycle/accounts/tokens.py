"""API tokens."""

import hashlib
import secrets

from django.db import transaction
from django.utils import timezone

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import Token
from lifecycle.accounts.roles import Right, Role
from lifecycle.common.inputs import Name
from sizing.errors import parse


def _digest(secret: str) -> str:
    """A fast hash is enough: the secret is 256 random bits, not a password."""
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create_token(actor: Actor, name: str, role: str, site_id: int | None = None) -> str:
    """Returns the secret, which cannot be shown again."""
    actor.require(Right.ADMINISTER, site_id)
    secret = "gl_" + secrets.token_urlsafe(32)
    token = Token.objects.create(
        name=parse(Name, name, "name"), digest=_digest(secret), role=Role(role), site_id=site_id
    )
    audit.record(actor, "token.created", token, site_id, role=role)
    return secret


@transaction.atomic
def revoke_token(actor: Actor, token: Token) -> None:
    actor.require(Right.ADMINISTER, token.site_id)
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])
    audit.record(actor, "token.revoked", token, token.site_id)


def find_token(secret: str) -> Token | None:
    return Token.objects.filter(digest=_digest(secret), revoked_at=None).first()
