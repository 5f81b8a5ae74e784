"""API tokens."""

import secrets
from datetime import timedelta
from typing import Annotated

from django.db import transaction
from django.utils import timezone
from pydantic import Field

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.models import Token
from lifecycle.accounts.roles import Right, Role
from lifecycle.common.digests import digest_of
from lifecycle.common.inputs import Name
from sizing.errors import parse

Days = Annotated[int, Field(ge=1, le=3650)]
NOTE_USE_EVERY = timedelta(minutes=5)


@transaction.atomic
def create_token(actor: Actor, name: str, role: str, site_id: int | None = None, days: int | None = None) -> str:
    """Returns the secret, which cannot be shown again. Without `days` the token does not expire."""
    actor.require(Right.ADMINISTER, site_id)
    secret = "gl_" + secrets.token_urlsafe(32)
    token = Token.objects.create(
        name=parse(Name, name, "name"),
        digest=digest_of(secret),
        role=Role(role),
        site_id=site_id,
        expires_at=None if days is None else timezone.now() + timedelta(days=parse(Days, days, "days")),
    )
    audit.record(actor, "token.created", token, site_id, role=role, expires_at=token.expires_at)
    return secret


@transaction.atomic
def revoke_token(actor: Actor, token: Token) -> None:
    actor.require(Right.ADMINISTER, token.site_id)
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(actor, "token.revoked", token, token.site_id)


def use_token(secret: str) -> Token | None:
    """The token, if it is valid. Its use is noted now and then, so that reads do not queue behind writers."""
    token, now = Token.objects.filter(digest=digest_of(secret), revoked_at=None).first(), timezone.now()
    if token is None or token.is_expired:
        return None
    if token.last_used_at is None or now - token.last_used_at >= NOTE_USE_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token
