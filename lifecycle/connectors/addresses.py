"""Where a source may be. Plant networks are private, so only what is never a machine is refused."""

import re
import socket
import ssl
from contextlib import suppress
from ipaddress import IPv6Address, ip_address
from typing import NamedTuple
from urllib.parse import quote, urlsplit

from django.utils.translation import gettext as _

from sizing import InvalidInput

TIMEOUT_S = 10
PORTS = {
    "mtconnect": {"http": 80, "https": 443},
    "mqtt": {"mqtt": 1883, "mqtts": 8883},
    "opcua": {"opc.tcp": 4840},
}
CLOUD_METADATA = {ip_address(each) for each in ("fd00:ec2::254", "100.100.100.200", "168.63.129.16", "192.0.0.192")}
HOST = re.compile(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9a-f.]*:[0-9a-f:.]*", re.ASCII)
REQUEST = re.compile(r"/(probe|current|sample)$")


class Address(NamedTuple):
    scheme: str
    host: str
    port: int
    path: str

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}{self.path}"

    @property
    def uses_tls(self) -> bool:
        return self.scheme in ("https", "mqtts")


def parse_address(kind: str, text: str) -> Address:
    """Makes no connection. No refusal repeats the text, which may hold a password."""
    ports = PORTS[kind]
    if "@" in text:
        raise _refusal(_("Leave the user and password out of the address: they have fields of their own."))
    try:
        parts = urlsplit(text.strip() if "://" in text else f"{next(iter(ports))}://{text.strip()}")
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise _refusal(_("The host or the port cannot be read. A port is a number up to 65535.")) from None
    if parts.scheme not in ports:
        raise _refusal(_("Must begin with %(schemes)s.") % {"schemes": ", ".join(f"{each}://" for each in ports)})
    if not HOST.fullmatch(host):
        raise _refusal(_("Give the host's name or IP address."))
    check_host(host)
    path = quote(parts.path, "/%:", errors="replace").rstrip("/")
    path = {"mtconnect": REQUEST.sub("", path), "mqtt": ""}.get(kind, path)
    return Address(parts.scheme, host, port or ports[parts.scheme], path)


def check_host(host: str) -> None:
    """A name passes here, and is checked by what it resolves to at each connection."""
    with suppress(OSError):
        host = socket.inet_ntoa(socket.inet_aton(host))  # An address may be written as one number, or in hex.
    try:
        ip = ip_address(host)
    except ValueError:
        return
    if isinstance(ip, IPv6Address) and ip.ipv4_mapped:
        ip = ip.ipv4_mapped
    if ip.is_link_local or ip.is_multicast or ip.is_unspecified or ip in CLOUD_METADATA:
        raise _refusal(_("Link-local, multicast and cloud metadata addresses cannot be a source."))


def resolve(address: Address) -> list[str]:
    hosts = [str(found[4][0]) for found in socket.getaddrinfo(address.host, address.port, type=socket.SOCK_STREAM)]
    for host in hosts:
        check_host(host)
    return hosts


def connect(address: Address) -> socket.socket:
    """To the very addresses that were checked."""
    *others, last = resolve(address)
    for host in others:
        with suppress(OSError):
            return socket.create_connection((host, address.port), TIMEOUT_S)
    return socket.create_connection((last, address.port), TIMEOUT_S)


def tls_context(ca_certificate: str) -> ssl.SSLContext:
    """Trusts the given authority alone, or else the system's."""
    context = ssl.create_default_context(cadata=ca_certificate or None)
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT  # Plants' own authorities seldom set every extension.
    return context


def _refusal(message: str) -> InvalidInput:
    return InvalidInput({"address": message})
