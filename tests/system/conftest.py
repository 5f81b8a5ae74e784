"""Real processes, each test with its own data folder, database, queue and port."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import psutil
import psycopg
import pytest
import redis
from playwright.sync_api import sync_playwright

from lifecycle.cli.main import STANDALONE
from tests.support import ROOT

PATIENCE_S = 90
REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) =>
  reportViolation(`${event.violatedDirective} blocked ${event.blockedURI} in ${event.documentURI}`))"""


def missing(reason):
    """A developer's machine may lack a service; CI may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def wait_for(probe):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := probe()):
        assert time.monotonic() < deadline, "Waited in vain."
        time.sleep(0.1)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def days_ago(days):
    return (datetime.now(UTC) - timedelta(days=days)).isoformat()


class Installation:
    def __init__(self, folder):
        self.folder, self.processes, self.first_data = folder, [], None
        self.command = [sys.executable, str(ROOT / "manage.py")]
        self.env = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        self.env["GUIDELIFE_DATA_DIR"] = str(folder / "data")

    def _copy_data(self, command):
        """Not before a command needs it, as some must work without a data folder."""
        if self.first_data and command not in STANDALONE and not (self.folder / "data").exists():
            shutil.copytree(self.first_data, self.folder / "data")

    def run(self, *arguments, stdin=None):
        self._copy_data(arguments[0])
        options = {"input": stdin, "capture_output": True, "encoding": "utf-8", "timeout": PATIENCE_S}
        return subprocess.run([*self.command, *arguments], env=self.env, cwd=self.folder, check=False, **options)

    def start(self, *arguments):
        self._copy_data(arguments[0])
        self.log = self.folder / f"process-{len(self.processes)}.log"
        with self.log.open("w") as log:
            process = subprocess.Popen(
                [*self.command, *arguments], env=self.env, cwd=self.folder, stdout=log, stderr=log
            )
        self.processes.append(process)
        return process

    def serve(self, *arguments):
        process = self.start("serve", "--port", "0", *arguments)
        wait_for(lambda: "Stop with" in self.log.read_text() or process.poll() is not None)
        assert process.poll() is None, self.log.read_text()
        self.url = re.findall(r"(?:running|listens) at (\S+)/", self.log.read_text())[-1]
        return process

    def make_token(self):
        self.token = self.run("token", "create", "test", "--role", "admin").stdout.splitlines()[-1]

    def api(self, path, body=None):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        request = urllib.request.Request(f"{self.url}/api/v1/{path}", body and json.dumps(body).encode(), headers)
        with urllib.request.urlopen(request, timeout=PATIENCE_S) as response:
            return json.load(response)

    def counted(self, batch):
        return wait_for(lambda: (now := self.api(f"batches/{batch['id']}/"))["state"] != "pending" and now)

    def stop(self):
        for process in self.processes:
            with suppress(psutil.NoSuchProcess):
                for child in psutil.Process(process.pid).children() if process.poll() is None else ():
                    child.kill()  # A worker's pool would outlive it.
            process.kill()
            process.wait()


@contextmanager
def installed(folder, template=None):
    """With a database of its own: empty, or a copy of another installation's."""
    installation, server_url = Installation(folder), os.environ.get("DATABASE_URL", "")
    installation.database = f"guidelife_test_{secrets.token_hex(4)}"
    installation.env.pop("DATABASE_URL", None)
    if on_postgres := server_url.startswith("postgres"):
        with psycopg.connect(server_url, autocommit=True) as server:
            server.execute(
                f"CREATE DATABASE {installation.database} TEMPLATE {template.database if template else 'template1'}"
            )
        installation.env["DATABASE_URL"] = _with_database(server_url, installation.database)
    elif template:
        installation.first_data = template.folder / "data"
    yield installation
    installation.stop()
    if on_postgres:
        with psycopg.connect(server_url, autocommit=True) as server:
            server.execute(f"DROP DATABASE {installation.database} WITH (FORCE)")


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """Migrating takes seconds, so it is done once."""
    with installed(tmp_path_factory.mktemp("migrated")) as template:
        template.run("token", "list").check_returncode()
        yield template


@pytest.fixture
def installation(request, tmp_path):
    """Parametrize it indirectly with "empty" for a database without tables."""
    template = None if getattr(request, "param", None) == "empty" else request.getfixturevalue("migrated")
    with installed(tmp_path, template) as installation:
        yield installation


def _with_database(url, name):
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"


@pytest.fixture
def on_redis(installation):
    url, queue = os.environ.get("TEST_REDIS_URL"), f"guidelife-test-{secrets.token_hex(4)}"
    if not url:
        missing("Set TEST_REDIS_URL to a Redis server that tests may use.")
    installation.env |= {"CELERY_BROKER_URL": url, "GUIDELIFE_QUEUE": queue}
    with redis.Redis.from_url(url) as server:
        yield server, queue
        installation.stop()
        for name in server.scan_iter(f"*{queue}*"):
            server.delete(name)


@pytest.fixture
def page():
    browser_path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser_path is None:
        missing("Chromium is not on the PATH.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page, errors = browser.new_page(viewport={"width": 1280, "height": 900}), []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("response", lambda response: response.status >= 400 and errors.append(response.url))
        page.context.expose_function("reportViolation", errors.append)
        page.context.add_init_script(REPORT_VIOLATIONS)
        yield page
        browser.close()
        assert errors == []


def set_up_in_browser(page, installation):
    page.goto(installation.url)
    entries = {"Username": "first", "Password": "a-long-phrase", "Password again": "a-long-phrase"}
    for label, text in (entries | {"Site name": "Works", "Site code": "MAIN"}).items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Create admin and site").click()
