"""The player as one HTML file that needs no server and no network."""

import html
import json
import re
from functools import cache
from typing import TYPE_CHECKING, Any

from ..paths import ASSETS, PLAYER
from ..runs.estimate import estimated_problem
from ..runs.run import RunData
from .payload import PlayerPayload
from .scene import Scene
from .scripts.joining import joined

if TYPE_CHECKING:  # a bundle needs the app's packages, and the library imports this module
    from .bundle import Bundle


def standalone_html(payload: PlayerPayload) -> str:
    """Return a page that plays `payload`."""
    return page_html(payload.scenes[0].run.labels.title, payload.json(), "standalone.js")


def bundle_html(bundle: "Bundle", payloads: dict[Any, PlayerPayload], step: int | None) -> str:
    """Return a page that plays a bundle's `payloads` from `step`, with its slider."""
    data = json.dumps({"bundle": bundle.packed(payloads), "step": step})
    return page_html(payloads[bundle.own].scenes[0].run.labels.title, data, "standalone.js")


def page_html(title: str, json_text: str, host: str) -> str:
    """Return a page that holds the player's styles and script, and `json_text` as its data.

    `host` names the module in assets/player/hosts that reads the data and starts the player.
    """
    data = json_text.replace("<", "\\u003c")  # so that no text in it can end the script
    code = re.sub(r"(?i)<(?=/?script)", r"\\x3c", joined(f"hosts/{host}"))  # likewise
    scripts = f"""<script type="application/json" id="show">{data}</script>
<script type="module">{code}</script>"""
    return html_page(title, scripts)


def html_page(title: str, body: str) -> str:
    """Return a page that has the player's styles, and the HTML `body`."""
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)} · GBNM Explorer</title>
<link rel="icon" href="data:,">
{browser_check(has_streamlit=False)}
<style>
body {{ margin: 0; padding: 8px 14px; font-family: system-ui, sans-serif; }}
body {{ color: #1b2430; background: #fff; --gbnm-height: calc(100vh - 16px); }}
@media (prefers-color-scheme: dark) {{ body {{ color: #eef2f7; background: #0f141b; }} }}
{styles()}
</style>
<body>
{body}
</body>
</html>
"""


def notebook_html(run: RunData) -> str:
    """Return HTML that plays a recorded run in a notebook.

    The player is in a frame of its own, so that the notebook's styles and keys do not affect it.
    """
    page = standalone_html(PlayerPayload([Scene(run, estimated_problem(run))]))
    # An untrusted notebook drops the frame, and shows only this line.
    summary = f"{run!r}. If no player follows, trust this notebook or run the cell again."
    return (
        f"<p>{html.escape(summary)}</p>"
        f'<iframe srcdoc="{html.escape(page)}" title="GBNM player" allow="fullscreen" '
        'style="width: 100%; height: 660px; border: 0"></iframe>'
    )


@cache
def browser_check(*, has_streamlit: bool) -> str:
    """Return the script element that gives an old browser a sentence in place of the page."""
    function = (ASSETS / "browser-check.js").read_text(encoding="utf-8")
    return f"<script>{function}checkBrowser({json.dumps(has_streamlit)});</script>"


@cache
def styles() -> str:
    """Return all the player's CSS: player.css, and then the sheets in its subfolders."""
    sheets = [PLAYER / "player.css", *sorted(PLAYER.glob("*/**/*.css"))]
    return "".join(sheet.read_text(encoding="utf-8") for sheet in sheets)
