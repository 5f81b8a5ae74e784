"""Walks every route as each kind of caller. A route that is not listed here fails the test."""

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import AuditEntry, Token
from lifecycle.accounts.tokens import create_token, revoke_token
from lifecycle.condition.models import Alert
from lifecycle.fleet.library import save_calculation
from lifecycle.fleet.models import Machine
from lifecycle.telemetry.models import Reading
from tests.support import LLT, OTHER_MAKE, Api, ago, duty, signed_in

LADDER = ["viewer", "technician", "planner", "admin"]
PUBLIC = {"health", "plotly", "setup", "sign-in", "sign-out", "api:schema", "api:docs"}
# Route → the objects in its address, and the least role for each method. "root" is an admin of all sites.
ROUTES = {
    "dashboard": ("", {"GET": "viewer"}),
    "password": ("", {"GET": "viewer"}),
    "axes": ("", {"GET": "viewer"}),
    "axis-new": ("", {"GET": "planner", "POST": "planner"}),
    "axis-preview": ("", {"POST": "viewer"}),
    "axis": ("axis", {"GET": "viewer"}),
    "axis-edit": ("axis", {"GET": "planner", "POST": "planner"}),
    "axis-delete": ("axis", {"GET": "planner", "POST": "planner"}),
    "regrease": ("axis", {"GET": "technician", "POST": "technician"}),
    "service-void": ("axis service", {"GET": "technician", "POST": "technician"}),
    "duty-void": ("axis revision", {"GET": "planner", "POST": "planner"}),
    "reading-new": ("axis", {"GET": "technician", "POST": "technician"}),
    "review": ("axis meter", {"POST": "technician"}),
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
    "api:axis-fitting": ("axis", {"GET": "viewer"}),
    "api:axis-what-if": ("axis", {"GET": "viewer"}),
    "api:guide-type-list": ("", {"GET": "viewer", "POST": "planner"}),
    "api:guide-type-detail": ("guide_type", {"GET": "viewer", "PUT": "planner", "DELETE": "planner"}),
    "api:selection": ("", {"POST": "viewer"}),
    "api:sizing": ("", {"POST": "viewer"}),
}


def route_names(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from route_names(each.url_patterns, f"{each.namespace}:" if each.namespace else prefix)
        else:
            yield prefix + each.name


@pytest.fixture
def ids(api, site, other_site):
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


def walk(ids, browser, program):
    for name, (objects, methods) in ROUTES.items():
        url = reverse(name, args=[ids[each] for each in objects.split()])
        for method, least in methods.items():
            if name.startswith("api:"):
                response = program.generic(method, url, "{}", "application/json")
            else:
                response = (
                    browser.post(url, {"review": "none", "readings": "all"}) if method == "POST" else browser.get(url)
                )
            yield f"{method} {name}", objects, least, response


def test_every_route_is_known_here():
    assert set(route_names(get_resolver().url_patterns)) == PUBLIC | set(ROUTES)


def test_a_stranger_gets_nowhere(ids):
    for route, _, _, response in walk(ids, Client(), Client()):
        assert response.status_code == 401 if "api:" in route else response.url.startswith("/sign-in/"), route


@pytest.mark.parametrize("role", LADDER)
def test_a_role_reaches_its_routes_and_no_others(ids, site, role):
    for route, _, least, response in walk(ids, signed_in(role, site), Api.as_role(role, site).client):
        allowed = least in LADDER[: LADDER.index(role) + 1]
        assert response.status_code in ((200, 204, 302, 400, 409) if allowed else (403,)), route


def test_an_admin_of_another_site_finds_nothing(ids, other_site):
    for route, objects, _, response in walk(
        ids, signed_in("admin", other_site), Api.as_role("admin", other_site).client
    ):
        assert b"SECRET" not in response.content and b"Main works" not in response.content, route
        assert response.status_code == 404 or not objects, route


def test_a_gateway_only_sends_readings_and_reads_its_own_batches(ids, site):
    gateway = Api.as_role("gateway", site)
    statuses = {route: response.status_code for route, _, _, response in walk(ids, Client(), gateway.client)}
    assert {route: status for route, status in statuses.items() if "api:" in route and status != 403} == {
        "POST api:readings": 400,
        "GET api:batch-detail": 404,
    }
    assert gateway.send((0, 9), tag="SECRET")["accepted"] == 1


def test_names_in_a_request_reach_no_other_site(ids, other_site):
    outsider = Api.as_role("admin", other_site)
    assert "no axis" in outsider.send((0, 9), tag="SECRET")["rejected"][0]["reason"]
    assert "axis" in outsider.post("services/", {"axis": "SECRET", "site": "MAIN", "kind": "regrease"}, expect=400)
    axis = {"tag": "A", "site": "MAIN", "designation": LLT, "installed_at": ago(1)}
    assert "no site" in outsider.post("axes/", axis, expect=400)["site"][0]
    assert signed_in("admin", other_site).get(f"/axes/new/?like={ids['axis']}").status_code == 404


def test_a_token_is_stored_hashed_and_can_be_revoked(site):
    secret = create_token(OPERATOR, "Line 1", "viewer")
    assert secret[3:] not in str([list(Token.objects.values()), list(AuditEntry.objects.values())])
    Api(secret).get("axes/")
    revoke_token(OPERATOR, Token.objects.get())
    Api(secret).get("axes/", expect=401)


def test_each_change_leaves_an_audit_row_with_its_author(api):
    AuditEntry.objects.all().delete()
    api.patch(api.axis(machine="Press"), description="Feeder")
    api.send((90, 0), (0, 900))
    api.post(f"services/{api.service()['id']}/void/", {"reason": "Typo"})
    me, job = "admin (token)", "Guidelife"
    assert list(AuditEntry.objects.order_by("pk").values_list("action", "actor")) == [
        ("machine.created", me), ("axis.created", me), ("axis.changed", me), ("alert.opened", job),
        ("readings.received", me), ("service.logged", me), ("alert.closed", job), ("service.voided", me),
        ("alert.opened", job),
    ]  # fmt: skip
    assert AuditEntry.objects.get(action="axis.changed").details == {"description": {"from": "", "to": "Feeder"}}
