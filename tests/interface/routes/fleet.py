from lifecycle.accounts.actors import OPERATOR
from lifecycle.condition.models import Alert
from lifecycle.fleet.library import save_calculation
from lifecycle.fleet.models import Machine
from lifecycle.telemetry.models import Reading
from tests.support import LLT, OTHER_MAKE, Api, ago, duty

PUBLIC = {"health", "plotly", "setup", "sign-in", "sign-out", "api:schema", "api:docs"}
ROUTES = {
    "dashboard": ("", {"GET": "viewer"}),
    "password": ("", {"GET": "viewer"}),
    "axes": ("", {"GET": "viewer"}),
    "axis-new": ("", {"GET": "planner", "POST": "planner"}),
    "axis-preview": ("", {"POST": "viewer"}),
    "axis": ("axis", {"GET": "viewer"}),
    "axis-edit": ("axis", {"GET": "planner", "POST": "planner"}),
    "axis-delete": ("axis", {"GET": "planner", "POST": "planner"}),
    "service-void": ("axis service", {"GET": "technician", "POST": "technician"}),
    "duty-void": ("axis revision", {"GET": "planner", "POST": "planner"}),
    "reading-new": ("axis", {"GET": "technician", "POST": "technician"}),
    "review": ("axis meter", {"POST": "technician"}),
    "axis-retire": ("axis", {"GET": "planner", "POST": "planner"}),
    "axis-restore": ("axis", {"GET": "planner", "POST": "planner"}),
    "what-if": ("axis", {"GET": "viewer"}),
    "fitting": ("axis", {"GET": "viewer"}),
    "calculator": ("", {"GET": "viewer", "POST": "viewer"}),
    "calculation": ("calculation", {"GET": "viewer", "POST": "viewer"}),
    "calculation-delete": ("calculation", {"GET": "planner", "POST": "planner"}),
    "calculator-result": ("", {"POST": "viewer"}),
    "calculator-selection": ("", {"POST": "viewer"}),
    "catalogue": ("", {"GET": "viewer"}),
    "compare": ("", {"GET": "viewer"}),
    "guide-type-new": ("", {"GET": "planner", "POST": "planner"}),
    "guide-type-edit": ("guide_type", {"GET": "planner", "POST": "planner"}),
    "guide-type-delete": ("guide_type", {"GET": "planner", "POST": "planner"}),
    "sites": ("", {"GET": "viewer"}),
    "site-new": ("", {"GET": "root", "POST": "root"}),
    "site-edit": ("site", {"GET": "admin", "POST": "admin"}),
    "machine-new": ("site", {"GET": "planner", "POST": "planner"}),
    "machine-edit": ("machine", {"GET": "planner", "POST": "planner"}),
    "machine-delete": ("machine", {"GET": "planner", "POST": "planner"}),
    "api:site-list": ("", {"GET": "viewer", "POST": "root"}),
    "api:site-detail": ("site", {"GET": "viewer", "PATCH": "admin", "PUT": "admin"}),
    "api:machine-list": ("", {"GET": "viewer", "POST": "planner"}),
    "api:machine-detail": ("machine", {"GET": "viewer", "PATCH": "planner", "PUT": "planner", "DELETE": "planner"}),
    "api:axis-list": ("", {"GET": "viewer", "POST": "planner"}),
    "api:axis-detail": ("axis", {"GET": "viewer", "PATCH": "planner", "PUT": "planner", "DELETE": "planner"}),
    "api:axis-duty": ("axis", {"GET": "viewer", "POST": "planner"}),
    "api:readings": ("", {"POST": "technician"}),
    "api:batch-detail": ("batch", {"GET": "viewer"}),
    "api:service-list": ("", {"GET": "viewer", "POST": "technician"}),
    "api:service-detail": ("service", {"GET": "viewer"}),
    "api:service-void": ("service", {"POST": "technician"}),
    "api:alert-list": ("", {"GET": "viewer"}),
    "api:alert-detail": ("alert", {"GET": "viewer"}),
    "api:axis-guides": ("axis", {"GET": "viewer"}),
    "api:axis-retire": ("axis", {"POST": "planner"}),
    "api:axis-restore": ("axis", {"POST": "planner"}),
    "api:axis-fitting": ("axis", {"GET": "viewer"}),
    "api:axis-what-if": ("axis", {"GET": "viewer"}),
    "api:guide-type-list": ("", {"GET": "viewer", "POST": "planner"}),
    "api:guide-type-detail": ("guide_type", {"GET": "viewer", "PUT": "planner", "DELETE": "planner"}),
    "api:selection": ("", {"POST": "viewer"}),
    "api:sizing": ("", {"POST": "viewer"}),
}


def objects(api, site, ids):
    axis = api.axis("SECRET", designation=LLT, machine="SECRET press", duty=duty(10_000))
    guide_type = api.post("guide-types/", {"site": "MAIN", "guide": OTHER_MAKE | {"name": "SECRET"}})
    api.axis("SECRET 2", designation=None, guide_type="SECRET")
    return {
        "guide_type": guide_type["id"],
        "calculation": save_calculation(OPERATOR, "SECRET", "MAIN", {"designation": LLT}).pk,
        "site": site.pk,
        "axis": axis["id"],
        "machine": Machine.objects.get().pk,
        "revision": api.post(f"axes/{axis['id']}/duty/", {"effective_at": ago(5), "duty": duty(11_000)})["id"],
        "batch": Api.as_role("gateway", site).send((1, 5), tag="SECRET")["id"],
        "meter": Reading.objects.get().meter_id,
        "service": api.service(tag="SECRET")["id"],
        "alert": Alert.objects.first().pk,
    }
