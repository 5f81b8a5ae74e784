"""Writes a backup from one snapshot of the database."""

import os
import tempfile
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection
from django.utils import timezone

from lifecycle.operations.backups import archive, keys, postgres, schema, sqlite
from lifecycle.operations.backups.archive import Manifest, Table
from sizing import InvalidInput


def database() -> ModuleType:
    return postgres if connection.vendor == "postgresql" else sqlite


def back_up(path: Path) -> Manifest:
    """The file appears only once it is whole, and only its owner can read it."""
    _check_target(path)
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".guidelife-backup-") as folder:
        draft = Path(folder) / "draft"
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as zipped, database().snapshot():
                manifest = _write(zipped)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return manifest


def _check_target(path: Path) -> None:
    if not path.parent.is_dir():
        raise InvalidInput({"": f"There is no folder {path.parent}."})
    if path.exists() and not path.is_file():
        raise InvalidInput({"": f"{path} is not a file. Name the file to write."})
    if path.exists() and path.stat().st_size:
        try:
            archive.read_manifest(path)
        except InvalidInput:
            raise InvalidInput({"": f"{path} exists and is not a backup, so it is not replaced."}) from None


def _write(zipped: ZipFile) -> Manifest:
    migrations, made_at, tables = schema.applied_migrations(), timezone.now(), {}
    if not migrations:
        raise InvalidInput({"": "This database is empty. Check GUIDELIFE_DATA_DIR and DATABASE_URL."})
    for name, model in schema.kept_tables(migrations).items():
        columns = schema.columns(model)
        count = archive.write_rows(zipped, name, database().read(name, columns))
        tables[name] = Table(list(columns), count, database().last_id(model) if model._meta.auto_field else 0)
    manifest = Manifest(
        format=archive.FORMAT,
        version=archive.VERSION,
        release=version("guidelife"),
        made_at=made_at,
        migrations=migrations,
        tables=tables,
        key_digest=keys.digest(settings.SECRET_KEY),
        secret_key=None if settings.SECRET_KEY_IS_SET else settings.SECRET_KEY,
    )
    archive.write_manifest(zipped, manifest)
    return manifest
