"""Setting up live sources."""

import logging
import secrets
from dataclasses import field
from typing import Annotated, Any, Literal

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field, StringConstraints
from pydantic.dataclasses import dataclass

from lifecycle.accounts import audit, tokens
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right, Role
from lifecycle.common.inputs import ONE_LINE, Flag, Line, Name
from lifecycle.connectors import certificates
from lifecycle.connectors.addresses import parse_address
from lifecycle.connectors.errors import EXPECTED, SourceError, explain, printable
from lifecycle.connectors.kinds import driver
from lifecycle.connectors.models import Source
from lifecycle.connectors.sealing import seal, unseal
from lifecycle.fleet.selectors import find_site
from sizing import InvalidInput
from sizing.errors import parse
from sizing.request import STRICT

SETTINGS = ("name", "kind", "enabled", "address", "username", "client_id", "security", "certificate_login")
NO_ERROR = {"failing": False, "last_error": "", "last_error_at": None}
Secret = Annotated[str, StringConstraints(strip_whitespace=False, max_length=4000, pattern=ONE_LINE)]
File = Annotated[bytes, Field(max_length=2**18)]
log = logging.getLogger(__name__)


@dataclass(frozen=True, config=STRICT)
class SourceInput:
    """A password or file that is left out stays as it is."""

    name: Name
    kind: Literal["mtconnect", "mqtt", "opcua", "influx"]
    site: Line | None = None
    enabled: Flag = True
    address: Line = ""
    username: Line = ""
    password: Secret = field(default="", repr=False)
    client_id: Line = ""
    security: Literal["encrypt", "sign", "none"] = "encrypt"
    certificate_login: Flag = False
    ca_certificate: File = b""
    forget_ca: Flag = False
    certificate: File = b""
    private_key: File = field(default=b"", repr=False)


def sources(actor: Actor) -> QuerySet[Source]:
    return actor.scope(Source.objects.select_related("site").order_by("name", "pk"))


def source_data(source: Source) -> dict[str, Any]:
    return {name: getattr(source, name) for name in SETTINGS}


def _audited(source: Source) -> dict[str, Any]:
    files = {name: getattr(source, name) for name in ("ca_certificate", "certificate")}
    return source_data(source) | {name: pem and certificates.fingerprint(pem) for name, pem in files.items()}


def restart(source: Source, **changes: Any) -> None:
    """Ends the lease: the follower can write no more, and a new one starts from the stored cursor."""
    Source.objects.filter(pk=source.pk).update(lease="", lease_until=timezone.now(), **changes)


@transaction.atomic
def save_source(actor: Actor, data: object, source: Source | None = None) -> Source:
    actor.require_anywhere(Right.ADMINISTER)
    entered, before = parse(SourceInput, data), None
    if source:
        actor.require(Right.ADMINISTER, source.site_id)
        source = Source.objects.select_for_update().get(pk=source.pk)
        before = _audited(source)
    else:
        site = find_site(actor, entered.site, Right.ADMINISTER)
        source = Source(site=site, kind=entered.kind, client_id=f"guidelife{secrets.token_hex(6)}")
    source.name = entered.name
    if source.is_followed:
        source.enabled = entered.enabled
        _set_connection(source, entered)
    if source.kind == Source.Kind.OPCUA:
        _set_identity(source, entered)
    source.save()
    restart(source, **NO_ERROR)
    audit.record_save(actor, source, source.site_id, before, _audited(source))
    if before and entered.password:
        audit.record(actor, "source.password_changed", source, source.site_id)
    return source


