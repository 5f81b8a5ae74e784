import os
import re
import runpy
from ipaddress import ip_network

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.test import Client

from tests.support import ROOT


def read_settings():
    for part in ("environment", "security", "background"):
        runpy.run_path(str(ROOT / "lifecycle" / "settings" / f"{part}.py"))


@pytest.fixture
def https(settings, db):
    settings.HTTPS = settings.SECURE_SSL_REDIRECT = True
    settings.SECURE_SSL_HOST = "guidelife.example"
    settings.ALLOWED_HOSTS = ["*"]


@pytest.mark.parametrize(
    ("peer", "forwarded", "client_address", "scheme"),
    [
        ("192.0.2.9", "198.51.100.7", "192.0.2.9", "http"),
        ("10.0.0.1", "198.51.100.7", "198.51.100.7", "https"),
        ("10.0.0.1", "203.0.113.1, 198.51.100.7, 10.0.0.2", "198.51.100.7", "https"),
        ("::ffff:10.0.0.1", "198.51.100.7:5000", "198.51.100.7", "https"),
        ("10.0.0.1", "[2001:db8::1]:5000", "2001:db8::1", "https"),
        ("10.0.0.1", "198.51.100.7, unknown", "10.0.0.1", "https"),
    ],
)
def test_only_a_named_proxy_is_believed(db, settings, peer, forwarded, client_address, scheme):
    settings.TRUSTED_PROXIES = [ip_network("10.0.0.0/24")]
    headers = {"X-Forwarded-For": forwarded, "X-Forwarded-Proto": "https"}
    request = Client(REMOTE_ADDR=peer, headers=headers).get("/healthz").wsgi_request
    assert (request.META["REMOTE_ADDR"], request.scheme) == (client_address, scheme)


def test_a_page_asked_for_in_plain_is_sent_to_the_public_address(https, settings, client):
    settings.TRUSTED_PROXIES = [ip_network("127.0.0.1")]
    assert client.get("/axes/", headers={"X-Forwarded-Proto": "http"}).url == "https://guidelife.example/axes/"
    assert client.get("/axes/", REMOTE_ADDR="192.0.2.9").url == "https://guidelife.example/axes/"
    assert client.get("/healthz", REMOTE_ADDR="192.0.2.9").status_code == 200


@pytest.mark.parametrize("proxies", [[], [ip_network("127.0.0.1")]])
def test_a_proxy_that_tells_nothing_causes_no_redirect_loop(https, settings, client, proxies):
    settings.TRUSTED_PROXIES = proxies
    assert client.get("/password/forgotten/").status_code == 200


def test_a_visitor_through_an_unnamed_proxy_cannot_make_the_first_admin(db):
    local = Client(headers={"Host": "localhost"})
    assert local.get("/setup/").status_code == 200
    assert local.get("/setup/", headers={"X-Forwarded-For": "198.51.100.7"}).status_code == 403


def test_only_a_signed_in_users_upload_may_pass_the_size_of_a_form(planner, client, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE, settings.MAX_UPLOAD_BYTES = 1000, 5000

    def upload(sender, size_bytes):
        return sender.post("/account/", {"file": SimpleUploadedFile("log.txt", b"x" * size_bytes)}).status_code

    assert (upload(planner, 2000), upload(planner, 5000), upload(client, 2000)) == (302, 413, 413)
    assert planner.post("/account/", "name=" + "x" * 1000, "application/x-www-form-urlencoded").status_code == 413


def test_a_program_is_told_in_json_of_an_unknown_route_and_of_a_lost_database(api):
    def refuse(*_):
        raise OperationalError("The connection is closed.")

    assert "no such route" in api.get("axis/", expect=404)["detail"]
    with connection.execute_wrapper(refuse):
        assert "Try again" in api.post("readings/", [], expect=503)["detail"]


def test_pages_allow_no_inline_or_foreign_script(planner):
    policy = dict(part.split(" ", 1) for part in planner.get("/")["Content-Security-Policy"].split("; "))
    assert (policy["script-src"], policy["object-src"], policy["frame-ancestors"]) == ("'self'", "'none'", "'none'")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("GUIDELIFE_BASE_URL", "guidelife.example"),
        ("DATABASE_URL", "postgres://me:hidden/1@host/plant"),
        ("DATABASE_URL", "mysql://me:hidden@host/plant"),
        ("CELERY_BROKER_URL", "broker.example:6379"),
        ("CELERY_BROKER_URL", "redis://:hidden/1@host/0"),
        ("GUIDELIFE_EMAIL_URL", "mail.example:25"),
        ("GUIDELIFE_LOG_LEVEL", "loud"),
        ("GUIDELIFE_TRUSTED_PROXIES", "proxy.example"),
        ("GUIDELIFE_OIDC_ISSUER", "https://id.example"),
    ],
)
def test_a_bad_setting_is_refused_by_name(monkeypatch, name, value):
    monkeypatch.setitem(os.environ, name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read_settings()
    assert "hidden" not in str(refusal.value)


def test_the_reference_lists_exactly_the_variables_that_are_read():
    def named_in(paths):
        return {name for path in paths for name in re.findall(r"GUIDELIFE_[A-Z_]+", path.read_text(encoding="utf-8"))}

    assert named_in((ROOT / "lifecycle").rglob("*.py")) == named_in([ROOT / "docs" / "settings.md"])
