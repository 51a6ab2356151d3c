"""The grammar of a formula, as a recursive-descent parser."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from .cursor import Cursor
from .source import LEFT_BAR, RIGHT_BAR
from .tokens import Token
from .tree import Node, variables
from .vocabulary import ANY_NUMBER, CONSTANTS, FUNCTIONS

COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
# Each opening bracket, and the one that closes it.
_CLOSERS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", "|": "|", "⌊": "⌋", "⌈": "⌉"}
_CLOSERS[LEFT_BAR] = RIGHT_BAR
# The brackets that stand for a function.
_FENCES = {"|": "abs", LEFT_BAR: "abs", "⌊": "floor", "⌈": "ceil"}
_ONE = Node("number", text="1", value=np.float64(1))
_MIXED_NUMBER_TOKENS = 8  # enough to see a fraction of whole numbers, such as {\frac{1}{2}


def _call(name: str, *arguments: Node) -> Node:
    return Node("call", arguments, text=name)


def _is_whole(node: Node) -> bool:
    return node.kind == "number" and node.text.isdigit()


class Parser(Cursor):
    """Builds a tree from the tokens, with a method for each level of precedence, loosest first.

    Text that two languages would read differently is refused, with advice on how to write it.
    """

    _in_bars = False  # within |...|, where the next | closes the pair and starts no factor
    bare_comparison: Token | None = None  # the first comparison outside all brackets

    def expression(self) -> Node:
        """Parse a whole expression, which may be `a if condition else b`."""
        then = self._disjunction()
        if not self.take("if"):
            return then
        condition = self._disjunction()
        if not self.take("else"):
            self.fail("'else' is missing: write a if condition else b")
        with self._nested():
            return _call("where", condition, then, self.expression())

    def _disjunction(self) -> Node:
        return self._chain("logic", ("or",), self._conjunction)

    def _conjunction(self) -> Node:
        return self._chain("logic", ("and",), self._comparison)

    def _comparison(self) -> Node:
        """Parse a chain of comparisons, or its negation with `not`."""
        if self.take("not"):
            with self._nested():
                return Node("not", (self._comparison(),))
        return self._chain("compare", COMPARISONS, self.sum)

    def sum(self) -> Node:
        """Parse terms joined by + and -. This is also one side of a constraint."""
        return self._chain("sum", ("+", "-"), self._product)

    def _product(self) -> Node:
        """Parse factors joined by *, / or %, or written side by side as in 2x."""
        factors, operators = [self._signed()], []
        while (symbol := self.take("*", "/", "%", r"\bmod")) or self._factor_follows():
            if symbol is None:
                self._refuse_mixed_number(factors[-1])
            operators.append(symbol.text.replace(r"\bmod", "%") if symbol else "*")
            factors.append(self._signed())
        return Node("product", tuple(factors), tuple(operators)) if operators else factors[0]

    def _factor_follows(self) -> bool:
        """Whether the next token begins an implied factor, as in 2x or (x + 1)(y - 1).

        A number never does, because "x 2" and "1 000" are more likely mistakes than products.
        """
        token = self.token
        if token.kind == "symbol":
            return (
                not self._in_bars
                if token.text == "|"
                else token.text in (*_CLOSERS, "√", r"\sqrt", r"\frac")
            )
        return token.kind in ("variable", "constant", "function")

    def _refuse_mixed_number(self, whole: Node) -> None:
        r"""Refuse 2\frac{1}{2}, which could be two and a half, or two times a half."""
        ahead = "".join(
            token.text for token in self._tokens[self._at : self._at + _MIXED_NUMBER_TOKENS]
        )
        if _is_whole(whole) and re.match(r"\{?\\frac(\{\d+\}\{\d+\}|\d\d)", ahead):
            self.fail(r"This could be a mixed number or a product; put a + or a \cdot in")

    def _signed(self) -> Node:
        """Parse a power with any signs before it, so that -x^2 is -(x^2)."""
        if not (sign := self.take("-", "+")):
            return self._power()
        with self._nested():
            operand = self._signed()
        return Node("negate", (operand,)) if sign.text == "-" else operand

    def _power(self) -> Node:
        """Parse an atom and its exponent, if any. a^b^c is a^(b^c)."""
        before = "".join(token.text for token in self._tokens[max(0, self._at - 2) : self._at])
        is_negated = re.fullmatch(r"[-+*/^(,<>=]*-", before)
        base = self._atom()
        if not (caret := self.take("^")):
            return base
        if self.source.is_spreadsheet and is_negated:
            self.fail("A spreadsheet reads -a^2 as (-a)^2; write that, or -(a^2)", caret)
        if (self.source.is_spreadsheet or self.source.is_matlab) and re.search(r"\^[-+]?$", before):
            self.fail("MATLAB and spreadsheets read a^b^c as (a^b)^c; put brackets in", caret)
        self._refuse_loose_digits()
        with self._nested():
            return Node("power", (base, self._signed()))

    def _refuse_loose_digits(self) -> None:
        """Refuse x^23 in LaTeX, which typesets it as x² followed by 3."""
        digits = self.token.text
        if self.source.is_latex and digits.isdigit() and len(digits) > 1:
            self.fail(
                f"Without braces LaTeX takes only the {digits[0]} of {digits}; "
                f"write {{{digits}}} or {{{digits[0]}}}"
            )

    def _atom(self) -> Node:
        """Parse a number, a variable, a function call, a root, a fraction or a bracket."""
        token = self.token
        if self.take(r"\{"):
            with self._nested():
                inner = self._cases()
            self._close(token)
            return inner
        if opener := self.take(*_CLOSERS):
            (inner,) = self._bracketed(opener)
            return _call(_FENCES[opener.text], inner) if opener.text in _FENCES else inner
        if self.take("√", r"\sqrt", r"\frac"):
            with self._nested():
                return self._fraction() if token.text == r"\frac" else self._root(token)
        if token.text == "if" and self._tokens[self._at + 1].text in ("(", "["):  # IF(c, a, b)
            token = token._replace(kind="function", text="where")
        if token.kind in ("symbol", "end"):
            place = (
                f"after '{self._tokens[self._at - 1].text}'"
                if self._at
                else f"before '{token.text}'"
            )
            self.fail(f"An operand is missing {place}: a number, a variable or a bracket")
        self._at += 1
        if token.kind == "function":
            return self._function(token)
        if token.kind == "variable":
            return Node("variable", text=token.text, value=token.axis)
        return Node(
            "number", text=token.text, value=np.float64(CONSTANTS.get(token.text, token.text))
        )

    def _fraction(self) -> Node:
        r"""Parse the two arguments of \frac."""
        token = self.token
        if token.text.isdigit() and len(token.text) == 2:  # \frac12
            self._tokens[self._at : self._at + 1] = [
                Token("number", digit, at, at + 1)
                for at, digit in enumerate(token.text, token.start)
            ]
        return Node("product", (self._latex_argument(), self._latex_argument()), ("/",))

    def _root(self, sign: Token) -> Node:
        r"""Parse what follows √ or \sqrt, including a degree as in \sqrt[3]{x}."""
        if sign.text == "√":
            return _call("sqrt", self._atom())
        if not (opener := self.take("[")):
            return _call("sqrt", self._latex_argument())
        (degree,) = self._bracketed(opener)
        return _call("nthroot", self._latex_argument(), degree)

    def _latex_argument(self) -> Node:
        """Parse an argument of a LaTeX command: a group in braces, or else one character."""
        token = self.token
        if token.kind in ("number", "variable") and token.end - token.start > 1:
            self.fail(f"Without braces LaTeX takes only one character; write {{{token.text}}}")
        return self._atom()

    def _cases(self) -> Node:
        r"""Parse a piecewise definition inside \{ \}.

        Our pages write "a if c; b otherwise". Desmos writes "c: a, b", or just "c", which is 1
        where c holds and undefined elsewhere.
        """
        first = self._disjunction()
        if self.take("if"):
            condition, then = self._disjunction(), first
        elif self.take(":"):
            condition, then = first, self._disjunction()
        elif not self.take("otherwise") and first.kind == "compare":
            condition, then = first, _ONE
        else:
            return first
        if not self.take(";", ","):
            return _call("where", condition, then)
        with self._nested():
            return _call("where", condition, then, self._cases())

    def _function(self, name: Token) -> Node:
        """Parse the call of the function `name`, with any base (log_2) or power (sin^2)."""
        written = self.source.bare[name.start : name.end]
        base = []
        if written.endswith("_"):  # log_2
            self._refuse_loose_digits()
            with self._nested():
                base = [self._atom()]
        power = self._function_power(name)
        if written.startswith("\\") and not self._bracket_follows(name):
            with self._nested():
                arguments = [self._unbracketed_argument(written)]
        elif opener := self.take("(", "[", "{", r"\{"):
            is_angle = (written, opener.text) == ("ArcTan", "[")  # Mathematica's may take x and y
            arguments = self._bracketed(opener, FUNCTIONS[name.text].most + is_angle)
            name, arguments = self._in_standard_order(name, opener, arguments)
        else:
            self.fail(f"{name.text} needs brackets, as in {name.text}(x)", name)
        _, least, most = FUNCTIONS[name.text]
        most -= len(base)
        if not least <= len(arguments) <= most:
            wanted = (
                f"{least}"
                if least == most
                else f"{least} or {'more' if most == ANY_NUMBER else most}"
            )
            self.fail(
                f"{name.text} takes {wanted} argument{'s' * (most > 1)}, not {len(arguments)}", name
            )
        call = _call(name.text, *arguments, *base)
        return Node("power", (call, power)) if power else call

    def _function_power(self, name: Token) -> Node | None:
        """Parse the power in sin²(x), if there is one. sin^-1 is refused as ambiguous."""
        if not self.take("^"):
            return None
        self._refuse_loose_digits()
        token = self.token
        power = self._atom() if token.kind == "number" or token.text in ("(", "{") else None
        if power is None or power.kind != "number":
            reason = f"Write {name.text}(x)^n; an inverse has a name of its own, like arcsin"
            self.fail(reason, token)
        return power

    def _in_standard_order(
        self, name: Token, opener: Token, arguments: list[Node]
    ) -> tuple[Token, list[Node]]:
        """The function and its arguments, with Mathematica's order turned into Python's.

        Mathematica writes Log[base, x] and ArcTan[x, y]. A spreadsheet's LOG and ATAN2 differ from
        Python's too, and are refused.
        """
        written = self.source.bare[name.start : name.end]
        if self.source.is_spreadsheet and (written.lower(), len(arguments)) == ("log", 1):
            self.fail("A spreadsheet's LOG has base 10; write LOG10 or LN", name)
        if self.source.is_spreadsheet and name.text == "arctan2":
            self.fail("A spreadsheet's ATAN2 takes x first; drop the = and write atan2(y, x)", name)
        if len(arguments) != 2 or name.text not in ("ln", "arctan"):
            return name, arguments
        if opener.text == "[" and written in ("Log", "ArcTan"):  # Mathematica
            return name._replace(text=name.text.replace("arctan", "arctan2")), arguments[::-1]
        if opener.text == "[" and name.text == "ln":
            self.fail("Either could be the base; write Log[base, x] or log(x, base)", name)
        return name, arguments

    def _bracket_follows(self, name: Token) -> bool:
        """Whether the arguments of the LaTeX function `name` are in brackets.

        Braces are invisible when typeset, so they count only if they hold a round bracket or the
        function takes several arguments.
        """
        if self.token.text == "{":
            return self._tokens[self._at + 1].text == "(" or FUNCTIONS[name.text].least > 1
        return self.token.text in ("(", "[", r"\{")

    def _unbracketed_argument(self, function: str) -> Node:
        r"""Parse the argument in \cos 2\pi x: constants, then the first factor that varies.

        If it is not clear where the argument ends, as in \sin x/2, the text is refused.
        """
        unclear = f"It is not clear where the argument of {function} ends; put it in brackets"
        is_fenced = self.token.text in ("{", *_FENCES)
        factors = [self._signed()]
        if is_fenced and factors[0].kind == "power":
            self.fail(unclear)
        while self._factor_follows() and self.token.kind != "function":
            varies = any(any(variables(factor)) for factor in factors)
            last = self._tokens[self._at - 1]
            touches = last.kind == self.token.kind == "variable" and last.end == self.token.start
            if (varies and not touches) or self.token.text in ("(", "[", r"\{"):
                self.fail(unclear)
            factors.append(self._power())
        is_open = not is_fenced or len(factors) > 1
        if (
            is_open
            and self.token.text in ("*", "/")
            and self._tokens[self._at + 1].kind != "function"
        ):
            self.fail(unclear)
        operators = ("*",) * (len(factors) - 1)
        return Node("product", tuple(factors), operators) if operators else factors[0]

    def _bracketed(self, opener: Token, most: int = 0) -> list[Node]:
        """Parse the comma-separated expressions after `opener`, and the closing bracket.

        `most` is how many arguments a function takes, or 0 for brackets that belong to no function.
        """
        outer, self._in_bars = self._in_bars, opener.text == "|"
        with self._nested():
            items = [self.expression()]
            if opener.text == "{" and self.take(r"\over"):
                items = [Node("product", (items[0], self.expression()), ("/",))]
            while self.token.text == ",":
                if len(items) >= most:
                    self.refuse_decimal_comma()
                if most == 0:
                    self.refuse_next()
                self._at += 1
                items.append(self.expression())
        self._in_bars = outer
        self._close(opener)
        return items

    def _close(self, opener: Token) -> None:
        """Consume the bracket that closes `opener`, or say that it is missing."""
        closer = _CLOSERS[opener.text]
        if self.take(closer):
            return
        if self.token.kind == "end" or self.token.text in _CLOSERS.values():
            self.fail(f"Unclosed bracket: this '{opener.text}' needs a '{closer}'", opener)
        self.refuse_next()

    def _chain(self, kind: Any, symbols: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        """Parse operands joined by `symbols` into one node. A lone operand is returned as it is."""
        operands, operators = [operand()], []
        while symbol := self.take(*symbols):
            if kind == "compare" and self._depth == 0:
                self.bare_comparison = self.bare_comparison or symbol
            operators.append(symbol.text)
            operands.append(operand())
        return Node(kind, tuple(operands), tuple(operators)) if operators else operands[0]
