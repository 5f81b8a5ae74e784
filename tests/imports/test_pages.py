import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from lifecycle.fleet.models import Machine
from lifecycle.imports import tasks  # noqa: F401  Registers the runner, as a worker does.
from lifecycle.jobs.models import Job
from lifecycle.jobs.running import run_job
from tests.imports.support import stored
from tests.support import as_shown, signed_in

UNCLEAR = "Stamp;Axis;Value\n06/02/2026;X1;5\n06/03/2026;X1;<b>x</b>\n"


def step(client, url, data):
    url = client.post(url, data).url
    assert b"<progress" in client.get(url).content
    run_job(Job.objects.latest("pk").pk)
    return url, client.get(url)


def test_a_file_is_matched_asked_about_and_then_loaded(api, planner, site):
    api.axis()
    url, page = step(planner, "/import/", {"what": "readings", "file": SimpleUploadedFile("a.csv", UNCLEAR.encode())})
    assert "No column was found for: at" in page.text
    url, page = step(planner, url, as_shown(page) | {"column_0": "at", "load": ""})
    assert "What does “06/02/2026” in line 2 mean?" in page.text
    url, page = step(planner, url, as_shown(page) | {"date_order": "mdy", "load": ""})
    assert "Load the good rows" in page.text and "&lt;b&gt;x" in page.text and stored() == []
    url, page = step(planner, url, as_shown(page) | {"load": ""})
    assert stored() == [("X1", "2026-06-01 22:00", 5)]
    assert b"3,Value: " in planner.get(f"{url}rejected.csv").getvalue()
    for address in (url, f"{url}rejected.csv"):
        assert signed_in("admin", site, f"other{len(address)}").get(address).status_code == 404


def test_a_technician_cannot_import_axes(site):
    response = signed_in("technician", site).post("/import/", {"what": "axes", "file": SimpleUploadedFile("a", b"x")})
    assert "what" in response.context["form"].errors and not Job.objects.exists()


def test_the_command_names_the_flag_and_a_dry_run_stores_nothing(api, tmp_path, capsys):
    api.axis()
    (path := tmp_path / "a.csv").write_text(UNCLEAR.replace("<b>x</b>", "6"))
    with pytest.raises(CommandError, match="--column"):
        call_command("import", "readings", path)
    with pytest.raises(CommandError, match=r"--date-order dmy +\(6 Feb 2026\)"):
        call_command("import", "readings", path, "--column=Stamp=at")
    call_command("import", "readings", path, "--column=Stamp=at", "--date-order=mdy", "--dry-run")
    assert "2 accepted" in capsys.readouterr().out and stored() == []
    call_command("import", "readings", path, "--column=Stamp=at", "--date-order=mdy", "--time-zone=UTC")
    assert stored() == [("X1", "2026-06-02 00:00", 5), ("X1", "2026-06-03 00:00", 6)]


def test_a_nul_in_a_file_is_a_bad_row_in_the_browser_too(api, planner):
    api.axis()
    file = SimpleUploadedFile("a.csv", b"axis,at,value\nX1,2026-01-31,12\0\0")
    assert "is not a number" in step(planner, "/import/", {"what": "readings", "file": file})[1].text


def test_among_too_many_machines_to_list_that_of_a_log_is_typed(api, planner, site):
    api.axis(machine="Saw", meter={"kind": "position"})
    Machine.objects.bulk_create(Machine(site=site, name=f"M{each}", name_key=f"m{each}") for each in range(1000))
    file = SimpleUploadedFile("a.log", b"2026-06-01T00:00:00Z|X1|5")
    url, page = step(planner, "/import/", {"what": "readings", "file": file})
    url, page = step(planner, url, as_shown(page) | {"machine": "Saw"})
    step(planner, url, as_shown(page) | {"load": ""})
    assert stored() == [("X1", "2026-06-01 00:00", 5)]
