"""The same report as a page, JSON, CSV, XLSX and PDF, from the browser, the API and the command line."""

import io
import re
from datetime import UTC, date, datetime

import plotly.graph_objects as go
import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation
from drf_spectacular.generators import SchemaGenerator

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import Membership
from lifecycle.common import sheets
from lifecycle.jobs.models import Job
from lifecycle.jobs.running import run_job
from lifecycle.reports import kinds, tasks  # noqa: F401  Registers the runner.
from lifecycle.reports.exports import Export
from lifecycle.reports.kinds import KINDS
from sizing import InvalidInput
from tests.reports.support import HEAVY, by_tag, csv_rows, file_of, pdf_pages, report, sheet_rows, workbook
from tests.support import LLT, Api, ago, cases, duty, signed_in

TAGS = ["=A1+B2-M3", "+K1", "-007", "@x", "'=quoted", 'Säge Ü;1,"2"', "冲压机-X轴", "<r><t>a</t></r>", "{nb}", "007"]


@pytest.fixture
def plant(api, other_site):
    api.post("machines/", {"site": "MAIN", "name": "Presse", "area": "Halle <b>Süd</b>"})
    api.axis(**HEAVY, machine="Presse")
    api.send((90, 0), (0, 9000.25))
    api.service(80, "replacement", cause="failed")
    api.service(30, notes="A long note. " * 300)
    api.axis("FAR", site="NY")
    api.send((90, 0), (0, 500.5), tag="FAR")
    api.service(5, tag="FAR")


@pytest.mark.parametrize("name", KINDS)
def test_totals_agree_everywhere_and_a_report_holds_only_the_callers_sites(plant, site, name):
    api, browser = Api.as_role("viewer", site), signed_in("viewer", site)
    made, page = report(api, name), browser.get(f"/reports/{name}/")
    book, pages = workbook(file_of(api, f"{name}.xlsx")), pdf_pages(file_of(api, f"{name}.pdf"))
    assert {row["name"]: row["value"] for row in sheet_rows(book["totals"])} == pytest.approx(made["totals"])
    in_csv = csv_rows(file_of(api, f"{name}.csv?table=totals"))
    assert {row["name"]: float(row["value"]) for row in in_csv} == made["totals"]
    for key, label, shown in page.context["report"]["totals"]:
        value = float(re.sub(r"[^\d.]", "", shown)) / (100 if "%" in shown else 1)
        assert value == pytest.approx(made["totals"][key], rel=5e-3) and re.search(rf"{label}\s+{shown}", pages[0])
    rows, main = csv_rows(file_of(api, f"{name}.csv")), next(iter(made["tables"].values()))
    assert [list(row) for row in rows] == [list(row) for row in main] == [list(row) for row in sheet_rows(book.active)]
    assert {row["tag"] for row in rows} == {"X1"} and "FAR" not in "".join(pages) + page.content.decode()
    assert browser.get(f"/reports/{name}.csv").content == file_of(api, f"{name}.csv")
    assert "no site" in api.get(f"reports/{name}.pdf?site=NY", expect=400)["site"][0]
    assert browser.get(f"/reports/{name}.csv?site=NY").status_code == 400
    assert Api.as_role("gateway").client.get(f"/api/v1/reports/{name}.csv").status_code == 403
    assert page.context["charts"] and b"<b>" not in page.content
    for _, figure in page.context["charts"]:
        assert "<b>" not in str(go.Figure(figure["data"], figure["layout"]))  # Raises on what Plotly does not know.


def test_the_fleet_export_gives_the_apis_status_in_real_numbers_and_dates(api, plant):
    status, book = api.status(), workbook(file_of(api, "fleet.xlsx", Accept="text/html"))
    row = by_tag(sheet_rows(book.active))["X1"]
    for name in ("measured_km", "estimated_km", "life_km", "life_used", "lubrication_used", "km_since_lubrication"):
        assert row[name] == pytest.approx(status[name])
    assert row["lubrication_due_on"] == datetime.fromisoformat(status["lubrication_due_on"])
    assert (row["installed_at"], row["open_alerts"]) == (datetime.fromisoformat("2026-03-17 13:00"), "regrease (due)")
    assert all(sheet.freeze_panes == "A2" and sheet.auto_filter.ref for sheet in book)
    assert sum(each["measured_km"] for each in sheet_rows(book.active)) == pytest.approx(
        report(api, "fleet")["totals"]["measured_km"]
    )
    assert [each["tag"] for each in csv_rows(file_of(api, "fleet.csv?area=halle <B>süd</b>"))] == ["X1"]


def test_csv_has_commas_unless_decimal_commas_are_asked_for(api, plant):
    plain = file_of(api, "fleet.csv", **{"Accept": "text/csv", "Accept-Language": "de"})
    assert plain.startswith(b"\xef\xbb\xbfstate,tag,") and by_tag(csv_rows(plain))["FAR"]["measured_km"] == "500.5"
    assert by_tag(csv_rows(file_of(api, "fleet.csv?decimal_comma=true"), ";"))["FAR"]["measured_km"] == "500,5"


