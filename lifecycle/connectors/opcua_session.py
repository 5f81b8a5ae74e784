"""A session with an OPC UA server. Credentials go only to a server whose certificate an admin has trusted."""

import asyncio
import logging
from collections.abc import Coroutine, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from asyncua import Client, ua
from asyncua.crypto import security_policies, uacrypto
from django.utils.translation import gettext as _

from lifecycle.connectors import addresses, certificates
from lifecycle.connectors.errors import SourceError
from lifecycle.connectors.models import Source
from lifecycle.connectors.sealing import unseal

POLICIES = (
    security_policies.SecurityPolicyAes256Sha256RsaPss,
    security_policies.SecurityPolicyAes128Sha256RsaOaep,
    security_policies.SecurityPolicyBasic256Sha256,
)
MODES = {"encrypt": ua.MessageSecurityMode.SignAndEncrypt, "sign": ua.MessageSecurityMode.Sign}
SESSION_TIMEOUT_MS = 120_000  # A PLC has few sessions, and keeps that of a killed client this long.
CALL_LIMIT_S = 30
logging.getLogger("asyncua").setLevel(logging.CRITICAL)  # It logs whole requests, passwords included.


class Untrusted(SourceError):
    def __init__(self, certificate: str, *, changed: bool) -> None:
        self.certificate = certificate
        super().__init__(
            _("The server's certificate has changed. Check its fingerprint, and trust it if the change is known.")
            if changed
            else _("The server answers. Check the fingerprint of its certificate, and trust it to go on.")
        )


class Session(NamedTuple):
    """The event loop runs only within `run`, so the database can be used between calls."""

    client: Any
    runner: asyncio.Runner

    def run(self, call: Coroutine[Any, Any, Any]) -> Any:
        try:
            return self.runner.run(asyncio.wait_for(call, CALL_LIMIT_S))
        except ua.UaStatusCodeError as error:
            raise SourceError(_refusal(ua.StatusCode(error.code).name)) from None
        except (ua.UaError, asyncio.CancelledError) as error:
            raise SourceError(_("The OPC UA connection failed (%(cause)s).") % {"cause": error}) from None


@contextmanager
def open_session(source: Source) -> Iterator[Session]:
    address = addresses.parse_address(source.kind, source.address)
    addresses.resolve(address)
    with asyncio.Runner() as runner:
        session = Session(runner.run(_client(source, str(address))), runner)
        session.run(_secure(session.client, source))
        try:
            session.run(session.client.connect())
        except (TimeoutError, ConnectionError):
            if source.security not in MODES:
                raise
            # It has just listed its endpoints, and some servers hang up on a stranger without a word.
            raise SourceError(_("The server broke off the secure connection. Does it trust our certificate?")) from None
        try:
            yield session
        finally:
            with suppress(Exception):
                session.run(session.client.disconnect())


async def _client(source: Source, url: str) -> Any:
    client = Client(url, addresses.TIMEOUT_S, watchdog_intervall=addresses.TIMEOUT_S)
    client.name = client.description = "Guidelife"
    client.application_uri = certificates.application_uri(source.certificate) or client.application_uri
    client.session_timeout = SESSION_TIMEOUT_MS
    return client


async def _secure(client: Any, source: Source) -> None:
    ours = certificates.as_der(source.certificate)
    if mode := MODES.get(source.security):
        endpoints = await client.connect_and_get_server_endpoints()
        offered = {each.SecurityPolicyUri: each for each in endpoints if each.SecurityMode == mode}
        policy = next((each for each in POLICIES if each.URI in offered), None)
        if policy is None:
            raise SourceError(_("The server does not offer this security with Basic256Sha256 or a newer policy."))
        theirs = uacrypto.der_from_x509(uacrypto.x509_from_der(offered[policy.URI].ServerCertificate))
        if (pem := certificates.as_pem(theirs)) != source.trusted_certificate:
            raise Untrusted(pem, changed=bool(source.trusted_certificate))
        key = uacrypto.CertProperties(unseal(source.sealed_key).encode(), "pem")
        await client.set_security(policy, ours, key, server_certificate=theirs, mode=mode)
    if source.certificate_login:
        await client.load_client_certificate(ours)
        await client.load_private_key(unseal(source.sealed_key).encode(), extension="pem")
    elif source.username:
        client.set_user(source.username)
        client.set_password(unseal(source.sealed_password))


def _refusal(status: str) -> str:
    if status.startswith(("BadUserAccess", "BadIdentityToken")):
        message = _("The server refused the sign-in (%(status)s). Check the user name and password, or certificate.")
    elif status.startswith(("BadCertificate", "BadSecurityChecks")):
        message = _("The server refused Guidelife's certificate (%(status)s). Add it to the server's trusted ones.")
    else:
        message = _("The server answered %(status)s.")
    return message % {"status": status}
