"""The calculator, the catalogue pages and the library, through pages and API."""

import io

import pytest
from pypdf import PdfReader

from lifecycle.fleet.models import Calculation
from tests.support import LLS, LLT, OTHER_MAKE, ago, as_shown, cases, duty, signed_in

FORM = {"designation": LLT, "duty.motion.stroke_mm": 500, "duty.load_n": 1880, "duty.load_factor": 1}


def pdf_text(response):
    pages = PdfReader(io.BytesIO(response.getvalue())).pages
    return "\n".join(page.extract_text() for page in pages).replace("\0", "")  # pypdf pads the Chinese font's codes.


@pytest.mark.parametrize("case", cases("sizing")[4::12] + cases("published"))
def test_an_axis_opens_in_the_calculator_and_is_saved_reloaded_and_exported(api, planner, case):
    axis = api.axis(**{"designation": None} | case["request"])
    form = as_shown(planner.get(f"/calculator/?axis={axis['id']}")) | {"name": "Trial"}
    reloaded = as_shown(planner.post("/calculator/", form | {"action": "save"}, follow=True))
    assert planner.post("/calculator/result/", reloaded).context["result"].life_km == axis["status"]["life_km"]
    text = pdf_text(planner.post("/calculator/", reloaded | {"action": "pdf"}))
    assert all(words in text for words in ("Inputs", "Loads by phase", "Factors", "Life and static safety"))


def test_the_pdf_has_the_figures_and_shows_umlauts_and_chinese(planner):
    text = pdf_text(planner.post("/calculator/", FORM | {"action": "pdf", "name": "Säge 导轨 <b>**x**"}))
    for words in ("Säge", "导轨", "<b>**x**", "100,000 km", "16.3", "Page 1 of"):  # 16.3 = 30,700 / 1,880
        assert words in text


def test_saving_again_updates_and_another_name_keeps_both(planner):
    url = planner.post("/calculator/", FORM | {"action": "save", "name": "A"}).url
    planner.post(url, FORM | {"action": "save", "name": "a", "duty.load_n": 5})
    planner.post(url, FORM | {"action": "save", "name": "B"})
    assert {each.name: each.request["duty"]["load_n"] for each in Calculation.objects.all()} == {"a": 5, "B": 1880}
    assert b"already" in planner.post("/calculator/", FORM | {"action": "save", "name": "b"}).content


def test_a_viewer_calculates_but_does_not_save(site):
    viewer = signed_in("viewer", site)
    statuses = [
        viewer.post("/calculator/", FORM | {"action": each, "name": "A"}).status_code
        for each in ("pdf", "save", "register")
    ]
    assert statuses == [200, 403, 403]


def test_the_drawing_puts_a_mass_where_it_sits(planner):
    form = {
        "designation": LLT,
        "duty.motion.stroke_mm": 500,
        "masses.1.kg": 50,
        "masses.1.x_mm": 100,
        "masses.1.y_mm": 150,
    }
    form |= {"layout.carriage_spacing_mm": 200, "layout.rail_spacing_mm": 300}
    shapes = planner.post("/calculator/result/", form).context["views"][0].shapes
    [mass] = [shape.points[0] for shape in shapes if shape.kind == "dot" and shape.colour == "#b3261e"]
    [(left_top, _, right_bottom, _)] = [s.points for s in shapes if s.kind == "polygon" and s.colour == "#b3261e"]
    assert mass == pytest.approx(tuple((a + b) / 2 for a, b in zip(left_top, right_bottom, strict=True)))


def test_selection_is_the_same_on_the_page_and_by_api(api, planner):
    spacing = {"layout.carriage_spacing_mm": 300}
    page = planner.post(
        "/calculator/selection/", FORM | {"life_km": 100_000, "duty.load_n": 5000, "preload": "T0"} | spacing
    )
    answer = api.post(
        "selection/", {"layout": {"carriage_spacing_mm": 300}, "duty": duty(5000), "life_km": 100_000, "preload": "T0"}
    )
    assert [each.designation for each in page.context["candidates"]] == [e["designation"] for e in answer["results"]]
    assert len(answer["results"]) == 6


def test_the_catalogue_filters_compares_and_explains(planner):
    def names(query):
        return [each.name for each in planner.get(f"/catalogue/?{query}").context["carriages"]]

    assert names("series=LLSW&size=15") == ["LLSWC 15 TA", "LLSWC 15 LA"]
    assert names("min_rating_n=60000&max_height_mm=60") == ["LLTHC 45 LA", "LLTHC 45 LU"]
    assert len(names("size=junk")) == 57
    assert "× 2.19" in planner.get("/catalogue/compare/?carriage=LLTHC+25+A&carriage=LLTHC+25+LA").content.decode()
    for case in cases("designations"):
        assert ("refusal" in planner.get("/catalogue/", {"designation": case["text"]}).context) == ("refuse" in case)


