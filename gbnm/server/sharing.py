"""A link that a class can open, as a QR code."""

import ipaddress
import socket
from typing import Any
from urllib.parse import urlsplit

import ifaddr
import segno

_EVERY_ADDRESS = ("0.0.0.0", "::", "")
_SELF_ASSIGNED = "169.254."  # how an address begins if the adapter has found no network
_VIRTUAL_ADAPTERS = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "utun", "tun", "vethernet")


def qr_code(link: str, listening_on: str) -> dict[str, Any]:
    """Return a link that a phone can open, and its QR code as rows of "0" and "1".

    The lecturer's "localhost" means nothing to a phone, so this machine's network address replaces
    it. Raises `ValueError` if the link could not work.
    """
    parts = urlsplit(link)
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise ValueError("The link must be a web address.")
    if _is_local(parts.hostname):
        if listening_on not in _EVERY_ADDRESS and _is_local(listening_on):
            raise ValueError(
                "Only this computer can open this link. To serve a class, start with "
                "gbnm --host 0.0.0.0."
            )
        host = network_address() if listening_on in _EVERY_ADDRESS else listening_on
        link = parts._replace(netloc=f"{host}:{parts.port}" if parts.port else host).geturl()
    try:
        code = segno.make_qr(link, error="l")
    except segno.DataOverflowError:
        raise ValueError("This link is too long for a QR code.") from None
    return {"link": link, "rows": ["".join(map(str, row)) for row in code.matrix]}


def _is_local(host: str) -> bool:
    """Return whether `host` means whichever machine it is used on, as localhost does."""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_unspecified


def network_address() -> str:
    """Return this machine's IPv4 address, on a real network if it can, or else its name."""
    adapters = sorted(
        ifaddr.get_adapters(),
        key=lambda each: each.nice_name.lower().startswith(_VIRTUAL_ADAPTERS),
    )
    addresses = (
        each.ip for adapter in adapters for each in adapter.ips if isinstance(each.ip, str)
    )
    usable = (
        each for each in addresses if not (_is_local(each) or each.startswith(_SELF_ASSIGNED))
    )
    return next(usable, socket.gethostname())
