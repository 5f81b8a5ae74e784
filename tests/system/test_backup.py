import sqlite3
from contextlib import closing
from zipfile import ZipFile

import msgspec
import pytest

from lifecycle.operations.backups.archive import read_manifest, read_rows
from tests.system.conftest import Installation, days_ago
from tests.system.test_processes import register

CONTENT = bytes(range(256)) * 4096


def rows_in(path):
    """PostgreSQL respells JSON, and gives true for SQLite's 1."""

    def plain(cell):
        return msgspec.json.decode(cell) if isinstance(cell, str) and cell.startswith(("{", "[")) else cell

    with ZipFile(path) as zipped:
        return {
            table: sorted(
                ([*map(plain, row)] for rows in read_rows(zipped, table) for row in rows), key=lambda row: row[0]
            )
            for table in read_manifest(path).tables
        }


def store_file(installation):
    with closing(sqlite3.connect(installation.folder / "data" / "guidelife.sqlite3")) as database, database:
        columns = "jobs_storedfile (id, name, size_bytes, created_at)"
        database.execute(f"INSERT INTO {columns} VALUES (1, ?, 0, datetime())", ["导轨\t\\N.jpg"])
        database.execute("INSERT INTO jobs_chunk (file_id, content) VALUES (1, ?)", [CONTENT])


def on_sqlite(folder):
    folder.mkdir()
    (installation := Installation(folder)).env.pop("DATABASE_URL", None)
    return installation


@pytest.mark.parametrize("installation", ["empty"], indirect=True)
def test_a_running_plant_moves_from_sqlite_to_postgresql_and_back(installation, tmp_path):
    if "DATABASE_URL" not in installation.env:
        pytest.skip("It runs when the suite runs on PostgreSQL.")
    first, last = on_sqlite(tmp_path / "first"), on_sqlite(tmp_path / "last")
    first.processes = last.processes = installation.processes  # So that the fixture stops them.
    there, back = tmp_path / "there.zip", tmp_path / "back.zip"
    first.serve()
    axis = register(first)
    readings = [{"axis": "X1", "at": days_ago(days), "value": km} for days, km in ((89, 0), (45, 500.1), (1, 900))]
    readings[0]["at"] = readings[0]["at"][:19] + "Z"  # SQLite stores this one without a fraction.
    first.counted(first.api("readings/", readings))
    store_file(first)
    first.run("backup", there).check_returncode()
    first.stop()

    installation.run("restore", there).check_returncode()
    installation.run("backup", back).check_returncode()
    assert rows_in(there) == rows_in(back) and CONTENT in rows_in(back)["jobs_chunk"][0]

    last.run("restore", back).check_returncode()
    assert len({(each.folder / "data" / "secret_key").read_text() for each in (first, installation, last)}) == 1
    last.serve()
    last.token = first.token
    done = last.counted(last.api("readings/", [*readings, {"axis": "X1", "at": days_ago(0), "value": 1001}]))
    assert (done["duplicate"], done["accepted"]) == (3, 1)
    assert last.api(f"axes/{axis['id']}/")["status"]["measured_km"] == 1001
    assert [alert["level"] for alert in last.api("alerts/?open=true")["results"]] == ["due"]
