"""In this process, on the suite's database. tests/system/test_backup.py moves a running plant between databases."""

import json
import threading
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from lifecycle.accounts.models import Token
from lifecycle.fleet.models import Site
from lifecycle.operations.backups import archive, keys, restoring, schema
from lifecycle.telemetry.models import Reading
from tests.interface.routes import SUBJECTS
from tests.support import Api

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def backup(api, tmp_path):
    api.axis()
    api.send((90, 0), (45, 500))
    call_command("backup", path := tmp_path / "plant.zip")
    return path


def everything():
    models = [each for each in apps.get_models(True) if each._meta.app_label not in schema.PASSING_APPS]
    return {model: list(model._base_manager.order_by("pk").values_list()) for model in models}


def rewrite(path, change):
    with ZipFile(path) as zipped:
        members = {name: zipped.read(name) for name in zipped.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(manifest, members)
    with ZipFile(path, "w") as zipped:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            zipped.writestr(name, content)


def test_every_row_of_every_subject_comes_back_and_no_id_is_given_twice(api, site, other_site, tmp_path, settings):
    ids = {}
    for subject in SUBJECTS:
        ids |= subject.objects(api, site, ids)
    deleted = api.axis("Gone", meter=None)["id"]
    api.call("DELETE", f"axes/{deleted}/")
    call_command("backup", path := tmp_path / "plant.zip")
    before = everything()
    Site.objects.update(name="Changed")
    with pytest.raises(CommandError, match="--replace"):
        call_command("restore", path)
    call_command("restore", path, "--replace")
    assert everything() == before
    assert api.axis("New")["id"] == deleted + 1
    with ZipFile(max(settings.DATA_DIR.glob("before-restore-*"))) as replaced:
        assert b"Changed" in replaced.read("tables/fleet_site")
    assert path.stat().st_mode & 0o077 == 0


def test_a_backup_is_one_moment_and_holds_up_no_writer(api, backup, monkeypatch):
    write_rows, writes = archive.write_rows, []

    def write_elsewhere():
        writes.append(api.send((len(writes) / -1e4 + 10, 600))["accepted"])
        connection.close()

    def write_rows_beside_a_writer(zipped, table, rows):
        if table in ("telemetry_meter", "telemetry_reading"):
            (writer := threading.Thread(target=write_elsewhere)).start()
            writer.join(20)
        return write_rows(zipped, table, rows)

    monkeypatch.setattr(archive, "write_rows", write_rows_beside_a_writer)
    call_command("backup", backup)
    assert (writes, Reading.objects.count()) == ([1, 1], 4)
    assert archive.read_manifest(backup).tables["telemetry_reading"].rows == 2


def test_a_backup_of_an_older_release_restores_and_is_upgraded(backup):
    def as_of_the_first_migration(manifest, members):
        """The accounts tables as the first release had them; other apps' migrations may need no later one."""
        graph = MigrationLoader(None).graph
        later = set(graph.backwards_plan(("accounts", "0002_links_expiry_and_authors")))
        manifest["migrations"] = [key for key in map(tuple, manifest["migrations"]) if key not in later]
        old = schema.kept_tables(manifest["migrations"])
        manifest["tables"] = {name: manifest["tables"][name] for name in old}
        with ZipFile(backup) as source, ZipFile(backup.with_suffix(".old"), "w") as target:
            for name, table in manifest["tables"].items():
                places = [table["columns"].index(column) for column in schema.columns(old[name])]
                table["columns"] = list(schema.columns(old[name]))
                rows = [[row[place] for place in places] for rows in archive.read_rows(source, name) for row in rows]
                archive.write_rows(target, name, rows)
                members[f"tables/{name}"] = target.read(f"tables/{name}")
        assert "last_used_at" not in manifest["tables"]["accounts_token"]["columns"]

    rewrite(backup, as_of_the_first_migration)
    call_command("restore", backup, "--replace")
    assert list(Token.objects.values_list("name", "last_used_at")) == [("admin", None)]
    assert Api.as_role("viewer").status()["measured_km"] == 500


def test_a_damaged_foreign_or_later_file_is_refused_before_anything_is_touched(backup, monkeypatch):
    monkeypatch.delattr(restoring, "load")
    whole = backup.read_bytes()
    with ZipFile(backup) as zipped:
        inside = zipped.getinfo("tables/telemetry_reading").header_offset + 90
    damages = [
        (b"", "not a Guidelife backup"),
        (b"axis,at,value\n", "not a Guidelife backup"),
        (whole[:-200], "cut short"),
        (whole[:inside] + bytes([whole[inside] ^ 1]) + whole[inside + 1 :], "damaged in the table telemetry_reading"),
        (lambda manifest, members: members.pop("tables/fleet_axis"), "damaged in the table fleet_axis"),
        (lambda manifest, _: manifest["tables"]["fleet_site"]["columns"].append("x"), "do not match"),
        (lambda manifest, _: manifest["migrations"].append(["fleet", "9999_later"]), "later release"),
        (lambda manifest, _: manifest.update(version=2), "later release"),
    ]
    for damage, words in damages:
        backup.write_bytes(whole if callable(damage) else damage)
        if callable(damage):
            rewrite(backup, damage)
        with pytest.raises(CommandError, match=words):
            call_command("restore", backup, "--replace")


def test_a_restore_that_the_database_refuses_changes_nothing(backup):
    def without_sites(manifest, members):
        members["tables/fleet_site"], manifest["tables"]["fleet_site"]["rows"] = b"", 0

    before = everything()
    rewrite(backup, without_sites)
    with pytest.raises(CommandError, match="nothing was changed"):
        call_command("restore", backup, "--replace")
    assert everything() == before


def test_a_backup_replaces_no_other_kind_of_file(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("Mine")
    for path, words in ((notes, "not a backup"), (tmp_path, "not a file"), (tmp_path / "a" / "b", "no folder")):
        with pytest.raises(CommandError, match=words):
            call_command("backup", path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["Mine"]


def test_the_operator_is_told_which_key_to_set(backup, settings, tmp_path):
    first_key, with_key = settings.SECRET_KEY, archive.read_manifest(backup)
    settings.SECRET_KEY_IS_SET, settings.DATA_DIR = True, tmp_path
    call_command("backup", backup)
    without_key = archive.read_manifest(backup)
    assert (without_key.secret_key, keys.adopt(without_key)) == (None, "")
    settings.SECRET_KEY = "another"
    assert "the value that it had" in keys.adopt(without_key)
    assert str(tmp_path / "secret_key") in keys.adopt(with_key)
    assert (tmp_path / "secret_key").read_text() == first_key
