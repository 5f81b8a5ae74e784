from zipfile import ZipFile

import msgspec

from lifecycle.operations.backups.archive import read_manifest, read_rows
from tests.system.conftest import Installation, days_ago
from tests.system.test_processes import register

STORE_FILE = """
from lifecycle.jobs.models import Chunk, StoredFile
Chunk.objects.create(file=StoredFile.objects.create(name="导轨\\t\\\\N.jpg"), content=bytes(range(256)) * 4096)
"""


def rows_in(path):
    """PostgreSQL respells JSON, and gives true for SQLite's 1."""

    def plain(cell):
        return msgspec.json.decode(cell) if isinstance(cell, str) and cell.startswith(("{", "[")) else cell

    with ZipFile(path) as zipped:
        return {
            table: sorted(([*map(plain, row)] for rows in read_rows(zipped, table) for row in rows), key=lambda row: row[0])
            for table in read_manifest(path).tables
        }


def test_a_running_plant_moves_from_sqlite_to_the_suites_database_and_back(installation, tmp_path):
    first, last = Installation(tmp_path / "first"), Installation(tmp_path / "last")
    for each in (first, last):
        each.folder.mkdir()
        each.env.pop("DATABASE_URL", None)
    one, two, three = (str(tmp_path / f"{number}.zip") for number in range(3))
    installation.processes = first.processes  # So that the fixture stops them.
    assert "is empty" in first.run("backup", one).stderr

    first.serve()
    axis = register(first)
    readings = [{"axis": "X1", "at": days_ago(days), "value": km} for days, km in ((90, 0), (45, 500.1), (1, 900))]
    readings[0]["at"] = readings[0]["at"][:19] + "Z"  # Stored without a fraction.
    first.counted(first.api("readings/", readings))
    first.run("shell", "-c", STORE_FILE)
    first.run("backup", one).check_returncode()
    first.stop()

    installation.run("restore", one).check_returncode()
    installation.run("backup", two).check_returncode()
    last.run("restore", two).check_returncode()
    last.run("backup", three).check_returncode()
    assert rows_in(tmp_path / "0.zip") == rows_in(tmp_path / "1.zip") == rows_in(tmp_path / "2.zip")
    assert bytes(range(256)) * 4096 in rows_in(tmp_path / "2.zip")["jobs_chunk"][0]
    assert len({(each.folder / "data" / "secret_key").read_text() for each in (first, installation, last)}) == 1

    installation.serve()
    installation.token = first.token
    done = installation.counted(installation.api("readings/", [*readings, {"axis": "X1", "at": days_ago(0), "value": 1001}]))
    assert (done["duplicate"], done["accepted"]) == (3, 1)
    assert installation.api(f"axes/{axis['id']}/")["status"]["measured_km"] == 1001
    assert [alert["level"] for alert in installation.api("alerts/?open=true")["results"]] == ["due"]
