from datetime import timedelta

import pytest
from django.utils import translation

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import AuditEntry
from lifecycle.fleet.models import Axis
from lifecycle.reports.models import Price
from lifecycle.reports.prices import save_price
from lifecycle.workflows.axes import retire_axis
from sizing.lubrication import lubricant_in_words
from tests.reports.support import by_tag, file_of, report
from tests.support import NOW, OTHER_MAKE, as_shown, duty

CARRIAGE, RAIL = "LLTHC 25 A T0 P5", "LLTHR 25-1000 P5 E0"
LAYOUT = {"rails": 2, "carriages_per_rail": 2, "rail_spacing_mm": 300, "carriage_spacing_mm": 200}


def day(days):
    return (NOW + timedelta(days=days)).date().isoformat()


def worn_axis(api, **more):
    """50 km a day. Grease lasts 48 days and is due in 8; life is 250 days and ends in 160."""
    axis = api.axis(designation="LLTHS 25 A 2 T0 1000 P5", layout=LAYOUT, duty=duty(3760), **more)
    api.batch([{"axis": "X1", "site": axis["site"], "at": day(-90) + "T12:00Z", "value": 0},
               {"axis": "X1", "site": axis["site"], "at": day(0) + "T12:00Z", "value": 4500}])  # fmt: skip
    api.service(40, site=axis["site"])
    return axis


def test_regreases_lubricant_and_parts_follow_from_the_rate(api, site):
    dose = api.post("sizing/", {"designation": CARRIAGE, "duty": duty(3760)})["lubrication"]
    worn_axis(api)
    save_price(OPERATOR, site, {"item": "llthc25at0p5", "amount": 80, "currency": "eur", "lead_time_days": 30})
    grease = {"item": dose["lubricant"], "unit": "cm3", "amount": 20, "pack_size": 400, "currency": "EUR"}
    save_price(OPERATOR, site, grease)
    made, cm3 = report(api, "forecast"), 8 * 4 * dose["quantity_per_carriage"]
    # Days 8, 56, 104 and 152; a new guide on day 160; then 208, 256, 304 and 352.
    assert made["totals"] == pytest.approx({
        "regreases": 8, "inspections": 0, "replacements": 1,
        "lubricant_cm3": cm3, "cost_eur": 4 * 80 + cm3 / 20, "unpriced_items": 1,
    })  # fmt: skip
    names = ("designation", "quantity", "replace_on", "order_by", "cost_eur", "remark")
    assert [[row[name] for name in names] for row in made["tables"]["orders"]] == [
        [CARRIAGE, 4, day(160), day(130), 320, ""],
        [RAIL, 2, day(160), None, None, "no_lead_time"],
    ]
    assert "The costs leave out 1 item that has no price." in made["findings"]
    for table in ("axes", "months"):
        for name in ("regreases", "cost_eur", "lubricant_cm3"):
            assert sum(row[name] or 0 for row in made["tables"][table]) == pytest.approx(made["totals"][name])
    row, status = made["tables"]["axes"][0], api.status()
    assert (row["next_lubrication_on"], row["next_replacement_on"]) == (
        status["lubrication_due_on"],
        status["end_of_life_on"],
    )
    assert report(api, "forecast", "months=24")["totals"]["replacements"] == 3  # Days 160, 410 and 660.


def test_a_long_lead_time_brings_an_order_into_the_period_or_to_today(api, site):
    worn_axis(api)
    save_price(OPERATOR, site, {"item": CARRIAGE, "lead_time_days": 170})
    made = report(api, "forecast")
    assert (made["tables"]["orders"][0]["order_by"], made["tables"]["orders"][0]["remark"]) == (day(-10), "order_now")
    assert [(row["order_by"], row["replace_on"]) for row in made["tables"]["later_orders"]] == [(day(240), day(410))]
    assert "No costs are shown" in made["findings"][-1] and not any("cost" in name for name in made["totals"])


def test_currencies_are_never_added_together(api, site, other_site):
    for where, currency in ((site, "EUR"), (other_site, "USD")):
        worn_axis(api, site=where.code)
        save_price(OPERATOR, where, {"item": RAIL, "amount": 100.5, "currency": currency})
    totals = report(api, "forecast")["totals"]
    assert (totals["cost_eur"], totals["cost_usd"]) == (201, 201)


def test_central_lubrication_takes_no_grease_and_a_retired_axis_nothing(api):
    api.axis("CENTRAL", central_lubrication=True, inspection_interval_months=6)
    api.axis("OTHER", designation=None, guide=OTHER_MAKE, meter=None)
    api.axis("GONE")
    retire_axis(OPERATOR, Axis.objects.get(tag="GONE"), {})
    made = report(api, "forecast")
    rows = {tag: (row["regreases"], row["inspections"]) for tag, row in by_tag(made["tables"]["axes"]).items()}
    assert rows == {"CENTRAL": (0, 2), "OTHER": (1, 0)} and made["tables"]["lubricants"] == []
    assert "leave out 1 regrease whose quantity is not known" in made["notes"][-1]


def test_a_planner_enters_and_removes_a_price(api, site, planner):
    worn_axis(api)
    api.service(1, "replacement", designation="LLTHC 25 A T1 P5")
    listed = planner.get("/reports/prices/").content.decode()
    assert "LLTHC 25 A T1 P5" in listed and RAIL not in listed
    address = f"/reports/prices/{site.pk}/?item=LLTHC+25+A+T1+P5&unit=piece"
    shown = as_shown(planner.get(address))
    for wrong, field in (
        ({"amount": 5}, "currency"),
        ({"amount": -1}, "amount"),
        ({"lead_time_days": 1.5}, "lead_time_days"),
        ({"amount": 0.001, "currency": "EUR"}, "amount"),
    ):
        assert list(planner.post(address, shown | wrong).context["form"].errors) == [field]
    assert planner.post(address, shown | {"amount": 1234.5, "currency": "chf"}).status_code == 302
    assert "1,234.50 CHF" in planner.get("/reports/prices/").content.decode()
    planner.post(address, as_shown(planner.get(address)) | {"amount": ""})
    assert not Price.objects.exists()
    assert list(
        AuditEntry.objects.filter(action__startswith="price").order_by("pk").values_list("action", flat=True)
    ) == ["price.created", "price.deleted"]


def test_an_order_that_is_due_counts_although_its_replacement_is_after_the_period(api, site):
    worn_axis(api)
    save_price(OPERATOR, site, {"item": CARRIAGE, "lead_time_days": 170})
    made = report(api, "forecast", "months=3")
    assert made["tables"]["orders"] == [] and made["findings"][0].startswith("Place 1 order now")


def test_a_lubricant_is_shown_and_found_in_the_readers_language_and_keeps_its_name_in_the_data(api, planner):
    api.axis(designation=None, cage={"type": "E-HW15", "length_mm": 300})
    name = report(api, "forecast")["tables"]["lubricants"][0]["lubricant"]
    api.service(89, lubricant=name)
    with translation.override("de"):
        german = lubricant_in_words(name)
    assert german != name and name.encode() in file_of(api, "forecast.csv", accept_language="de")
    for path in ("forecast/", "services/", f"prices/?q={german.split()[0]}"):
        page = planner.get(f"/reports/{path}", headers={"Accept-Language": "de"}).content.decode()
        assert german in page and name not in page, path