def test_odd_tags_stay_text_in_every_format_and_read_back_as_themselves(api):
    for tag in TAGS:
        api.axis(tag)
    written = [row["tag"] for row in csv_rows(file_of(api, "fleet.csv"))]
    assert {sheets.unguarded(tag) for tag in written} == set(TAGS) and not any(tag[0] in "=+-@" for tag in written)
    column = workbook(file_of(api, "fleet.xlsx")).active["B"][1:]
    assert {(cell.value, cell.data_type) for cell in column} == {(tag, "s") for tag in TAGS}
    text = "".join(pdf_pages(file_of(api, "fleet.pdf")))
    assert [tag for tag in TAGS if tag not in text] == []


@pytest.mark.parametrize("extension", ["csv", "csv?decimal_comma=true", "xlsx"])
def test_the_fleet_export_imports_back_without_a_change(api, other_site, extension, tmp_path):
    for tag in TAGS:
        api.axis(tag, site="NY", machine=f"{tag} press", installed_at=ago(400))
    path, said = tmp_path / f"fleet.{extension[:4].rstrip('?')}", io.StringIO()
    path.write_bytes(file_of(api, f"fleet.{extension}"))
    call_command("import", "axes", path, stdout=said, stderr=io.StringIO())
    assert f"0 new, 0 updated, {len(TAGS)} unchanged, 0 rejected" in said.getvalue()


def test_a_pdf_opens_with_one_page_of_summary_repeats_headers_and_numbers_its_pages(api, plant):
    for number in range(40):
        api.axis(f"Feeder {number} " + "long " * 15, installed_at=ago(400))
    first, *rest = pages = pdf_pages(file_of(api, "fleet.pdf"))
    assert "Service 41 axes now" in first and "Start with these" in first and "State by area" in first
    assert rest[0].startswith("All axes") and len(rest) > 2 and all("Designation" in page for page in rest)
    assert all(re.search(rf"Page {number} of\s+{len(pages)}", page) for number, page in enumerate(pages, 1))
    assert " ".join(pdf_pages(file_of(api, "services.pdf"))).count("note.") == 300


def test_the_summary_page_spells_out_what_to_do_in_german_too(api, other_site):
    for number in range(10):
        api.axis(f"A{number}", designation=LLT, duty=duty(9000, hours_per_week=168), meter=None)
    first, second, *_ = pdf_pages(file_of(api, "fleet.pdf", accept_language="de"))
    assert " ".join(first.split()).count("austauschen") >= 10 and second.startswith("Alle Achsen")


def test_a_chinese_pdf_has_its_dates(plant):
    with translation.override("zh-hans"):
        Export(OPERATOR, "fleet", "pdf", {}).write(file := io.BytesIO())
    assert "2026年6月15日" in pdf_pages(file.getvalue())[0].replace(" ", "")


def test_the_8th_of_september_in_new_york_is_the_8th_everywhere(api, other_site, clock):
    clock.move_to(datetime(2026, 9, 9, 3, tzinfo=UTC))
    api.axis(site="NY", installed_at="2025-09-08T23:30", meter=None)
    api.post("services/", {"axis": "X1", "kind": "inspection", "at": "2026-09-08T22:30"})
    api, browser, day = (
        Api.as_role("viewer", other_site),
        signed_in("viewer", other_site),
        "start=2026-09-08&end=2026-09-08",
    )
    assert report(api, "services", day)["tables"]["services"][0]["at"] == "2026-09-08T22:30:00-04:00"
    assert csv_rows(file_of(api, f"services.csv?{day}"))[0]["at"] == "2026-09-08 22:30:00"
    assert sheet_rows(workbook(file_of(api, f"services.xlsx?{day}")).active)[0]["at"].date() == date(2026, 9, 8)
    assert "8 Sep 2026, 22:30" in pdf_pages(file_of(api, f"services.pdf?{day}"))[-1]
    assert b"8 Sep 2026, 22:30" in browser.get(f"/reports/services/?{day}").content
    assert (
        api.status()["lubrication_due_on"]
        == csv_rows(file_of(api, "fleet.csv"))[0]["lubrication_due_on"]
        == "2026-09-08"
    )
    fleet = browser.get("/reports/fleet/").content
    assert b"On 8 Sep 2026" in fleet and b"9 Sep" not in fleet


@pytest.mark.parametrize("name", KINDS)
def test_a_report_without_axes_is_still_a_file_and_its_page_says_what_to_do(api, planner, name):
    assert file_of(api, f"{name}.pdf").startswith(b"%PDF") and "tag" in next(
        workbook(file_of(api, f"{name}.xlsx")).active.values
    )
    assert b"Register the first axis" in planner.get(f"/reports/{name}/").content


