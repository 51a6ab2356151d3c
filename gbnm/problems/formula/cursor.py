"""The parser's position in the tokens, and the errors that point at it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from .source import LEFT_BAR, RIGHT_BAR, Source
from .tokens import FormulaError, Token, tokenize
from .vocabulary import MAX_NESTING

# Messages show the two sided bars as the ordinary bar that the user typed.
_BARS = {ord(LEFT_BAR): "|", ord(RIGHT_BAR): "|"}


class Cursor:
    """Reads the tokens of part of a text one at a time. `Parser` adds the grammar."""

    def __init__(self, source: Source, start: int, end: int, names: tuple[str, ...]) -> None:
        self.source, self._start = source, start
        self._tokens = tokenize(source, start, end, names)
        self._at = 0
        self._depth = 0

    @property
    def token(self) -> Token:
        """The next token, which has not been consumed yet."""
        return self._tokens[self._at]

    @property
    def position(self) -> int:
        """Where in the text the tokens read so far end."""
        return self._tokens[self._at - 1].end if self._at else self._start

    def take(self, *symbols: str) -> Token | None:
        """Consume and return the next token if it is one of `symbols`; otherwise return None."""
        token = self.token
        if token.kind != "symbol" or token.text not in symbols:
            return None
        self._at += 1
        return token

    def fail(self, reason: str, token: Token | None = None) -> NoReturn:
        """Raise a FormulaError that points at `token`, or by default at the next token."""
        raise FormulaError(reason.translate(_BARS), self.source.text, (token or self.token).start)

    def finish(self) -> None:
        """Raise a FormulaError if any token is left."""
        if self.token.kind != "end":
            self.refuse_next()

    def refuse_next(self) -> NoReturn:
        """Raise a FormulaError for an unexpected next token, with the likeliest cause."""
        token = self.token
        self.refuse_decimal_comma()
        if token.text in (")", "]", "}"):
            self.fail(f"The bracket '{token.text}' closes nothing")
        if token.kind == "number":
            self.fail(f"An operator is missing before {token.text}")
        self.fail(f"'{token.text}' is not expected here")

    def refuse_decimal_comma(self) -> None:
        """Raise a FormulaError if the next token is a comma between digits, as in 1,5."""
        at = self._at
        if at > 0 and self._tokens[at].text == ",":
            before, comma, after = self._tokens[at - 1 : at + 2]
            if before.kind == after.kind == "number" and before.end + 1 == after.start:
                self.fail(f"A decimal comma: write {before.text}.{after.text}, with a point", comma)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        """Count one more level of nesting. The limit keeps the recursion from overflowing."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            self.fail(f"The formula is nested more than {MAX_NESTING} levels deep")
        yield
        self._depth -= 1
