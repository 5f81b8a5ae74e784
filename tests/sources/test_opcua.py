import logging
from datetime import UTC, datetime, timedelta

import pytest
from asyncua import ua

from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors import certificates, opcua
from lifecycle.connectors.models import Source
from lifecycle.connectors.sources import save_source, source_data, try_connection
from sizing import InvalidInput
from tests.sources.servers import Plc
from tests.sources.support import PASSWORD, counted, mapped, new_source, stored
from tests.support import signed_in
from tests.system.conftest import wait_for


@pytest.fixture(scope="module")
def plc():
    server = Plc()
    server.start(Travel=0, Position=0)
    yield server
    server.stop()


def trusted(admin, source):
    page = admin.post(f"/sources/{source.pk}/test/", follow=True)
    shown = {"fingerprint": page.context["offered"]["sha256"]}
    return admin.post(f"/sources/{source.pk}/trust/", shown, follow=True).text


def test_a_server_restarted_halfway_loses_no_count_and_invents_no_travel(api, site, plc, following, caplog):
    caplog.set_level(logging.DEBUG)
    start = datetime.now(UTC) - timedelta(hours=9)
    source = new_source("opcua", plc.url, username="plant", password=PASSWORD)
    assert "accepts the connection" in trusted(signed_in("admin", site), source)
    mapped(api, source, "O", "nsu=urn:plc;s=Travel", kind="odometer", unit="km")
    mapped(api, source, "P", "ns=2;s=Position", kind="position", unit="mm")
    mapped(api, source, "N", "ns=2;s=Nothing", kind="odometer", unit="km")
    plc.write("Travel", 100, start)
    with following():
        wait_for(lambda: counted("O").cursor_value == 100 and counted("P").cursor_value == 0)
        assert "BadNodeIdUnknown" in stored(source).last_error
        plc.write("Travel", 101, start + timedelta(hours=1))
        plc.write("Travel", 9999, start + timedelta(hours=2), ua.StatusCodes.BadSensorFailure)
        for value, status in [(10, 0), (4, 0), (0, ua.StatusCodes.BadSensorFailure), (50, 0), (51, 0)]:
            plc.write("Position", value, status=status)
        wait_for(lambda: counted("P").cursor_value == 51)
        plc.stop()
        wait_for(lambda: stored(source).failing)
        plc.write("Travel", 105, start + timedelta(hours=3))
        plc.write("Position", 500)
        plc.start()
        wait_for(lambda: counted("P").cursor_value == 500)
        plc.write("Position", 503)
        wait_for(lambda: counted("P").cursor_value == 503)
    assert (counted("O").total, counted("P").total) == (5, 10 + 6 + 1 + 3)
    assert [each.at - start for each in counted("O").readings.order_by("at")] == [timedelta(hours=n) for n in (0, 1, 3)]
    assert PASSWORD not in caplog.text


def test_no_password_goes_to_a_server_that_is_not_trusted(site, plc):
    admin, source = signed_in("admin", site), new_source("opcua", plc.url, username="plant", password="wrong")
    plc.sign_ins.clear()
    assert certificates.fingerprint(plc.certificate) in admin.post(f"/sources/{source.pk}/test/", follow=True).text
    assert "not offered" in admin.post(f"/sources/{source.pk}/trust/", {"fingerprint": "00"}, follow=True).text
    assert plc.sign_ins == []
    assert "refused the sign-in" in trusted(admin, source)
    Source.objects.update(trusted_certificate=certificates.make_identity("its predecessor")[0])
    with pytest.raises(InvalidInput, match="has changed"):
        try_connection(OPERATOR, stored(source))
    assert plc.sign_ins == ["plant"]


def test_a_certificate_can_be_the_sign_in(site, plc):
    admin, source = signed_in("admin", site), new_source("opcua", plc.url, certificate_login=True)
    trusted(admin, source)
    assert "refused the sign-in" in stored(source).last_error
    plc.known_certificate = admin.get(f"/sources/{source.pk}/certificate/").content
    assert try_connection(OPERATOR, stored(source))
    own, key = certificates.make_identity("issued")
    files = {"certificate": own.encode(), "private_key": key.encode()}
    with pytest.raises(InvalidInput, match="key of this certificate"):
        save_source(OPERATOR, source_data(source) | files | {"private_key": plc.key.encode()}, source)
    plc.known_certificate = certificates.as_der(own)
    assert try_connection(OPERATOR, save_source(OPERATOR, source_data(source) | files, source))


@pytest.mark.parametrize("security", ["sign", "none"])
def test_a_counter_stays_fresh_though_the_clock_was_never_set(api, site, plc, following, monkeypatch, security):
    behind, server_time = timedelta(days=5000), opcua.Follower._server_time
    monkeypatch.setattr(opcua.Follower, "_server_time", lambda follower: server_time(follower) - behind)
    source = new_source("opcua", plc.url, username="plant", password=PASSWORD, security=security)
    if security == "sign":
        trusted(signed_in("admin", site), source)
    mapped(api, source, "O", "ns=2;s=Travel", {"kind": "odometer", "unit": "mm", "stale_after_hours": 1 / 3600})
    plc.write("Travel", 10, datetime.now(UTC) - behind)
    with following():
        wait_for(lambda: counted("O").readings.count() >= 3)
        plc.write("Travel", 12, datetime.now(UTC) - behind)
        meter = wait_for(lambda: (meter := counted("O")).total == 2 and meter)
    assert datetime.now(UTC) - meter.first_at < timedelta(minutes=5)
