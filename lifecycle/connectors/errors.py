"""What can go wrong with a source, in words for its admin."""

import base64
import socket
import ssl
from contextlib import suppress

from django.utils.translation import gettext as _

from lifecycle.connectors.models import Source
from lifecycle.connectors.sealing import unseal
from sizing import InvalidInput

MAX_CHARS = 500
EXPECTED = (InvalidInput, OSError)


class SourceError(InvalidInput):
    def __init__(self, message: str) -> None:
        super().__init__({"": message})


def explain(error: Exception | str, source: Source) -> str:
    """A peer's own words may echo the password, or hold what a database cannot store."""
    text = error if isinstance(error, str) else _cause(error)
    with suppress(InvalidInput):
        if password := unseal(source.sealed_password):
            for secret in (basic_credentials(source.username, password), password):
                text = text.replace(secret, "•••")
    return printable(text[:MAX_CHARS])


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def basic_credentials(username: str, password: str) -> str:
    return base64.b64encode(f"{username}:{password}".encode()).decode()


def _cause(error: Exception) -> str:
    if isinstance(error, InvalidInput):
        return " ".join(error.problems.values())
    if isinstance(error, ssl.SSLCertVerificationError):
        message = _("The server's certificate is not trusted (%(cause)s). Check the host name and the CA certificate.")
        return message % {"cause": error.verify_message}
    if isinstance(error, ssl.SSLError):
        return _("TLS failed (%(cause)s). Does this port use TLS?") % {"cause": error.reason}
    if isinstance(error, socket.gaierror):
        return _("The host name is not known on this network.")
    if isinstance(error, ConnectionRefusedError):
        return _("The connection was refused. Check the host and the port, and that the server is running.")
    if isinstance(error, TimeoutError):
        return _("No answer came in time. Check the address, the network and any firewall.")
    if isinstance(error, OSError):
        return _("The connection failed (%(cause)s).") % {"cause": error.strerror or error}
    return _("Something unexpected went wrong (%(cause)s).") % {"cause": type(error).__name__}
