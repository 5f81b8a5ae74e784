from concurrent.futures import ThreadPoolExecutor

from tests.sources.servers import Mosquitto
from tests.sources.support import PASSWORD
from tests.support import LLS
from tests.system.conftest import days_ago, set_up_in_browser, wait_for

MESSAGES, FEW = 2000, 500


def test_killing_the_consumer_in_mid_stream_loses_and_doubles_nothing(installation, page, tmp_path):
    def metres():
        return round(installation.api(f"axes/{axis['id']}/")["status"]["measured_km"] * 1000)

    broker = Mosquitto(tmp_path)
    try:
        server = installation.serve()
        set_up_in_browser(page, installation)
        installation.make_token()
        axis = installation.api("axes/", {"tag": "X1", "site": "MAIN", "designation": LLS, "installed_at": days_ago(1)})
        page.goto(f"{installation.url}/sources/new/?kind=mqtt")
        for label, text in {"Name": "Line", "Address": broker.url, "User name": "plant", "Password": PASSWORD}.items():
            page.get_by_label(label, exact=True).fill(text)
        page.get_by_label("CA certificate").set_input_files(tmp_path / "ca.pem")
        page.get_by_role("button", name="Save and test").click()
        page.get_by_text("The broker accepts the connection.").wait_for()
        page.get_by_role("link", name="Map an axis").click()
        page.get_by_label("Axis", exact=True).fill("X1")
        page.get_by_label("Topic").fill("x")
        page.get_by_label("The value is").select_option("distance")
        page.get_by_label("Unit").select_option("m")
        page.get_by_role("button", name="Save").click()
        page.get_by_text("None yet").wait_for()
        wait_for(lambda: broker.publish(("x", "0")) or (page.reload() and "None yet" not in page.content()))
        page.goto("about:blank")
        with ThreadPoolExecutor() as senders:
            senders.submit(broker.publish, *[("x", "1")] * (MESSAGES - FEW))
            broker.publish(*[("x", "1")] * FEW)
            server.kill()
            server.wait()
        broker.publish(("x", "1000000"))
        installation.serve()
        assert wait_for(lambda: (total := metres()) >= 1_000_000 and total) == 1_000_000 + MESSAGES
    finally:
        broker.stop()
    assert not any(PASSWORD in log.read_text() for log in tmp_path.glob("*.log"))
