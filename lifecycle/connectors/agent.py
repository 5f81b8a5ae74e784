"""Asks an MTConnect agent for its documents."""

import io
import time
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPResponse
from operator import attrgetter
from typing import NamedTuple
from urllib.parse import urlencode

from django.utils.translation import gettext as _

from lifecycle.connectors import addresses
from lifecycle.connectors.errors import SourceError, basic_credentials
from lifecycle.connectors.models import Source
from lifecycle.connectors.probe import Probe, read_probe
from lifecycle.connectors.sealing import unseal
from lifecycle.telemetry.mtconnect import Sample, read_streams, whole_number

MAX_BYTES = 32 * 2**20
MAX_ANSWER_S = 60


class Page(NamedTuple):
    instance: str
    first: int
    last: int
    next: int
    samples: list[Sample]


class Agent:
    def __init__(self, source: Source) -> None:
        self.address = addresses.parse_address(source.kind, source.address)
        self.tls = addresses.tls_context(source.ca_certificate) if self.address.uses_tls else None
        self.headers = {"Accept": "application/xml, text/xml", "User-Agent": "Guidelife", "Connection": "close"}
        if source.username:
            credentials = basic_credentials(source.username, unseal(source.sealed_password))
            self.headers["Authorization"] = f"Basic {credentials}"

    def probe(self) -> Probe:
        return read_probe(self._get("probe"))

    def page(self, request: str, query: dict[str, int] | None = None) -> Page:
        samples: list[Sample] = []
        header = read_streams(self._get(f"{request}?{urlencode(query)}" if query else request), samples.append)
        first, last, following = (whole_number(header.get(f"{name}Sequence", "")) for name in ("first", "last", "next"))
        if first is None or last is None or following is None:
            raise SourceError(_("The agent's answer has no header with sequence numbers."))
        instance = ascii(header.get("instanceId", "")[:100])
        return Page(instance, first, last, following, sorted(samples, key=attrgetter("sequence")))

    def _get(self, request: str) -> io.BytesIO:
        """An MTConnect error comes under any status, so the body is read first. Redirects are never followed."""
        with closing(HTTPConnection(self.address.host, self.address.port)) as http:
            http.sock = addresses.connect(self.address)
            if self.tls:
                http.sock = self.tls.wrap_socket(http.sock, server_hostname=self.address.host)
            try:
                http.request("GET", f"{self.address.path}/{request}", headers=self.headers)
                with http.getresponse() as response:
                    status, body = response.status, _body(response)
            except HTTPException:
                raise SourceError(_("The answer is not HTTP, or was cut off. Is this the agent's port?")) from None
        if status in (401, 403):
            raise SourceError(_("The agent refused the user name or password (HTTP %(status)s).") % {"status": status})
        if 300 <= status < 400:
            raise SourceError(_("The agent redirects to another address. Enter that address instead."))
        if status != 200 and b"MTConnectError" not in body:
            raise SourceError(_("The answer was HTTP %(status)s. Is this an MTConnect agent?") % {"status": status})
        return io.BytesIO(body)


def _body(response: HTTPResponse) -> bytes:
    body, deadline = bytearray(), time.monotonic() + MAX_ANSWER_S
    while part := response.read1(2**16):
        body += part
        if len(body) + (response.length or 0) > MAX_BYTES:
            raise SourceError(_("The agent's answer is larger than %(size)s MB.") % {"size": MAX_BYTES // 2**20})
        if time.monotonic() > deadline:
            raise TimeoutError
    return bytes(body)
