import ifaddr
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
    (code,) = sharing.addresses(link, listening_on).addresses
    assert code.link == shared
    assert [bytes(map(int, row)) for row in code.rows] == list(
        segno.make_qr(shared, error="l").matrix
    )


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("words", "web address"),
        (f"http://a.example/{'x' * 4000}", "too long"),
    ],
)
def test_a_link_that_would_not_work_is_refused(link, cause):
    with pytest.raises(ValueError, match=cause):
        sharing.addresses(link, "localhost")


def with_adapters(monkeypatch, *adapters):
    found = [ifaddr.Adapter("{id}", name, [ifaddr.IP(ip, 24, name)]) for name, ip in adapters]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: found)


@pytest.mark.parametrize(
    "virtual",
    [
        "Hyper-V Virtual Ethernet Adapter #2",
        "vEthernet (WSL)",
        "VirtualBox Host-Only Ethernet Adapter",
        "VMware Virtual Ethernet Adapter for VMnet8",
        "TAP-Windows Adapter V9",
        "Cisco AnyConnect Secure Mobility Client",
        "WireGuard Tunnel",
        "Microsoft Wi-Fi Direct Virtual Adapter",
        "Bluetooth Device (Personal Area Network)",
        *("docker0", "utun3", "wg0", "bridge100", "tailscale0"),
    ],
)
def test_a_virtual_adapter_comes_after_the_real_ones(monkeypatch, virtual):
    real = ["Intel(R) Wi-Fi 6 AX201 160MHz", "Realtek PCIe GbE Family Controller", "en0", "wlp3s0"]
    adapters = [(name, f"192.0.2.{i}") for i, name in enumerate([virtual, *real], 1)]
    with_adapters(monkeypatch, ("lo", "127.0.0.1"), ("Ethernet", "169.254.3.4"), *adapters)
    found = sharing.addresses(LINK, "0.0.0.0")
    assert [each.name for each in found.addresses] == [*real, virtual]
    assert found.addresses[0].link == LINK.replace("localhost", "192.0.2.2")


@pytest.mark.parametrize(
    ("listening_on", "advice"), [("localhost", "--host 0.0.0.0"), ("0.0.0.0", "no network")]
)
def test_a_link_that_no_phone_can_open_comes_with_advice(monkeypatch, listening_on, advice):
    with_adapters(monkeypatch, ("lo", "127.0.0.1"))
    found = sharing.addresses(LINK, listening_on)
    assert [each.link for each in found.addresses] == [LINK]
    assert advice in found.advice
