"""Reads a saved MTConnect document as a machine's log."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import closing
from typing import IO

from django.utils.translation import gettext as _

from lifecycle.common.inputs import folded
from lifecycle.telemetry.logtext import Progress
from lifecycle.telemetry.mtconnect import Sample, read_streams
from lifecycle.telemetry.shdr import BadLine, Observation, observation
from sizing import InvalidInput

MAX_ITEMS = 100_000
PARSING_SHARE = 0.5
REPORT_EVERY = 10_000


def read(
    file: IO[bytes], keys: Collection[str], device: str = "", progress: Progress | None = None
) -> Iterator[Observation | BadLine]:
    """The observations of the wanted keys, by sequence. A key is an item's id or name, or Device:name."""
    report = progress or (lambda share: None)
    wanted = {folded(key) for key in keys}
    items: dict[tuple[str, ...], int | None] = {}
    firsts: list[Sample] = []
    devices: set[str] = set()
    # An unnamed database spills to a temporary file, so a document of any size is sorted in bounded memory.
    with closing(sqlite3.connect("")) as spool:
        spool.execute("CREATE TABLE samples (sequence TEXT, item, line, stamp, text)")

        def keep(sample: Sample) -> None:
            identity = sample.device, sample.uuid, sample.item_id
            if identity not in items:
                if len(items) >= MAX_ITEMS:
                    raise InvalidInput({"": _("The document has over 100,000 data items.")})
                devices.update(_devices(sample))
                items[identity] = len(firsts) if wanted & (_names(sample) | _full_names(sample)) else None
                if items[identity] is not None:
                    firsts.append(sample)
            if items[identity] is not None:
                text = "NORMAL" if sample.is_condition else sample.text
                row = f"{sample.sequence:020}", items[identity], sample.line, sample.stamp, text
                spool.execute("INSERT INTO samples VALUES (?, ?, ?, ?, ?)", row)

        read_streams(file, keep, lambda share: report(share * PARSING_SHARE))
        keys_of = defaultdict(list)
        for key in keys:
            keys_of[_item_of(key, firsts, folded(device) if folded(device) in devices else "")].append(key)
        rows = spool.execute("SELECT item, line, stamp, text FROM samples ORDER BY sequence, rowid")
        for count, (item, line, stamp, text) in enumerate(rows, 1):
            yield from (observation(line, stamp, key, text) for key in keys_of[item])
            if count % REPORT_EVERY == 0:
                report(PARSING_SHARE + (1 - PARSING_SHARE) * count / spool.total_changes)


def _item_of(key: str, items: list[Sample], own_device: str) -> int | None:
    """Names repeat across devices: a document that has the machine's own device is read for that one."""
    name, ranks = folded(key), {}
    for index, item in enumerate(items):
        is_own, by_id = own_device in _devices(item), name == folded(item.item_id)
        if name in _full_names(item) or by_id or (name in _names(item) and (is_own or not own_device)):
            ranks[index] = name not in _full_names(item), not is_own, item.is_condition, not by_id
    first = min(ranks.values(), default=None)
    best = [index for index, rank in ranks.items() if rank == first]
    if len(best) > 1:
        choices = ", ".join(f"{items[index].device}:{items[index].item_id}" for index in best[:10])
        message = _("%(key)s names several data items. Give its meter one of these source keys: %(choices)s.")
        raise InvalidInput({"": message % {"key": key, "choices": choices}})
    return best[0] if best else None


def _devices(item: Sample) -> set[str]:
    return {folded(item.device), folded(item.uuid)} - {""}


def _names(item: Sample) -> set[str]:
    return {folded(item.item_id), folded(item.name)} - {""}


def _full_names(item: Sample) -> set[str]:
    return {f"{device}:{name}" for device in _devices(item) for name in _names(item)}
