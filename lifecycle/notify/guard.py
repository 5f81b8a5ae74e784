"""Which addresses a message may be sent to. No Django."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any

UNICAST_V6 = ip_network("2000::/3")
NAT64 = ip_network("64:ff9b::/96")
AZURE_HOST = ip_address("168.63.129.16")  # Public by its number, but it is each Azure machine's own host.


class AllowList:
    """Public addresses, and the operator's host names, addresses and networks."""

    def __init__(self, entries: Iterable[str]) -> None:
        self.networks, self.names = [], set()
        for entry in filter(None, map(_plain, entries)):
            try:
                self.networks.append(ip_network(entry, strict=False))
            except ValueError:
                self.names.add(entry)

    def permits(self, address: str, name: str = "") -> bool:
        """`name` is the host name that resolved to the address."""
        try:
            reached = _unwrapped(ip_address(address))
        except ValueError:
            return False
        return _is_public(reached) or _plain(name) in self.names or any(reached in each for each in self.networks)

    def rules_out(self, host: str) -> bool:
        """As far as can be told without a look-up, which might answer otherwise later."""
        host = _plain(host)
        if host == "localhost":
            return not (self.permits("127.0.0.1", host) or self.permits("::1", host))
        try:
            return not self.permits(str(ip_address(host)))
        except ValueError:
            return False


def _plain(host: str) -> str:
    return host.strip().strip("[]").removesuffix(".").lower()


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """Some IPv6 addresses stand for an IPv4 address."""
    if isinstance(address, IPv4Address):
        return address
    if address in NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _is_public(address: IPv4Address | IPv6Address) -> bool:
    routed = address.version == 4 or address in UNICAST_V6
    return routed and address.is_global and not address.is_multicast and address != AZURE_HOST


class Guard:
    """An audit hook. It sees the address that a socket really connects to, whichever library made the socket."""

    def __init__(self, allowed: AllowList) -> None:
        self.allowed, self.name = allowed, ""
        self.verdicts: set[bool] = set()

    def __call__(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "socket.getaddrinfo":
            self.name = str(arguments[0])
        elif event in ("socket.connect", "socket.sendto"):
            peer = arguments[1]
            self.verdicts.add(permitted := isinstance(peer, tuple) and self.allowed.permits(peer[0], self.name))
            if not permitted:
                raise PermissionError("The address is not allowed.")

    @property
    def refused_all(self) -> bool:
        return self.verdicts == {False}