def test_a_library_type_is_entered_once_and_a_correction_reaches_its_axes(api, planner):
    planner.post("/catalogue/library/new/", {f"guide.{name}": value for name, value in OTHER_MAKE.items()})
    [entry] = api.get("guide-types/")["results"]
    planner.post(
        "/axes/new/",
        FORM | {"tag": "X1", "installed_at": ago(9), "kind": "library", "library": entry["id"], "duty.load_n": 2000},
    )
    axis = api.axis("X2", designation=None, guide_type="type 20", duty=duty(2000))
    api.service(kind="replacement", tag="X2")
    url = f"/axes/{axis['id']}/edit/"
    assert planner.post(url, as_shown(planner.get(url))).status_code == 302
    assert [api.status(tag)["life_km"] for tag in ("X1", "X2")] == pytest.approx([50_000] * 2)
    api.call("PUT", f"guide-types/{entry['id']}/", {"guide": OTHER_MAKE | {"rating_basis_km": 100}})
    assert [api.status(tag)["life_km"] for tag in ("X1", "X2")] == pytest.approx([100_000] * 2)
    api.call("DELETE", f"guide-types/{entry['id']}/", expect=409)


def test_a_correction_that_an_axis_cannot_take_is_refused(api):
    entry = api.post("guide-types/", {"guide": OTHER_MAKE})
    api.axis(designation=None, guide_type="Type 20", layout={"carriage_spacing_mm": 60})
    refusal = api.call("PUT", f"guide-types/{entry['id']}/", {"guide": OTHER_MAKE | {"body_length_mm": 70}}, expect=400)
    assert "X1" in refusal["detail"] and api.get(f"guide-types/{entry['id']}/") == entry


def test_a_flat_cage_is_a_full_axis(api):
    api.axis(designation=None, **cases("published")[2]["request"])
    api.send((90, 0), (0, 4810.3))
    assert (api.alerts(), api.status()["life_used"]) == ({"regrease": "due"}, pytest.approx(0.1, rel=1e-3))
    api.service(days=5)
    assert (api.alerts(), api.status()["lubrication_due_on"]) == ({}, "2027-06-10")


@pytest.mark.parametrize(
    "guide", [{"designation": LLS}, {"designation": LLT}, {"designation": "E-HW15x300"}, {"guide": OTHER_MAKE}]
)
@pytest.mark.parametrize("own_duty", [None, duty(300)])
def test_every_kind_of_axis_has_its_pages(api, planner, guide, own_duty):
    axis = api.axis(**{"designation": None} | guide, duty=own_duty)
    for path in ("", "what-if/", "fitting/"):
        assert axis["status"]["guide_name"] in planner.get(f"/axes/{axis['id']}/{path}").content.decode()
        assert api.get(f"axes/{axis['id']}/{path}")


def test_the_fitting_sheet_asks_for_a_rail_length_that_it_lacks(api, planner):
    url = f"/axes/{api.axis(designation=LLT)['id']}/fitting/"
    assert b"17 at a pitch of 60 mm" in planner.get(url, {"rail_length_mm": 1000}).content
    assert b"84.4 to 3,920 mm" in planner.get(url, {"rail_length_mm": "nan"}).content


def test_a_saved_calculation_keeps_its_library_type_and_requirement(api, planner):
    entry = api.post("guide-types/", {"guide": OTHER_MAKE})
    form = FORM | {"kind": "library", "library": entry["id"], "life_km": 9000, "name": "A", "action": "save"}
    url = planner.post("/calculator/", form).url
    api.call("PUT", f"guide-types/{entry['id']}/", {"guide": OTHER_MAKE | {"interval_km": 55}})
    reloaded = as_shown(planner.get(url))
    planner.post("/axes/new/", as_shown(planner.post(url, reloaded | {"action": "register"})) | {"tag": "X1"})
    [axis] = api.get("axes/")["results"]
    assert (reloaded["life_km"], axis["guide_type"], axis["status"]["interval_km"]) == (9000, "Type 20", 55)


def test_a_cage_s_designation_opens_the_cage_fields_and_hidden_masses_are_ignored(planner):
    form = as_shown(planner.get("/calculator/?designation=E-HW16x226-AL-G2")) | FORM | {"masses.1.kg": 400}
    figures = {"dynamic_rating_n": 10_000, "static_rating_n": 30_000, "pitch_mm": 4, "end_distance_mm": 4}
    response = planner.post("/calculator/result/", form | {f"cage.{name}": value for name, value in figures.items()})
    assert response.context["result"].guide.name == "E-HW16x226-AL-G2"


def test_selection_keeps_the_layout_of_the_system_in_the_form(planner):
    form = FORM | {"designation": "LLTHS 25 A 3 T1 2000 P5", "layout.carriage_spacing_mm": 200, "life_km": 1}
    layout = planner.post("/calculator/selection/", form).context["candidates"][0].result.layout
    assert (layout.rails, layout.carriages_per_rail) == (1, 3)
