"""Writes of many rows, without a model instance or a query for each."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.db import connection, models


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Times must be in UTC."""
    target = f"{model._meta.db_table} ({', '.join(map(connection.ops.quote_name, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", _adapted(rows))


def execute_many(sql: str, rows: Iterable[Sequence[Any]]) -> None:
    if rows := _adapted(rows) if connection.vendor == "sqlite" else list(rows):
        with connection.cursor() as cursor:
            cursor.executemany(sql, rows)


def _adapted(rows: Iterable[Sequence[Any]]) -> list[Sequence[Any]]:
    """SQLite compares times as text, so they must be written as Django writes them: UTC, without an offset."""
    return [[str(cell).removesuffix("+00:00") if isinstance(cell, date) else cell for cell in row] for row in rows]


def save_all(objects: Sequence[models.Model], fields: Sequence[str]) -> None:
    """An upsert on the primary key: far quicker than bulk_update's CASE for each row and field."""
    if objects:
        model = type(objects[0])
        model._default_manager.bulk_create(
            objects, batch_size=500, update_conflicts=True, unique_fields=["pk"], update_fields=fields
        )
