import re
import subprocess
import sys

from tests.system.test_processes import register

OPTIONS = "--checks not_a_server_error --phases fuzzing --max-examples 4 --seed 1 --suppress-health-check all"


def test_schemathesis_finds_no_server_error(installation):
    installation.serve()
    register(installation)
    operations = sum(map(len, installation.api("schema/?format=json")["paths"].values()))
    command = [sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()", "run"]
    command += [f"{installation.url}/api/v1/schema/", "-H", f"Authorization: Bearer {installation.token}"]
    done = subprocess.run([*command, *OPTIONS.split()], cwd=installation.folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout
    assert re.search(rf"Tested: {operations}\b", done.stdout) and "Authentication failed" not in done.stdout
    assert "Traceback" not in installation.log.read_text()
