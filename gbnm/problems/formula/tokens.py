"""Splitting a formula into tokens, with one standard spelling for each operator and name."""

import difflib
import re
from itertools import takewhile
from typing import Literal, NamedTuple

from .source import LEFT_BAR, RIGHT_BAR, Source, is_superscript, lowered
from .vocabulary import CONSTANTS, FUNCTIONS, KEYWORDS, LETTERS, MAX_VARIABLES, SYNONYMS


class FormulaError(ValueError):
    """A formula cannot be read. `reason` is about the character of `text` at index `position`."""

    def __init__(self, reason: str, text: str, position: int) -> None:
        super().__init__(reason, text, position)
        self.reason, self.text, self.position = reason, text, min(position, len(text))

    def pointer(self, reach: int = 30) -> str:
        """Up to `reach` characters on each side of the place, with a caret on the line below."""
        before = self.text[: self.position].split("\n")[-1].expandtabs(1)
        after = self.text[self.position :].split("\n")[0]
        before = before if len(before) <= reach else "…" + before[-reach:]
        after = after if len(after) <= reach else after[:reach] + "…"
        return f"{before}{after}\n{' ' * len(before)}^"

    def __str__(self) -> str:
        return f"{self.reason} (at character {self.position + 1})\n{self.pointer()}"


class Token(NamedTuple):
    """One number, name or symbol, and where it stands in the text."""

    kind: Literal["number", "variable", "constant", "function", "symbol", "end"]
    text: str  # in its standard spelling
    start: int
    end: int
    axis: int = 0  # for a variable, its index in a point


