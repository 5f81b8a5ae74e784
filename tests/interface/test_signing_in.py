import re
from ipaddress import ip_network

import pytest
from django.test import Client

from lifecycle.accounts import links, users
from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import AuditEntry
from lifecycle.accounts.tasks import mail_link

PASSWORD = "a-long-test-password"


@pytest.fixture
def pia(site):
    return users.create_user(OPERATOR, "pia", PASSWORD, email="pia@example.com")


@pytest.fixture
def mailing(settings, monkeypatch):
    """The test does the worker's part; tests/system has a real worker and mail server."""
    settings.EMAIL_URL, settings.BASE_URL = "smtp://mail.example", "http://guidelife.example"
    settings.ALLOWED_HOSTS = ["*"]
    monkeypatch.setattr(links, "enqueue", lambda task, user_id: mail_link(user_id))


def sign_in(password, username="pia", address="192.0.2.1", **headers):
    entered = {"username": username, "password": password}
    return Client(REMOTE_ADDR=address, headers=headers).post("/sign-in/", entered).status_code


def ask(name, **headers):
    return Client(headers=headers).post("/password/forgotten/", {"name": name}, follow=True)


@pytest.mark.parametrize("username", ["pia", "nobody", "x" * 300])
def test_five_failures_pause_a_name_whether_or_not_it_exists(pia, username):
    assert [sign_in("wrong", username) for _ in range(5)] == [200, 200, 200, 200, 429]


def test_a_pause_holds_for_one_name_and_address_and_for_a_quarter_of_an_hour(pia, clock):
    users.create_user(OPERATOR, "tom", PASSWORD)
    for number in range(5):
        sign_in("wrong", user_agent=f"Browser {number}", x_forwarded_for=f"198.51.100.{number}")
    assert (sign_in(PASSWORD), sign_in(PASSWORD, "tom"), sign_in(PASSWORD, address="192.0.2.2")) == (429, 302, 302)
    clock.shift(14 * 60)
    assert sign_in(PASSWORD) == 429
    clock.shift(61)
    assert sign_in(PASSWORD) == 302
    assert AuditEntry.objects.get(action="user.sign_in_paused").details == {"client": "192.0.2.1"}


def test_behind_a_named_proxy_a_pause_holds_for_the_client(pia, settings):
    settings.TRUSTED_PROXIES = [ip_network("192.0.2.1")]
    for _ in range(5):
        sign_in("wrong", x_forwarded_for="198.51.100.7")
    assert [sign_in(PASSWORD, x_forwarded_for=f"198.51.100.{last}") for last in (7, 8)] == [429, 302]


def test_a_mailed_link_has_the_public_address_and_ends_pause_and_sessions(pia, mailing, mailoutbox, client):
    client.force_login(pia)
    for _ in range(5):
        sign_in("wrong")
    ask("PIA@example.com", host="other.example")
    (mail,), browser = mailoutbox, Client()
    path = re.search(r"http://guidelife\.example(/\S+)", mail.body)[1]
    browser.post(browser.get(path).url, {"new_password1": "green-rail-42", "new_password2": "green-rail-42"})
    assert (mail.to, sign_in("green-rail-42"), sign_in(PASSWORD)) == (["pia@example.com"], 302, 200)
    assert client.get("/").url.startswith("/sign-in/")


def test_a_link_lasts_three_days(pia, clock):
    path = links.make_link(OPERATOR, pia)
    clock.shift(3 * 86400 - 1)
    assert Client().get(path).status_code == 302
    clock.shift(2)
    assert "no longer works" in Client().get(path).text


def test_asking_for_a_link_tells_nothing_and_floods_nobody(pia, mailing, mailoutbox, clock):
    users.create_user(OPERATOR, "company", None, email="company@example.com")
    users.create_user(OPERATOR, "unlisted", PASSWORD)
    pages = [ask(name) for name in ("pia", "pia", "nobody", "company", "unlisted")]
    assert len({re.sub(r'value="\w{64}"', "", page.text) for page in pages}) == 1
    assert [mail.to for mail in mailoutbox] == [["pia@example.com"]]
    clock.shift(300)
    ask("pia")
    assert len(mailoutbox) == 2


def test_without_a_public_address_no_link_is_mailed(pia, mailing, mailoutbox, settings):
    settings.BASE_URL = ""
    assert "Ask your admin" in ask("pia").text and mailoutbox == []


def test_openid_connect_is_off_unless_it_is_set_up(pia, client):
    assert "Continue with" not in client.get("/sign-in/").text
    assert (client.post("/sign-in/oidc/").status_code, client.get("/sign-in/oidc/callback/").status_code) == (404, 404)
