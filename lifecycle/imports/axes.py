"""Loads a list of axes, all or nothing. A known tag is updated, and an empty cell changes nothing."""

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.common.inputs import Line, folded
from lifecycle.common.times import in_utc
from lifecycle.fleet import selectors
from lifecycle.fleet.history import History
from lifecycle.fleet.models import Axis, Machine, Site
from lifecycle.fleet.sites import save_machine
from lifecycle.imports.axis_fields import AXES
from lifecycle.imports.axis_rows import CHUNK, flat, histories_of, nested
from lifecycle.imports.fields import plain_spaces
from lifecycle.imports.finder import sites_named, tag_keys
from lifecycle.imports.tables import Record, Table
from lifecycle.workflows.correcting import correct_axes
from lifecycle.workflows.registering import AxisInput, Draft, draft_axis, register_drafts
from sizing import InvalidInput
from sizing.errors import parse

CHECKED_SHARE = 0.9
METER_SETTINGS = ("meter_unit", "meter_scale", "meter_rollover", "meter_restarts")


@dataclass
class Plan:
    new: list[Draft] = field(default_factory=list)
    changed: dict[int, Draft] = field(default_factory=dict)  # By axis id.
    unchanged: int = 0
    areas: dict[tuple[Site, str], str] = field(default_factory=dict)
    lines: dict[tuple[int, str], int] = field(default_factory=dict)


def prepare(actor: Actor, table: Table) -> None:
    table.require(AXES[0])


def load(actor: Actor, table: Table, write: bool) -> None:
    plan, outcome = Plan(), table.outcome
    rows = [(line, record) for line, record, _cells in table.records(until_share=0.3)]
    sites = list(selectors.sites(actor, Right.PLAN))
    for start in range(0, len(rows), CHUNK):
        table.progress(0.3 + (CHECKED_SHARE - 0.3) * start / len(rows))
        chunk = rows[start : start + CHUNK]
        keys = [key for _line, record in chunk for key in tag_keys(record.get("tag", ""))]
        known = histories_of(Axis.objects.filter(site__in=sites, tag_key__in=keys))
        by_key = {(history.axis.site_id, history.axis.tag_key): history for history in known}
        for line, record in chunk:
            try:
                site = _site(sites, record.pop("site", table.choices.site))
                _plan_row(actor, table, plan, line, site, record, by_key)
            except InvalidInput as error:
                table.reject(line, error)
    if write and not outcome.problem_count:
        _write(actor, table, plan)
    if outcome.problem_count:
        outcome.refusal = _("No axis is loaded while a row is wrong. Correct these rows and load the file again.")
    else:
        outcome.counts = [
            (_("new"), len(plan.new)),
            (_("updated"), len(plan.changed)),
            (_("unchanged"), plan.unchanged),
        ]


def _site(sites: list[Site], name: str) -> Site:
    found = sites_named(sites, name) if name else sites
    if len(found) != 1:
        codes = ", ".join(site.code for site in sites[:20])
        cause = _("Give the code of a site at which you may add axes: %(codes)s.") % {"codes": codes}
        raise InvalidInput({"site": cause if sites else _("Add a site first: every axis belongs to one.")})
    return found[0]


def _plan_row(
    actor: Actor, table: Table, plan: Plan, line: int, site: Site, row: Record, known: dict[tuple[int, str], History]
) -> None:
    if "tag" in row and (site.pk, folded(row["tag"])) not in known:
        row["tag"] = plain_spaces(row["tag"])
    key = site.pk, folded(row.get("tag", ""))
    if key[1] and plan.lines.setdefault(key, line) != line:
        raise InvalidInput({"tag": _("Line %(line)s has this tag too.") % {"line": plan.lines[key]}})
    for name, value in row.items():
        if isinstance(value, datetime):
            row[name] = in_utc(value, table.zone_of(name, site.zone))
    if table.choices.machine:
        row.setdefault("machine", table.choices.machine)
    history = known.get(key)
    before = flat(history) if history else {}
    changes = {name: value for name, value in row.items() if not _same(name, value, before.get(name))}
    if history and changes.get("designation") == history.current(timezone.now()).result.guide.name:
        del changes["designation"]  # A report names a guide of another make there.
    after = _with_changes(before, changes)
    if "area" in changes:
        if "machine" not in after:
            raise InvalidInput({"area": _("An area belongs to a machine. Name the machine too.")})
        plan.areas[site, after["machine"]] = parse(Line, changes["area"], "area")
    draft = draft_axis(actor, site, parse(AxisInput, _nested(after))) if changes or not history else None
    if draft is None or (history and _is_as_stored(draft, history, changes)):
        plan.unchanged += 1
    elif history:
        plan.changed[history.axis.pk] = draft
    else:
        plan.new.append(draft)


def _same(name: str, new: Any, old: Any) -> bool:
    """A spreadsheet keeps 15 digits of a number, and a time to the second."""
    if isinstance(new, datetime) and old:
        return bool(abs(new - old) < timedelta(seconds=1))
    if isinstance(new, float) and old is not None:
        return math.isclose(new, old, rel_tol=1e-14)
    if isinstance(new, str) and isinstance(old, str):
        new, old = plain_spaces(new), plain_spaces(old)
        return folded(new) == folded(old) if name == "machine" else new == old
    return bool(new == old)


def _is_as_stored(draft: Draft, history: History, changes: Record) -> bool:
    """A row may spell out a default, or write the designation in another way."""
    if any("." not in each.place for each in AXES if each.name in changes and each.name != "designation"):
        return False
    if any(each.place.startswith("meter.") for each in AXES if each.name in changes):
        return False
    return draft.history.periods[0].request == history.current(timezone.now()).request


def _with_changes(before: Record, changes: Record) -> Record:
    kept = dict(before)
    if changes.keys() & {"designation", "guide_type"}:
        details = {name: value for name, value in kept.get("details", {}).items() if name not in ("guide", "cage")}
        kept = {name: value for name, value in kept.items() if name not in ("designation", "guide_type")}
        kept["details"] = details
    if "meter_kind" in changes:
        kept = {name: value for name, value in kept.items() if name not in METER_SETTINGS}
    return kept | changes


def _nested(row: Record) -> dict[str, Any]:
    try:
        return nested(row)
    except (TypeError, AttributeError, KeyError, RecursionError):
        raise InvalidInput({"details": _("This cell was changed or cut short. Export the axes again.")}) from None


@transaction.atomic
def _write(actor: Actor, table: Table, plan: Plan) -> None:
    for axis_id, error in correct_axes(actor, plan.changed, corrects_duty=table.choices.correct_duty).items():
        axis = plan.changed[axis_id].history.axis
        table.reject(plan.lines[axis.site_id, axis.tag_key], error)
    if table.outcome.problem_count:
        return
    register_drafts(actor, plan.new)
    for (site, name), area in plan.areas.items():
        save_machine(actor, {"area": area}, Machine.objects.get(site=site, name_key=folded(name)))
