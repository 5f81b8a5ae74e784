from lifecycle.demo.plant import prepare_demo
from tests.reports.support import report
from tests.support import Api


def test_every_report_has_something_to_show_in_the_demo(db, clock):
    prepare_demo()
    api = Api.as_role("viewer")
    for name, totals in {
        "fleet": "overdue due_soon check ok retired",
        "services": "on_time late voided replacements overdue_km",
        "forecast": "regreases inspections replacements cost_eur",
        "calendar": "wasted_regreases dry_axes",
        "field-life": "b10 censored bad_actors",
    }.items():
        made = report(api, name)
        assert made["simulated"] and all(made["totals"][each] for each in totals.split()), name
