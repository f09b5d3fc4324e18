import pytest
from playwright.sync_api import expect
from serving import chromium, served

PATIENCE_MS = 120_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return tmp_path_factory.mktemp("browser") / "catalog.sqlite"


@pytest.fixture(scope="module")
def session(db):
    with served(db) as (_, address), chromium() as browser:
        yield browser, address


@pytest.fixture
def page(session, request):
    """Fails the test on a console error, a dialog or a request to another host, but for the `refusals` it expects."""
    browser, address = session
    origin, faults = address.partition("?")[0], []
    with browser.new_context(viewport={"width": 1280, "height": 800}, locale="en-GB", base_url=origin) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda sent: None if sent.url.startswith((origin, "data:")) else faults.append(sent.url))
        page.goto(address)
        expect(page).to_have_url(origin)  # The key has left the address bar.
        yield page
    expected = [f"status of {status} " for status in getattr(request.function, "refusals", ())]
    assert [fault for fault in faults if not any(text in str(fault) for text in expected)] == []
