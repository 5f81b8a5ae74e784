import shutil
import tempfile
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import fields
from pathlib import Path
from typing import IO, Any

from django.core.management import CommandError
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from lifecycle.accounts.actors import OPERATOR
from lifecycle.cli import base
from lifecycle.cli.rehearsal import rehearsal
from lifecycle.imports.dates import ORDERS
from lifecycle.imports.grids import file_size
from lifecycle.imports.loading import FIELDS, load_file
from lifecycle.imports.numbers import MARKS
from lifecycle.imports.outcome import Outcome
from lifecycle.imports.questions import Choices, Question

LONG_BYTES = 2**14  # A few hundred axes take seconds.
FLAGS = {"column": "--column 'HEADER=FIELD'", "site": "--site CODE", "sheet": "--sheet NAME"}


class Command(base.Command):
    help = "Load axes, readings or service history from CSV, TSV or XLSX, or readings from SHDR or MTConnect XML."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("what", choices=list(FIELDS))
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="Show how the file is read, and store nothing.")
        parser.add_argument("--machine", metavar="NAME", help="Whose source keys the file uses. A log needs it.")
        parser.add_argument("--site", metavar="CODE", help="For rows that name none.")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="HEADER=FIELD",
            help="Match a column to a field, to an axis's tag, or with nothing after =, skip it. Can be repeated.",
        )
        parser.add_argument("--date-order", choices=ORDERS, help="Settles 06/02/2026.")
        parser.add_argument("--decimal", choices=list(MARKS), help="The decimal mark. Settles 1,234.")
        parser.add_argument("--time-zone", metavar="ZONE", help="Of times that name none. Default: the site's.")
        parser.add_argument("--encoding", metavar="NAME")
        parser.add_argument("--sheet", metavar="NAME")
        parser.add_argument("--correct-duty", action="store_true", help="A changed duty also replaces the old one.")

    def handle(self, *args: Any, **options: Any) -> None:
        given = {field.name: options[field.name] for field in fields(Choices) if options.get(field.name)}
        choices, path = Choices(**given, columns=dict(map(_column, options["column"]))), options["file"]
        console = Console(stderr=True)
        with (
            _seekable(path) as file,
            rehearsal(long=file_size(file) > LONG_BYTES) if options["dry_run"] else nullcontext(),
            Progress(console=console, transient=True, disable=not console.is_terminal) as bar,
        ):
            task = bar.add_task("Reading", total=1)
            outcome = load_file(
                OPERATOR, file, path.name, choices, write=True, progress=lambda share: bar.update(task, completed=share)
            )
        if options["dry_run"] and outcome.columns:
            self._show_columns(outcome)
        self._show(outcome)
        if options["dry_run"]:
            self.stdout.write("Dry run: nothing was stored.")
        if failure := _failure(outcome):
            raise CommandError(f"{path.name}: {failure}")

    def _show_columns(self, outcome: Outcome) -> None:
        table = Table("Column", "Taken as", "For example")
        for column in outcome.columns:
            examples = "\n".join(
                f"{cell} → {read}" if read not in (cell, "") else cell for cell, read in column.examples
            )
            table.add_row(column.header, column.target or column.tag or "(not used)", examples)
        self.console.print(table)

    def _show(self, outcome: Outcome) -> None:
        for note in outcome.notes:
            self.stdout.write(note)
        if outcome.counts:
            counts = [*outcome.counts, ("rejected", outcome.problem_count)]
            self.stdout.write(", ".join(f"{count:,} {words}" for words, count in counts) + ".")
        for line, cause in outcome.problems:
            self.stderr.write(f"Line {line}: {cause}")
        if unlisted := outcome.problem_count - len(outcome.problems):
            self.stderr.write(f"And {unlisted:,} more.")


def _column(text: str) -> tuple[str, str]:
    header, equals, target = text.rpartition("=")
    if not equals:
        raise CommandError(f"--column takes HEADER=FIELD, not {text}.")
    return header, target


@contextmanager
def _seekable(path: Path) -> Iterator[IO[bytes]]:
    """A table is read twice, which a pipe does not allow."""
    with path.open("rb") as file:
        if file.seekable():
            yield file
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(file, copy)
            yield copy


def _failure(outcome: Outcome) -> str:
    if outcome.questions:
        return "\n".join(["Nothing was loaded.", *map(_asked, outcome.questions)])
    if outcome.refusal:
        flag = FLAGS.get(outcome.refused_choice)
        return outcome.refusal + (f" See {flag}." if flag else "")
    if outcome.problem_count and not any(count for _words, count in outcome.counts):
        return "No row could be loaded."
    # Real logs always have a few broken lines. In a table, each is somebody's data.
    return (
        "The rows listed above were rejected. The others are in order."
        if outcome.problem_count and not outcome.is_log
        else ""
    )


def _asked(question: Question) -> str:
    flag = "--" + question.choice.replace("_", "-")
    answers = [
        f"  {flag} {value}" + (f"  ({meaning})" if meaning != value else "")
        for value, meaning in list(question.answers.items())[:20]
    ]
    return "\n".join([f"{question.text} Say so with {flag}:", *answers])
