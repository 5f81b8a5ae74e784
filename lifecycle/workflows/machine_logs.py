"""Loading a machine's log into the meters of its axes."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import IO

from django.db import transaction
from django.utils.translation import gettext as _

from lifecycle.accounts import audit
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import folded
from lifecycle.fleet.models import Machine
from lifecycle.fleet.selectors import find_site, machines
from lifecycle.telemetry import mtconnect_log, shdr
from lifecycle.telemetry.ingest import Row, SourceOrder, Tally
from lifecycle.telemetry.logtext import Progress, head_text
from lifecycle.telemetry.models import Meter
from lifecycle.workflows.readings import take_readings
from sizing import InvalidInput

CHUNK_ROWS = 20_000
KEPT_REJECTS = 1000
HEAD_BYTES = 2**16
XML_START = re.compile(r"<(\?xml|!|(\w+:)?MTConnect|html)")


@dataclass
class LogReport:
    meters: list[Meter]
    tally: Tally = field(default_factory=Tally)
    seen: dict[int, int] = field(default_factory=lambda: defaultdict(int))  # Readings in the file, by meter.
    rejected_count: int = 0  # The tally keeps only the first of them.


def is_machine_log(head: bytes) -> bool:
    """Tells SHDR and MTConnect XML from a table, by the first HEAD_BYTES of a file."""
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):  # Workbooks.
        return False
    text = head_text(head)
    return "MTConnect" in text if _is_xml(text) else shdr.looks_like_shdr(text)


def _is_xml(head: str) -> bool:
    """An SHDR log may begin in the middle of an asset, which is XML too."""
    return XML_START.match(head) is not None


def find_machine(actor: Actor, name: str, site_code: str | None) -> Machine:
    candidates = machines(actor).filter(name_key=folded(name))
    found = list(candidates.filter(site=find_site(actor, site_code, Right.VIEW)) if site_code else candidates)
    if not found:
        raise InvalidInput({"machine": _("There is no machine named %(name)s.") % {"name": name}})
    if len(found) > 1:
        codes = ", ".join(machine.site.code for machine in found)
        cause = _("A machine named %(name)s exists at several sites (%(codes)s): give the site.")
        raise InvalidInput({"site": cause % {"name": name, "codes": codes}})
    return found[0]


def load_log(actor: Actor, machine: Machine, file: IO[bytes], name: str, progress: Progress | None = None) -> LogReport:
    """Each chunk is committed as it is read. Loading again skips what is stored, so a broken run can be repeated."""
    actor.require(Right.SEND_READINGS, machine.site_id)
    report = LogReport(list(Meter.objects.filter(axis__machine=machine, retired_at=None).select_related("axis")))
    by_key = defaultdict(list)
    for meter in report.meters:
        by_key[_key(meter)].append(meter)
    if not by_key:
        raise InvalidInput({"machine": _("No axis of %(machine)s has a meter.") % {"machine": machine.name}})
    orders: dict[int, SourceOrder] = {}
    chunk: dict[int, list[Row]] = defaultdict(list)

    @transaction.atomic
    def flush() -> None:
        stored = report.tally.accepted + report.tally.held
        take_readings(chunk, report.tally, orders)
        if added := report.tally.accepted + report.tally.held - stored:
            audit.record(actor, "readings.imported", machine, machine.site_id, file=name, readings=added)
        chunk.clear()
        report.rejected_count += len(report.tally.rejected) - min(report.rejected_count, KEPT_REJECTS)
        report.tally.rejected = sorted(report.tally.rejected)[:KEPT_REJECTS]

    file.seek(0)
    read = mtconnect_log.read if _is_xml(head_text(file.read(HEAD_BYTES))) else shdr.read
    for count, item in enumerate(read(file, by_key, machine.name, progress), 1):
        if count % CHUNK_ROWS == 0:
            flush()
        if isinstance(item, shdr.BadLine):
            report.tally.rejected.append(item)
            continue
        for meter in by_key[item.key]:
            report.seen[meter.pk] += 1
            if item.value is not None or meter.kind == Meter.Kind.POSITION:  # A counter's outage loses no travel.
                chunk[meter.axis_id].append(Row(item.line, item.at, item.value))
    flush()
    if not report.seen and not report.tally.rejected:
        message = _("No line has any of the source keys of %(machine)s (%(keys)s). Is it an SHDR log or MTConnect XML?")
        raise InvalidInput({name: message % {"machine": machine.name, "keys": ", ".join(sorted(by_key))}})
    if progress:
        progress(1.0)
    return report


def _key(meter: Meter) -> str:
    return meter.source_key or meter.axis.tag
