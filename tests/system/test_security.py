import email.policy
import re

import pytest
import requests
from aiosmtpd.controller import Controller
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect

from tests.system.conftest import free_port, set_up_in_browser, wait_for

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:authlib")
expect.set_options(timeout=20_000)
PEOPLE = [
    User(sub="namesake", claims={"preferred_username": "first", "email": "first@example.com", "email_verified": True}),
    User(sub="unverified", claims={"name": "Una Moss", "email": "una@example.com", "email_verified": False}),
]


@pytest.fixture
def provider(installation, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    with run_server_in_thread(user_claims=PEOPLE) as server:
        issuer = f"http://localhost:{server.server_port}"
        installation.env |= {"GUIDELIFE_OIDC_ISSUER": issuer, "GUIDELIFE_OIDC_NAME": "Works login"}
        installation.env |= {"GUIDELIFE_OIDC_CLIENT_ID": "guidelife", "GUIDELIFE_OIDC_CLIENT_SECRET": "test"}
        yield server


@pytest.fixture
def inbox(installation):
    class Handler(list):
        async def handle_DATA(self, server, session, envelope):
            self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    server = Controller(Handler(), "127.0.0.1", free_port())
    server.start()
    installation.env["GUIDELIFE_EMAIL_URL"] = f"smtp://127.0.0.1:{server.port}"
    yield server.handler
    server.stop()


def test_people_sign_in_through_a_provider_and_by_a_mailed_link(installation, provider, inbox, page):
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def through_provider(choice):
        page.context.clear_cookies()
        page.goto(f"{installation.url}/account/")
        press("Continue with Works login")
        press(choice)

    def shows(words):
        expect(page.locator("main")).to_contain_text(words)

    page.route(re.compile("^https:"), lambda route: route.abort())  # The provider's page links to a CDN.
    port = free_port()
    installation.env["GUIDELIFE_BASE_URL"] = f"http://127.0.0.1:{port}"
    installation.serve("--port", str(port))
    set_up_in_browser(page, installation)
    page.goto(f"{installation.url}/account/")
    page.get_by_label("E-mail address").fill("first@example.com")
    page.get_by_label("Your password").fill("a-long-phrase")
    press("Save")

    through_provider("Deny")
    shows("cancelled or did not work")
    through_provider("namesake")  # The admin's name and address give nothing of the admin's.
    shows("Ask an admin to give the user first-2 one")
    through_provider("unverified")
    expect(page.get_by_label("Full name")).to_have_value("Una Moss")
    expect(page.get_by_label("E-mail address")).to_have_value("")

    page.context.clear_cookies()
    page.goto(f"{installation.url}/password/forgotten/")
    page.get_by_label("Username or e-mail address").fill("first@example.com")
    press("Mail me a link")
    page.goto(re.search(r"http\S+", wait_for(lambda: inbox)[0].get_content())[0])
    for field in page.locator("[type=password]").all():
        field.fill("another-long-phrase")
    press("Set password")
    page.get_by_label("Username").fill("first")
    page.get_by_label("Password").fill("another-long-phrase")
    press("Sign in")

    page.goto(f"{installation.url}/users/?q=una")
    page.get_by_role("link", name="una").click()
    page.get_by_label("Can sign in").uncheck()
    press("Save")
    page.goto(f"{installation.url}/account/")
    press("Connect to Works login")
    press("namesake")
    shows("You can now sign in with your company account")
    through_provider("unverified")
    shows("switched off")
    through_provider("namesake")
    shows("All sites")

    page.goto(f"{installation.url}/tokens/new/")
    page.get_by_label("Name").fill("Line 1")
    press("Create token")
    press("Copy")
    shows("Copied")
    page.goto(f"{installation.url}/api/v1/docs/")
    expect(page.get_by_text("/api/v1/readings/").first).to_be_visible()
    assert len(inbox) == 1 and "Traceback" not in installation.log.read_text()


def test_with_an_https_address_the_deployment_check_is_clean_and_the_proxy_is_heard(installation):
    installation.env |= {"GUIDELIFE_BASE_URL": "https://guidelife.example"}
    assert "no issues (0 silenced)" in installation.run("check", "--deploy").stdout
    installation.env |= {"GUIDELIFE_TRUSTED_PROXIES": "127.0.0.1", "GUIDELIFE_LOG_LEVEL": "info"}
    installation.serve()
    plain, secure = (
        requests.get(
            f"{installation.url}/password/forgotten/",
            headers={"Host": "guidelife.example", "X-Forwarded-Proto": scheme, "X-Forwarded-For": "198.51.100.7"},
            allow_redirects=False,
        )
        for scheme in ("http", "https")
    )
    assert plain.headers["Location"] == "https://guidelife.example/password/forgotten/"
    assert "max-age" in secure.headers["Strict-Transport-Security"]
    assert "client=198.51.100.7" in installation.log.read_text()
