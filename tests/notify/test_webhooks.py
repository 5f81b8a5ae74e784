"""Webhooks, Apprise and the address guard. Nothing here connects beyond the tests' own loopback servers."""

import base64
import hashlib
import hmac
from ipaddress import IPv4Address, IPv6Address

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifecycle.notify import courier
from lifecycle.notify.guard import AllowList
from lifecycle.notify.models import Delivery
from sizing import InvalidInput
from tests.notify.receivers import WebServer
from tests.notify.support import destination, overdue
from tests.support import NOW

TEAMS_TRIGGER = "triggers/manual/paths/invoke?api-version=2016-06-01&sig=abc"


def test_a_webhook_is_signed_and_retried_under_one_id(api, http, later, caplog):
    secret = destination(http.url, "webhook").secret
    alert_id, http.status = overdue(api, 'Ä"<b>'), 503
    later(seconds=5)
    assert Delivery.objects.get().detail == "HTTP 503"
    http.status = 204
    later()
    first, call = http.calls
    message_id, timestamp = call.headers["webhook-id"], call.headers["webhook-timestamp"]
    assert first.headers["webhook-id"] == message_id and int(timestamp) == NOW.timestamp() + 20
    digest = hmac.new(base64.b64decode(secret[6:]), f"{message_id}.{timestamp}.".encode() + call.body, hashlib.sha256)
    assert call.headers["webhook-signature"] == f"v1,{base64.b64encode(digest.digest()).decode()}"
    [alert] = call.json["data"]["alerts"]
    assert (call.json["type"], alert["id"], alert["axis"], alert["level"]) == ("alerts", alert_id, 'Ä"<b>', "due")
    assert Delivery.objects.get().state == "sent"
    assert "HTTP 503" in caplog.text and "TOKEN123" not in caplog.text


def test_neither_a_redirect_nor_a_proxy_is_followed(api, http, later, monkeypatch):
    destination(http.url, "webhook")
    destination(f"json://127.0.0.1:{http.server_port}/?redirect=yes", "apprise")
    overdue(api)
    with WebServer() as elsewhere:
        http.status, http.location = 307, elsewhere.url
        monkeypatch.setenv("HTTP_PROXY", f"http://127.0.0.1:{elsewhere.server_port}")
        later(seconds=5)
    assert (len(http.calls), elsewhere.calls) == (2, [])
    assert list(Delivery.objects.values_list("cause", flat=True)) == ["refused"] * 2


@pytest.mark.parametrize(("kind", "scheme"), [("webhook", "http"), ("apprise", "json")])
def test_the_guard_judges_the_address_that_a_name_resolves_to(api, http, later, settings, kind, scheme):
    settings.NOTIFY_ALLOW = []
    with pytest.raises(InvalidInput, match="private address"):
        destination(f"{scheme}://127.0.0.1:{http.server_port}/", kind)
    destination(f"{scheme}://0x7f000001:{http.server_port}/", kind)  # Looks like a name, and is 127.0.0.1.
    overdue(api)
    later()
    assert http.calls == [] and list(Delivery.objects.values_list("state", "cause")) == [("failed", "private")]
    settings.NOTIFY_ALLOW = ["0x7f000001"]
    overdue(api, "X2")
    later()
    assert len(http.calls) == 1


def test_a_tag_stays_text_in_chat_markup(api, http, later):
    for markup in ("markdown", "html"):
        destination(f"json://127.0.0.1:{http.server_port}/?format={markup}", "apprise")
    overdue(api, "[x](y) <b> @all")
    later()
    html, markdown = sorted((call.json["message"] for call in http.calls), key=lambda text: "&lt;" not in text)
    assert r"\[x\]\(y\)" in markdown and "&lt;b&gt;" in html and "<b>" not in html
    assert "@all" not in markdown and "@\u200ball" in markdown


@pytest.mark.parametrize(
    ("url", "outcome"),
    [
        *((f"{name}://", "unsupported") for name in ("dbus", "syslog", "gnome", "macosx", "windows")),
        ("mailto://user:pass@mail.invalid", "unsupported"),
        ("slack://T1/B2/C3?template=card.json", "unsupported"),
        ("https://hooks.slack.com/services/T1/B2/C3?TEMPLATE=card.json", "unsupported"),
        ("workflows://teams.invalid/a/b?template=card.json", "unsupported"),
        ("fcm://project/device?keyfile=key.json", "unsupported"),
        ("vapid://team@example.com", "unsupported"),
        ("nonsense://x", "bad_address"),
        ("slack://", "bad_address"),
        ("https://hooks.slack.com/services/T1/B2/C3", "Slack"),
        (
            f"https://prod-1.westeurope.logic.azure.com:443/workflows/abc/{TEAMS_TRIGGER}",
            "Power Automate / Workflows (for MSTeams)",
        ),
    ],
)
def test_apprise_is_held_to_web_services_that_read_no_file(url, outcome):
    assert "".join(courier.notify({"url": url, "allow": []})) == outcome  # Without a body, the URL is only parsed.


NOT_PUBLIC = ["127.0.0.1", "10.1.2.3", "172.16.0.1", "192.168.0.9", "169.254.1.1", "100.64.0.1", "0.0.0.0", "224.0.0.1"]


@pytest.mark.parametrize("address", [*NOT_PUBLIC, "::1", "::", "fd00::1", "fe80::1%eth0", "fec0::1", "ff0e::1", "name"])
def test_only_public_addresses_are_permitted_unasked(address):
    assert not AllowList([]).permits(address)
    assert AllowList([]).permits("93.184.215.14") and AllowList([]).permits("2a00:1450::1")


def test_the_allow_list_takes_addresses_networks_and_names():
    allowed = AllowList(["10.1.0.0/16", " 192.168.0.9", "[fd00::1]", "CMMS.plant.example.", ""])
    assert all(map(allowed.permits, ["10.1.255.3", "192.168.0.9", "fd00::1"]))
    assert not any(map(allowed.permits, ["10.2.0.1", "192.168.0.10", "fd00::2"]))
    assert allowed.permits("10.9.9.9", "cmms.plant.example") and not allowed.permits("10.9.9.9", "x.cmms.plant.example")


@given(st.ip_addresses(v=4) | st.sampled_from(NOT_PUBLIC))
def test_an_ipv4_address_is_judged_the_same_inside_ipv6(address):
    number, permits = int(IPv4Address(address)), AllowList([]).permits
    for wrapped in (f"::ffff:{address}", f"64:ff9b::{address}", str(IPv6Address(0x2002 << 112 | number << 80))):
        assert permits(wrapped) == permits(str(address))
