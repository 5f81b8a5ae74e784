"""Writes of many rows, without the ORM's work for each field. Times must be in UTC."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

import msgspec
from django.db import connection, models


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    target = f"{model._meta.db_table} ({_listed(columns)})"
    if connection.vendor != "postgresql":
        execute_many(f"INSERT INTO {target} VALUES ({_listed(columns, '%s')})", rows)
        return
    types = {field.column: str(field.db_type(connection)).partition("(")[0] for field in model._meta.fields}
    statement = f"COPY {target} FROM STDIN (FORMAT BINARY)"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        copy.set_types([types[column] for column in columns])
        for row in rows:
            copy.write_row(row)


def upsert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Sequence[Sequence[Any]], on_conflict: str
) -> None:
    table = model._meta.db_table
    start = f"INSERT INTO {table} ({_listed(columns)})"
    if connection.vendor == "postgresql":
        select = f"SELECT {_listed(columns)} FROM json_populate_recordset(NULL::{table}, %s)"
        _with_json(f"{start} {select} ON CONFLICT {on_conflict}", columns, rows)
    else:
        execute_many(f"{start} VALUES ({_listed(columns, '%s')}) ON CONFLICT {on_conflict}", rows)


def save_all(objects: Sequence[models.Model]) -> None:
    """Inserts or overwrites, by the primary key."""
    if objects:
        meta = objects[0]._meta
        columns = [field.attname for field in meta.fields]
        rows = [[vars(each)[column] for column in columns] for each in objects]
        overwrite = _listed([column for column in columns if column != meta.pk.attname], "{0} = excluded.{0}")
        upsert_rows(meta.model, columns, rows, f"({meta.pk.attname}) DO UPDATE SET {overwrite}")


def update_all(objects: Sequence[models.Model], columns: Sequence[str]) -> None:
    """Far quicker than bulk_update's CASE for each row and field."""
    if not objects:
        return
    table, rows = objects[0]._meta.db_table, [[*(vars(each)[name] for name in columns), each.pk] for each in objects]
    if connection.vendor == "postgresql":
        source = f"FROM json_populate_recordset(NULL::{table}, %s) new WHERE {table}.id = new.id"
        _with_json(f"UPDATE {table} SET {_listed(columns, '{0} = new.{0}')} {source}", [*columns, "id"], rows)
    else:
        execute_many(f"UPDATE {table} SET {_listed(columns, '{0} = %s')} WHERE id = %s", rows)


def execute_many(sql: str, rows: Iterable[Sequence[Any]]) -> None:
    if rows := _for_sqlite(rows) if connection.vendor == "sqlite" else list(rows):
        with connection.cursor() as cursor:
            cursor.executemany(sql, rows)


def _listed(columns: Sequence[str], form: str = "{0}") -> str:
    return ", ".join(form.format(connection.ops.quote_name(column)) for column in columns)


def _with_json(sql: str, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    if rows:
        with connection.cursor() as cursor:
            cursor.execute(sql, [msgspec.json.encode([dict(zip(columns, row, strict=True)) for row in rows]).decode()])


def _for_sqlite(rows: Iterable[Sequence[Any]]) -> list[Sequence[Any]]:
    """SQLite compares times as text, so they must be written as Django writes them: UTC, without an offset."""
    return [[_as_text(cell) if isinstance(cell, (date, dict, list)) else cell for cell in row] for row in rows]


def _as_text(cell: object) -> str:
    return _time_as_text(cell) if isinstance(cell, date) else msgspec.json.encode(cell).decode()


@lru_cache(maxsize=4096)
def _time_as_text(moment: date) -> str:
    return str(moment).removesuffix("+00:00")
