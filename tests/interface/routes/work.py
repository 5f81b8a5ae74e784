from lifecycle.accounts.actors import OPERATOR
from lifecycle.maintenance.models import Photo, Stop
from lifecycle.maintenance.rounds import plan_round
from tests.support import NOW

PUBLIC = {"calendar-feed", "manifest", "service-worker", "offline"}
TECHNICIAN, PLANNER = ({"GET": role, "POST": role} for role in ("technician", "planner"))
ROUTES = {
    "card": ("axis", {"GET": "viewer"}),
    "regrease": ("axis", TECHNICIAN),
    "inspection": ("axis", TECHNICIAN),
    "replacement": ("axis", TECHNICIAN),
    "photo": ("axis service", {"GET": "viewer"}),
    "machine-service": ("machine", TECHNICIAN),
    "labels": ("", {"GET": "viewer"}),
    "rounds": ("", {"GET": "viewer"}),
    "round-new": ("", PLANNER),
    "round": ("round", {"GET": "viewer"}),
    "round-assign": ("round", PLANNER),
    "round-close": ("round", {"POST": "technician"}),
    "stop-skip": ("round stop", TECHNICIAN),
    "calendar": ("", {"GET": "viewer"}),
    "calendar-subscribe": ("", {"GET": "viewer", "POST": "viewer"}),
}


def objects(api, site, ids):
    Photo.objects.create(service_id=ids["service"], jpeg=b"SECRET")
    stop = Stop(axis_id=ids["axis"], kind="regrease", due_on=NOW.date())
    return {"round": plan_round(OPERATOR, site, "SECRET", NOW.date(), [stop]).pk, "stop": stop.pk}
