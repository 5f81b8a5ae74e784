"""A dry run: all of the real work, and none of it kept."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.db import connection, transaction


@contextmanager
def rehearsal(*, long: bool) -> Iterator[None]:
    """A long one runs on a copy of an SQLite database, as its transaction would lock the server out."""
    with _on_a_copy(long and connection.vendor == "sqlite"), transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def _on_a_copy(wanted: bool) -> Iterator[None]:
    if not wanted or connection.in_atomic_block:
        yield
        return
    real = connection.settings_dict["NAME"]
    with tempfile.TemporaryDirectory() as folder:
        connection.ensure_connection()
        with closing(sqlite3.connect(path := Path(folder) / "copy.sqlite3")) as copy:
            connection.connection.backup(copy)
        connection.close()
        connection.settings_dict["NAME"] = path
        try:
            yield
        finally:
            connection.close()
            connection.settings_dict["NAME"] = real