def test_bad_options_are_refused_by_name(api, planner):
    for path, field in {
        "fleet.csv?as_of=8.9.2026": "as_of",
        "fleet.csv?as_of=2027-01-01": "as_of",
        "fleet/?as_of=0001-01-01": "as_of",
        "fleet.csv?asof=2026-01-01": "asof",
        "fleet.csv?table=nothing": "table",
        "fleet.pdf?table=totals": "table",
        "fleet.csv?area=Moon": "area",
        "fleet.csv?site=%00": "site",
        "fleet.csv?decimal_comma=perhaps": "decimal_comma",
        "services/?start=2026-02-01&end=2026-01-01": "start",
        "forecast/?months=25": "months",
        "forecast/?months=x": "months",
        "calendar/?interval=0": "interval",
        "calendar/?interval_unit=y": "interval_unit",
    }.items():
        assert list(api.get(f"reports/{path}", expect=400)) == [field], path
    assert b"This is in the future." in planner.get("/reports/fleet/?as_of=2027-01-01").content


def test_every_kind_of_guide_goes_through_every_report(api, planner):
    for number, case in enumerate(cases("sizing")[::8]):
        api.axis(f"A{number}", **{"designation": None} | case["request"], meter=None, installed_at=ago(500))
        api.service(200, "replacement", f"A{number}", cause="failed")
    for path in (*(f"{name}/" for name in KINDS), f"fleet/?as_of={ago(300)[:10]}", "prices/"):
        assert planner.get(f"/reports/{path}").status_code == 200
    assert len(report(api, "field-life")["tables"]["guides"]) == 2 * (number + 1)


def test_a_sheet_past_excels_limit_is_refused_and_not_cut_short(monkeypatch):
    monkeypatch.setattr(sheets, "MAX_XLSX_ROWS", 2)
    with pytest.raises(InvalidInput, match="more rows than Excel"):
        sheets.write_xlsx(io.BytesIO(), sheets.Sheet("rows", ["n"], [[1], [2], [3]]))


def test_more_axes_take_no_more_queries(api):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for path in (*(f"{name}/" for name in KINDS), f"fleet/?as_of={ago(20)[:10]}"):
                api.get(f"reports/{path}")
        return len(made)

    counts = []
    for tags in ("A", "BCDE"):
        for tag in tags:
            api.axis(tag, **HEAVY)
            api.send((90, 0), (45, 100), (25, 200), (0, 300), tag=tag)
            api.service(60, tag=tag), api.service(50, "replacement", tag=tag), api.service(10, tag=tag)
        counts.append(queries())
    assert counts[0] == counts[1]


def test_a_large_report_is_a_job_that_only_its_owner_sees_while_they_have_its_sites(
    api, plant, site, planner, monkeypatch
):
    monkeypatch.setattr(kinds, "LARGE_BY_DAY", 0)
    page = planner.get("/reports/services/")
    assert b"Work it out" in page.content and not Job.objects.exists()
    address = planner.post("/reports/services/?start=2026-01-01", {"file": "csv?decimal_comma=true"}).url
    assert planner.post("/reports/services/?start=2026-01-01", {"file": "csv?decimal_comma=true"}).url == address
    assert (
        b"<progress" in planner.get(address).content
        and address.replace("&", "&amp;") in planner.get("/reports/").content.decode()
    )
    assert planner.post("/reports/services/", {"file": "csv?table=%00"}).status_code == 400
    run_job(job_id := Job.objects.get().pk)
    assert b"Your file is ready" in planner.get(address).content and len(planner.get(address).context["charts"]) == 2
    file_address = f"/reports/services.csv?job={job_id}"
    assert planner.get(file_address).getvalue() == file_of(
        api, "services.csv?site=MAIN&start=2026-01-01&decimal_comma=1"
    )
    assert signed_in("admin", site).get(file_address).status_code == 404
    Membership.objects.all().delete()
    assert planner.get(file_address).status_code == 404


def test_the_command_writes_a_report_and_a_refusal_leaves_the_file_alone(api, plant, tmp_path):
    output = tmp_path / "out.dat"
    call_command("report", "fleet", "--format", "csv", "--output", output, "--site", "ny", stderr=io.StringIO())
    assert output.read_bytes() == file_of(api, "fleet.csv?site=NY")
    for more, cause in {
        "--format csv --as-of soon": "--as-of: Must be a date", "--format csv --table x": "Must be one of: axes",
        "--format pdf --months 12": "does not take --months", "": "Give --format",
        f"--output {tmp_path}/none/a.pdf": "no folder",
    }.items():  # fmt: skip
        with pytest.raises(CommandError, match=cause):
            call_command("report", "fleet", "--output", output, *more.split())
    assert output.read_bytes() == file_of(api, "fleet.csv?site=NY")


def test_the_schema_describes_the_files_and_their_options():
    operation = SchemaGenerator().get_schema(public=True)["paths"]["/api/v1/reports/fleet.{extension}"]["get"]
    assert {each["name"] for each in operation["parameters"]} == {
        "extension",
        "site",
        "area",
        "as_of",
        "table",
        "decimal_comma",
    }
    assert "application/pdf" in operation["responses"]["200"]["content"]
