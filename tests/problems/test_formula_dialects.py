"""Formulas as people paste them: each is read as its author meant, or refused."""

import random
import re
import warnings
from math import atan2, cos, e, exp, log, pi, sin, sqrt

import numpy as np
import pytest

from gbnm import parse_formula
from gbnm.problems import PROBLEMS
from gbnm.problems.formula import FormulaError, parse_constraints
from gbnm.problems.typed import Typed, typed_notes, typed_problem, with_stated_goal

x, y = AT = 1.3, -0.4
ROSENBROCK = 100 * (y - x**2) ** 2
ACKLEY = -20 * exp(-0.2 * sqrt(0.5 * (x**2 + y**2))) - exp(
    0.5 * (cos(2 * pi * x) + cos(2 * pi * y))
)
ACCEPTED = {
    "@(x) 100*(x(2)-x(1).^2).^2": ROSENBROCK,
    "f = @(x,y) x.^2.*y./3; % a saddle": x**2 * y / 3,
    "fun = @(p) p(1) - ...\n 2./p(2)  % two terms": x - 2 / y,
    "x(:,1) .* x(:, 2);": x * y,
    "x(y + 1) + x % 1 + x % -2": x * (y + 1) + x % 1 + x % -2,
    "f <- function(a, b) a %% b # R": x % y,
    "(u, v) -> u - v": x - y,
    "lambda p: p[0] - p[1]": x - y,
    "f[x_, y_] := Sin[x]^2 Log[2, x] + E^y Pi": sin(x) ** 2 * log(x, 2) + e**y * pi,
    "ArcTan[x, y] + ArcTan[1,2] + 1.5*^-3": atan2(y, x) + atan2(2, 1) + 0.0015,
    r"If[x[[1]] > 0, x[[2]], 1] \[Pi]": y * pi,
    "=IF(x>0, POWER(x,2), 0)*PI() - y^2": x**2 * pi - y**2,
    "eˣ + e⁻ˣ² + xʸ + 2ˣ⁺ʸ + x²ʸ": e**x + exp(-(x**2)) + x**y + 2 ** (x + y) + x ** (2 * y),
    "x₁²x₂ + log₂(8)": x**2 * y + 3,
    r"{\displaystyle f(x,y)=-20\exp \left[-0.2{\sqrt {0.5\left(x^{2}+y^{2}\right)}}\right]}"
    r" {\displaystyle -\exp \left[0.5\left(\cos 2\pi x+\cos 2\pi y\right)\right].}": ACKLEY,
    r"\sin ^{2}3\pi x+\cos x\sin xy": sin(3 * pi * x) ** 2 + cos(x) * sin(x * y),
    r"\sin {\frac {\pi }{2}}x + {x+1 \over y}": sin(pi * x / 2) + (x + 1) / y,
    r"\left|x\left|y\right|-2\right|\cdot\tfrac12": abs(x * abs(y) - 2) / 2,
    r"\sqrt[3]{y}+\log_{10}x+\ln|y|": -(0.4 ** (1 / 3)) + log(x, 10) + log(0.4),
    r"$\operatorname{sgn}(y)\mathrm{e}^{x}\max\{x,y\}\lfloor x\rfloor$": -(e**x) * x,
    r"f\left(x,y\right)=\left\{x<0:1,y<0:x,3\right\}\left\{x>0\right\}": x,
    r"f(\alpha_1, \beta) = \alpha_{1}^2\beta": x**2 * y,
    r"\min_{x,y} \sin{\left(x \right)}y": sin(x) * y,
    r"f({\boldsymbol {x}})=x_{1}^{2}x_{2}": x**2 * y,
    "y = x^23": x**23,
}


def pasted_back(problem):
    return typed_problem(Typed(rf"\min\ \ {problem.formula}"))


def values(problem, point=AT):
    return [f(np.array(point)) for f in (problem.fun, *problem.constraints)]


@pytest.mark.parametrize(("text", "value"), ACCEPTED.items())
def test_a_pasted_formula_is_read_as_its_program_reads_it(text, value):
    problem = typed_problem(Typed(text))
    assert values(problem) == values(pasted_back(problem)) == pytest.approx([value])


