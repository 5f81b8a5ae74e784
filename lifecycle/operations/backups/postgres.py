"""Rows out of and into PostgreSQL, by COPY."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import Field, Model

from lifecycle.operations.backups.archive import Row
from lifecycle.operations.backups.schema import kind

quote = connection.ops.quote_name
# SQLite compares times as text, so these must be exactly what Django writes there.
AS_IN_SQLITE = {
    "DateTimeField": "replace(to_char({} AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.US'), '.000000', '')",
    "DateField": "to_char({}, 'YYYY-MM-DD')",
    "TimeField": "replace(to_char({}, 'HH24:MI:SS.US'), '.000000', '')",
    "DurationField": "(extract(epoch FROM {}) * 1000000)::bigint",
    "DecimalField": "{}::text",
    "JSONField": "{}::text",
    "UUIDField": "replace({}::text, '-', '')",
    "GenericIPAddressField": "host({})",
}


@contextmanager
def snapshot() -> Iterator[None]:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def read(table: str, columns: Mapping[str, Field]) -> Iterator[Row]:
    values = ", ".join(AS_IN_SQLITE.get(kind(field), "{}").format(quote(name)) for name, field in columns.items())
    query = f"SELECT {values} FROM {quote(table)}"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(f"{query} LIMIT 0")
        types = [column.type_code for column in cursor.description]
        with cursor.copy(f"COPY ({query}) TO STDOUT (FORMAT binary)") as copy:
            copy.set_types(types)
            yield from copy.rows()


def last_id(model: type[Model]) -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _serial(model))
        return cursor.fetchone()[0] or 0


def _serial(model: type[Model]) -> list[str]:
    return [quote(model._meta.db_table), str(model._meta.pk.column)]


def rebuilding() -> transaction.Atomic:
    return transaction.atomic()


def drop(tables: Collection[str]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TABLE IF EXISTS {', '.join(map(quote, tables))} CASCADE")


def write(table: str, columns: Mapping[str, Field], frames: Iterable[list[Row]]) -> None:
    durations = {place for place, field in enumerate(columns.values()) if kind(field) == "DurationField"}
    statement = f"COPY {quote(table)} ({', '.join(map(quote, columns))}) FROM STDIN"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        with cursor.copy(statement) as copy:
            for rows in frames:
                for row in rows:
                    copy.write_row(_with_intervals(row, durations) if durations else row)
        cursor.execute(f"ANALYZE {quote(table)}")


def _with_intervals(row: Row, places: Collection[int]) -> Row:
    return [f"{cell} microseconds" if place in places and cell is not None else cell for place, cell in enumerate(row)]


def set_last_id(model: type[Model], value: int) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_serial(model), value])
