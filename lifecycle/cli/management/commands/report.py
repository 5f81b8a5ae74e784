import shutil
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from rich.progress import Progress

from lifecycle.accounts.actors import OPERATOR
from lifecycle.cli import base
from lifecycle.reports import cells
from lifecycle.reports.exports import CSV_OPTIONS, FORMATS, Export
from lifecycle.reports.kinds import KINDS
from sizing import InvalidInput

OPTIONS = {
    "site": ("CODE", "By default, all sites."),
    "area": ("NAME", "By default, all areas."),
    "as_of": ("DATE", "fleet: as it stood at the end of this day."),
    "start": ("DATE", "services, calendar, field-life: the period's first day."),
    "end": ("DATE", "services, calendar, field-life: its last day. By default, today."),
    "months": ("N", "forecast: up to 24. By default, 12."),
    "interval": ("N", "calendar: the fixed interval. By default, 3."),
    "interval_unit": ("UNIT", "calendar: days, weeks or months (the default)."),
    "failures": ("WHICH", "field-life: all (the default) or fatigue."),
    "table": ("NAME", "CSV: another table than the main one, such as totals."),
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


class Command(base.Command):
    help = "Write a report as CSV, XLSX or PDF."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", choices=KINDS)
        parser.add_argument("--format", choices=FORMATS, help="By default, the output's extension.")
        parser.add_argument("--output", metavar="FILE", type=Path, required=True)
        for name, (metavar, text) in OPTIONS.items():
            parser.add_argument(_flag(name), metavar=metavar, help=text)
        parser.add_argument("--decimal-comma", action="store_true", help="CSV: with semicolons, for German Excel.")

    def handle(self, *args: Any, **options: Any) -> None:
        output = options["output"]
        export = self._export(options)
        if not output.parent.is_dir():
            raise CommandError(f"There is no folder {output.parent}.")
        # A report that fails leaves the file as it was.
        with tempfile.TemporaryFile() as made:
            with Progress(console=self.console, transient=True, disable=not self.console.is_terminal) as bar:
                task = bar.add_task("Working", total=1)
                report = export.write(made, lambda share: bar.update(task, completed=share))
            made.seek(0)
            with output.open("wb") as file:
                shutil.copyfileobj(made, file)
        self.stderr.write(f"Wrote {output}: {report.title}, {cells.subtitle(report)}.", style_func=str)

    def _export(self, options: dict[str, Any]) -> Export:
        name, extension = options["name"], options["format"] or options["output"].suffix.lower().lstrip(".")
        if extension not in FORMATS:
            raise CommandError("Give --format csv, xlsx or pdf.")
        data = {key: options[key] for key in (*OPTIONS, "decimal_comma") if options[key]}
        known = [*KINDS[name].option_names, *CSV_OPTIONS]
        if strange := [_flag(key) for key in data if key not in known]:
            raise CommandError(f"The {name} report does not take {' or '.join(strange)}.")
        try:
            return Export(OPERATOR, name, extension, data)
        except InvalidInput as error:
            raise InvalidInput({_flag(key): cause for key, cause in error.problems.items()}) from None
