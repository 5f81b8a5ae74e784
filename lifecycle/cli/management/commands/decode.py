from argparse import ArgumentParser
from typing import Any

from rich.table import Table

from catalog import decode
from lifecycle.cli import base


class Command(base.Command):
    help = "Explain a designation."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("designation", nargs="+", help="With or without spaces, in any case.")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        facts = decode(" ".join(options["designation"])).as_dict()
        if options["json"]:
            self.write_json(facts)
            return
        table = Table(show_header=False)
        for name, value in facts.items():
            table.add_row(name, " ".join(value) if isinstance(value, tuple) else str(value))
        self.console.print(table)
