"""A link that a class can open, at each of this machine's addresses and as a QR code."""

import ipaddress
import re
from urllib.parse import urlsplit

import ifaddr
import segno

from ..player.records.answers import Addresses, NetworkAddress

_EVERY_ADDRESS = ("0.0.0.0", "::", "")
_ONLY_THIS_COMPUTER = (
    "Only this computer can open this link. To let phones in, start with gbnm --host 0.0.0.0."
)
_NO_NETWORK = "This computer seems to be on no network. Connect it to the one that the phones use."
# Adapters that lead to virtual machines, tunnels or single devices, and seldom to a room's phones.
# Linux and macOS give an adapter a short name, whereas Windows gives a description of it.
_VIRTUAL_NAME = re.compile(
    r"docker|br-|bridge\d|veth|virbr|vbox|vmnet|vnic|lx[cd]br|cni|podman|u?tun|tap|wg|ppp|zt|ipsec"
    r"|awdl|llw|bnep"
)
_VIRTUAL_DESCRIPTION = re.compile(
    r"virtual|hyper-v|vmware|parallels|\bwsl\b|\btap\b|vpn|tunnel|wintun|wireguard|tailscale"
    r"|zerotier|hamachi|anyconnect|pangp|fortinet|juniper|nordlynx|wi-?fi direct|bluetooth|loopback"
)


def addresses(link: str, listening_on: str) -> Addresses:
    """Return `link` as each network reaches it, best first, and advice if no phone could.

    The lecturer's "localhost" means nothing to a phone, so this machine's addresses replace it.
    Each comes with its QR code, as rows of "0" and "1". Raises `ValueError` for a bad link.
    """
    parts = urlsplit(link)
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise ValueError("The link must be a web address.")
    if not _is_local(parts.hostname):
        return Addresses([_address(parts.hostname, link)])
    if listening_on in _EVERY_ADDRESS:
        hosts, advice = network_addresses(), _NO_NETWORK
    else:
        hosts = {} if _is_local(listening_on) else {listening_on: listening_on}
        advice = _ONLY_THIS_COMPUTER
    if not hosts:
        return Addresses([_address("This computer", link)], advice)
    port = f":{parts.port}" if parts.port else ""
    found = []
    for host, name in hosts.items():
        netloc = (f"[{host}]" if ":" in host else host) + port
        found.append(_address(name, parts._replace(netloc=netloc).geturl()))
    return Addresses(found)


def _address(name: str, link: str) -> NetworkAddress:
    try:
        code = segno.make_qr(link, error="l")
    except segno.DataOverflowError:
        raise ValueError("This link is too long for a QR code.") from None
    return NetworkAddress(
        name=name, link=link, rows=["".join(map(str, row)) for row in code.matrix]
    )


def _is_local(host: str) -> bool:
    """Return whether `host` means whichever machine it is used on, as localhost does."""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_unspecified


def network_addresses() -> dict[str, str]:
    """Return this machine's IPv4 addresses with their adapters' names, the real networks' first."""
    adapters = sorted(ifaddr.get_adapters(), key=lambda each: _is_virtual(each.nice_name))
    return {
        each.ip: adapter.nice_name
        for adapter in adapters
        for each in adapter.ips
        # An adapter that has found no network gives itself a link-local address.
        if isinstance(each.ip, str)
        and not (_is_local(each.ip) or ipaddress.ip_address(each.ip).is_link_local)
    }


def _is_virtual(name: str) -> bool:
    return bool(_VIRTUAL_NAME.match(name) or _VIRTUAL_DESCRIPTION.search(name.lower()))
