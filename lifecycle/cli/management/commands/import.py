from argparse import ArgumentParser
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.db import transaction
from rich.table import Table

from lifecycle.accounts.actors import OPERATOR
from lifecycle.cli import base
from lifecycle.condition.models import AxisStatus
from lifecycle.workflows.machine_logs import LogReport, find_machine, load_log

SHOWN_REJECTS = 50


class Command(base.Command):
    help = "Load a machine's SHDR log into the meters of its axes, by their source keys."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("what", choices=["readings"])
        parser.add_argument("file", type=Path)
        parser.add_argument("--machine", metavar="NAME", required=True)
        parser.add_argument("--site", metavar="CODE", help="Needed where several sites have a machine of this name.")
        parser.add_argument("--dry-run", action="store_true", help="Report the result and store nothing.")

    def handle(self, *args: Any, **options: Any) -> None:
        machine = find_machine(OPERATOR, options["machine"], options["site"])
        with options["file"].open("rb") as file, transaction.atomic() if options["dry_run"] else nullcontext():
            report = load_log(OPERATOR, machine, file, options["file"].name)
            self._show(report)
            if options["dry_run"]:
                transaction.set_rollback(True)
                self.stdout.write("Dry run: nothing was stored.")
        tally = report.tally
        if tally.rejected and not (tally.accepted or tally.duplicate or tally.held):
            raise CommandError("No reading could be loaded.")

    def _show(self, report: LogReport) -> None:
        tally = report.tally
        statuses = AxisStatus.objects.in_bulk([meter.axis_id for meter in report.meters])
        table = Table("Axis", "Source key", "In the file", "Measured in all")
        for meter in report.meters:
            travel = f"{statuses[meter.axis_id].measured_km * 1e6:,.2f} mm"
            table.add_row(meter.axis.tag, meter.source_key or meter.axis.tag, f"{report.seen[meter.pk]:,}", travel)
        self.console.print(table)
        counts = f"{tally.accepted:,} accepted, {tally.duplicate:,} duplicate, {tally.held:,} held"
        self.stdout.write(f"{counts}, {len(tally.rejected):,} rejected.")
        for line, reason in sorted(tally.rejected)[:SHOWN_REJECTS]:
            self.stderr.write(f"Line {line}: {reason}")
        if len(tally.rejected) > SHOWN_REJECTS:
            self.stderr.write(f"And {len(tally.rejected) - SHOWN_REJECTS:,} more.")
