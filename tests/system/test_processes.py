import json
import subprocess
import sys
import sysconfig
import urllib.request
import zipfile

import pytest

from tests.support import LLS, ROOT, cases
from tests.system.conftest import days_ago, wait_for


def register(installation, **fields):
    installation.make_token()
    installation.api("sites/", {"code": "MAIN", "name": "Works", "time_zone": "UTC"})
    axis = {"tag": "X1", "designation": LLS, "installed_at": days_ago(90), "meter": {"kind": "odometer"}}
    return installation.api("axes/", axis | fields)


def test_two_workers_behind_redis_count_each_reading_once(installation, on_redis):
    server, queue = on_redis
    installation.serve("--web-only")
    axis = register(installation)
    readings = [{"axis": "X1", "at": days_ago(days), "value": (77 - days) * 13} for days in range(78)]
    batches = [installation.api("readings/", readings[start::6]) for start in range(6) for _ in range(2)]
    assert server.llen(queue) and installation.api(f"batches/{batches[0]['id']}/")["state"] == "pending"
    installation.start("worker")
    installation.start("worker")
    done = [installation.counted(batch) for batch in batches]
    assert [sum(batch[name] for batch in done) for name in ("accepted", "duplicate")] == [78, 78]
    assert installation.api(f"axes/{axis['id']}/")["status"]["measured_km"] == 1001
    assert [alert["level"] for alert in installation.api("alerts/?open=true")["results"]] == ["due"]


def test_a_batch_outlives_a_lost_queue_and_a_killed_server(installation, on_redis):
    web = installation.serve("--web-only")
    register(installation)
    batch = installation.api("readings/", [{"axis": "X1", "at": days_ago(1), "value": 5}])
    web.kill()
    del installation.env["CELERY_BROKER_URL"]
    installation.serve()
    assert installation.counted(batch)["accepted"] == 1


def test_the_scheduler_raises_an_alert_by_the_clock_alone(installation):
    server = installation.serve()
    register(installation, meter={"kind": "odometer", "stale_after_hours": 0.001})
    assert installation.api("alerts/")["results"] == []
    assert wait_for(lambda: installation.api("alerts/")["results"])[0]["kind"] == "meter_stale"
    server.terminate()
    assert server.wait(30) == 0 and "Traceback" not in installation.log.read_text()
    assert {path.name for path in installation.folder.iterdir()} == {"data", "process-0.log"}


def test_a_wheel_serves_the_pages_from_any_folder(installation, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(tmp_path)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "wheel")
    # -S leaves out the editable install's path, so only the wheel can supply the project.
    paths = [str(tmp_path / "wheel"), sysconfig.get_path("purelib")]
    start = f"import sys; sys.path[:0] = {paths}; from lifecycle.cli.main import main; main()"
    installation.command = [sys.executable, "-S", "-c", start]
    installation.serve()
    for path, words in (
        ("/", b"first admin"),
        ("/static/guidelife/base.css", b":root"),
        ("/scripts/plotly.js", b"plotly"),
    ):
        with urllib.request.urlopen(installation.url + path) as response:
            assert words in response.read()
    for language, words in (("de", "Im Zweifel gilt der englische Text"), ("zh-CN", "以英文为准")):
        request = urllib.request.Request(installation.url, headers={"Accept-Language": language})
        with urllib.request.urlopen(request) as response:
            assert words in response.read().decode()
    assert register(installation)["status"]["interval_km"] == 1000


def test_size_and_decode_need_no_data_folder(installation):
    some = cases("sizing")[:3]
    results = json.loads(installation.run("size", "-", "--json", stdin=json.dumps([c["request"] for c in some])).stdout)
    assert [each["life_km"] for each in results] == pytest.approx([c["expect"]["life_km"] for c in some], rel=1e-4)
    assert "7,900 km" in installation.run("size", "-", stdin=json.dumps(some[0]["request"])).stdout
    assert json.loads(installation.run("decode", "llthc 25 a t2 p5", "--json").stdout)["dynamic_rating_n"] == 18_800
    assert not (installation.folder / "data").exists()


@pytest.mark.parametrize(
    ("arguments", "stdin", "words"),
    [
        (["size", "nothing.json"], None, "No such file"),
        (["size", "-"], "{", "line 1 column 2"),
        (["size", "-"], '[{"designation": "LLTHC 25 A T0 P5"}, {"desigation": 1}]', "Request 2: desigation"),
        (["decode", "HGH25CA"], None, "another make"),
        (["token", "create", "a", "--role", "viewer", "--site", "NOPE"], None, "no site with the code NOPE"),
        (["import", "readings", "log.txt", "--machine", "Nope"], None, "log.txt: No such file"),
        (["worker"], None, "CELERY_BROKER_URL"),
    ],
)
def test_a_refusal_is_a_message_and_no_traceback(installation, arguments, stdin, words):
    done = installation.run(*arguments, stdin=stdin)
    assert done.returncode != 0 and words in done.stderr and "Traceback" not in done.stderr
