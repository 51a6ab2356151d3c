"""Recursive descent, with a method for each level of precedence, loosest first."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import numpy as np

from .tokens import FormulaError, Token, tokenize
from .tree import Node
from .vocabulary import CONSTANTS, FUNCTIONS, MAX_NESTING

COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
_CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|"}


class Parser:
    def __init__(self, text: str, start: int, end: int, names: tuple[str, ...]) -> None:
        self._text, self._start = text, start
        self._tokens = tokenize(text, start, end, names)
        self._at = 0
        self._depth = 0
        self._in_bars = False

    @property
    def token(self) -> Token:
        return self._tokens[self._at]

    @property
    def position(self) -> int:
        """Where in the text the tokens read so far end."""
        return self._tokens[self._at - 1].end if self._at else self._start

    def take(self, *symbols: str) -> Token | None:
        token = self.token
        if token.kind != "symbol" or token.text not in symbols:
            return None
        self._at += 1
        return token

    def fail(self, reason: str, token: Token | None = None) -> NoReturn:
        raise FormulaError(reason, self._text, (token or self.token).start)

    def finish(self) -> None:
        if self.token.kind != "end":
            self.refuse_next()

    def refuse_next(self) -> NoReturn:
        token = self.token
        self.refuse_decimal_comma()
        if token.text in (")", "]", "}"):
            self.fail(f"The bracket '{token.text}' closes nothing")
        if token.kind == "number":
            self.fail(f"An operator is missing before {token.text}")
        self.fail(f"'{token.text}' is not expected here")

    def refuse_decimal_comma(self) -> None:
        at = self._at
        if at > 0 and self._tokens[at].text == ",":
            before, comma, after = self._tokens[at - 1 : at + 2]
            if before.kind == after.kind == "number" and before.end + 1 == after.start:
                self.fail(f"A decimal comma: write {before.text}.{after.text}, with a point", comma)

    # The grammar

    def expression(self) -> Node:
        then = self._chain("logic", ("or",), self._conjunction)
        if not self.take("if"):
            return then
        condition = self._chain("logic", ("or",), self._conjunction)
        if not self.take("else"):
            self.fail("'else' is missing: write a if condition else b")
        with self._nested():
            return Node("call", (condition, then, self.expression()), text="where")

    def _conjunction(self) -> Node:
        return self._chain("logic", ("and",), self._comparison)

    def _comparison(self) -> Node:
        if self.take("not"):
            with self._nested():
                return Node("not", (self._comparison(),))
        return self._chain("compare", COMPARISONS, self.sum)

    def sum(self) -> Node:
        return self._chain("sum", ("+", "-"), self._product)

    def _product(self) -> Node:
        factors, operators = [self._signed()], []
        while (symbol := self.take("*", "/", "%")) or self._factor_follows():
            operators.append(symbol.text if symbol else "*")
            factors.append(self._signed())
        return Node("product", tuple(factors), tuple(operators)) if operators else factors[0]

    def _factor_follows(self) -> bool:
        """As in 2x or (x + 1)(y - 1). A number does not: x 2 and 1 000 are slips."""
        token = self.token
        if token.kind == "symbol":
            return token.text in ("(", "[", "{", "√") or (token.text == "|" and not self._in_bars)
        return token.kind in ("variable", "constant", "function")

    def _signed(self) -> Node:
        if sign := self.take("-", "+"):
            with self._nested():
                return Node("negate", (self._signed(),)) if sign.text == "-" else self._signed()
        base = self._atom()
        if not self.take("^"):
            return base
        with self._nested():
            return Node("power", (base, self._signed()))

    def _atom(self) -> Node:
        token = self.token
        if opener := self.take(*_CLOSERS):
            (inner,) = self._bracketed(opener)
            return Node("call", (inner,), text="abs") if opener.text == "|" else inner
        if self.take("√"):
            with self._nested():
                return Node("call", (self._atom(),), text="sqrt")
        if token.kind in ("symbol", "end"):
            place = (
                f"after '{self._tokens[self._at - 1].text}'"
                if self._at
                else f"before '{token.text}'"
            )
            self.fail(f"An operand is missing {place}: a number, a variable or a bracket")
        self._at += 1
        if token.kind == "function":
            return self._call(token)
        if token.kind == "variable":
            return Node("variable", text=token.text, value=token.axis)
        return Node(
            "number", text=token.text, value=np.float64(CONSTANTS.get(token.text, token.text))
        )

    def _call(self, name: Token) -> Node:
        power = None
        if self.take("^"):  # sin²(x)
            if self.token.kind != "number":
                self.fail(f"Write {name.text}(x)^n; an inverse has a name of its own, like arcsin")
            power = self._atom()
        opener = self.take("(", "[", "{")
        if opener is None:
            self.fail(f"{name.text} needs brackets, as in {name.text}(x)", name)
        _, least, most = FUNCTIONS[name.text]
        arguments = self._bracketed(opener, most)
        if not least <= len(arguments) <= most:
            wanted = f"{least}" if least == most else f"{least} or {most if most < 9 else 'more'}"
            self.fail(
                f"{name.text} takes {wanted} argument{'s' * (most > 1)}, not {len(arguments)}", name
            )
        call = Node("call", tuple(arguments), text=name.text)
        return Node("power", (call, power)) if power else call

    def _bracketed(self, opener: Token, most: int = 0) -> list[Node]:
        """`most` is how many arguments a function takes, or 0 for plain brackets."""
        outer, self._in_bars = self._in_bars, opener.text == "|"
        with self._nested():
            items = [self.expression()]
            while self.token.text == ",":
                if len(items) >= most:
                    self.refuse_decimal_comma()
                if most == 0:
                    self.refuse_next()
                self._at += 1
                items.append(self.expression())
        self._in_bars = outer
        if not self.take(_CLOSERS[opener.text]):
            if self.token.kind == "end" or self.token.text in _CLOSERS.values():
                self.fail(
                    f"Unclosed bracket: this '{opener.text}' needs a '{_CLOSERS[opener.text]}'",
                    opener,
                )
            self.refuse_next()
        return items

    def _chain(self, kind: Any, symbols: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        operands, operators = [operand()], []
        while symbol := self.take(*symbols):
            operators.append(symbol.text)
            operands.append(operand())
        return Node(kind, tuple(operands), tuple(operators)) if operators else operands[0]

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            self.fail(f"The formula is nested more than {MAX_NESTING} levels deep")
        yield
        self._depth -= 1
