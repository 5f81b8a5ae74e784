import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from lifecycle.accounts.models import AuditEntry
from lifecycle.common.sheets import write_csv, write_xlsx
from lifecycle.fleet.models import Axis, DutyRevision, Machine
from lifecycle.imports.axis_rows import axis_sheet
from lifecycle.imports.templates import template
from tests.imports.support import load, loaded
from tests.support import LLS, LLT, MOTION, OTHER_MAKE, ago, duty

GERMAN = f"""Achsliste Halle 2

Achse;Maschine;Bereich;Bezeichnung;Einbaudatum;Hub [mm];Zyklen pro Minute;Last (N);Lastfaktor;Zähler
007;Presse;Halle 2;{LLT};17.03.2026;500;10;1.880,0;1;Wegzähler
X2;presse;;{LLS};17.03.2026;;;;;
"""


def axes(api):
    return {axis["tag"]: axis for axis in api.get("axes/")["results"]}


def test_a_german_list_loads_and_loading_it_again_changes_nothing(api):
    assert loaded("axes", GERMAN.encode("cp1252")) == {"new": 2, "updated": 0, "unchanged": 0}
    axis = axes(api)["007"]
    assert (axis["installed_at"], axis["meter"]["kind"]) == ("2026-03-17T00:00:00+01:00", "odometer")
    assert axis["status"]["life_km"] == pytest.approx(100_000)
    assert list(Machine.objects.values_list("name", "area")) == [("Presse", "Halle 2")]
    AuditEntry.objects.all().delete()
    assert loaded("axes", GERMAN.replace(LLT, LLT.lower())) == {"new": 0, "updated": 0, "unchanged": 2}
    assert not AuditEntry.objects.exists()


@pytest.mark.parametrize(("correct_duty", "in_force"), [(False, 2), (True, 1)])
def test_a_known_tag_is_updated_and_an_empty_cell_changes_nothing(api, correct_duty, in_force):
    loaded("axes", GERMAN)
    assert loaded("axes", "tag,load_n,machine\n007,3760,", correct_duty=correct_duty)["updated"] == 1
    axis = axes(api)["007"]
    assert (axis["machine"], axis["status"]["life_km"]) == ("Presse", pytest.approx(12_500))
    assert DutyRevision.objects.filter(voided_at=None).count() == in_force


def test_one_bad_row_loads_nothing_and_all_are_listed(api):
    api.axis("OLD")
    rows = [
        f"OLD,,{LLT},,,",
        f"A,,{LLT},2026-01-01,,",
        "B,,LLTHC 26 A T0 P5,2026-01-01,,",
        f"a,,{LLT},2026-01-01,,",
        f"C,,{LLT},2026-01-01,-5,",
        f"D,,{LLT},,,",
        f"E,NOWHERE,{LLT},2026-01-01,,",
        f"F,,{LLT},2026-01-01,,cycles",
    ]
    outcome = load("axes", "\n".join(["tag,site,designation,installed_at,Moving mass,meter", *rows]))
    starts = [
        "designation: ",
        "tag: Line 3 has",
        "Moving mass: Must be at least 0",
        "installed_at: ",
        "site: ",
        "meter: ",
    ]
    assert [line for line, _ in outcome.problems] == [4, 5, 6, 7, 8, 9]
    assert all(cause.startswith(start) for (_, cause), start in zip(outcome.problems, starts, strict=True))
    assert list(axes(api)) == ["OLD"] and axes(api)["OLD"]["designation"].startswith("LLS")


def test_an_update_that_the_history_forbids_takes_the_others_back(api):
    api.axis("A"), api.axis("B"), api.service(30, tag="B")
    outcome = load("axes", f"tag,installed_at,designation\nA,2026-06-01,\nB,2026-06-01,\nC,2026-06-01,{LLT}")
    assert [line for line, _ in outcome.problems] == [3]
    assert {axis["installed_at"][:10] for axis in axes(api).values()} == {ago(90)[:10]}


def test_an_update_leaves_what_the_api_leaves(api):
    _, twin = (api.axis(tag, designation=LLT, duty=duty(1880), machine="Saw") for tag in "AB")
    api.send((10, 0), (0, 900), tag="A"), api.send((10, 0), (0, 900), tag="B")
    other = "LLTHC 30 A T0 P5"
    api.patch(twin, machine="Mill", description="Left", designation=other, duty=duty(3760), meter={"unit": "m"})
    loaded("axes", f"tag,machine,description,designation,load_n,meter_unit\nA,mill,Left,{other},3760,m")
    assert axes(api)["A"] | {"id": twin["id"], "tag": "B"} == axes(api)["B"]
    trail = AuditEntry.objects.filter(action__in=["axis.changed", "duty.revised"]).order_by("pk")
    entries = list(trail.values_list("action", "details"))
    assert len(entries) == 4 and entries[:2] == entries[2:]


