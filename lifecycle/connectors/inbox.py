"""Takes each MQTT message once, and gives a time to those that have none.

A broker sends only a few messages ahead of our acknowledgements, far fewer than make a batch. So values are first
committed into the source's cursor, and wait there.
"""

import hashlib
from collections import defaultdict
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from django.utils import timezone

from lifecycle.connectors import payloads
from lifecycle.connectors.errors import SourceError
from lifecycle.connectors.models import Link
from lifecycle.connectors.outbox import Outbox
from lifecycle.connectors.tracks import spread
from lifecycle.telemetry.models import Meter

REMEMBERED = 1000
SHORTEST_SPREAD = timedelta(seconds=1)


class Inbox:
    def __init__(self, outbox: Outbox, *, resumed: bool) -> None:
        self.outbox, self.cursor, self.resumed = outbox, outbox.cursor, resumed
        self.zone, self.connected_at = outbox.source.site.zone, timezone.now()
        self.waiting: list[tuple[int, str | None, float | None]] = self.cursor.setdefault("waiting", [])
        self.recent: list[tuple[int, str]] = self.cursor.setdefault("recent", [])
        self.links: dict[str, list[Link]] = defaultdict(list)
        for link in outbox.links:
            self.links[link.key].append(link)
        if not resumed:  # Messages may have been missed, and the broker's numbers start again.
            self.recent[:] = [(0, digest) for _, digest in self.recent]
            self.waiting += [(link.pk, None, None) for link in outbox.links]

    def receive(self, message: Any) -> None:
        digest = hashlib.blake2b(message.topic.encode() + b"\0" + message.payload, digest_size=6).hexdigest()
        numbers = [mid for mid, each in self.recent if each == digest]
        if not message.payload or (message.dup and message.mid in numbers):
            return  # It clears a retained message; or it was committed, and our acknowledgement was lost.
        self.recent.append((message.mid, digest))
        del self.recent[:-REMEMBERED]
        for link in self.links.get(message.topic, ()):
            try:
                at, value = payloads.read(message.payload, link.value_path, link.time_path, self.zone)
            except SourceError as error:
                self.outbox.note(f"{link.key}: {error}")
                continue
            if self._is_news(link, at, retained=message.retain, seen=bool(numbers)):
                self.waiting.append((link.pk, at.isoformat() if at else None, value))

    def _is_news(self, link: Link, at: datetime | None, *, retained: bool, seen: bool) -> bool:
        track = self.outbox.tracks[link]
        if at and not track.is_position:
            return True  # Its own time tells a repeat.
        if at and seen:
            return False
        if not retained:
            return True
        # A retained message comes at every connect, and may be years old. It can only give a starting value.
        is_first = track.at is None and not any(pk == link.pk and value is not None for pk, _, value in self.waiting)
        return is_first and link.meter_kind != Meter.Kind.DISTANCE

    def release(self, now: datetime) -> bool:
        """Moves the waiting values to the outbox, and returns whether there were any."""
        by_link = defaultdict(list)
        for pk, stamp, value in self.waiting:
            by_link[pk].append((datetime.fromisoformat(stamp) if stamp else None, value))
        for link, track in self.outbox.tracks.items():
            times = iter(self._times(link, [value for _, value in by_link[link.pk] if value is not None], now))
            for at, value in by_link[link.pk]:
                if value is None:
                    if track.is_position:
                        track.lose()
                elif at is None:
                    self.outbox.add(link, track.put(next(times), value))
                else:
                    self.outbox.add(link, track.observe(at, value, now) if track.is_position else [(at, value)])
        self.cursor["released"], any_waiting = now.isoformat(), bool(self.waiting)
        self.waiting.clear()
        return any_waiting

    def _times(self, link: Link, values: list[float], now: datetime) -> list[datetime]:
        """A counter's backlog is dated over our absence: at one instant, its steps would be held as too fast."""
        since = min(datetime.fromisoformat(self.cursor.get("released", now.isoformat())), now - SHORTEST_SPREAD)
        if not self.outbox.links[link].is_counter:
            return spread([0.0] * len(values), max(since, self.connected_at), now)
        last = self.outbox.tracks[link].value
        pairs = pairwise([*(values[:1] if last is None else [last]), *values])
        return spread([max(new - old, 0.0) for old, new in pairs], since, now)
