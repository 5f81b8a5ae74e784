"""The client's address and scheme, as told by a proxy that the operator named."""

import ipaddress
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]


def behind_proxy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        meta = request.META
        if _is_proxy(meta.get("REMOTE_ADDR", "")):
            meta["REMOTE_ADDR"] = _client(meta)
            told = meta.get("HTTP_X_FORWARDED_PROTO", "").rpartition(",")[2].strip().lower()
            # A proxy that does not say is taken to serve the public address, or the redirect would never end.
            meta["wsgi.url_scheme"] = "https" if told == "https" or (settings.HTTPS and not told) else "http"
        elif settings.HTTPS and not settings.TRUSTED_PROXIES and _is_for_public_address(request):
            meta["wsgi.url_scheme"] = "https"
        return get_response(request)

    return middleware


def _is_for_public_address(request: HttpRequest) -> bool:
    """A proxy that nobody named may rewrite the host. Only programs call the server's own port directly."""
    return not request.path.startswith("/api/") or request.META.get("HTTP_HOST") == settings.SECURE_SSL_HOST


def _client(meta: dict[str, Any]) -> str:
    """Each proxy appends its caller. Whatever stands left of the first stranger is the stranger's own claim."""
    client = meta["REMOTE_ADDR"]
    for hop in reversed(meta.get("HTTP_X_FORWARDED_FOR", "").split(",")):
        if not _is_proxy(client) or (address := _address(hop)) is None:
            break
        client = str(address)
    return str(client)


def _is_proxy(text: str) -> bool:
    address = _address(text) if settings.TRUSTED_PROXIES else None
    return address is not None and any(address in network for network in settings.TRUSTED_PROXIES)


def _address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """Some proxies add the port: 10.0.0.1:5000 or [2001:db8::1]:5000."""
    text = text.strip()
    host = (
        text[1:].partition("]")[0] if text.startswith("[") else text.partition(":")[0] if text.count(":") == 1 else text
    )
    try:
        address = ipaddress.ip_address(host.partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
