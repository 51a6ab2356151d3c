"""Decoding a text file that an editor or a shell may have saved again in another encoding."""

import codecs
import json


class TruncatedText(ValueError):
    """The bytes are valid text, except that they end in the middle of a character."""


def decode(raw: bytes) -> str:
    """The text in `raw`, with every line end turned into a line feed.

    Accepts UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Raises a ValueError for
    anything else, which is a `TruncatedText` if only the last character is incomplete.
    """
    # An incremental decoder holds back an unfinished last character instead of raising an error.
    decoder = codecs.getincrementaldecoder(json.detect_encoding(raw))()
    try:
        text = decoder.decode(raw)
    except UnicodeDecodeError as error:
        raise ValueError(f"it is not UTF-8 or UTF-16 text (see byte {error.start})") from None
    unfinished, _ = decoder.getstate()
    if unfinished:
        raise TruncatedText("it is truncated: it ends in the middle of a character")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
