"""The one way in for a file, from the browser and the command line."""

from typing import IO

from django.utils.translation import gettext as _

from catalog.words import number
from lifecycle.accounts.actors import Actor
from lifecycle.accounts.roles import Right
from lifecycle.condition.models import AxisStatus
from lifecycle.fleet.selectors import machines
from lifecycle.imports import axes, readings, services
from lifecycle.imports.axis_fields import AXES
from lifecycle.imports.fields import READINGS, SERVICES
from lifecycle.imports.grids import file_size, grids_of
from lifecycle.imports.headers import find_header, match_columns
from lifecycle.imports.outcome import Outcome
from lifecycle.imports.questions import Choices, Question, Unsettled
from lifecycle.imports.tables import Table
from lifecycle.jobs.running import Progress
from lifecycle.workflows.machine_logs import HEAD_BYTES, LogReport, find_machine, is_machine_log, load_log
from sizing import InvalidInput

FIELDS = {"axes": AXES, "readings": READINGS, "services": SERVICES}
LOADERS = {"axes": axes, "readings": readings, "services": services}
RIGHTS = {"axes": Right.PLAN, "readings": Right.SERVICE, "services": Right.SERVICE}
MACHINES_OFFERED = 1000


def load_file(
    actor: Actor, file: IO[bytes], name: str, choices: Choices, *, write: bool, progress: Progress = lambda share: None
) -> Outcome:
    """Without `write`, the file is only read and checked. A question or a refusal comes before anything is stored."""
    actor.require_anywhere(RIGHTS[choices.what])
    outcome = Outcome()
    try:
        file_size(file)
        outcome.is_log = choices.what == "readings" and is_machine_log(file.read(HEAD_BYTES))
        (_log if outcome.is_log else _table)(actor, file, name, choices, write, progress, outcome)
    except Unsettled as error:
        outcome.questions.append(error.question)
    except InvalidInput as error:
        outcome.refusal, outcome.refused_choice = " ".join(error.problems.values()), next(iter(error.problems))
    outcome.problems.sort()
    return outcome


def _table(
    actor: Actor, file: IO[bytes], name: str, choices: Choices, write: bool, progress: Progress, outcome: Outcome
) -> None:
    fields, loader = FIELDS[choices.what], LOADERS[choices.what]
    header = find_header(grids_of(file, choices), fields, choices)
    table = Table(name, header, match_columns(header, fields, choices), choices, outcome, progress)
    try:
        loader.prepare(actor, table)
    except InvalidInput:
        table.survey(sample=True)  # A person needs the columns to put them right.
        outcome.notes.append(_("Line %(line)s is taken as the header.") % {"line": header.line})
        raise
    table.survey()
    if header.grid.encoding not in ("", "utf-8"):
        outcome.notes.append(_("The text is read as %(encoding)s.") % {"encoding": header.grid.encoding})
    if unused := [each.header for each in outcome.columns if each.examples and not (each.target or each.tag)]:
        outcome.notes.append(_("These columns are not used: %(headers)s.") % {"headers": ", ".join(unused)})
    if table.has_remarks:
        outcome.notes.append(_("Cells to the right of the last header are not used."))
    if not outcome.questions:
        loader.load(actor, table, write)


def _log(
    actor: Actor, file: IO[bytes], name: str, choices: Choices, write: bool, progress: Progress, outcome: Outcome
) -> None:
    if not choices.machine:
        names = machines(actor).order_by("name").values_list("name", flat=True).distinct()[:MACHINES_OFFERED]
        asked = _("This is a machine's log. Which machine is it from?")
        raise Unsettled(Question("machine", asked, {each: each for each in names}))
    machine = find_machine(actor, choices.machine, choices.site or None)
    if write:
        _tell(load_log(actor, machine, file, name, progress), outcome)


def _tell(report: LogReport, outcome: Outcome) -> None:
    tally = report.tally
    outcome.counts = [(_("accepted"), tally.accepted), (_("duplicate"), tally.duplicate), (_("held"), tally.held)]
    for line, cause in tally.rejected:
        outcome.reject(line, cause)
    outcome.problem_count = report.rejected_count
    statuses = AxisStatus.objects.in_bulk([meter.axis_id for meter in report.meters])
    for meter in report.meters:
        note = _("%(tag)s (%(key)s): %(count)s readings in the file, %(travel)s mm measured in all.")
        travel_mm = statuses[meter.axis_id].measured_km * 1e6
        names = {"tag": meter.axis.tag, "key": meter.source_key or meter.axis.tag}
        outcome.notes.append(
            note % (names | {"count": number(report.seen[meter.pk], ","), "travel": number(travel_mm, ",.2f")})
        )
