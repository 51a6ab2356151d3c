"""Text from the bytes of a file that an editor or a shell may have saved again."""

import json


def decode(raw: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any line ends."""
    try:
        text = raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError as error:
        if "truncated" in error.reason or "end of data" in error.reason:
            raise ValueError("it is truncated: it ends in the middle of a character") from None
        raise ValueError(f"it is not UTF-8 or UTF-16 text (see byte {error.start})") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