@pytest.mark.parametrize(
    ("text", "words", "place"),
    [
        ("x*5% + y", "percent", "% + y"),
        ("5% x", "percent", "% x"),
        ("x(1) % 2", "comment", "% 2"),
        ("x(2) + y", "element of a vector", "x(2)"),
        ("y(1)^2", "element of a vector", "y(1)"),
        ("x(0)", "x(1) to", "x(0)"),
        ("1 + x[-1]", "x[0] to", "x[-1]"),
        ("x.^2.^3", "(a^b)^c", "^3"),
        ("=-x^2", "(-a)^2", "^2"),
        ("=LOG(x)", "base 10", "LOG"),
        ("=ATAN2(x, y)", "x first", "ATAN2"),
        ("log[2, x]", "base", "log"),
        ("eˣ¹", "exponent", "ˣ¹"),
        (r"\pi x^23", "{23}", "23"),
        (r"\pi + 2e-1", "2.718", "2e-1"),
        (r"\log\left(x\right)", "Desmos", r"\log"),
        (r"\sin x/2", "argument", "/2"),
        (r"\sin x e^y", "argument", "e^y"),
        (r"\cos 2\pi(x+y)", "argument", "(x"),
        (r"\sin^{-1}x", "arcsin", "{-1}"),
        (r"2\frac{1}{2}x", "mixed number", r"\frac"),
        (r"\frac x2 y", "braces", "x2"),
        (r"1+\sum_{i=1}^n x_i", "terms out", r"\sum"),
        (r"x,\quad -5\leq x,y\leq 5", "both variables", ",y"),
        ("(x - 1)^2 <= 4", "comparison", "<="),
    ],
)
def test_what_could_mean_two_things_is_refused(text, words, place):
    with pytest.raises(FormulaError) as refusal:
        parse_formula(text)
    assert words in refusal.value.reason
    assert text[refusal.value.position :].startswith(place)


@pytest.mark.parametrize("key", [key for key, each in PROBLEMS.items() if len(each.bounds) == 2])
def test_built_in_problems_paste_back_in(key):
    for point in (AT, (-0.7, 2.1)):
        assert values(pasted_back(PROBLEMS[key]), point) == pytest.approx(
            values(PROBLEMS[key], point)
        )


def test_a_typeset_problem_pasted_back_keeps_its_names_constraints_and_goal():
    problem = typed_problem(Typed("f(r1, beta) = r1^2 beta", "0 <= r1\nbeta <= 1"))
    assert values(pasted_back(problem)) == values(problem)
    typed = Typed(rf"\max\ \ {problem.formula}")
    assert with_stated_goal(typed).maximise
    assert "says max" in typed_notes(typed)[0]
    with pytest.warns(UserWarning, match="max|constraints") as caught:
        parse_formula(typed.formula)
    assert len(caught) == 2


@pytest.mark.parametrize(
    ("text", "g"),
    [
        (r"{\displaystyle \left(x-1\right)^{2}\leq \frac{y}{2}}", [0.29]),
        (r"0\le x\le\pi,\quad \left|y\right|\geq 1", [-x, x - pi, 0.6]),
        ("x(1).^2 <= 1; % a band\nLog[2, 8] > x[[2]]", [0.69, y - 3]),
    ],
)
def test_constraints_share_the_dialects(text, g):
    constraints = parse_constraints(text)
    assert [each.g(AT) for each in constraints] == pytest.approx(g)
    with warnings.catch_warnings(action="error"):
        assert [eval(repr(each.g))(AT) for each in constraints] == pytest.approx(g)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("x[1]^2 + x[2]^2", "x1 is not used. .* Julia"),
        ("x1 + x4", "x2, x3 are not used.$"),
        ("f(r, h) = r", "h is not used.$"),
        ("y^2", "x is not used.$"),
    ],
)
def test_an_unused_variable_is_named(text, note):
    with pytest.warns(UserWarning, match=note) as caught:
        parse_formula(text)
    assert typed_notes(Typed(text)) == [str(caught[0].message)]


def test_a_variable_that_a_constraint_uses_is_used():
    assert typed_notes(Typed("y", "y >= x^2")) == []


