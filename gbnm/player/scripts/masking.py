"""Tells the code of a JavaScript file from its comments, strings and regular expressions."""

import re

_TOKEN = re.compile(
    r"""(?P<comment> //[^\n]* | /\*.*?\*/ )
      | (?P<string> "(?:[^"\\\n]|\\.)*" | '(?:[^'\\\n]|\\.)*' )
      | [`{}/]""",
    re.VERBOSE | re.DOTALL,
)
# The text of a template, from a backtick or a closing brace up to the next `${` or backtick.
_TEMPLATE_TEXT = re.compile(r"[`}](?:[^`\\$]|\\.|\$(?!\{))*(?:`|\$\{)", re.DOTALL)
_PATTERN = re.compile(r"/(?:[^/\\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/")  # a regular expression
_ENDS_IN_A_VALUE = re.compile(r"""(?:[\w$)\]"'`]|\+\+|--)\Z""")
_ENDS_IN_A_KEYWORD = re.compile(r"(?<![\w$.#])(?:return|typeof|case|else|in|of|await|yield)\Z")


def masked(source: str) -> str:
    """Return `source` with comments blanked out, and other text reduced to its quotation marks.

    Every character keeps its index, so what is found in the result can be read in `source`.
    """
    pieces = []
    in_template: list[bool] = []  # for each open brace, whether it is the `${` of a template
    code_before = ""  # the latest piece that is neither a comment nor white space
    at = 0
    while token := _TOKEN.search(source, at):
        code = source[at : token.start()]
        code_before = code.rstrip() or code_before
        text, piece = token[0], token[0]
        if token["comment"]:
            piece = " " * len(text)
        elif token["string"]:
            piece = _blank_string(text)
        elif text == "{":
            in_template.append(False)
        elif text == "`" or (text == "}" and in_template and in_template.pop()):
            if template := _TEMPLATE_TEXT.match(source, token.start()):
                text = template[0]
                piece = _blank_string(text)
                if text.endswith("{"):
                    in_template.append(True)
                    piece = piece[:-1] + "{"
        elif (pattern := _PATTERN.match(source, token.start())) and not _divides(code_before):
            text = pattern[0]
            piece = _blank_string(text)
        pieces += [code, piece]
        code_before = piece.rstrip() or code_before
        at = token.start() + len(text)
    return "".join(pieces) + source[at:]


def _blank_string(text: str) -> str:
    """Return a string literal of spaces that is as long as `text`."""
    return f'"{" " * (len(text) - 2)}"'


def _divides(code_before: str) -> bool:
    """Return whether a slash after this code is a division, and so begins no regular expression."""
    return bool(_ENDS_IN_A_VALUE.search(code_before) and not _ENDS_IN_A_KEYWORD.search(code_before))
