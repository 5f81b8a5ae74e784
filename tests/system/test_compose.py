"""No Docker here: the file's own commands and health checks run as local processes."""

import re
import secrets
import subprocess
import sys

import pytest
import yaml

from tests.support import ROOT
from tests.system.conftest import days_ago, free_port, wait_for
from tests.system.test_processes import register


def services(**variables):
    def value(match):
        return variables[match[1]] if match[2] == "?" else variables.get(match[1], match[3])

    return yaml.safe_load(re.sub(r"\$\{(\w+):([-?])([^}]*)\}", value, (ROOT / "docker-compose.yml").read_text()))[
        "services"
    ]


def test_each_service_is_checked_runs_without_root_and_has_no_password_of_its_own():
    with pytest.raises(KeyError, match="POSTGRES_PASSWORD"):
        services()
    image_user = re.findall(r"^USER (\w+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[-1]
    for name, service in services(POSTGRES_PASSWORD="chosen").items():
        assert service["healthcheck"]["test"][0] == "CMD", name
        assert (image_user if "build" in service else service["user"]) not in ("root", "0"), name
        assert {text for key, text in service.get("environment", {}).items() if re.search("PASS|SECRET", key)} <= {
            "chosen"
        }
        assert ("ports" in service) == (name == "web")


@pytest.mark.parametrize("installation", ["empty"], indirect=True)
def test_the_commands_start_together_on_an_empty_database_count_a_reading_and_pass_their_checks(installation, on_redis):
    if "DATABASE_URL" not in installation.env:
        pytest.skip("It runs when the suite runs on PostgreSQL.")
    port = free_port()
    own = [
        each for each in services(WEB_PORT=str(port), POSTGRES_PASSWORD=secrets.token_hex()).values() if "build" in each
    ]
    installation.env["GUIDELIFE_LOG_FORMAT"] = own[0]["environment"]["GUIDELIFE_LOG_FORMAT"]
    installation.url = f"http://127.0.0.1:{port}"

    def passes(program, *arguments):
        command = {"guidelife": installation.command, "python": [sys.executable]}[program]
        return subprocess.run([*command, *arguments], env=installation.env, capture_output=True).returncode == 0

    assert {each["command"][0] for each in own} == {"guidelife"}
    assert not passes("guidelife", "health", "--queue", "readings")
    processes = [installation.start(*each["command"][1:]) for each in own]
    wait_for(lambda: "Stop with" in (installation.folder / "process-0.log").read_text())
    register(installation)
    batch = installation.api("readings/", [{"axis": "X1", "at": days_ago(1), "value": 5}])
    assert installation.counted(batch)["accepted"] == 1
    for check in {tuple(each["healthcheck"]["test"][1:]) for each in own}:
        wait_for(lambda check=check: passes(*check))
    assert [process.poll() for process in processes] == [None] * 5
    for process in processes:
        process.terminate()
    assert [process.wait(30) for process in processes] == [0] * 5
