import hashlib

import pytest
from playwright.sync_api import sync_playwright

import verified
from tests.reports.programs import MARKUP, marked_up_ledger, marked_up_result, require_program


@pytest.fixture(scope="module")
def browser():
    program = require_program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a report at a phone's width, and afterwards insists on no console message and no request."""
    page, path = browser.new_page(viewport={"width": 360, "height": 740}), tmp_path / "report.html"
    messages, requests = [], []
    page.on("console", lambda message: messages.append(message.text))
    page.on("pageerror", lambda error: messages.append(error.message))
    page.on("request", lambda request: requests.append(request.url))

    def open_report(subject):
        verified.report(subject, path)
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        return page

    yield open_report
    page.close()
    assert messages == []
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]


def test_the_table_sorts_by_value(opened):
    result = verified.certify("example:torus-packing")
    page = opened(result)

    def faces_after_clicking(heading):
        page.locator("table.sortable").get_by_role("button", name=heading).click()
        return list(map(int, page.locator("table.sortable td:first-child").all_inner_texts()))

    radii = [float(radius) for radius in result.radii]
    assert radii != sorted(radii)
    assert [radii[face] for face in faces_after_clicking("radius")] == pytest.approx(sorted(radii))
    assert [radii[face] for face in faces_after_clicking("radius")] == pytest.approx(sorted(radii, reverse=True))
    assert faces_after_clicking("face") == list(range(len(radii)))


@pytest.mark.parametrize(("example", "pictures"), [("dodecahedron", 3), ("infeasible", 1)])
def test_the_downloaded_certificate_passes_the_printed_command(opened, cli, tmp_path, example, pictures):
    page = opened(verified.certify(f"example:{example}"))
    assert page.evaluate("[...document.images].filter((image) => image.naturalWidth > 0).length") == pictures
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    saved = tmp_path / download.value.suggested_filename
    download.value.save_as(saved)
    program, *arguments = page.locator("pre.listing").last.inner_text().split()
    assert (program, arguments[0], cli(*arguments).code) == ("verified", "check", 0)
    assert hashlib.sha256(saved.read_bytes()).hexdigest() in page.inner_text("main")


@pytest.mark.parametrize("subject", [marked_up_result, marked_up_ledger])
def test_a_users_text_stays_text(opened, subject):
    page = opened(subject())
    assert page.inner_text("body").count(MARKUP) >= 2
    assert page.locator("img:not(figure > img)").count() == 0
