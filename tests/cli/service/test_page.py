"""The page in a real browser, against a real service on loopback."""

import json
import shutil
from pathlib import Path

import pytest
from service_cases import TOKEN, served

pytest.importorskip("fastapi", reason='needs the extra "serve"')
playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
expect = playwright.expect
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
PATIENCE = 600_000  # The first run on a machine compiles the solver.


@pytest.fixture
def page():
    with playwright.sync_playwright() as driver:
        program = next(filter(None, map(shutil.which, BROWSERS)), driver.chromium.executable_path)
        if not Path(program).exists():
            pytest.skip("no browser: install Chromium, or run `playwright install chromium`")
        browser = driver.chromium.launch(executable_path=program)
        expect.set_options(timeout=60_000)
        yield browser.new_page()
        browser.close()


def test_from_an_example_to_its_report(page, tmp_path):
    name = "<img src=x onerror=alert(1)> Träger"
    requests, mishaps = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: mishaps.append(error))
    page.on("dialog", lambda dialog: (mishaps.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: "Content Security Policy" in message.text and mishaps.append(message.text))
    editor, faults = page.get_by_label("Member file", exact=True), page.locator("#faults")

    with served(tmp_path / "data", f"--token={TOKEN}") as (_, address):
        page.goto(address)
        page.get_by_label("Token").fill("not the token")
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_role("alert")).to_contain_text("token is missing or wrong")
        page.get_by_label("Token").fill(TOKEN)
        page.get_by_role("button", name="Sign in").click()

        page.get_by_label("Example").select_option("transfer-beam")
        expect(page.locator("#drawing")).to_be_visible()
        assert page.locator("#drawing").evaluate("async image => (await image.decode(), image.naturalWidth)") > 0
        text = editor.input_value().replace("Transfer beam", name)

        editor.fill(text.replace('"700 kN"', "700").replace("height", '"<b>height</b>"'))
        expect(faults).to_contain_text("loads.0.force: 700 has no unit")
        expect(faults).to_contain_text("<b>height</b>")
        editor.fill(text)
        expect(faults).to_be_hidden()

        page.get_by_label("Route").select_option("non-linear")
        page.get_by_role("button", name="Run the check").click()
        expect(page.locator("#verdict")).to_have_text("pass", timeout=PATIENCE)
        expect(page.locator("#route-rows tr")).to_have_count(3)
        expect(page.locator("#route-rows .chosen")).to_contain_text("non-linear")
        expect(page.frame_locator("#report").locator("h1")).to_contain_text(name)
        page.frame_locator("#report").locator("a[href^='#']").last.click()
        expect(page.frame_locator("#report").locator(":target")).to_be_in_viewport()
        with page.expect_download() as saving:
            page.get_by_text("Save the result").click()
        assert json.loads(saving.value.path().read_bytes())["name"] == name

        page.reload()
        expect(page.locator("#figures")).to_contain_text(name)
        expect(page.locator("#stale")).to_be_hidden()
        page.get_by_label("Route").select_option("best")
        expect(page.locator("#stale")).to_be_visible()
        page.get_by_label("Route").select_option("non-linear")
        expect(page.locator("#stale")).to_be_hidden()
        editor.fill(text.replace('"700 kN"', '"7000 kN"'))
        expect(page.locator("#stale")).to_be_visible()

    assert mishaps == []
    assert [url for url in requests if not url.startswith((f"{address}/", "data:", "blob:"))] == []
