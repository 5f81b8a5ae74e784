"""A technician's phone: Chromium at 360 px, with the server really gone."""

import io
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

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
