"""Follows topics on an MQTT broker. A message is acknowledged only after it is committed."""

import time
from contextlib import closing

from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.connectors import outbox as batching
from lifecycle.connectors import payloads
from lifecycle.connectors.broker import Broker
from lifecycle.connectors.errors import EXPECTED, SourceError
from lifecycle.connectors.inbox import REMEMBERED, Inbox
from lifecycle.connectors.models import Source
from lifecycle.connectors.outbox import Outbox

LISTEN_S = 3.0
PAUSE_S = 0.01
ACKNOWLEDGE_AFTER_S = 0.5
SMALL_WINDOW = 10  # A broker that falls silent with this many unacknowledged is likely waiting for us.
BACKLOG_PAUSE_S = 1.0
BACKLOG_LIMIT_S = 30.0


def test(source: Source) -> list[str]:
    links = list(source.links.all())
    with closing(Broker(source, lasting=False)) as broker:
        broker.connect()
        topics = sorted({link.key for link in links})
        if refused := broker.subscribe(topics):
            raise SourceError(_refusal(refused))
        latest: dict[str, bytes] = {}
        deadline = time.monotonic() + LISTEN_S
        while len(latest) < len(topics) and time.monotonic() < deadline:
            broker.poll(0.1)
            latest |= {message.topic: bytes(message.payload) for message in broker.take()}
    lines = [_("The broker accepts the connection.")]
    for link in links:
        if link.key not in latest:
            lines.append(_("No message came on %(topic)s during the test.") % {"topic": link.key})
            continue
        try:
            value = payloads.read(latest[link.key], link.value_path, link.time_path, source.site.zone)[1]
        except SourceError as error:
            raise SourceError(f"{link.key}: {error}") from None
        lines.append(f"{link.key}: {payloads.shown(value)}")
    return lines


def follow(outbox: Outbox) -> None:
    with closing(Broker(outbox.source, lasting=True)) as broker:
        inbox = Inbox(outbox, resumed=broker.connect())
        try:
            topics = sorted(inbox.links)
            if dropped := [topic for topic in outbox.cursor.get("topics", ()) if topic not in topics]:
                broker.client.unsubscribe(dropped)
            outbox.cursor["topics"] = topics
            outbox.contact()
            outbox.commit()
            if refused := broker.subscribe(topics):
                outbox.note(_refusal(refused))
            _listen(broker, inbox, outbox)
        except EXPECTED:
            inbox.release(timezone.now())
            raise
        inbox.release(timezone.now())


def _listen(broker: Broker, inbox: Inbox, outbox: Outbox) -> None:
    unacknowledged: list[tuple[int, int]] = []
    started_s = heard_s = released_s = oldest_s = time.monotonic()
    in_backlog = inbox.resumed
    while not outbox.stop.is_set():
        broker.poll(PAUSE_S if unacknowledged else 0.2)
        messages, now_s = broker.take(), time.monotonic()
        for message in messages:
            inbox.receive(message)
            heard_s, oldest_s = now_s, oldest_s if unacknowledged else now_s
            if message.qos:
                unacknowledged.append((message.mid, message.qos))
        if now_s - heard_s > BACKLOG_PAUSE_S or now_s - started_s > BACKLOG_LIMIT_S:
            in_backlog = False
        if (not in_backlog and now_s - released_s >= batching.BATCH_EVERY_S) or len(inbox.waiting) >= batching.MAX_ROWS:
            released_s = now_s
            outbox.contact()
            if inbox.release(timezone.now()):
                outbox.commit()
            outbox.commit_if_due()
        full = len(unacknowledged) >= (REMEMBERED // 2 if now_s - heard_s < PAUSE_S else SMALL_WINDOW)
        if full or (unacknowledged and now_s - oldest_s >= ACKNOWLEDGE_AFTER_S):
            outbox.commit()
            for mid, qos in unacknowledged:
                broker.client.ack(mid, qos)
            unacknowledged, heard_s, in_backlog = [], time.monotonic(), in_backlog and full


def _refusal(topics: list[str]) -> str:
    return _("The broker does not let this user read %(topics)s.") % {"topics": ", ".join(topics)}