# In plain text, MATLAB, Mathematica and LaTeX. A and B are operands; <A> is bracketed if need be.
DIALECTS = ("plain", "MATLAB", "Mathematica", "LaTeX")
HEADERS = ("", "f = @(x) ", "f[x_] := ", "f(x,y)=")
LEAVES = [
    (x, "x₁", "x(1)", "x[[1]]", "x"),
    (y, "x₂", "x(2)", "x[[2]]", "y"),
    (pi, "π", "pi", "Pi", r"\pi "),
    (0.25, ".25", "2.5e-1", "2.5*^-1", r"{\tfrac14}"),
]
OPERATIONS = [
    (np.add, "A + B", "A+B", "A + B", "A+B"),
    (np.subtract, "A − <B>", "A-<B>", "A - <B>", "A-<B>"),
    (np.multiply, "<A>·<B>", "<A>.*<B>", "<A>*<B>", r"<A>\cdot <B>"),
    (np.divide, "<A>/<B>", "<A>./<B>", "<A>/<B>", r"{\frac {A}{B}}"),
    (np.power, "<A>**<B>", "<A>.^<B>", "<A>^<B>", "<A>^{B}"),
    (np.mod, "<A> % <B>", "mod(A,B)", "Mod[A, B]", r"<A>\bmod <B>"),
    (np.arctan2, "atan2(A, B)", "atan2(A,B)", "ArcTan[B, A]", r"\operatorname{atan2}(A,B)"),
    (np.maximum, "max(A, B)", "max(A,B)", "Max[A, B]", r"\max\left\{A,B\right\}"),
    (lambda a, b: np.log(a) / np.log(b), "log(A, B)", "log(A)/log(B)", "Log[B, A]", r"\log_{B}(A)"),
    (lambda a, b: -(a**2), "(-<A>²)", "(-<A>.^2)", "(-<A>^2)", "(-<A>^2)"),
    (lambda a, b: abs(a), "abs(A)", "abs(A)", "Abs[A]", r"\left|A\right|"),
    (lambda a, b: np.sin(a) ** 2, "sin²(A)", "sin(A).^2", "Sin[A]^2", r"\sin ^{2}<A>"),
    (lambda a, b: np.cbrt(a), "cbrt(A)", "nthroot(A,3)", "CubeRoot[A]", r"\sqrt[3]{A}"),
    (lambda a, b: (a > 1) * b, "(A > 1)(B)", "(A>1).*<B>", "(A > 1) <B>", r"[A\gt 1]\times <B>"),
]


def written(rng, depth, dialect):
    """A random tree in one dialect, and its value: NaN unless every part of it is moderate."""
    if depth == 0:
        value, *spellings = rng.choice(LEAVES)
        return spellings[dialect], np.float64(value)
    apply, *spellings = rng.choice(OPERATIONS)
    (a, left), (b, right) = (written(rng, rng.randrange(depth), dialect) for _ in "AB")
    brackets = r"\left({}\right)" if DIALECTS[dialect] == "LaTeX" else "({})"
    parts = {"A": a, "B": b, "<A>": brackets.format(a), "<B>": brackets.format(b)}
    text = re.sub(
        r"<[AB]>|(?<![a-zA-Z])[AB](?![a-z])", lambda part: parts[part[0]], spellings[dialect]
    )
    with np.errstate(all="ignore"):
        value = apply(left, right)
    return text, value if abs(left) + abs(right) + abs(value) < 1e4 else np.float64("nan")


@pytest.mark.parametrize("dialect", range(len(DIALECTS)), ids=DIALECTS)
def test_random_trees_keep_their_value_in_each_dialect_and_when_typeset(dialect):
    rng, compared = random.Random(dialect), 0
    for _ in range(300):
        text, value = written(rng, 4, dialect)
        problem = typed_problem(Typed(HEADERS[dialect] + text))
        assert values(pasted_back(problem)) == pytest.approx(values(problem), nan_ok=True), text
        if np.isfinite(value):
            assert values(problem) == pytest.approx([value]), text
            compared += 1
    assert compared > 150


@pytest.mark.filterwarnings("error")
def test_mangled_pastes_are_refused_or_typeset_faithfully():
    rng, accepted = random.Random(0), 0
    pieces = [*"{}[]()|\\_^%;,.:=ˣ²⁻⁽ 2x", r"\frac", r"\{", r"\sin", r"\log_", " if ", r"\le "]
    for _ in range(3000):
        text = rng.choice(list(ACCEPTED))
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(pieces) + text[at + rng.randint(0, 3) :]
        try:
            problem = typed_problem(Typed(text))
        except FormulaError as error:
            assert 0 <= error.position <= len(text), text
        else:
            point = np.linspace(0.3, 1.7, 12)
            expected = pytest.approx(values(problem, point), nan_ok=True)
            assert values(pasted_back(problem), point) == expected, text
            accepted += 1
    assert accepted > 100
