"""Walks every route as each kind of caller. A route that is not listed in routes/ fails the test."""

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import AuditEntry, Token
from lifecycle.accounts.tokens import create_token, revoke_token
from lifecycle.accounts.users import create_user
from tests.interface.routes import PUBLIC, ROUTES, SUBJECTS
from tests.support import LLT, Api, ago, signed_in

LADDER = ["viewer", "technician", "planner", "admin"]


def route_names(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from route_names(each.url_patterns, f"{each.namespace}:" if each.namespace else prefix)
        else:
            yield prefix + each.name


@pytest.fixture
def ids(api, site, other_site):
    made = {}
    for subject in SUBJECTS:
        made |= subject.objects(api, site, made)
    return made


def body(response):
    """A streamed one can be read only once."""
    if not hasattr(response, "whole"):
        response.whole = response.getvalue()
    return response.whole


def takes_a_token(route):
    return "api:" in route or route.endswith("metrics")


def walk(ids, browser, program):
    for name, (objects, methods) in ROUTES.items():
        url = reverse(name, args=[ids[each] for each in objects.split()])
        for method, least in methods.items():
            if takes_a_token(name):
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
        assert response.status_code == 401 if takes_a_token(route) else response.url.startswith("/sign-in/"), route


@pytest.mark.parametrize("role", LADDER)
def test_a_role_reaches_its_routes_and_no_others(ids, site, role):
    for route, _, least, response in walk(ids, signed_in(role, site), Api.as_role(role, site).client):
        allowed = least in LADDER[: LADDER.index(role) + 1]
        refusals = (403, 404) if least == "owner" else (403,)
        assert response.status_code in ((200, 204, 302, 400, 409) if allowed else refusals), route


def test_an_admin_of_all_sites_is_refused_only_what_is_one_persons_own(ids, api, client):
    client.force_login(create_user(OPERATOR, "root", "a-long-test-password", superuser=True))
    for route, _, least, response in walk(ids, client, api.client):
        assert response.status_code in ((404,) if least == "owner" else (200, 202, 204, 302, 400, 409)), route


def test_a_user_without_a_role_finds_nothing(ids, client):
    client.force_login(create_user(OPERATOR, "newcomer", None))
    for route, objects, _, response in walk(ids, client, Client()):
        assert b"SECRET" not in body(response) and b"Main works" not in body(response), route
        assert response.status_code in (401, 403, 404) or not objects, route


def test_an_admin_of_another_site_finds_nothing(ids, other_site):
    for route, objects, _, response in walk(
        ids, signed_in("admin", other_site), Api.as_role("admin", other_site).client
    ):
        assert b"SECRET" not in body(response) and b"Main works" not in body(response), route
        assert response.status_code == 404 or not objects, route


def test_a_gateway_only_sends_readings_and_reads_its_own_batches(ids, site):
    gateway = Api.as_role("gateway", site)
    statuses = {route: response.status_code for route, _, _, response in walk(ids, Client(), gateway.client)}
    assert {route: status for route, status in statuses.items() if takes_a_token(route) and status != 403} == {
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
