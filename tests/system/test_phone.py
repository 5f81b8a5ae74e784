"""A technician's phone: Chromium at 360 px, with the server really gone."""

import io
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.support import LLS
from tests.system.conftest import days_ago, set_up_in_browser, wait_for


def test_a_round_is_finished_offline_and_arrives_once_with_its_true_times(installation, page, tmp_path):
    server = installation.serve()
    set_up_in_browser(page, installation)
    installation.make_token()
    axis = {"designation": LLS, "installed_at": days_ago(400), "machine": "Press", "meter": {"kind": "odometer"}}
    for tag in ("X1", "X2", "X3", "X4"):
        installation.api("axes/", axis | {"tag": tag})
    installation.api("readings/", [{"axis": "X2", "at": days_ago(9), "value": 100}])
    page.goto(f"{installation.url}/labels/")
    codes = [zxingcpp.read_barcode(Image.open(io.BytesIO(each.screenshot()))) for each in page.locator(".label").all()]

    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(codes[3].text)
    page.get_by_role("button", name="Log regrease").dblclick()
    expect(page.get_by_text("The regrease of X4 is logged.")).to_be_visible()
    page.goto(f"{installation.url}/rounds/new/")
    page.get_by_role("button", name="Make the round").click()
    expect(page.get_by_text("This round works without a connection.")).to_be_visible()

    server.kill()
    page.context.set_offline(True)
    page.clock.set_system_time(datetime.now(UTC) - timedelta(days=3))  # The phone's clock is wrong, too.
    page.goto(codes[0].text)
    first, second, third = (page.locator(".stop", has_text=tag) for tag in ("X1", "X2", "X3"))
    first.get_by_role("button", name="Log regrease").click()
    second.get_by_text("Reading, condition").click()
    second.get_by_label("Meter reading").fill("150")
    Image.new("RGB", (40, 30)).save(tmp_path / "rail.png")
    second.get_by_label("Photo").set_input_files(tmp_path / "rail.png")
    second.get_by_role("button", name="Log it with these details").click()
    expect(second.get_by_text("Saved on this device")).to_be_in_viewport()
    third.locator("summary", has_text="Skip").click()
    third.get_by_label("Reason").fill("Running")
    third.get_by_role("button", name="Skip").click()
    expect(page.locator("#outbox output")).to_have_text("3")
    page.reload()
    expect(first.get_by_text("Saved on this device")).to_be_visible()

    installation.serve("--port", str(urlsplit(installation.url).port))
    page.clock.set_system_time(datetime.now(UTC) - timedelta(days=3, hours=-2))  # Two hours have passed.
    lost = []

    def lose_the_answer(route):
        lost.append(route.fetch().status)
        route.abort()

    page.context.route("**/regrease/", lose_the_answer, times=1)
    page.context.set_offline(False)
    wait_for(lambda: page.wait_for_timeout(50) or lost)
    page.reload()
    expect(page.get_by_text("2 of 3 done, 1 skipped")).to_be_visible(timeout=30_000)
    expect(page.locator("#outbox")).to_be_hidden()

    records = installation.api("services/")["results"]
    assert (lost, [record["axis"] for record in records]) == ([200], ["X4", "X1", "X2"])
    for record in records[1:]:
        assert timedelta(hours=1.9) < datetime.now(UTC) - datetime.fromisoformat(record["at"]) < timedelta(hours=2.1)
    assert installation.api("axes/?tag=X2")["results"][0]["status"]["measured_km"] == 50
    page.goto(codes[1].text.removesuffix("card/"))
    expect(page.get_by_role("img", name="Photo")).to_be_visible()


# Wi-Fi that connects and says nothing, with the worker's patience cut to a hundredth.
SILENCE = """() => {
  const wait = setTimeout;
  Object.assign(self, { usual: { fetch, setTimeout }, fetch: () => new Promise(() => {}) });
  self.setTimeout = (then, ms) => wait(then, ms / 100);
}"""


def test_a_round_keeps_its_place_through_silence_a_broken_entry_and_an_expired_session(installation, page):
    installation.serve()
    set_up_in_browser(page, installation)
    installation.make_token()
    axis = {"designation": LLS, "installed_at": days_ago(400)}
    ids = [installation.api("axes/", axis | {"tag": f"X{number}"})["id"] for number in range(1, 6)]
    card = f"{installation.url}/axes/{ids[3]}/card/"
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(card)
    expect(page.get_by_text("This page works without a connection.")).to_be_visible()
    page.goto(f"{installation.url}/rounds/new/")
    page.get_by_role("button", name="Make the round").click()
    expect(page.get_by_text("This round works without a connection.")).to_be_visible()
    stops = page.locator(".stop")

    stops.nth(3).scroll_into_view_if_needed()
    stops.nth(2).locator("button.large").focus()
    place = stops.nth(3).bounding_box()
    page.keyboard.press("Enter")
    expect(page.get_by_text("1 of 5 done")).to_be_visible()
    expect(stops.nth(2)).to_be_focused()
    assert stops.nth(3).bounding_box() == pytest.approx(place, abs=1)

    worker = page.context.service_workers[0]
    worker.evaluate(SILENCE)
    page.goto(card)
    expect(page.locator(".stop:target")).to_contain_text("X4")
    expect(stops.nth(2).get_by_text("Sent.")).to_be_visible()
    worker.evaluate("() => { Object.assign(self, usual) }")

    page.context.clear_cookies(name="sessionid")
    for number in (0, 1):
        stops.nth(number).locator("button.large").click()
        expect(page.locator("#outbox output")).to_have_text(str(number + 1))
    page.get_by_role("link", name="Sign in again to send it").click()
    page.add_init_script(f"""const usual = fetch, broken = "/axes/{ids[0]}/regrease/";
        fetch = (url, how) => url === broken ? new Response("", {{ status: 500 }}) : usual(url, how)""")
    page.get_by_label("Username").fill("first")
    page.get_by_label("Password").fill("a-long-phrase")
    page.keyboard.press("Enter")
    expect(page.get_by_text("2 of 5 done")).to_be_visible()
    expect(page.locator("#outbox output")).to_have_text("1")

    expect(page.get_by_text("This round works without a connection.")).to_be_visible()
    page.get_by_role("button", name="Close the round").click()
    wait_for(lambda: page.wait_for_timeout(50) or page.evaluate("localStorage.kept") == "{}")
