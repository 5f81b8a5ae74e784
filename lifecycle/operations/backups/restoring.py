"""Builds the tables as they were at the backup and fills them. The usual migrations then bring them up to date."""

from zipfile import ZipFile

from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Max, Model

from lifecycle.operations.backups import archive, schema
from lifecycle.operations.backups.archive import Manifest, Table
from lifecycle.operations.backups.saving import database
from sizing import InvalidInput


def check(zipped: ZipFile, manifest: Manifest) -> None:
    """Needs no database."""
    schema.require_known(manifest.migrations, f"{zipped.filename}")
    expected = {name: set(schema.columns(model)) for name, model in schema.kept_tables(manifest.migrations).items()}
    if not expected or expected != {name: set(table.columns) for name, table in manifest.tables.items()}:
        raise InvalidInput({"": f"{zipped.filename} is damaged: its tables do not match its migrations."})
    archive.verify(zipped, manifest)


def has_plant() -> bool:
    tables = schema.all_tables(schema.applied_migrations())
    return any(tables[name]._base_manager.exists() for name in ("fleet_site", "accounts_user") if name in tables)


def load(zipped: ZipFile, manifest: Manifest) -> None:
    """In one transaction: if it fails or is killed, the database stays as it was."""
    present, tables = schema.all_tables(schema.applied_migrations()), schema.kept_tables(manifest.migrations)
    try:
        with database().rebuilding():
            database().drop([*present, MigrationRecorder.Migration._meta.db_table])
            _build(manifest.migrations)
            for name, table in manifest.tables.items():
                _fill(zipped, tables[name], table)
            connection.check_constraints()
    except DatabaseError as error:
        raise InvalidInput({"": f"The database refused the backup, and nothing was changed: {error}"}) from None


def _build(migrations: list[schema.Key]) -> None:
    # PostgreSQL alters no table that still has checks pending from a data migration.
    executor = MigrationExecutor(connection, lambda *_: connection.check_constraints())
    graph = executor.loader.graph
    order = dict.fromkeys(key for target in migrations for key in graph.forwards_plan(target))
    executor.migrate(migrations, plan=[(graph.nodes[key], False) for key in order])


def _fill(zipped: ZipFile, model: type[Model], table: Table) -> None:
    name, fields = model._meta.db_table, schema.columns(model)
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")  # What a data migration put there.
    database().write(name, {column: fields[column] for column in table.columns}, archive.read_rows(zipped, name))
    if model._meta.auto_field and (last := max(table.last_id, model._base_manager.aggregate(n=Max("pk"))["n"] or 0)):
        database().set_last_id(model, last)
