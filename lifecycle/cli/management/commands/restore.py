from argparse import ArgumentParser
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.conf import settings
from django.core.management import CommandError
from django.utils import timezone

from lifecycle.cli import base
from lifecycle.operations.backups import keys, restoring
from lifecycle.operations.backups.archive import read_manifest
from lifecycle.operations.backups.saving import back_up


class Command(base.Command):
    help = "Load a backup into this installation's database, SQLite or PostgreSQL. Stop Guidelife first."
    needs_database = False  # Nothing is touched until the file has been checked.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="Replace a plant that is here, after backing it up.")
        parser.add_argument("--check", action="store_true", help="Only check that the file is whole.")

    def handle(self, *args: Any, **options: Any) -> None:
        manifest = read_manifest(options["file"])
        rows = sum(table.rows for table in manifest.tables.values())
        content = f"{rows:,} rows as of {manifest.made_at:%Y-%m-%d %H:%M} UTC, from Guidelife {manifest.release}"
        with ZipFile(options["file"]) as zipped:
            restoring.check(zipped, manifest)
            if options["check"]:
                self.stdout.write(f"The backup is whole: {content}.")
                return
            with base.schema_lock():
                self._make_room(options["replace"])
                restoring.load(zipped, manifest)
                left_to_do = keys.adopt(manifest)
        base.migrate()
        self.stdout.write(f"Restored {content}. Start Guidelife, or restart it if it is running.")
        if left_to_do:
            self.stderr.write(left_to_do)

    def _make_room(self, replace: bool) -> None:
        if not restoring.has_plant():
            return
        if not replace:
            raise CommandError("This database has sites or users. Restore into an empty one, or add --replace.")
        path = settings.DATA_DIR / f"before-restore-{timezone.now():%Y%m%d-%H%M%S}.zip"
        back_up(path)
        self.stdout.write(f"What was here is saved in {path}.")
