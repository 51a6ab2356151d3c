import pytest
import segno

from gbnm.server import sharing

LINK = "http://localhost:8501/learn?lesson=shrink&step=4"


@pytest.mark.parametrize(
    ("link", "listening_on", "shared"),
    [
        (LINK, "0.0.0.0", LINK.replace("localhost", "192.0.2.7")),
        (LINK.replace("localhost", "[::1]"), "::", LINK.replace("localhost", "192.0.2.7")),
        ("https://maths.example/gbnm/?seed=1", "localhost", "https://maths.example/gbnm/?seed=1"),
    ],
)
def test_the_code_holds_a_link_that_a_phone_can_open(monkeypatch, link, listening_on, shared):
    monkeypatch.setattr(sharing, "network_addresses", lambda: {"192.0.2.7": "eth0"})
    code = sharing.qr_code(link, listening_on)
    assert code["link"] == shared
    assert [bytes(map(int, row)) for row in code["rows"]] == list(
        segno.make_qr(shared, error="l").matrix
    )


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (LINK, "--host 0.0.0.0"),
        ("words", "web address"),
        (f"http://a.example/{'x' * 4000}", "too long"),
    ],
)
def test_a_link_that_would_not_work_is_refused(link, cause):
    with pytest.raises(ValueError, match=cause):
        sharing.qr_code(link, "localhost")
