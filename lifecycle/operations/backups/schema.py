"""Which tables a database has after a set of migrations."""

from collections.abc import Collection

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model

from sizing import InvalidInput

Key = tuple[str, str]
# Sessions, failed sign-ins and heartbeats belong to the running installation, not to the plant.
PASSING_APPS = ("sessions", "axes", "heartbeat")


def applied_migrations() -> list[Key]:
    loader = MigrationLoader(connection)
    replaced = {key for each in loader.replacements.values() for key in each.replaces}
    applied = sorted(key for key in loader.applied_migrations if key[0] in loader.migrated_apps and key not in replaced)
    require_known(applied, "This database")
    return applied


def require_known(migrations: Collection[Key], holder: str) -> None:
    if unknown := sorted(set(migrations) - set(MigrationLoader(None).graph.nodes)):
        cause = f"{holder} is from a later release of Guidelife (migration {'.'.join(unknown[0])}). Upgrade first."
        raise InvalidInput({"": cause})


def all_tables(migrations: Collection[Key]) -> dict[str, type[Model]]:
    """From the migrations, not from today's models, which may be ahead of them."""
    models = MigrationLoader(None).project_state(list(migrations)).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def kept_tables(migrations: Collection[Key]) -> dict[str, type[Model]]:
    return {name: model for name, model in all_tables(migrations).items() if model._meta.app_label not in PASSING_APPS}


def columns(model: type[Model]) -> dict[str, Field]:
    return {field.column: field for field in model._meta.local_fields if field.column and not field.generated}


def kind(field: Field) -> str:
    return kind(field.target_field) if field.is_relation else field.get_internal_type()  # type: ignore[attr-defined]
