"""Times `backup` and `restore` on the demo plant with simulated readings added.

    python benchmarks/backup.py [READINGS] [URL of an empty PostgreSQL database]

The baseline is a plain copy of the SQLite file. Needs a Unix system, for the memory figure.
"""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

MANAGE = Path(__file__).resolve().parent.parent / "manage.py"
ADD_READINGS = """
WITH RECURSIVE counter(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM counter WHERE n + 1 < ?),
rows AS (SELECT n, datetime('2015-01-01', n || ' seconds') AS at FROM counter)
INSERT INTO telemetry_reading (meter_id, at, order_at, since_at, value, step, repeat, state, review, reset)
SELECT 1 + n % 20, at, at, at, n * 0.37, abs(random()) / 1e19, 0, 0, 0, 0 FROM rows
"""


def run(label: str, data_dir: Path, database_url: str, *arguments: str | Path) -> None:
    env = os.environ | {"GUIDELIFE_DATA_DIR": str(data_dir), "DATABASE_URL": database_url}
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, MANAGE, *arguments], env=env, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{label} failed.")
    print(f"{label:<26}{time.perf_counter() - start:7.1f} s{usage.ru_maxrss / 1024:6.0f} MB")


def main(readings: str = "2000000", postgres_url: str = "") -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        database, file = folder / "first" / "guidelife.sqlite3", folder / "plant.zip"
        run("Migrate", database.parent, "", "migrate")
        demo = "from lifecycle.demo.plant import prepare_demo; prepare_demo()"
        run("Make the demo plant", database.parent, "", "shell", "-c", demo)
        with closing(sqlite3.connect(database)) as connection, connection:
            connection.execute(ADD_READINGS, [int(readings)])
        start = time.perf_counter()
        shutil.copy(database, folder / "copy")
        print(f"{'Copy the SQLite file':<26}{time.perf_counter() - start:7.1f} s")
        run("Back up SQLite", database.parent, "", "backup", file)
        print(f"{database.stat().st_size / 2**20:.0f} MB of database, {file.stat().st_size / 2**20:.0f} MB of backup")
        run("Restore into SQLite", folder / "second", "", "restore", file)
        if postgres_url:
            run("Restore into PostgreSQL", folder / "third", postgres_url, "restore", file)
            run("Back up PostgreSQL", folder / "third", postgres_url, "backup", file)


if __name__ == "__main__":
    main(*sys.argv[1:])
