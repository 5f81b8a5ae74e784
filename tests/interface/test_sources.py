import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import AuditEntry
from lifecycle.connectors import kinds, sources
from lifecycle.connectors.links import add_link
from lifecycle.connectors.models import Source
from lifecycle.connectors.sealing import unseal
from sizing import InvalidInput
from tests.sources.support import PASSWORD, mapped, new_source, stored
from tests.support import as_shown, signed_in

ADDRESS = "mqtts://broker.invalid"


@pytest.fixture
def admin(site, monkeypatch):
    monkeypatch.setattr(sources, "try_connection", lambda actor, source: [])  # tests/sources has the real servers.
    return signed_in("admin", site)


def test_a_password_is_stored_encrypted_and_never_shown(admin):
    entered = {"name": "Line", "site": "MAIN", "address": ADDRESS, "username": "plant", "password": PASSWORD}
    refused = admin.post("/sources/new/?kind=mqtt", entered | {"address": f"mqtts://plant:{PASSWORD}@broker.invalid"})
    assert "fields of their own" in refused.text
    page = admin.post("/sources/new/?kind=mqtt", entered, follow=True)
    source = Source.objects.get()
    edit = admin.get(f"/sources/{source.pk}/edit/")
    everything = [refused.text, page.text, edit.text, list(Source.objects.values()), list(AuditEntry.objects.values())]
    assert PASSWORD.strip() not in str(everything)
    assert admin.post(f"/sources/{source.pk}/edit/", as_shown(edit) | {"name": "Hall"}).status_code == 302
    assert unseal(stored(source).sealed_password) == PASSWORD


@pytest.mark.parametrize("address", ["mqtts://other.invalid", f"{ADDRESS}:1", "mqtt://broker.invalid:8883"])
def test_the_stored_password_does_not_follow_a_changed_address(admin, address):
    source = new_source("mqtt", ADDRESS, username="plant", password=PASSWORD)
    url = f"/sources/{source.pk}/edit/"
    assert "password again" in admin.post(url, as_shown(admin.get(url)) | {"address": address}).text
    assert stored(source).address == f"{ADDRESS}:8883"


def test_another_secret_key_asks_for_the_password_again(site, settings):
    source = new_source("mqtt", ADDRESS, username="plant", password=PASSWORD)
    settings.SECRET_KEY = "another"
    with pytest.raises(InvalidInput, match="another secret key"):
        sources.try_connection(OPERATOR, source)
    with pytest.raises(InvalidInput, match="password again"):
        sources.save_source(OPERATOR, sources.source_data(source), source)


def test_a_file_that_is_no_certificate_is_refused(admin):
    entered = {"name": "A", "site": "MAIN", "address": ADDRESS, "ca_certificate": SimpleUploadedFile("ca.pem", b"\xff")}
    assert "no certificate" in admin.post("/sources/new/?kind=mqtt", entered).text


def test_a_token_is_shown_once(admin):
    page = admin.post("/sources/new/?kind=influx", {"name": "Hall", "site": "MAIN"})
    assert page.context["token"] in page.text and "no-store" in page["Cache-Control"]
    assert page.context["token"] not in admin.get(page.context["source"].get_absolute_url()).text


def test_a_missing_package_is_named_with_its_remedy(admin, monkeypatch):
    monkeypatch.setattr(kinds, "find_spec", lambda name: None)
    assert "pip install paho-mqtt" in admin.get("/sources/new/").text
    assert "pip install asyncua" in admin.get(new_source("opcua", "plc.invalid").get_absolute_url()).text


def test_a_mapping_that_would_miscount_is_refused(api):
    mqtt, opcua = new_source("mqtt", ADDRESS), new_source("opcua", "plc.invalid")
    mapped(api, mqtt, "Taken", "t", {"kind": "odometer"})
    api.axis("Bare", meter=None)
    api.axis("X1")
    api.send((1, 5))
    for source, entered, words in [
        (mqtt, {"axis": "Taken"}, "already gets its readings"),
        (mqtt, {"axis": "Bare"}, "no meter yet"),
        (mqtt, {"axis": "Bare", "kind": "odometer"}, "Choose the unit"),
        (mqtt, {"axis": "Bare", "kind": "cycles"}, "needs a duty"),
        (mqtt, {"unit": "m"}, "has readings in km"),
        (mqtt, {"key": "plant/+/x"}, "one topic"),
        (mqtt, {"value_path": "a[*]"}, "Write a path"),
        (opcua, {"key": "Travel"}, "Write a node id"),
        (opcua, {"key": "ns=2;i=1", "kind": "distance", "unit": "m"}, "only changes"),
    ]:
        with pytest.raises(InvalidInput, match=words):
            add_link(OPERATOR, source, {"axis": "X1", "key": "x"} | entered)


def test_values_do_not_reach_a_meter_of_another_kind(api, admin):
    link = mapped(api, source := new_source("mqtt", ADDRESS), "X", "x", {"kind": "odometer"})
    api.patch({"id": link.axis_id}, meter={"kind": "position"})
    assert "Not read" in admin.get(source.get_absolute_url()).text
