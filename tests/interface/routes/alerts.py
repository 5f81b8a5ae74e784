from lifecycle.accounts.actors import OPERATOR
from lifecycle.notify.deliveries import send_test
from lifecycle.notify.destinations import add_destination
from tests.support import ago

PUBLIC = set()
ADMIN = {"GET": "admin", "POST": "admin"}
ROUTES = {
    "alerts": ("", {"GET": "viewer"}),
    "alerts-ticked": ("", {"POST": "technician"}),
    "alert": ("inbox_alert", {"GET": "viewer", "POST": "technician"}),
    "subscriptions": ("", {"GET": "viewer", "POST": "viewer"}),
    "own-subscription": ("site", {"GET": "viewer", "POST": "viewer"}),
    "destinations": ("", {"GET": "admin"}),
    "destination-new": ("", ADMIN),
    "destination": ("destination", ADMIN),
    "destination-edit": ("destination", ADMIN),
    "destination-secret": ("destination", ADMIN),
    "subscription": ("destination site", ADMIN),
    "deliveries": ("", {"GET": "admin"}),
    "delivery-retry": ("delivery", {"POST": "admin"}),
    "destination-delete": ("destination", ADMIN),
    "api:alert-acknowledge": ("inbox_alert", {"POST": "technician"}),
    "api:alert-assign": ("inbox_alert", {"POST": "technician"}),
    "api:alert-snooze": ("inbox_alert", {"POST": "technician"}),
    "api:alert-comment": ("inbox_alert", {"POST": "technician"}),
    "api:alert-comments": ("inbox_alert", {"GET": "viewer"}),
}


def objects(api, site, ids):
    hook = {"name": "SECRET hook", "kind": "webhook", "address": "https://hooks.invalid/", "site": "MAIN"}
    destination = add_destination(OPERATOR, hook, {"at_once_level": "due"})
    send_test(OPERATOR, destination)
    api.axis("SECRET overdue", installed_at=ago(800), meter=None)
    return {
        "inbox_alert": api.get("alerts/?axis=SECRET overdue")["results"][0]["id"],
        "destination": destination.pk,
        "delivery": destination.deliveries.get(purpose="test").pk,
    }
