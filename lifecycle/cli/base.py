"""What the commands share: a refusal is a message and a non-zero exit, never a traceback."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.core.management import BaseCommand, CommandError, call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock
from rich.console import Console

from catalog import DesignationError
from sizing import InvalidInput

MAX_JSON_BYTES = 20 * 2**20
SCHEMA_LOCK = int.from_bytes(b"guidelif")


class Command(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color"
    }  # fmt: skip
    needs_database = True

    def execute(self, *args: Any, **options: Any) -> None:
        try:
            if self.needs_database:
                migrate()
            super().execute(*args, **options)
        except (InvalidInput, DesignationError, PermissionDenied) as error:
            raise CommandError(error) from None
        except DatabaseError as error:
            raise CommandError(f"The database cannot be used: {error}") from None
        except BrokenPipeError:
            sys.exit(1)
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}" if error.filename else error) from None
        except KeyboardInterrupt:
            sys.exit(130)

    @property
    def console(self) -> Console:
        return Console(file=self.stdout._out, markup=False, highlight=False, emoji=False)

    def write_json(self, value: object) -> None:
        self.stdout.write(json.dumps(value, indent=2))


def migrate() -> None:
    """Bring the database up to date."""
    with schema_lock():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, skip_checks=True)


@contextmanager
def schema_lock() -> Iterator[None]:
    """Lets commands start together. With PostgreSQL they may be on several machines."""
    if connection.vendor != "postgresql":
        with FileLock(settings.DATA_DIR / "migrate.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [SCHEMA_LOCK])
        try:
            yield
        finally:
            if connection.is_usable():
                cursor.execute("SELECT pg_advisory_unlock(%s)", [SCHEMA_LOCK])


def read_json(name: str) -> Any:
    """A file, or standard input for "-". JSON's own detection covers byte-order marks and UTF-16."""
    with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
        content = file.read(MAX_JSON_BYTES + 1)
    if len(content) > MAX_JSON_BYTES:
        raise CommandError(f"{name} is larger than {MAX_JSON_BYTES // 2**20} MB.")
    try:
        return json.loads(content)
    except UnicodeDecodeError as error:
        raise CommandError(f"{name} is not UTF-8 (byte {error.start}). Save it as UTF-8.") from None
    except (ValueError, RecursionError) as error:
        raise CommandError(f"{name} is not JSON: {error}") from None
