"""Rows out of and into SQLite."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import Field, Model

from lifecycle.operations.backups.archive import Row

quote = connection.ops.quote_name


@contextmanager
def snapshot() -> Iterator[None]:
    """Not atomic(), which starts as a writer and would hold up the running plant."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.connection.rollback()


def read(table: str, columns: Mapping[str, Field]) -> Iterator[Row]:
    """The plus sign hides a column's declared type, so that its values come as stored."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {', '.join(f'+{quote(name)}' for name in columns)} FROM {quote(table)}")
        yield from cursor


def last_id(model: type[Model]) -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        return cursor.fetchone()[0] or 0


@contextmanager
def rebuilding() -> Iterator[None]:
    """Migrations need foreign keys off, and SQLite cannot switch them inside a transaction."""
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def drop(tables: Collection[str]) -> None:
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DROP TABLE IF EXISTS {quote(table)}")


def write(table: str, columns: Mapping[str, Field], frames: Iterable[list[Row]]) -> None:
    marks = ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        for rows in frames:
            cursor.executemany(f"INSERT INTO {quote(table)} ({', '.join(map(quote, columns))}) VALUES ({marks})", rows)


def set_last_id(model: type[Model], value: int) -> None:
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [model._meta.db_table, value])
