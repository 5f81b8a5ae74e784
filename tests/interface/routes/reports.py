from lifecycle.accounts.actors import OPERATOR
from lifecycle.reports.kinds import KINDS
from lifecycle.reports.prices import save_price

PUBLIC = set()
ROUTES = {
    "reports": ("", {"GET": "viewer"}),
    "report-mails": ("", {"GET": "viewer", "POST": "viewer"}),
    "report-mail-new": ("", {"GET": "viewer", "POST": "viewer"}),
    "prices": ("", {"GET": "planner"}),
    "price-edit": ("site", {"GET": "planner", "POST": "planner"}),
    # A report's files share its route's name. tests/reports/test_files.py asks for each as an outsider.
    **{f"report-{name}": ("", {"GET": "viewer", "POST": "viewer"}) for name in KINDS},
    **{f"api:report-{name}": ("", {"GET": "viewer"}) for name in KINDS},
}


def objects(api, site, ids):
    save_price(OPERATOR, site, {"item": "SECRET part", "lead_time_days": 5})
    return {}
