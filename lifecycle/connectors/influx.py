"""Takes line protocol that Telegraf, or anything like it, posts with a source's token."""

import gzip
import io
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import gettext as _

from lifecycle.common.times import TICK
from lifecycle.connectors import lineprotocol, payloads
from lifecycle.connectors.errors import SourceError, explain, printable
from lifecycle.connectors.handover import Row, hand_over
from lifecycle.connectors.lineprotocol import NS_PER, NUMBER, SELECTOR, Point, plain_value, split_series, unescape
from lifecycle.connectors.models import Source
from lifecycle.connectors.outbox import live_links
from lifecycle.telemetry.shdr import BadLine
from sizing import InvalidInput

MAX_UNPACKED_BYTES = 50 * 2**20
MAX_VALUES = 500_000
MAX_OFFERS = 200
MAX_KEY_CHARS = 500
KEPT_REJECTS = 100


class TooLarge(SourceError):
    pass


@dataclass
class Receipt:
    batches: list[int] = field(default_factory=list)
    readings: int = 0
    unmapped: int = 0
    rejected_count: int = 0
    rejected: list[BadLine] = field(default_factory=list)

    def reject(self, line: int, reason: str) -> None:
        self.rejected_count += 1
        if len(self.rejected) < KEPT_REJECTS:
            self.rejected.append(BadLine(line, printable(reason)))


def test(source: Source) -> list[str]:
    """We cannot call the sender, so this tells what has come from it."""
    if source.token is None or source.token.revoked_at:
        raise SourceError(_("This source has no valid token. Make a new one."))
    if source.last_contact_at is None:
        raise SourceError(_("Nothing has arrived yet. Start Telegraf with this source's address and token."))
    if source.failing:
        raise SourceError(source.last_error)
    return [_("The last request came %(time)s ago.") % {"time": timesince(source.last_contact_at)}]


def receive(source: Source, body: bytes, precision: str) -> Receipt:
    """A bad line costs only itself: Telegraf would send a refused request again for ever."""
    now, row = timezone.now(), Source.objects.filter(pk=source.pk)
    try:
        if precision not in NS_PER:
            raise InvalidInput({"precision": _("The precision must be ns, us, ms or s.")})
        sorter = Sorter(source)
        sorter.read(_unpacked(body).decode("utf-8-sig", "replace"), precision, now)
    except InvalidInput as error:
        row.update(last_contact_at=now, failing=True, last_error=explain(error, source), last_error_at=now)
        raise
    receipt = sorter.receipt
    with transaction.atomic():
        source = row.select_for_update().get()
        receipt.batches, receipt.readings = hand_over(source, sorter.rows), len(sorter.rows)
        offers = list(dict.fromkeys([*sorter.offers, *source.offers]))[:MAX_OFFERS]
        row.update(last_contact_at=now, failing=False, offers=offers)
        if receipt.rejected:
            message = _("Lines skipped: %(count)s. Line %(line)s: %(reason)s")
            error_text = message % {"count": receipt.rejected_count, **receipt.rejected[0]._asdict()}
            row.update(last_error=error_text, last_error_at=now)
    return receipt


def _unpacked(body: bytes) -> bytes:
    """Told by its first bytes, since a proxy may have unpacked it and left the header."""
    if not body.startswith(b"\x1f\x8b"):
        return body
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(body)).read(MAX_UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise SourceError(_("The gzipped body is broken or cut off.")) from None
    if len(content) > MAX_UNPACKED_BYTES:
        raise TooLarge(_("Unpacked, a request has at most %(size)s MB.") % {"size": MAX_UNPACKED_BYTES // 2**20})
    return content


class Sorter:
    """Finds the axis of each field: by the source's mapping, or by a tag `axis` beside a field `value`."""

    def __init__(self, source: Source) -> None:
        self.receipt, self.rows, self.offers = Receipt(), list[Row](), list[str]()
        self._selectors: dict[tuple[str, str], list[tuple[dict[str, str], str]]] = defaultdict(list)
        self._axes: dict[tuple[str, str], list[str]] = {}
        for link in live_links(source):
            match = SELECTOR.fullmatch(link.key)
            assert match
            measurement, tags = split_series(match[1])
            self._selectors[measurement, match[2]].append((tags, link.axis.tag))

    def read(self, text: str, precision: str, now: datetime) -> None:
        values = 0
        for item in lineprotocol.read(text, precision):
            values += 1 if isinstance(item, BadLine) else len(item.fields)
            if values > MAX_VALUES:
                raise TooLarge(_("A request has at most 500,000 values. Lower Telegraf's metric_batch_size."))
            if isinstance(item, BadLine):
                self.receipt.reject(*item)
            else:
                self._sort(item, item.at or now + item.line * TICK)

    def _sort(self, point: Point, at: datetime) -> None:
        for name, text in point.fields.items():
            if (point.series, name) not in self._axes:
                self._axes[point.series, name] = self._find(point.series, name, text)
            tags = self._axes[point.series, name]
            self.receipt.unmapped += not tags
            try:
                self.rows += [(tag, at, payloads.number(plain_value(text))) for tag in tags]
            except SourceError as error:
                self.receipt.reject(point.line, f"{name[:60]}: {error}")

    def _find(self, series: str, name: str, text: str) -> list[str]:
        measurement, tags = split_series(series)
        selectors = self._selectors.get((measurement, name), ())
        found = [axis for wanted, axis in selectors if wanted.items() <= tags.items()]
        if not found and name == "value" and "axis" in tags:
            return [unescape(tags["axis"])[:MAX_KEY_CHARS]]
        if not found and len(self.offers) < MAX_OFFERS and NUMBER.fullmatch(text):
            lasting = [f"{tag}={value}" for tag, value in sorted(tags.items()) if tag != "host"]  # Telegraf can move.
            key = f"{','.join([measurement, *lasting])} {name}"
            self.offers += [key] if len(key) <= MAX_KEY_CHARS and key.isprintable() else []
        return found
