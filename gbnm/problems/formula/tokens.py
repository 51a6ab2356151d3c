"""From typed text to tokens, forgiving the ways in which the same thing gets written."""

import difflib
import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

from .vocabulary import CONSTANTS, FUNCTIONS, KEYWORDS, LETTERS, MAX_VARIABLES, SYNONYMS


class FormulaError(ValueError):
    """`reason` is about the character of `text` at `position`, counted from 0."""

    def __init__(self, reason: str, text: str, position: int) -> None:
        super().__init__(reason, text, position)
        self.reason, self.text, self.position = reason, text, min(position, len(text))

    def pointer(self, reach: int = 30) -> str:
        """The text around the place, with a caret under it."""
        before = self.text[: self.position].split("\n")[-1].expandtabs(1)
        after = self.text[self.position :].split("\n")[0]
        before = before if len(before) <= reach else "…" + before[-reach:]
        after = after if len(after) <= reach else after[:reach] + "…"
        return f"{before}{after}\n{' ' * len(before)}^"

    def __str__(self) -> str:
        return f"{self.reason} (at character {self.position + 1})\n{self.pointer()}"


class Token(NamedTuple):
    kind: Literal["number", "variable", "constant", "function", "symbol", "end"]
    text: str  # in its standard spelling
    start: int
    end: int
    axis: int = 0  # of a variable


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOOKALIKES = dict(zip("−–—‐×·⋅∙∗÷∕ˆ", "----*****//^", strict=True))
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "=<": "<=", "=>": ">="}
_SPELLINGS |= {"≠": "!=", "==": "=", "&&": "and", "&": "and"}
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    | (?P<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)
    | (?P<superscript>[{_SUPERSCRIPTS}]+)
    | (?P<indexed>x\s*\[\s*(?P<index>\d+)\s*\])
    | (?:(?:np|numpy|math)\.)?(?P<word>[a-zα-ω_][a-zα-ω_\d]*(?:(?<=_)\{{\d+\}})?)
    | (?P<symbol>\*\*|[<>=!]=|=[<>]|&&|[-+*/%^()\[\]{{}}|,;<>=≤≥⩽⩾≠√&])""",
    re.VERBOSE | re.ASCII,
)
_NUMBERED = re.compile(r"x_?(\d+)|x_\{(\d+)\}", re.ASCII)


def normalised(text: str) -> str:
    """Lower case, with typographic characters made plain. Positions do not move."""

    def plain(character: str) -> str:
        if character in _SUPERSCRIPTS:
            return character
        if character.isspace() or unicodedata.category(character) == "Cf":
            return " "
        simple = unicodedata.normalize("NFKC", character).lower()
        return _LOOKALIKES.get(simple, simple if len(simple) == 1 else character)

    return "".join(map(plain, text))


def tokenize(text: str, start: int, end: int, names: tuple[str, ...]) -> list[Token]:
    """`names` are the variables that the formula declared, as in f(a, b) = ..."""
    plain, tokens, at = normalised(text)[:end], [], start
    while at < end:
        match = _TOKEN.match(plain, at)
        if match is None:
            raise FormulaError(_stray(plain, at), text, at)
        kind, found = match.lastgroup, match.group()
        if kind == "number":
            tokens.append(Token("number", found, at, match.end()))
        elif kind == "superscript":
            tokens += _exponent(text, at, match.end())
        elif kind == "indexed":
            tokens.append(_numbered(text, int(match["index"]), at, match.end()))
        elif kind == "word":
            tokens += _words(text, plain, match.start("word"), match.end(), names)
        elif kind == "symbol":
            tokens.append(Token("symbol", _SPELLINGS.get(found, found), at, match.end()))
        at = match.end()
    return [*tokens, Token("end", "", end, end)]


def _stray(plain: str, at: int) -> str:
    if plain[at] == "." and plain[at + 1 : at + 2].replace("_", "a").isalpha():
        return "Attribute access with '.' is not allowed; a formula is arithmetic only"
    hints = {"\\": ": write sin(x) and a/b, without LaTeX", "!": ": there is no factorial"}
    return f"The character {plain[at]!r} has no meaning here{hints.get(plain[at], '')}"


def _exponent(text: str, start: int, end: int) -> Iterator[Token]:
    power = unicodedata.normalize("NFKC", text[start:end]).replace("−", "-")
    if not re.fullmatch(r"[-+]?\d+", power):
        raise FormulaError("This exponent is not a number; write it as ^(...)", text, start)
    yield Token("symbol", "^", start, start)
    if not power[0].isdigit():
        yield Token("symbol", power[0], start, start)
    yield Token("number", power.lstrip("+-"), start, end)


def _numbered(text: str, axis: int, start: int, end: int) -> Token:
    if not 0 <= axis < MAX_VARIABLES:
        reason = (
            f"Variables run from x1 to x{MAX_VARIABLES}, or from x[0] to x[{MAX_VARIABLES - 1}]"
        )
        raise FormulaError(reason, text, start)
    return Token("variable", f"x{axis + 1}", start, end, axis)


def _words(text: str, plain: str, start: int, end: int, names: tuple[str, ...]) -> list[Token]:
    """One name, or several run together as in xy, 2πx or xsin(y)."""
    word, at = plain[start:end], start
    tokens: list[Token] = []
    while at < end:
        rest = plain[at:end]
        standard = SYNONYMS.get(rest, rest)
        if rest not in names and standard in FUNCTIONS:
            return [*tokens, Token("function", standard, at, end)]
        if rest in KEYWORDS and at == start:
            return [Token("symbol", rest, at, end)]
        declared = max((name for name in names if rest.startswith(name)), key=len, default="")
        numbered = _NUMBERED.match(rest)
        if numbered and len(declared) < numbered.end():
            token = _numbered(text, int(numbered[1] or numbered[2]) - 1, at, at + numbered.end())
        elif declared and not (rest.startswith("pi") and declared == "p"):
            token = Token("variable", declared, at, at + len(declared), names.index(declared))
        elif constant := next((c for c in ("π", *CONSTANTS) if rest.startswith(c)), ""):
            token = Token("constant", SYNONYMS.get(constant, constant), at, at + len(constant))
        else:
            raise FormulaError(_unknown(word, names), text, start)
        tokens.append(token)
        at = token.end
    return tokens


def _unknown(word: str, names: tuple[str, ...]) -> str:
    functions = [*FUNCTIONS, *SYNONYMS]
    reason = f"Unknown name '{word if len(word) <= 24 else word[:24] + '…'}'"
    for function in functions:
        if word.startswith(function) and word[len(function) :] in names:
            return f"{reason}. Did you mean {function}({word[len(function) :]})?"
    if word[:-1] in names and word[-1].isdigit():
        return f"{reason}. Did you mean {word[:-1]}^{word[-1]}?"
    spelled_out = [
        name for name in ("sin", "cos", "tan", "exp", "log", "abs") if word.startswith(name)
    ]
    if likely := spelled_out or difflib.get_close_matches(word, [*functions, "pi"], 1, 0.65):
        return f"{reason}. Did you mean {likely[0]}?"
    others = ", or x1, x2 and so on" if names == LETTERS else ""
    return f"{reason}. The variables are {', '.join(names)}{others}"