def _set_connection(source: Source, entered: SourceInput) -> None:
    address, peer = parse_address(source.kind, entered.address), _peer(source)
    if str(address) != source.address:
        source.trusted_certificate, source.offered_certificate, source.offers = "", "", []
    source.address, source.username = str(address), entered.username
    source.security = entered.security
    source.client_id = entered.client_id or source.client_id
    if entered.ca_certificate or entered.forget_ca:
        given = entered.ca_certificate
        source.ca_certificate = certificates.as_pem(given, "ca_certificate") if given else ""
    if entered.password and not entered.username:
        raise InvalidInput({"username": _("A password needs a user name.")})
    if entered.password or not entered.username:
        source.sealed_password = seal(entered.password)
    elif source.sealed_password and (peer != _peer(source) or not _readable(source.sealed_password)):
        message = _("Enter the password again. The stored one is not used with another address, user or security.")
        raise InvalidInput({"password": message})


def _peer(source: Source) -> tuple[str, ...]:
    """All that decides who gets to see the password."""
    return source.address, source.username, source.security, source.ca_certificate


def _readable(sealed: str) -> bool:
    try:
        return bool(unseal(sealed))
    except InvalidInput:
        return False


def _set_identity(source: Source, entered: SourceInput) -> None:
    if entered.certificate_login and entered.username:
        raise InvalidInput({"certificate_login": _("Sign in with either a user name or the certificate.")})
    source.certificate_login = entered.certificate_login
    if entered.certificate or entered.private_key:
        source.certificate = certificates.as_pem(entered.certificate, "certificate")
        source.sealed_key = seal(certificates.key_for(source.certificate, entered.private_key))
    elif not _readable(source.sealed_key):
        source.certificate, key = certificates.make_identity(f"guidelife{secrets.token_hex(6)}")
        source.sealed_key = seal(key)


@transaction.atomic
def trust_server(actor: Actor, source: Source, fingerprint: str) -> None:
    """Trusts the certificate that the admin was shown, and no other that has come since."""
    actor.require(Right.ADMINISTER, source.site_id)
    offered = Source.objects.select_for_update().get(pk=source.pk).offered_certificate
    if not offered or certificates.fingerprint(offered) != fingerprint:
        raise SourceError(_("The server has not offered this certificate. Test the connection again."))
    restart(source, trusted_certificate=offered, offered_certificate="", **NO_ERROR)
    audit.record(actor, "source.server_trusted", source, source.site_id, fingerprint=fingerprint)


@transaction.atomic
def issue_token(actor: Actor, source: Source) -> str:
    """Returns the secret, which cannot be shown again. The token before it stops working."""
    actor.require(Right.ADMINISTER, source.site_id)
    if source.is_followed:
        raise SourceError(_("Only a Telegraf source has a token."))
    _revoke(actor, source)
    secret = tokens.create_token(actor, source.name, Role.GATEWAY, source.site_id)
    source.token = tokens.use_token(secret)
    source.save(update_fields=["token"])
    return secret


def _revoke(actor: Actor, source: Source) -> None:
    if source.token and not source.token.revoked_at:
        tokens.revoke_token(actor, source.token)


@transaction.atomic
def delete_source(actor: Actor, source: Source) -> None:
    """Its readings stay."""
    actor.require(Right.ADMINISTER, source.site_id)
    _revoke(actor, source)
    audit.record(actor, "source.deleted", source, source.site_id, **source_data(source))
    source.delete()


def try_connection(actor: Actor, source: Source) -> list[str]:
    """What the source answered. Call it outside a transaction, as it waits for the network."""
    actor.require(Right.ADMINISTER, source.site_id)
    row = Source.objects.filter(pk=source.pk).exclude(kind=Source.Kind.INFLUX)
    try:
        lines = driver(source.kind).test(source)
    except Exception as error:
        if not isinstance(error, EXPECTED):
            log.error("The test of source %s failed with %s.", source.pk, type(error))
        row.update(failing=True, last_error=explain(error, source), last_error_at=timezone.now())
        raise SourceError(explain(error, source)) from None
    if source.failing:
        restart(source)  # Rather than wait out its pause.
    row.update(failing=False, last_contact_at=timezone.now(), offered_certificate="")
    return list(map(printable, lines))
