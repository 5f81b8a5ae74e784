import io
import re
import ssl
from datetime import UTC, datetime, timedelta

import pytest
import trustme

from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors import agent as client
from lifecycle.connectors.probe import read_probe
from lifecycle.connectors.sources import try_connection
from lifecycle.telemetry.models import Reading
from sizing import InvalidInput
from tests.sources.servers import ERRORS, Agent
from tests.sources.support import PASSWORD, counted, mapped, new_source, stored
from tests.support import shared, signed_in
from tests.system.conftest import wait_for


@pytest.fixture
def agent():
    with Agent() as server:
        yield server
        server.shutdown()


def mill(api, agent, **meter):
    source = new_source("mtconnect", agent.url)
    try_connection(OPERATOR, source)
    mapped(api, source, "X", "Mill:pos", {"kind": "position"} | meter)
    return source


def reaches(value):
    return wait_for(lambda: (meter := counted("X")).cursor_value == value and meter).total


def test_an_admin_maps_the_probed_axes_and_the_recorded_pages_give_their_totals(api, site, agent, following):
    pages = [shared(f"recordings/nist_qdr_input{number}.xml").read_text() for number in (399, 400)]
    pages.append(re.sub("<Streams>.*</Streams>", "<Streams/>", pages[1], flags=re.DOTALL))
    by_start = dict(zip((None, "235879", "245903"), pages, strict=True))
    probe = shared("recordings/nist_Devices.xml").read_text()
    agent.answer = lambda request, query: (200, probe if request == "probe" else by_start[query.get("from")])
    api.axis("X", installed_at="2016-01-01", meter=None)
    api.axis("Z", installed_at="2016-01-01")
    admin = signed_in("admin", site)
    entered = {"name": "Lathe", "site": "MAIN", "address": f"{agent.url}/current?x=1"}
    source = admin.post("/sources/new/?kind=mtconnect", entered, follow=True).context["source"]
    rows = admin.get(f"/sources/{source.pk}/map/").context["form"].rows
    tags = {axis.name: item["axis"] for item, _, axis in rows if item["device"] == "Mazak03"}
    assert admin.post(f"/sources/{source.pk}/map/", tags).status_code == 302
    with following():
        wait_for(lambda: any("from=245903" in path for path, _ in agent.requests))
    assert (counted("X").total, counted("Z").total) == pytest.approx((184_397.60, 36_030.37), abs=0.006)
    assert (counted("Z").kind, counted("Z").unit, counted("Z").source_key) == ("position", "mm", "Zabs")
    assert "Connected" in admin.get("/sources/").text


@pytest.mark.parametrize("error_status", ERRORS)
def test_restarts_and_overruns_lose_only_what_the_agent_no_longer_has(api, agent, following, error_status):
    agent.error_status = error_status
    agent.move(0, 10, "UNAVAILABLE", 100, "105,5")
    source = mill(api, agent)
    with following():
        assert reaches(105.5) == 15.5
    agent.move(110, 100)  # While we are down.
    with following():
        assert reaches(100) == 30
        agent.move(*range(1000, 1020))  # The buffer keeps 1012 to 1019.
        assert reaches(1019) == 37
        assert "overran" in stored(source).last_error
        agent.restart(2, 5000, 5003)  # Our place is out of its range.
        assert reaches(5003) == 40
        agent.restart(3, 0, 1, 2, 4)  # Our place is in its range, but means another observation.
        assert reaches(4) == 44
    assert Reading.objects.filter(value=None).count() == 4
    assert not any("from=0" in path for path, _ in agent.requests)


def test_a_standing_axis_stays_fresh_only_while_it_is_available(api, agent, following):
    agent.move(7, *[None] * 20, stamp="2020-01-01T00:00:00Z")  # Long gone from the buffer.
    mill(api, agent, stale_after_hours=1 / 3600)
    with following():
        wait_for(lambda: counted("X").readings.count() >= 3)
        assert counted("X").cursor_at > datetime.now(UTC) - timedelta(minutes=1)
        agent.move(9, "UNAVAILABLE", stamp="2020-01-01T00:00:01Z")
        assert reaches(9) == 2
        before, asked = counted("X").readings.count(), len(agent.requests)
        wait_for(lambda: len(agent.requests) > asked + 8)
    assert counted("X").readings.count() == before


def test_the_first_buffer_does_not_double_what_was_imported(api, agent, following):
    stamps = [f"2026-01-01T00:00:0{second}Z" for second in range(5)]
    for stamp, value in zip(stamps, (0, 10, 20, 20, 25), strict=True):
        agent.move(value, stamp=stamp)
    mill(api, agent)
    api.batch([{"axis": "X", "at": at, "value": value} for at, value in zip(stamps, (0, 10, 20), strict=False)])
    with following():
        assert reaches(25) == 25


def test_what_is_no_agent_is_named_and_never_shown_the_password_twice(site, agent, monkeypatch):
    monkeypatch.setattr(client, "MAX_BYTES", 1000)
    source = new_source("mtconnect", agent.url, username="plant", password=PASSWORD)
    for answer, words in [
        ((302, ""), "redirects"),
        ((401, ""), "user name or password"),
        ((500, "oops"), "HTTP 500"),
        ((200, "<html><p>Hello</p></html>"), "no MTConnect device model"),
        ((200, "x" * 2000), "larger than"),
        ((400, ERRORS[404].replace("from", f"not{PASSWORD}")), "OUT_OF_RANGE: not•••"),
    ]:
        agent.answer = lambda request, query, answer=answer: answer
        with pytest.raises(InvalidInput, match=words):
            try_connection(OPERATOR, source)
        assert words in stored(source).last_error
    assert set(agent.requests) == {("/probe", "Basic cGxhbnQ6IHMzY3JldC1waHJhc2U=")}


def test_machine_coordinates_come_first_and_conditions_are_not_offered():
    items = read_probe(io.BytesIO(shared("recordings/cppagent_Devices.xml").read_bytes())).items
    assert [(item["key"], item["coordinates"]) for item in items if item["axis"] == "X"] == [
        ("Mazak:Xabs", "machine"), ("Mazak:Xpos", "work"), ("OKUMA:LX1actm", "machine"), ("OKUMA:LX1actw", "work"),
    ]  # fmt: skip


def test_an_agent_behind_tls_must_have_a_trusted_certificate(site):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    with Agent(tls) as agent:
        url = agent.url.replace("http", "https")
        with pytest.raises(InvalidInput, match="not trusted"):
            try_connection(OPERATOR, new_source("mtconnect", url))
        source = new_source("mtconnect", url, ca_certificate=authority.cert_pem.bytes())
        assert try_connection(OPERATOR, source) == ["The agent has 1 linear axis."]
        agent.shutdown()
