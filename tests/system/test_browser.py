from playwright.sync_api import expect

from tests.support import LLS
from tests.system.conftest import days_ago, set_up_in_browser

expect.set_options(timeout=20_000)


def test_the_main_job_from_first_start_to_closed_alert(installation, page):
    installation.serve()
    set_up_in_browser(page, installation)
    page.get_by_role("link", name="Register the first axis").click()
    entries = {"Tag": "X1", "Installed on": days_ago(91)[:10], "Designation": LLS, "Stroke, mm": "300"}
    for label, text in (entries | {"Cycles a minute": "10", "Moving mass, kg": "10", "Centre z, mm": "30"}).items():
        page.get_by_label(label, exact=True).fill(text)
    for words in ("1,000 km or 12 months", "h of running", "Assumed: a top speed"):
        expect(page.locator("#preview")).to_contain_text(words)
    page.get_by_role("button", name="Register axis").click()
    expect(page.get_by_text("X1 is registered")).to_be_visible()

    installation.make_token()
    readings = [{"axis": "X1", "at": days_ago(days), "value": km} for days, km in ((90, 0), (45, 500), (0, 1001))]
    assert installation.counted(installation.api("readings/", readings))["accepted"] == 3

    page.set_viewport_size({"width": 360, "height": 740})
    page.get_by_role("link", name="Today").click()
    expect(page.locator("#overdue")).to_contain_text("X1")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    page.get_by_role("link", name="X1").click()
    expect(page.locator("[data-alert=regrease]")).to_contain_text("Regrease due")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("button", name="Log regrease").click()
    expect(page.get_by_text("The regrease of X1 is logged")).to_be_visible()
    expect(page.locator("[data-alert]")).to_have_count(0)
    page.get_by_role("link", name="Today").click()
    expect(page.get_by_text("Nothing is due")).to_be_visible()


def test_the_form_unfolds_to_phases(installation, page):
    installation.serve()
    set_up_in_browser(page, installation)
    page.get_by_role("link", name="Register the first axis").click()
    page.get_by_label("Designation").fill("LLTHC 25 A T0 P5")
    page.get_by_text("Full duty").click()
    for number, travel_mm in enumerate(("500", "-400", "-500"), 1):
        page.get_by_role("button", name="Add a phase").click()
        row = page.get_by_role("group", name=f"Phase {number}")
        for label, text in {"Travel": travel_mm, "Mean speed": "0.5", "Known load": "1880", "Own f_d": "1"}.items():
            row.get_by_label(label).fill(text)
    expect(page.locator("#preview")).to_contain_text("does not close")
    page.get_by_role("group", name="Phase 2").get_by_role("button", name="Remove").click()
    expect(page.locator("#preview")).to_contain_text("100,000 km")


def test_the_calculator_selects_draws_saves_and_registers(installation, page):
    installation.serve()
    set_up_in_browser(page, installation)
    page.get_by_role("link", name="Calculator").click()
    expect(page.locator("#preview")).to_contain_text("as you type")
    entries = {"Stroke, mm": "500", "Moving mass, kg": "400", "Centre z, mm": "90", "Life needed, km": "20000"}
    for label, text in (entries | {"Rail spacing, mm": "300", "Carriage spacing, mm": "200"}).items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="List the carriages").click()
    page.get_by_role("button", name="LLTHC 25 A T1 P5").click()
    expect(page.get_by_role("img", name="From the table")).to_contain_text("200 mm")
    expect(page.locator("#preview .js-plotly-plot")).to_have_count(1)
    page.get_by_label("Name of this calculation").fill("Feeder")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#preview h2")).to_have_text("LLTHC 25 A T1 P5")
    page.get_by_role("button", name="Register as an axis").click()
    page.get_by_label("Tag", exact=True).fill("F1")
    page.get_by_role("button", name="Register axis").click()
    expect(page.locator("#calculation")).to_contain_text("400 kg at (0, 0, 90) mm")
