from playwright.sync_api import expect

from lifecycle.reports.kinds import LARGE_BY_DAY
from tests.notify.receivers import MailServer
from tests.reports.support import csv_rows, pdf_pages
from tests.support import LLS
from tests.system.conftest import days_ago, set_up_in_browser, wait_for

expect.set_options(timeout=60_000)


def test_a_large_report_runs_as_a_job_and_a_report_arrives_by_mail(installation, page):
    with MailServer() as server:
        installation.env["GUIDELIFE_EMAIL_URL"] = f"smtp://127.0.0.1:{server.port}"
        installation.serve()
        set_up_in_browser(page, installation)
        count, file = LARGE_BY_DAY + 1, installation.folder / "axes.csv"
        rows = "".join(f"冲压-{number},MAIN,{LLS},{days_ago(30)[:10]}\n" for number in range(count))
        file.write_text(f"tag,site,designation,installed_at\n{rows}", encoding="utf-8")
        assert installation.run("import", "axes", file).returncode == 0

        page.set_viewport_size({"width": 360, "height": 740})
        page.get_by_role("link", name="Reports").click()
        page.get_by_role("link", name="Fleet condition").click()
        page.get_by_label("As it stood on").fill(days_ago(5)[:10])
        page.get_by_role("button", name="Show").click()
        expect(page.get_by_text("This is a large report")).to_be_visible()
        page.get_by_role("button", name="CSV for German Excel").click()
        with page.expect_download(timeout=60_000) as download:
            page.get_by_role("link", name="guidelife-fleet").click(timeout=60_000)
        assert len(csv_rows(download.value.path().read_bytes(), ";")) == count
        expect(page.locator(".js-plotly-plot")).to_have_count(2)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        page.evaluate("Plotly.Plots.resize(document.querySelector('.chart'))")  # As when the window is narrowed.
        assert page.locator(".chart").first.bounding_box()["height"] == 280

        page.get_by_role("link", name="Mail regularly").click()
        page.get_by_label("Send it to me").uncheck()
        page.get_by_label("Also send it to").fill("manager@example.org")
        page.get_by_role("button", name="Save").click()
        page.get_by_role("button", name="Send one now").click()
        (mail,) = wait_for(lambda: server.mails)
    assert (mail["To"], mail["Subject"].split(":")[0]) == ("manager@example.org", "Fleet condition")
    assert "冲压-300" in "".join(pdf_pages(next(mail.iter_attachments()).get_content()))
