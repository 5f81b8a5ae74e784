from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from lifecycle.cli import base
from lifecycle.operations.backups.saving import back_up


class Command(base.Command):
    help = "Write everything to one file, photos included. Guidelife may be running."
    needs_database = False  # It must not migrate: this may be the backup before an upgrade.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="An earlier backup of that name is replaced.")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        manifest = back_up(path)
        rows = sum(table.rows for table in manifest.tables.values())
        self.stdout.write(f"Wrote {rows:,} rows to {path} ({path.stat().st_size / 2**20:,.1f} MB).")
        if manifest.secret_key:
            self.stdout.write("It holds the secret key and the password hashes, so keep it private.")
        else:
            self.stdout.write("Keep GUIDELIFE_SECRET_KEY too: the backup does not hold it, and a restore needs it.")
