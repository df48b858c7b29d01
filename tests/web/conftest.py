import pytest

from support.browser import Tab, chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Opens pages. The test fails if one of them raises an error, logs one, or fetches anything."""
    tabs = []

    def open_tab(path, wishes="", **settings):
        tabs.append(Tab(browser, path, wishes, **settings))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.page.context.close()
    assert [fault for tab in tabs for fault in tab.faults] == []
