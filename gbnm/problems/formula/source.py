"""Preparing a formula's text for the tokenizer, by removing comments and typesetting.

Every replacement is padded to the length of what it replaces, so that an error's position is also
right in the text as it was typed.
"""

import re
import unicodedata
from typing import NamedTuple

from .vocabulary import FUNCTIONS, SYNONYMS

LEFT_BAR, RIGHT_BAR = "⎸", "⎹"  # stand for \left| and \right|, so that bars can nest
# Typographic characters, and the operator that each stands for.
_LOOKALIKES = dict(zip("−–—‐×·⋅∙∗÷∕ˆ", "----*****//^", strict=True))
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
_GREEK += " varsigma sigma tau upsilon phi chi psi omega"
_LAYOUT_COMMANDS = "displaystyle textstyle quad qquad left right big bigl bigr bigg biggl biggr"
_GREEK_LETTERS = {name: chr(code) for code, name in enumerate(_GREEK.split(), ord("α"))}
# What replaces each LaTeX command. Those that only add space or size are replaced by nothing.
_COMMANDS = {
    **dict.fromkeys([*_LAYOUT_COMMANDS.split(), *" ,;:!()[]"], ""),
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
# The signs of MATLAB: @(x), an elementwise operator such as .^, or an element such as x(1).
_MATLAB = re.compile(r"@\s*\(|[^\d\s]\s*\.[*/^]|(?<![a-z])x\d*\.[*/^]|(?<![a-z])x\(\d+\)", re.I)
# A comment after #, or after a % that begins a statement; and MATLAB's ... that continues a line.
_COMMENT = re.compile(r"(?:#|(?:^|(?<=;))[ \t]*%).*|\.\.\.(?=\s)", re.M)
# Within a line, % begins a comment only if a word follows that cannot be a remainder's divisor.
_MATLAB_COMMENT = re.compile(r"(?<=\s)%+ *(?!(?:pi|[xyz]+)\b)[a-z]{2,}\b(?![(\[]).*", re.I)


class Source(NamedTuple):
    """A formula's text at three stages of cleaning, all of the same length."""

    text: str  # as it was typed
    bare: str  # without comments and typesetting
    plain: str  # also in lower case, with typographic characters made plain
    # Which language the text seems to come from. This never changes how the text is read: it only
    # makes us refuse something that the language would read differently.
    is_latex: bool
    is_matlab: bool
    is_spreadsheet: bool


def read(text: str) -> Source:
    """Clean the text, and detect which language it comes from."""
    bare = text if "\\" in text else _COMMENT.sub(_blank, text)
    is_latex, is_matlab = "\\" in bare, bool(_MATLAB.search(bare))
    if is_latex:
        bare = _without_typesetting(bare)
    elif is_matlab:
        bare = _MATLAB_COMMENT.sub(_blank, bare)
    # Drop the punctuation that ends a statement or a displayed equation.
    bare = re.sub(r"[;,.](?= *$)" if is_latex else r";(?=\s*\Z)", " ", bare, flags=re.M)
    plain = "".join(map(_plain, bare))
    return Source(text, bare, plain, is_latex, is_matlab, plain.lstrip().startswith("="))


def is_superscript(character: str) -> bool:
    return unicodedata.decomposition(character).startswith("<super>")


def lowered(character: str) -> str:
    """The character in plain lower case: 2 for ² or ₂, - for −, and a for A."""
    simple = unicodedata.normalize("NFKC", character).lower()
    return _LOOKALIKES.get(simple, simple if len(simple) == 1 else character)


def _plain(character: str) -> str:
    """The character as the tokenizer reads it. A superscript stays, since it means a power."""
    if character.isspace() or unicodedata.category(character) == "Cf":
        return " "
    return character if is_superscript(character) else lowered(character)


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _without_typesetting(text: str) -> str:
    """LaTeX with its layout commands blanked, and its symbol commands replaced by characters."""
    text = "".join(map(_without_wikipedia_braces, text.splitlines(keepends=True)))
    text = _SIDED_BAR.sub(lambda bar: (LEFT_BAR if bar[1] else RIGHT_BAR).ljust(len(bar[0])), text)
    text = _SUBJECT_TO.sub(lambda words: ",".ljust(len(words[0])), text)
    return _STYLED_WORD.sub(_replace_styled_word, _COMMAND.sub(_replace_command, text))


def _without_wikipedia_braces(line: str) -> str:
    r"""The line without the braces of Wikipedia's {\displaystyle ...}.

    Wikipedia puts them around a formula, or around each part of a long one. A line that has
    anything else outside them is returned unchanged.
    """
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


def _replace_command(match: re.Match[str]) -> str:
    """The replacement for one LaTeX command, or the command itself if it has none."""
    name = match[1] or match[2] or " "
    if name.lower().startswith("big") or match[1]:
        name = name.lower()
    if name in _GREEK_LETTERS:  # flush right, so that a subscript still touches it
        is_subscripted = match.string.startswith("_", match.end())
        return (_GREEK_LETTERS[name] + " " * (not is_subscripted)).rjust(len(match[0]))
    return _COMMANDS.get(name, match[0]).ljust(len(match[0]))


def _replace_styled_word(match: re.Match[str]) -> str:
    r"""The word inside \mathrm{...} or the like, as a command if it names a function.

    It is padded on the left, so that a subscript still touches it.
    """
    word = match[2].replace("\\", "")
    is_function = word.isalpha() and word.isascii() and word in (*FUNCTIONS, *SYNONYMS)
    return ("\\" * is_function + word).rjust(len(match[0]))