# Other ways to write an operator, and the standard spelling of each.
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "=<": "<=", "=>": ">="}
_SPELLINGS |= {"≠": "!=", "~=": "!=", "==": "=", "&&": "and", "&": "and"}
_SPELLINGS |= {".^": "^", ".*": "*", "./": "/", "%%": r"\bmod"}
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    | (?P<number>(?:\d+\.?\d*|\.\d+)(?:(?:e|\*\^)[-+]?\d+)?)
    | (?P<constant>pi\(\))
    | (?P<symbol>\*\*|[<>=!~]=|=[<>]|&&|%%|\.[*/^]|\\[{{}}]|\\(?:frac|sqrt|over|bmod)(?![a-z])
        | [-+*/%^()\[\]{{}}|,;:<>=≤≥⩽⩾≠√&⌊⌋⌈⌉{LEFT_BAR}{RIGHT_BAR}])
    | (?P<log_with_base>\\?log\s*_)
    | (?P<command>\\(?:[a-z]+))
    | (?:(?:np|numpy|math)\.)?(?P<word>[a-zα-ω_][a-zα-ω_\d]*(?:(?<=_)\{{\d+\}})?)""",
    re.VERBOSE | re.ASCII,
)
_WORD = re.compile(r"\w+")
# A numbered variable: x1, x_1 or x_{1}.
_NUMBERED = re.compile(r"x_?(\d+)|x_\{(\d+)\}", re.ASCII)
# An index after a vector: [0] in Python, [[1]] in Mathematica, and (1) or (:, 1) in MATLAB.
_INDEX = re.compile(
    r"""\s*(?: \[\s*(?P<from_zero>-?\d+)\s*\] | \[\[\s*(?P<from_one>-?\d+)\s*\]\]
    | \(\s*(?::\s*,\s*)?(?P<round>\d+)\s*(?:,\s*:\s*)?\) )""",
    re.VERBOSE | re.ASCII,
)
# A % that looks like a percent sign, because no divisor clearly follows it.
_PERCENT = re.compile(r"(?<=[\d.])%(?!\s*[\d.]|[a-zα-ω(])|%\s*(?:[-+]\s|[*/)]|$)")
_MAX_QUOTED = 24  # characters of an unknown name that an error repeats
_MIN_SIMILARITY = 0.65  # from 0 to 1, for a known name to be suggested in place of an unknown one
# What to do instead, for the LaTeX commands that are refused.
_LATEX_HINTS = {
    **dict.fromkeys((r"\sum", r"\prod", r"\dots", r"\cdots", r"\ldots"), "write the terms out"),
    r"\begin": "write one line, and cases as a if condition else b",
    r"\log": r"it has base 10 in Desmos and base e elsewhere; write \ln or \log_{10}",
}


def tokenize(source: Source, start: int, end: int, names: tuple[str, ...]) -> list[Token]:
    """The tokens from `start` to `end`, followed by one of kind "end".

    `names` are the variables that the formula declared, as in f(a, b) = ... An element such as x(2)
    is refused if the text also has a variable with no number, since it could be a product.
    """
    tokens = _scan(source, start, end, names)
    variables = [token for token in tokens if token.kind == "variable"]
    elements = [token for token in variables if source.plain[token.end - 1] == ")"]
    if elements and any(not _NUMBERED.fullmatch(token.text) for token in variables):
        raise _element_or_product_error(source, elements[0].start, elements[0].end)
    return [*tokens, Token("end", "", end, end)]


def _scan(source: Source, start: int, end: int, names: tuple[str, ...]) -> list[Token]:
    """The tokens from `start` to `end`, without the checks that need all of them."""
    text, plain, at = source.text, source.plain[:end], start
    tokens: list[Token] = []
    while at < end:
        match = _TOKEN.match(plain, at)
        if is_superscript(plain[at]):
            tokens += _exponent(source, at, names)
        elif match is None:
            raise FormulaError(_stray_character_reason(plain, at), text, at)
        elif match["space"]:
            at = match.end()
            continue
        elif match["word"]:
            tokens += _indexed_words(source, match, names)
        elif match["log_with_base"] and (name := _WORD.match(plain, at)) and name[0] in names:
            tokens += _words(text, plain, at, name.end(), names)
        else:
            tokens.append(_simple_token(source, match))
        at = tokens[-1].end
    return tokens


def _simple_token(source: Source, match: re.Match[str]) -> Token:
    """The token for a match that is not a word: a number, a symbol, PI() or a command."""
    found, (start, end) = match[0], match.span()

    def refusal(reason: str) -> FormulaError:
        return FormulaError(reason, source.text, start)

    if match["number"]:
        if source.is_latex and "e" in found:
            raise refusal(
                rf"In LaTeX the e of {found} may be 2.718…; write \cdot e or \cdot 10^{{n}}"
            )
        return Token("number", found.replace("*^", "e"), start, end)
    if match["constant"]:
        return Token("constant", "pi", start, end)
    if match["log_with_base"]:
        return Token("function", "ln", start, end)
    if match["command"]:
        name = SYNONYMS.get(found[1:], found[1:])
        if found in _LATEX_HINTS or name not in FUNCTIONS:
            hint = _LATEX_HINTS.get(
                found, "it is not among the LaTeX commands that a formula can use"
            )
            raise refusal(f"{source.bare[start:end][:_MAX_QUOTED]} cannot be read: {hint}")
        return Token("function", name, start, end)
    if found == "%" and _PERCENT.match(match.string, start):
        raise refusal("This % could be a percent sign or a remainder; write /100 or mod(a, b)")
    if found == "%" and (source.is_matlab or source.is_latex or source.is_spreadsheet):
        raise refusal(
            "This % could be a comment, a percent sign or a remainder; "
            "remove it, or write /100 or mod(a, b)"
        )
    return Token("symbol", _SPELLINGS.get(found, found), start, end)


def _stray_character_reason(plain: str, at: int) -> str:
    """What to tell the user about a character that begins no token."""
    if plain[at] == "." and plain[at + 1 : at + 2].replace("_", "a").isalpha():
        return "Attribute access with '.' is not allowed; a formula is arithmetic only"
    if plain.startswith(r"\%", at):
        return "For a percent sign, write /100"
    hints = {"!": ": there is no factorial", "'": ": there are no transposes or derivatives"}
    return f"The character '{plain[at]}' has no meaning here{hints.get(plain[at], '')}"


def _exponent(source: Source, start: int, names: tuple[str, ...]) -> list[Token]:
    """The tokens ^( ... ) for the superscript characters that begin at `start`.

    Superscripts have only one level, so a digit after a letter is a further power: e⁻ˣ² is
    e^(-x^2).
    """
    run = "".join(map(lowered, takewhile(is_superscript, source.plain[start:])))
    end = start + len(run)
    if (
        not re.fullmatch(r"[-+(]*\w[-+()\w]*", run, re.ASCII)
        or re.search(r"[a-z]1|\de|[-+]$", run)
        or run.count("(") != run.count(")")
    ):
        raise FormulaError("This exponent is not clear; write it as ^(...)", source.text, start)
    lowered_source = source._replace(plain=" " * start + run)
    tokens = [Token("symbol", "^", start, start), Token("symbol", "(", start, start)]
    for part in re.finditer(r"(?<=[a-z)])(\d+)|\d+|[a-z]+|.", run):
        at = start + part.start()
        tokens += [Token("symbol", "^", at, at)] * bool(part[1])
        tokens += _scan(lowered_source, at, start + part.end(), names)
    return [*tokens, Token("symbol", ")", end, end)]


def _indexed_words(source: Source, match: re.Match[str], names: tuple[str, ...]) -> list[Token]:
    """The tokens of a word and of any index after it, such as x[0], x(1) or x[[1]]."""
    text, (start, end) = source.text, match.span("word")
    index = _INDEX.match(match.string, end)
    is_x = index and match["word"] == "x"
    *words, last = _words(text, source.plain, start, end, ("x",) if is_x else names)
    if index is None or last.kind != "variable" or _NUMBERED.fullmatch(last.text):
        return [*words, last]
    is_vector = last.text == "x" or names == (last.text,)
    if not is_vector or (index["round"] and source.is_latex):
        raise _element_or_product_error(source, last.start, index.end())
    axis = int(index["from_zero"] or int(index["from_one"] or index["round"]) - 1)
    return [*words, _numbered_variable(text, axis, last.start, index.end())]


def _element_or_product_error(source: Source, start: int, end: int) -> FormulaError:
    written = "".join(source.plain[start:end].split())
    reason = (
        f"{written} could be an element of a vector or a product; "
        "write x1, x2 for all the variables, or put a * in"
    )
    return FormulaError(reason, source.text, start)


def _numbered_variable(text: str, axis: int, start: int, end: int) -> Token:
    """The token of the variable with index `axis`, which is spelled x1 for index 0."""
    if not 0 <= axis < MAX_VARIABLES:
        reason = (
            f"Variables run from x1 to x{MAX_VARIABLES}, from x(1) to x({MAX_VARIABLES}), "
            f"or from x[0] to x[{MAX_VARIABLES - 1}]"
        )
        raise FormulaError(reason, text, start)
    return Token("variable", f"x{axis + 1}", start, end, axis)


def _words(text: str, plain: str, start: int, end: int, names: tuple[str, ...]) -> list[Token]:
    """The tokens of one name, or of several that are run together as in xy, 2πx or xsin(y)."""
    word, at = plain[start:end], start
    tokens: list[Token] = []
    while at < end:
        rest = plain[at:end]
        if (unbraced := re.sub("[{}]", "", rest)) in names:
            return [*tokens, Token("variable", unbraced, at, end, names.index(unbraced))]
        standard = SYNONYMS.get(rest, rest)
        if rest not in names and standard in FUNCTIONS:
            return [*tokens, Token("function", standard, at, end)]
        if rest in KEYWORDS and at == start:
            return [Token("symbol", rest, at, end)]
        declared = max((name for name in names if rest.startswith(name)), key=len, default="")
        numbered = _NUMBERED.match(rest)
        if numbered and len(declared) < numbered.end():
            token = _numbered_variable(
                text, int(numbered[1] or numbered[2]) - 1, at, at + numbered.end()
            )
        elif declared and not (rest.startswith("pi") and declared == "p"):
            token = Token("variable", declared, at, at + len(declared), names.index(declared))
        elif constant := next((c for c in ("π", *CONSTANTS) if rest.startswith(c)), ""):
            token = Token("constant", SYNONYMS.get(constant, constant), at, at + len(constant))
        else:
            raise FormulaError(_unknown_name_reason(word, names), text, start)
        tokens.append(token)
        at = token.end
    return tokens


def _unknown_name_reason(word: str, names: tuple[str, ...]) -> str:
    """What to tell the user about an unknown name, with a guess at what was meant."""
    functions = [*FUNCTIONS, *SYNONYMS]
    quoted = word if len(word) <= _MAX_QUOTED else word[:_MAX_QUOTED] + "…"
    reason = f"Unknown name '{quoted}'"
    for function in functions:
        if word.startswith(function) and word[len(function) :] in names:
            return f"{reason}. Did you mean {function}({word[len(function) :]})?"
    if word[:-1] in names and word[-1].isdigit():
        return f"{reason}. Did you mean {word[:-1]}^{word[-1]}?"
    spelled_out = [
        name for name in ("sin", "cos", "tan", "exp", "log", "abs") if word.startswith(name)
    ]
    if likely := spelled_out or difflib.get_close_matches(
        word, [*functions, "pi"], 1, _MIN_SIMILARITY
    ):
        return f"{reason}. Did you mean {likely[0]}?"
    others = ", or x1, x2 and so on" if names == LETTERS else ""
    return f"{reason}. The variables are {', '.join(names)}{others}"