def test_a_new_duty_for_many_axes_costs_no_query_a_row(api):
    header = "tag,designation,installed_at,stroke_mm,speed_m_s,acceleration_m_s2,load_n\n"
    content = header + "".join(f"A{number},{LLT},2026-01-01,500,0.5,5,1880\n" for number in range(100))
    loaded("axes", content)
    with CaptureQueriesContext(connection) as queries:
        assert loaded("axes", content.replace("1880", "2000"))["updated"] == 100
    assert len(queries) < 100


def test_a_quantity_takes_the_unit_in_its_header(api):
    api.axis()
    assert "“kg” is not one of" in load("services", f"Achse;Datum;Menge (kg)\nX1;{ago(3)};2,5").problems[0][1]
    loaded("services", f"Achse;Datum;Menge (g)\nX1;{ago(3)};2,5")
    assert [(each["quantity"], each["quantity_unit"]) for each in api.get("services/")["results"]] == [(2.5, "g")]


def test_a_header_in_another_unit_is_not_taken(api):
    outcome = load("axes", f"tag,designation,installed_at,Stroke (m)\nA,{LLT},2026-01-01,0.5")
    assert outcome.notes == ["These columns are not used: Stroke (m)."]


@pytest.mark.parametrize(("write", "language"), [(write_csv, "en"), (write_csv, "de"), (write_xlsx, "en")])
def test_an_export_imports_back_unchanged_and_into_an_empty_plant(api, other_site, write, language):
    api.post("guide-types/", {"site": "MAIN", "guide": OTHER_MAKE})
    masses = [{"kg": 12.345, "z_mm": 40}, {"kg": 5}]
    layout = {"rails": 2, "carriages_per_rail": 2, "rail_spacing_mm": 300, "carriage_spacing_mm": 200}
    phases = [{"travel_mm": 100, "speed_m_s": 1, "load_n": 900}, {"travel_mm": -100, "speed_m_s": 1, "load_n": 100}]
    api.axis("=A1+B2-M3", designation=LLT, layout=layout, duty=MOTION | {"masses": masses}, machine="切割机")
    api.axis("007", site="NY", installed_at="2025-11-02T01:30:00-05:00", last_lubricated_at=ago(3), meter=None)
    api.axis("'@x", designation=None, guide_type="Type 20", duty={"phases": phases}, central_lubrication=True)
    api.axis("1,234", designation=None, guide=OTHER_MAKE, duty=duty(1000), meter={"kind": "cycles", "rollover": 65536})
    api.axis("Cage", designation=None, cage={"type": "E-HW15", "length_mm": 300}, lubrication={"nlgi": "00"})
    api.axis("X轴\u3000左"), api.axis("X\xa01"), api.axis("Line_x1200_A")
    before, file = axes(api), io.BytesIO()
    with translation.override(language):
        write(file, axis_sheet(Axis.objects.all()))
    assert loaded("axes", file.getvalue()) == {"new": 0, "updated": 0, "unchanged": 8}
    Axis.objects.exclude(tag="X\xa01").delete()  # A new axis would get a plain space.
    assert loaded("axes", file.getvalue())["new"] == 7
    assert {tag: axis | {"id": 0} for tag, axis in axes(api).items()} == {
        tag: axis | {"id": 0} for tag, axis in before.items()
    }


@pytest.mark.parametrize("what", ["axes", "readings", "services"])
def test_each_column_of_a_template_is_known(site, what):
    headers = template(what).headers
    columns = load(what, ",".join(headers) + "\nx,y", write=False).columns
    assert [column.target for column in columns] == headers


def test_service_history_loads_once_and_counts_from_its_true_time(api):
    api.axis(), api.send((90, 0), (0, 900))
    rows = [f"X1;{ago(30)};Nachschmierung;0,4;", f"X1;{ago(60)};Austausch;;Korrosion", f"X1;{ago(20)};Putzen;;"]
    content = "\n".join(["Achse;Datum;Art;Menge;Ausfallart", *rows, f"X1;{ago(99)};Inspektion;;"])
    outcome = load("services", content, write=False)
    assert [line for line, _ in outcome.problems] == [4, 5] and api.get("services/")["results"] == []
    assert dict(load("services", content).counts) == {"new": 2, "logged already": 0}
    assert dict(load("services", content).counts) == {"new": 0, "logged already": 2}
    status = api.status()
    assert (status["measured_km"], status["km_since_lubrication"]) == pytest.approx((600, 300))
    assert api.get("services/?kind=replacement")["results"][0]["cause"] == "failed"
