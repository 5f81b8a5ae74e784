"""Gathers a followed source's readings, and hands them over together with the place to resume from."""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

import msgspec
from django.db import connection, transaction
from django.utils import timezone

from lifecycle.connectors.errors import explain
from lifecycle.connectors.handover import hand_over
from lifecycle.connectors.models import Link, Source
from lifecycle.connectors.tracks import Reading, Track
from lifecycle.telemetry.models import Meter

BATCH_EVERY_S = 3.0
CONTACT_EVERY_S = 15.0
HEARTBEAT = timedelta(minutes=15)
MAX_ROWS = 20_000
_connections = threading.Semaphore(8)


class Superseded(Exception):
    """The source was changed, or another process has taken it over."""


@contextmanager
def database() -> Iterator[None]:
    """Hundreds of followers share a few connections."""
    with _connections:
        try:
            yield
        finally:
            connection.close()


def live_links(source: Source) -> dict[Link, Meter]:
    links = source.links.select_related("axis").prefetch_related("axis__meters").order_by("pk")
    return {link: meter for link in links if (meter := link.meter)}


class Outbox:
    def __init__(self, source_id: int, lease: str, stop: threading.Event) -> None:
        self.stop, self._held = stop, Source.objects.filter(pk=source_id, lease=lease)
        with database():
            source = self._held.select_related("site").first()
            if source is None:
                raise Superseded
            self.source, self.links = source, live_links(source)
        self.cursor: dict[str, Any] = source.cursor
        self.tracks = {link: self._track(link, meter) for link, meter in self.links.items()}
        self.answered = False
        self._rows: list[tuple[Link, Reading]] = []
        self._news: dict[str, Any] = {}
        self._opened_at, self._committed_s = timezone.now(), -CONTACT_EVERY_S

    def _track(self, link: Link, meter: Meter) -> Track:
        stored = self.cursor.get("tracks", {}).get(str(link.pk))
        return msgspec.convert(stored, Track) if stored else Track(meter.kind == Meter.Kind.POSITION, meter.cursor_at)

    def add(self, link: Link, readings: Iterable[Reading]) -> None:
        self._rows += [(link, reading) for reading in readings]

    def lose_all(self) -> None:
        for track in self.tracks.values():
            track.lose()

    def beat(self, now: datetime) -> None:
        """For a source that sends only changes, and has just shown that there are none: repeat each standing value."""
        for link, track in self.tracks.items():
            patience = timedelta(hours=self.links[link].stale_after_hours)
            if track.value is not None and track.at:
                due = now - max(track.at, self._opened_at) >= min(HEARTBEAT, patience / 4)
                if due or now - track.at >= patience / 2:
                    self.add(link, track.put(now, track.value))

    def contact(self) -> None:
        self.answered = True
        self._news |= {"last_contact_at": timezone.now(), "failing": False}

    def note(self, error: Exception | str, *, failing: bool = False) -> None:
        self._news |= {"last_error": explain(error, self.source), "last_error_at": timezone.now(), "failing": failing}

    def commit_if_due(self) -> None:
        every_s = BATCH_EVERY_S if self._rows or "last_error" in self._news else CONTACT_EVERY_S
        if time.monotonic() - self._committed_s >= every_s or len(self._rows) >= MAX_ROWS:
            self.commit()

    def commit(self) -> None:
        self.cursor["tracks"] = {str(link.pk): msgspec.to_builtins(track) for link, track in self.tracks.items()}
        with database(), transaction.atomic():
            if not self._held.update(cursor=self.cursor, **self._news):
                raise Superseded
            links = live_links(self.source)
            if _settings(links) != _settings(self.links):
                raise Superseded
            tags = {link: link.axis.tag for link in links}  # As they are now: an axis can be renamed.
            hand_over(self.source, [(tags[link], at, value) for link, (at, value) in self._rows])
        self._rows, self._news, self._committed_s = [], {}, time.monotonic()


def _settings(links: dict[Link, Meter]) -> dict[Link, tuple[int, float]]:
    return {link: (meter.pk, meter.stale_after_hours) for link, meter in links.items()}
