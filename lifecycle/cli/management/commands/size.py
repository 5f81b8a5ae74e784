from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from rich.table import Table

from lifecycle.cli import base
from lifecycle.common.summary import headline
from sizing import InvalidInput, Result, calculate


class Command(base.Command):
    help = "Calculate life and lubrication for one request, or for a JSON list of them."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="A JSON file, or - for standard input.")
        parser.add_argument("--json", action="store_true", help="Print the whole result as JSON.")

    def handle(self, *args: Any, **options: Any) -> None:
        content = base.read_json(options["file"])
        many = isinstance(content, list)
        results, refusals = [], []
        for number, request in enumerate(content if many else [content], 1):
            try:
                results.append(calculate(request))
            except InvalidInput as error:
                refusals += [f"Request {number}: {line}" if many else line for line in str(error).splitlines()]
        if refusals:
            raise CommandError("\n".join(refusals))
        if options["json"]:
            self.write_json([result.as_dict() for result in results] if many else results[0].as_dict())
        else:
            for result in results:
                self._show(result)

    def _show(self, result: Result) -> None:
        table = Table(title=result.guide.name, title_justify="left", show_header=False, min_width=60)
        for label, value in headline(result):
            table.add_row(label, value)
        table.add_section()
        for finding in result.findings:
            table.add_row(finding.severity.capitalize(), finding.message)
        self.console.print(table)
