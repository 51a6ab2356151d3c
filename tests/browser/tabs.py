"""Browser tabs that are cleaned and used again, test after test.

Most of a page's load is the browser reading and compiling 4 MB of scripts. A tab that has shown the
app before keeps that work, but a new tab does not, even in the same browser context.
"""

from collections import defaultdict
from contextlib import contextmanager

EMPTY_PAGE = "/_stcore/health"


class Tabs:
    """Lends tabs. Each has a browser context of its own, so no two visitors share anything."""

    def __init__(self, browser, server):
        self._browser, self._server = browser, server
        self._idle = defaultdict(list)  # by whether the screen is a touch screen

    @contextmanager
    def new(self, has_touch):
        """Lend a new tab, and close it afterwards."""
        page = self._open(has_touch)
        yield page
        page.close()

    @contextmanager
    def kept(self, has_touch):
        """Lend a tab for the shared server. Afterwards, clean it and keep it for the next test."""
        idle = self._idle[has_touch]
        page = idle.pop() if idle else self._open(has_touch)
        yield page
        self._clean(page)
        idle.append(page)

    def _open(self, has_touch):
        return self._browser.new_page(has_touch=has_touch)

    def _clean(self, page):
        """Make the tab forget its visit. Only the browser's caches remain."""
        context = page.context
        context.set_offline(False)
        page.unroute_all(behavior="ignoreErrors")
        # Unlike about:blank, a page of the same server keeps the tab in the same process.
        page.goto(self._server + EMPTY_PAGE)
        page.evaluate("localStorage.clear(), sessionStorage.clear()")
        context.clear_cookies()
        context.clear_permissions()
        page.mouse.up()
        page.mouse.move(0, 0)
        devtools = context.new_cdp_session(page)
        devtools.send("Page.resetNavigationHistory")
        devtools.detach()
