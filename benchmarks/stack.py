"""A whole installation in a temporary folder: its own PostgreSQL and Redis and separate processes, or one on SQLite."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import psutil

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_S = 300


def wait_for(probe: Callable[[], Any], every_s: float = 0.05) -> Any:
    deadline = time.monotonic() + PATIENCE_S
    while time.monotonic() < deadline:
        with suppress(OSError):
            if found := probe():
                return found
        time.sleep(every_s)
    raise TimeoutError("Waited in vain.")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def postgres_program(name: str) -> str:
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return shutil.which(name) or str(installed[-1] if installed else sys.exit(f"PostgreSQL's {name} is needed."))


class Stack:
    def __init__(self, *, sqlite: bool, **settings: str) -> None:
        self.sqlite, self.folder = sqlite, Path(tempfile.mkdtemp(prefix="guidelife-"))
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        web, database, broker = free_port(), free_port(), free_port()
        self.url, self.token = f"http://127.0.0.1:{web}", ""
        guidelife = [sys.executable, str(ROOT / "manage.py")]
        for name in [name for name in os.environ if name.startswith(("GUIDELIFE_", "CELERY_", "DATABASE_URL"))]:
            del os.environ[name]
        os.environ.update(settings, GUIDELIFE_DATA_DIR=str(self.folder / "data"))
        os.environ["DJANGO_SETTINGS_MODULE"] = "lifecycle.settings"
        self.commands = {"web": [*guidelife, "serve", "--port", str(web)]}
        if not sqlite:
            os.environ["DATABASE_URL"] = f"postgres://guidelife@127.0.0.1:{database}/postgres"
            os.environ["CELERY_BROKER_URL"] = f"redis://127.0.0.1:{broker}/0"
            self.commands = {
                "database": [postgres_program("postgres"), "-D", "postgres", "-p", str(database), "-k", ""],
                "broker": ["redis-server", "--bind", "127.0.0.1", "--port", str(broker), "--save", ""],
                "web": [*self.commands["web"], "--web-only"],
                "worker 1": [*guidelife, "worker"],
                "worker 2": [*guidelife, "worker"],
                "beat": [*guidelife, "beat"],
            }

    def __enter__(self) -> Self:
        """Also sets Django up in this process, on the same database."""
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
        try:
            if not self.sqlite:
                self._make_database()
                self.start("database", "broker")
            self._set_up_django()
            self.start(*(name for name in self.commands if name not in self.processes))
            wait_for(self.is_healthy)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.kill(*self.processes)
        shutil.rmtree(self.folder)

    def _user(self, name: str) -> str | None:
        """PostgreSQL refuses to run as root."""
        return "nobody" if name == "database" and os.geteuid() == 0 else None

    def _make_database(self) -> None:
        self.folder.chmod(0o711)
        (data := self.folder / "postgres").mkdir()
        if user := self._user("database"):
            shutil.chown(data, user)
        command = [postgres_program("initdb"), "-U", "guidelife", "-A", "trust", "-E", "UTF8", "--no-sync", str(data)]
        subprocess.run(command, user=user, cwd=self.folder, check=True, capture_output=True)

    def _set_up_django(self) -> None:
        sys.path.insert(0, str(ROOT))
        import django
        from django.db import OperationalError, connection

        django.setup()
        from lifecycle.accounts.actors import OPERATOR
        from lifecycle.accounts.tokens import create_token
        from lifecycle.cli.base import migrate
        from lifecycle.fleet.sites import save_site

        def connects() -> bool:
            with suppress(OperationalError):
                connection.ensure_connection()
            return connection.connection is not None

        wait_for(connects)
        migrate()
        self.site = save_site(OPERATOR, {"code": "SIM", "name": "Simulated fleet", "time_zone": "Europe/Berlin"})
        self.token = create_token(OPERATOR, "Simulation", "admin")

    def start(self, *names: str) -> None:
        for name in names:
            with (self.folder / f"{name}.log").open("ab") as log:
                options = {"cwd": self.folder, "stdout": log, "stderr": log, "user": self._user(name)}
                self.processes[name] = subprocess.Popen(self.commands[name], **options)

    def revive(self) -> None:
        """What a service manager does: a process that starts while the database is down gives up."""
        self.start(*[name for name, process in self.processes.items() if process.poll() is not None])

    def kill(self, *names: str) -> None:
        """With SIGKILL, and with its children."""
        for name in names:
            process = self.processes.pop(name)
            with suppress(psutil.NoSuchProcess):
                (parent := psutil.Process(process.pid)).suspend()
                family = [*parent.children(recursive=True), parent]
                for each in family:
                    with suppress(psutil.NoSuchProcess):
                        each.kill()
                psutil.wait_procs(family[:-1], timeout=5)
            process.wait()

    def is_healthy(self) -> bool:
        with urllib.request.urlopen(f"{self.url}/healthz", timeout=10) as response:
            return response.status == 200

    def api(self, path: str, body: object = None, token: str = "") -> Any:
        data = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        headers = {"Authorization": f"Bearer {token or self.token}", "Content-Type": "application/json"}
        with urllib.request.urlopen(
            urllib.request.Request(f"{self.url}/api/v1/{path}", data, headers), timeout=120
        ) as got:
            return json.load(got)

    def counted(self, batch_id: int, every_s: float = 0.05) -> dict[str, Any]:
        return wait_for(lambda: (batch := self.api(f"batches/{batch_id}/"))["state"] != "pending" and batch, every_s)

    def peaks_mb(self) -> dict[str, float]:
        """Of Guidelife's own processes, since they started. Linux only."""
        own = {name: each.pid for name, each in self.processes.items() if name not in ("database", "broker")}
        return {
            name: int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
            for name, pid in own.items()
        }
