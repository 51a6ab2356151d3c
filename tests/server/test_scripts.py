import gzip
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from gbnm.paths import PLAYER
from gbnm.player.scripts.joining import joined
from gbnm.server import scripts

PHONE = "player/hosts/phone.js"


@pytest.fixture
def fetch(base):
    """Return a function from a script's name and the request's headers to the raw answer."""
    server = urlsplit(base)

    def ask(name, headers):
        connection = HTTPConnection(server.netloc)
        connection.request("GET", f"{server.path}{scripts.SCRIPTS}/{name}", headers=headers)
        with connection.getresponse() as answer:
            body = answer.read()
        connection.close()
        return answer, body

    return ask


@pytest.fixture
def editable(tmp_path, monkeypatch):
    """A copy of the player's folder, which the server serves in place of the real one."""
    folder = shutil.copytree(PLAYER, tmp_path / "player")
    monkeypatch.setattr(scripts, "joined", partial(joined, folder=folder))
    return folder


def test_the_player_and_plotly_are_served_under_the_base_path(get):
    assert get(f"{scripts.SCRIPTS}/{PHONE}") == (200, joined("hosts/phone.js"))
    assert "plotly.js" in get(f"{scripts.SCRIPTS}/plotly.js")[1][:200]
    assert get(f"{scripts.SCRIPTS}/player/absent.js")[0] == 404


def test_a_class_that_arrives_at_once_has_the_player_compressed_once(fetch, monkeypatch):
    made, make = [], scripts.Compressed
    monkeypatch.setattr(scripts, "_latest", {})
    monkeypatch.setattr(scripts, "Compressed", lambda body: made.append(1) or make(body))
    with ThreadPoolExecutor(8) as phones:
        answers = list(phones.map(fetch, [PHONE] * 8, [{"Accept-Encoding": "gzip"}] * 8))
    assert len(made) == 1
    for answer, body in answers:
        assert answer.headers["Content-Encoding"] == "gzip"
        assert answer.headers["Content-Type"] == "text/javascript; charset=utf-8"
        assert gzip.decompress(body).decode() == joined("hosts/phone.js")


def test_a_pinned_player_is_sent_without_a_look_at_its_files(get, monkeypatch):
    address = scripts.pinned_address("hosts/phone.js")
    assert get(f"{address}-of-an-earlier-day") == (200, joined("hosts/phone.js"))
    monkeypatch.setattr(scripts, "joined", lambda entry: 1 / 0)
    assert get(address) == (200, joined("hosts/phone.js"))


def test_a_browser_keeps_the_player_until_a_script_is_edited(fetch, editable):
    first, _ = fetch(PHONE, {})
    assert first.headers["Cache-Control"] == "no-cache"
    kept = {"If-None-Match": first.headers["ETag"]}
    assert fetch(PHONE, kept)[0].status == 304
    with (editable / "player.js").open("a") as script:
        script.write('console.log("edited");\n')
    answer, body = fetch(PHONE, kept)
    assert answer.status == 200
    assert b'console.log("edited");' in body
