"""The text without its decoration. Each rewriting keeps the length, so positions do not move."""

import re
import unicodedata
from typing import NamedTuple

from .vocabulary import FUNCTIONS, SYNONYMS

LEFT_BAR, RIGHT_BAR = "⎸", "⎹"  # unlike |, they tell which side they are on
_LOOKALIKES = dict(zip("−–—‐×·⋅∙∗÷∕ˆ", "----*****//^", strict=True))
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
_GREEK += " varsigma sigma tau upsilon phi chi psi omega"
_BLANK = "displaystyle textstyle quad qquad left right big bigl bigr bigg biggl biggr"
_LETTERS = {name: chr(code) for code, name in enumerate(_GREEK.split(), ord("α"))}
_COMMANDS = {
    **dict.fromkeys([*_BLANK.split(), *" ,;:!()[]"], ""),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("le", "leq", "leqslant"), "≤"),
    **dict.fromkeys(("ge", "geq", "geqslant"), "≥"),
    **dict.fromkeys(("ne", "neq"), "≠"),
    **dict.fromkeys(("tfrac", "dfrac", "cfrac"), r"\frac"),
    **dict.fromkeys(("land", "wedge"), " and"),
    **dict.fromkeys(("lor", "vee"), " or"),
    **{"div": "/", "lt": "<", "gt": ">", "vert": "|", "lbrace": r"\{", "rbrace": r"\}"},
    **{"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉"},
    **{"lvert": LEFT_BAR, "rvert": RIGHT_BAR},
}
_COMMAND = re.compile(r"\\(?:\[([A-Z][a-z]+)\]|([a-zA-Z]+|.))|[$~]")  # \[Pi] is Mathematica's
_SIDED_BAR = re.compile(r"\\(?:(left|[bB]igg?l)|right|[bB]igg?r)\s*(?:\||\\vert\b)")
_STYLED_WORD = re.compile(
    r"\\(operatorname|text|mathrm|mathit|mathbf|boldsymbol)\s*\{\s*((?:\w|\\_)+)\s*\}"
)
_SUBJECT_TO = re.compile(r"\\text\s*\{\s*(?:subject to|s\.t\.):?\s*\}")
_WIKIPEDIA = re.compile(r"\s*(\{)\\(?:display|text)style")
_MATLAB = re.compile(r"@\s*\(|[^\d\s]\s*\.[*/^]|(?<![a-z])x\d*\.[*/^]|(?<![a-z])x\(\d+\)", re.I)
_COMMENT = re.compile(r"(?:#|(?:^|(?<=;))[ \t]*%).*|\.\.\.(?=\s)", re.M)
# A word of prose, which cannot be the divisor of a remainder.
_MATLAB_COMMENT = re.compile(r"(?<=\s)%+ *(?!(?:pi|[xyz]+)\b)[a-z]{2,}\b(?![(\[]).*", re.I)


class Source(NamedTuple):
    text: str  # as it was typed
    bare: str  # without comments and typesetting
    plain: str  # also in lower case, with typographic characters made plain
    # A dialect never changes a meaning: it makes us refuse what it would read in another way.
    is_latex: bool
    is_matlab: bool
    is_spreadsheet: bool


def read(text: str) -> Source:
    bare = text if "\\" in text else _COMMENT.sub(_blank, text)
    is_latex, is_matlab = "\\" in bare, bool(_MATLAB.search(bare))
    if is_latex:
        bare = _without_typesetting(bare)
    elif is_matlab:
        bare = _MATLAB_COMMENT.sub(_blank, bare)
    bare = re.sub(r"[;,.](?= *$)" if is_latex else r";(?=\s*\Z)", " ", bare, flags=re.M)
    plain = "".join(map(_plain, bare))
    return Source(text, bare, plain, is_latex, is_matlab, plain.lstrip().startswith("="))


def is_superscript(character: str) -> bool:
    return unicodedata.decomposition(character).startswith("<super>")


def lowered(character: str) -> str:
    simple = unicodedata.normalize("NFKC", character).lower()
    return _LOOKALIKES.get(simple, simple if len(simple) == 1 else character)


def _plain(character: str) -> str:
    if character.isspace() or unicodedata.category(character) == "Cf":
        return " "
    return character if is_superscript(character) else lowered(character)


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _without_typesetting(text: str) -> str:
    text = "".join(map(_unwrapped, text.splitlines(keepends=True)))
    text = _SIDED_BAR.sub(lambda bar: (LEFT_BAR if bar[1] else RIGHT_BAR).ljust(len(bar[0])), text)
    text = _SUBJECT_TO.sub(lambda words: ",".ljust(len(words[0])), text)
    return _STYLED_WORD.sub(_word, _COMMAND.sub(_command, text))


def _unwrapped(line: str) -> str:
    r"""Wikipedia puts {\displaystyle ...} around a formula, or around each part of a long one."""
    characters, at = list(line), 0
    while wrapper := _WIKIPEDIA.match(line, at):
        depth = 0
        for brace in re.compile(r"\\.|[{}]").finditer(line, wrapper.start(1)):
            depth += {"{": 1, "}": -1}.get(brace[0], 0)
            if depth == 0:
                break
        if depth:
            return line
        at = brace.end()
        characters[wrapper.start(1)] = characters[at - 1] = " "
    return line if line[at:].strip(" \r\n.,;") else "".join(characters)


def _command(match: re.Match[str]) -> str:
    name = match[1] or match[2] or " "
    if name.lower().startswith("big") or match[1]:
        name = name.lower()
    if name in _LETTERS:  # flush right, so that a subscript still touches it
        is_subscripted = match.string.startswith("_", match.end())
        return (_LETTERS[name] + " " * (not is_subscripted)).rjust(len(match[0]))
    return _COMMANDS.get(name, match[0]).ljust(len(match[0]))


def _word(match: re.Match[str]) -> str:
    """Flush right, so that a subscript still touches it."""
    word = match[2].replace("\\", "")
    is_function = word.isalpha() and word.isascii() and word in (*FUNCTIONS, *SYNONYMS)
    return ("\\" * is_function + word).rjust(len(match[0]))
