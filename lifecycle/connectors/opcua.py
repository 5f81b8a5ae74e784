"""Follows nodes of an OPC UA server through a subscription."""

import asyncio
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from typing import Any

from asyncua import ua
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.common.times import in_utc
from lifecycle.connectors import payloads
from lifecycle.connectors.errors import SourceError
from lifecycle.connectors.models import Link, Source
from lifecycle.connectors.opcua_session import Session, Untrusted, open_session
from lifecycle.connectors.outbox import Outbox, database
from lifecycle.connectors.tracks import AHEAD_LIMIT

POLL_S = 1.0
PUBLISH_MS = 500
SAMPLE_MS = 100
QUEUE_SIZE = 1000
RETRY_NODES = timedelta(seconds=10)


def node_id(text: str, namespaces: list[str] | None = None) -> Any:
    """ns=2;s=Name, or nsu=URI;s=Name, which survives a server that numbers its namespaces anew."""
    if text.startswith("nsu="):
        uri, _separator, rest = text[4:].partition(";")
        if namespaces is not None and uri not in namespaces:
            raise SourceError(_("The server has no namespace %(uri)s.") % {"uri": uri})
        text = f"ns={namespaces.index(uri) if namespaces else 0};{rest}"
    try:
        return ua.NodeId.from_string(text)
    except ua.UaError:
        raise SourceError(_("Write a node id such as ns=2;s=Axis1.Travel or ns=3;i=1001.")) from None


def test(source: Source) -> list[str]:
    lines = [_("The server accepts the connection.")]
    try:
        with open_session(source) as session:
            namespaces = session.run(session.client.get_namespace_array())
            for link in source.links.all():
                node = session.client.get_node(node_id(link.key, namespaces))
                data = session.run(node.read_data_value(raise_on_bad_status=False))
                lines.append(f"{link.key}: {payloads.shown(_value(link, data))}")
    except Untrusted as error:
        _offer(source, error)
        raise
    return lines


def follow(outbox: Outbox) -> None:
    try:
        with open_session(outbox.source) as session:
            follower = Follower(outbox, session)
            while not outbox.stop.is_set():
                follower.step()
                outbox.commit_if_due()
    except Untrusted as error:
        with database():
            _offer(outbox.source, error)
        raise


def _offer(source: Source, error: Untrusted) -> None:
    Source.objects.filter(pk=source.pk, address=source.address).update(offered_certificate=error.certificate)


class Follower:
    def __init__(self, outbox: Outbox, session: Session) -> None:
        self.outbox, self.session = outbox, session
        self.changes: list[tuple[Any, Any]] = []
        self.ended = False
        self.links: dict[Any, list[Link]] = defaultdict(list)
        self.first = set(outbox.links)
        outbox.lose_all()  # A server keeps nothing for a client that was away.
        ahead = self._server_time() - timezone.now()
        self.offset = -ahead if abs(ahead) > AHEAD_LIMIT else timedelta(0)  # A PLC's clock is often never set.
        self.subscription = session.run(session.client.create_subscription(PUBLISH_MS, self))
        self.unmonitored, self.retry_at = list(outbox.links), timezone.now()

    def datachange_notification(self, node: Any, value: Any, data: Any) -> None:
        self.changes.append((node.nodeid, data.monitored_item.Value))

    def status_change_notification(self, status: Any) -> None:
        self.ended = True

    def step(self) -> None:
        if self.unmonitored and timezone.now() >= self.retry_at:
            self._monitor()
        self.session.run(asyncio.sleep(POLL_S))
        try:
            self._server_time()
        finally:
            changes, self.changes = self.changes, []
            for node, data in changes:
                for link in self.links[node]:
                    self._take(link, data, timezone.now())
        if self.ended:
            raise SourceError(_("The server ended the subscription."))
        self.outbox.contact()
        self.outbox.beat(timezone.now())

    def _monitor(self) -> None:
        """A server that has just started may not have its nodes yet, so those that fail are tried again."""
        links, self.unmonitored, self.retry_at = self.unmonitored, [], timezone.now() + RETRY_NODES
        namespaces = self.session.run(self.session.client.get_namespace_array())
        for link in links:
            try:
                node = self.session.client.get_node(node_id(link.key, namespaces))
                if node.nodeid not in self.links:
                    watch = self.subscription.subscribe_data_change
                    self.session.run(watch(node, queuesize=QUEUE_SIZE, sampling_interval=SAMPLE_MS))
                self.links[node.nodeid].append(link)
            except SourceError as error:
                self.outbox.note(f"{link.key}: {error}")
                self.unmonitored.append(link)

    def _server_time(self) -> datetime:
        clock = self.session.client.get_node(ua.ObjectIds.Server_ServerStatus_CurrentTime)
        moment = self.session.run(clock.read_value())
        return in_utc(moment, UTC) if isinstance(moment, datetime) else timezone.now()

    def _take(self, link: Link, data: Any, now: datetime) -> None:
        track, is_first = self.outbox.tracks[link], link in self.first
        self.first.discard(link)
        try:
            value = _value(link, data)
        except SourceError as error:
            self.outbox.note(error)
            value = None
        if value is None:
            track.lose()
            return
        stamp = data.SourceTimestamp or data.ServerTimestamp
        stamp = in_utc(stamp, UTC) + self.offset if stamp and 1950 <= stamp.year <= 2200 else now
        if is_first and (track.is_position or (track.at and stamp + track.shift <= track.at)):
            self.outbox.add(link, track.put(now, value))  # Stamped when it last changed, it holds now as well.
        else:
            self.outbox.add(link, track.observe(stamp, value, now))


def _value(link: Link, data: Any) -> float | None:
    try:
        if data.StatusCode is not None and not data.StatusCode.is_good():
            raise SourceError(_("The server answered %(status)s.") % {"status": data.StatusCode.name})
        return payloads.number(data.Value.Value if data.Value else None)
    except SourceError as error:
        raise SourceError(f"{link.key}: {error}") from None
