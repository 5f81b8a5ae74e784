import gzip

import pytest
from django.test import Client

from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors import influx
from lifecycle.connectors.sources import issue_token
from tests.sources.support import counted, mapped, new_source, stored
from tests.support import NOW, signed_in

NS = int(NOW.timestamp()) * 10**9
HOUR = 3600 * 10**9


@pytest.fixture
def source(site):
    return new_source("influx")


@pytest.fixture
def post(source):
    token = issue_token(OPERATOR, source)

    def send(body, path="", scheme="Bearer"):
        return Client().post(
            f"/api/v1/influx/{source.pk}/{path}", body, "text/plain", headers={"Authorization": f"{scheme} {token}"}
        )

    return send


def test_a_bad_line_costs_only_itself_and_a_retry_changes_nothing(api, site, source, post):
    api.axis("X 1")
    lines = [f"t,axis=X\\ 1 value=10i {NS - HOUR}", "oops", f"t,axis=X\\ 1 value=true {NS - 5000}"]
    lines += [f"t,axis=Nobody value=1 {NS}", f't,axis=X\\ 1 note="a b",value=12.5 {NS}']
    for _ in range(2):
        answer = post(gzip.compress("\r\n".join(lines).encode()))
        assert answer.status_code == 200 and [each["line"] for each in answer.json()["rejected"]] == [2, 3]
    assert counted("X 1").total == 2.5
    page = signed_in("admin", site).get(f"/sources/{source.pk}/").text
    assert "Line 2: This is not line protocol: oops" in page and "no axis tagged Nobody" in page


def test_what_arrives_is_offered_and_can_be_mapped(api, source, post):
    line = "modbus,slave_id=1,host={},name=press x_km={}u,ok=true {}"
    assert post(line.format("a", 1, NS)).json()["unmapped"] == 2
    assert stored(source).offers == ["modbus,name=press,slave_id=1 x_km"]
    mapped(api, source, "X", stored(source).offers[0], kind="odometer", unit="km")
    seconds = NS // 10**9
    body = "\n".join([line.format("b", 3, seconds - 3600), line.format("b", 7, seconds), "modbus,name=saw x_km=900"])
    assert post(body, "api/v2/write?org=a&bucket=b&precision=s", "Token").status_code == 204
    assert counted("X").total == 4


def test_a_source_s_token_reaches_only_its_site_until_it_is_replaced(api, source, post, other_site):
    api.axis("Far", site="NY")
    post(f"t,axis=Far value=1 {NS}")
    assert counted("Far").latest_at is None
    issue_token(OPERATOR, source)
    assert post("").status_code == 401


def test_a_request_past_a_limit_or_broken_is_refused_and_shown(source, post, monkeypatch):
    monkeypatch.setattr(influx, "MAX_VALUES", 10)
    for body, status, words in [
        (gzip.compress(bytes(influx.MAX_UNPACKED_BYTES + 1), 1), 413, "50 MB"),
        (bytes(20 * 2**20 + 1), 413, "20 MB"),
        ("a b=1\n" * 11, 413, "metric_batch_size"),
        (gzip.compress(b"a b=1")[:-6], 400, "cut off"),
    ]:
        answer = post(body)
        assert answer.status_code == status and words in answer.json()["detail"]
    assert "cut off" in stored(source).last_error and stored(source).failing
