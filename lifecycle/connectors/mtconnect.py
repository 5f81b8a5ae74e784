"""Follows an MTConnect agent's `sample`, page by page."""

from collections import defaultdict
from contextlib import suppress
from datetime import UTC, datetime

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from lifecycle.common.times import in_utc, parse_time
from lifecycle.connectors.agent import Agent, Page
from lifecycle.connectors.errors import SourceError
from lifecycle.connectors.models import Link, Source
from lifecycle.connectors.outbox import Outbox
from lifecycle.connectors.payloads import number
from lifecycle.telemetry.mtconnect import AgentError, Sample
from sizing import InvalidInput

POLL_S = 1.0
PAGE_SIZE = 1000


def test(source: Source) -> list[str]:
    agent = Agent(source)
    items = agent.probe().items
    Source.objects.filter(pk=source.pk).update(offers=items)
    agent.page("sample", {"count": 1})
    if not (count := len({(item["device"], item["axis_id"]) for item in items})):
        raise SourceError(_("The agent answers, but has no linear axis with a position."))
    message = ngettext("The agent has %(count)s linear axis.", "The agent has %(count)s linear axes.", count)
    return [message % {"count": count}]


def follow(outbox: Outbox) -> None:
    follower = Follower(outbox)
    while not outbox.stop.is_set():
        behind = follower.step()
        outbox.commit_if_due()
        if not behind:
            outbox.stop.wait(POLL_S)


class Follower:
    def __init__(self, outbox: Outbox) -> None:
        self.outbox, self.cursor, self.agent = outbox, outbox.cursor, Agent(outbox.source)
        self.links: dict[str, list[Link]] = defaultdict(list)
        for link in outbox.links:
            self.links[link.key].append(link)
        # On the first visit, the agent's buffer may overlap a log that was imported.
        self.counted_until = {} if "next" in self.cursor else {link: each.at for link, each in outbox.tracks.items()}
        self._probe()

    def _probe(self) -> None:
        probe = self.agent.probe()
        self.count = max(min(PAGE_SIZE, (probe.buffer_size or PAGE_SIZE + 1) - 1), 1)
        self.needs_current = True
        gone = self.links.keys() - {item["key"] for item in probe.items}
        for key in gone:
            self.outbox.note(_("The agent no longer has %(item)s. Map its axis again.") % {"item": key})
            for link in self.links[key]:
                self.outbox.tracks[link].lose()

    def step(self) -> bool:
        """Reads one page, and returns whether more are waiting."""
        page, now = self._next_page(), timezone.now()
        start = self.cursor.get("next", 0)
        self.outbox.contact()
        if 0 < start < page.first:
            self.outbox.lose_all()
            self.needs_current = True
            self.outbox.note(_("The agent's buffer overran. The travel in between is not counted."))
        for sample in page.samples:
            if sample.sequence >= start:
                self._take(sample, now)
        following = max(start, page.next, *(sample.sequence + 1 for sample in page.samples[-1:]))
        self.cursor.update(instance=page.instance, next=following)
        if following > page.last:
            self.counted_until = {}
            self._ask_standing_values()
            self.outbox.beat(now)
        return start < following <= page.last

    def _next_page(self) -> Page:
        start = self.cursor.get("next", 0)
        try:
            page = self._sample(start)
        except AgentError as error:
            if error.code != "OUT_OF_RANGE" or not start:
                raise
            page = self._sample(0)  # Its header tells an overrun from a restart, and both from “nothing new”.
        if start and (page.instance != self.cursor["instance"] or page.last + 1 < start):
            self.outbox.lose_all()
            self.cursor["next"] = 0
            self._probe()
            return self._sample(0)
        return page

    def _sample(self, start: int) -> Page:
        return self.agent.page("sample", ({"from": start} if start else {}) | {"count": self.count})

    def _ask_standing_values(self) -> None:
        """An axis that has stood for long has no observation left in the buffer."""
        if self.needs_current and any(track.value is None for track in self.outbox.tracks.values()):
            with suppress(InvalidInput):
                page, now = self.agent.page("current"), timezone.now()
                for sample in {(each.device, each.item_id): each for each in page.samples}.values():
                    if page.instance == self.cursor["instance"] and sample.sequence < self.cursor["next"]:
                        self._take_standing(sample, now)
        self.needs_current = False

    def _take_standing(self, sample: Sample, now: datetime) -> None:
        for link in self._links_of(sample):
            track = self.outbox.tracks[link]
            if track.value is None and (value := self._value(sample)) is not None:
                self.outbox.add(link, track.put(now, value))

    def _take(self, sample: Sample, now: datetime) -> None:
        for link in self._links_of(sample):
            track, value = self.outbox.tracks[link], self._value(sample)
            if value is None:
                track.lose()
                continue
            try:
                stamp = in_utc(parse_time(sample.stamp), UTC)
            except ValueError:
                self.outbox.add(link, track.put(now, value))
                continue
            if (until := self.counted_until.get(link)) is None or stamp > until:
                self.outbox.add(link, track.observe(stamp, value, now))

    def _links_of(self, sample: Sample) -> list[Link]:
        return self.links.get(f"{sample.device}:{sample.item_id}", [])

    def _value(self, sample: Sample) -> float | None:
        try:
            return number(sample.text.replace(",", "."))
        except SourceError as error:
            self.outbox.note(f"{sample.name or sample.item_id}: {error}")
            return None
