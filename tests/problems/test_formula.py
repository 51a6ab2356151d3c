"""Parsing typed formulas and constraints."""

import math
import pickle
import random

import numpy as np
import pytest

from gbnm import parse_formula
from gbnm.problems.formula import FormulaError, parse_constraints
from gbnm.problems.typed import Typed, typed_problem

AT = [2.0, -0.25]
pytestmark = pytest.mark.filterwarnings("ignore:.* not used")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x^3 - y**2", 7.9375),
        ("-x^2", -4),
        ("2^-x", 0.25),
        ("x^3^2", 512),
        ("8/x/2", 2),
        ("1/2x", 1),
        ("x³ − y⁻¹", 12),
        ("3x(y + 1)(x - 1)", 4.5),
        ("2xy + yx", -1.5),
        ("2.5E+1y + .5x", -5.25),
        ("2e", 2 * math.e),
        ("X1 · x_2 ÷ x₁", -0.25),
        ("x[1] × x_{1}", -0.5),
        ("g(a, beta) = a beta + a", 1.5),
        ("lambda x: x[0] + x[1]", 1.75),
        ("z = x + y", 1.75),
        ("math.cos(2πy) + numpy.Exp(0)", 1),
        ("xsin(pi y)^2", 1),
        ("sin²(x) + cos^2(x)", 1),
        ("e^{-x} exp[x]", 1),
        ("log(8, x) + log10(100) + log(e)", 6),
        ("√(2x) + √4x", 6),
        ("||y| - 1| + |x||y|", 1.25),
        ("min(x, y, 3) + max(1,5)", 4.75),
        ("5 if 0 < x < 1 else 6 if not y > 0 and x == 2 else 7", 6),
        ("(x ≥ 2) * 3 + x % 1.5", 3.5),
        ("\ufeffceil(y)\u00a0+\tｘ\r\n+ sign(y)", 1),
    ],
)
def test_a_valid_formula_gives_its_value(text, value):
    formula = parse_formula(text)
    assert formula(AT) == pytest.approx(value)
    assert pickle.loads(pickle.dumps(formula))(np.array([AT] * 3).T) == pytest.approx([value] * 3)


@pytest.mark.parametrize(
    ("text", "words", "position"),
    [
        ("x + 2,75", "decimal comma", 5),
        ("cos(0,5x)", "decimal comma", 5),
        ("2 * (x + cos(y)", "Unclosed bracket", 4),
        ("|x", "Unclosed bracket", 0),
        ("x)", "closes nothing", 1),
        ("1 + cosine(x)", "Did you mean cos", 4),
        ("sqr(x)", "Did you mean sqrt", 0),
        ("sinx", "Did you mean sin(x)", 0),
        ("y2", "Did you mean y^2", 0),
        ("sin x", "needs brackets", 0),
        ("x *", "operand is missing", 3),
        ("* x", "operand is missing", 0),
        ("1 000", "operator is missing", 2),
        ("y.imag", "Attribute access", 1),
        ("np.linalg.norm(x)", "Unknown name", 3),
        ("print('a')", "Unknown name", 0),
        ("  ", "empty", 2),
        ("x0", "x1 to x12", 0),
        ("x2 + y", "same variable", 5),
        ("max(x)", "2 or more arguments", 0),
        ("x <= 1", "comparison", 2),
        ("x if y", "'else' is missing", 6),
        ("x+" * 600 + "1", "too long", 1000),
        ("(" * 40 + "x" + ")" * 40, "nested", 31),
        ("-" * 900 + "x", "nested", 31),
    ],
)
def test_a_bad_formula_is_refused_with_the_cause_and_the_place(text, words, position):
    with pytest.raises(FormulaError) as refusal:
        parse_formula(text)
    assert words in str(refusal.value)
    assert refusal.value.position == position


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text", ["ln(y)", "1/(x - 2)", "7^7^7^7", "y^0.5", "1 if sqrt(y) > 0 else 2"]
)
def test_an_undefined_value_is_nan_or_inf_and_raises_nothing(text):
    assert not math.isfinite(parse_formula(text, warn=False)(AT))


@pytest.mark.parametrize(
    ("text", "typeset"),
    [
        ("1/2x", r"\frac{1}{2}\,x"),
        ("1/(2x)", r"\frac{1}{2\,x}"),
        ("-x^2", "-{x}^{2}"),
        ("(-x)^2", r"{\left(-x\right)}^{2}"),
        ("x - (y - 1)", r"x - \left(y - 1\right)"),
        ("2*3e2", r"2\,\left(3\times 10^{2}\right)"),
    ],
)
def test_the_typeset_formula_shows_how_it_was_read(text, typeset):
    assert parse_formula(text).latex == typeset


@pytest.mark.parametrize(
    ("text", "g"),
    [
        ("x^2 + y^2 <= 4", [0.0625]),
        ("y ≥ x", [2.25]),
        ("1 < x < 3", [-1, -1]),
        ("x > 0, y =< 1; x => 1 and |y| < 1\r\n\n3 >= x", [-2, -1.25, -1, -0.75, -1]),
        (" \n", []),
    ],
)
def test_constraints_as_people_write_them(text, g):
    constraints = parse_constraints(text)
    assert [each.g(AT) for each in constraints] == g
    assert [parse_formula(each.g.text)(AT) for each in constraints] == g


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + y = 1", "substitute"),
        ("x == y", "band"),
        ("x + y", "needs a comparison"),
        ("x < 1,5", "decimal comma"),
        ("x < 0 or y < 0", "min"),
        ("x < 1\n" * 13, "more than 12"),
    ],
)
def test_a_bad_constraint_is_refused_with_the_cause(text, words):
    with pytest.raises(FormulaError, match=words):
        parse_constraints(text)


def test_a_typed_problem_takes_its_variables_from_the_text():
    problem = typed_problem(Typed("f(r, h) = r^2 h", "r + h <= 3", ((0, 1),), maximise=True))
    assert (problem.names, problem.bounds) == (("r", "h"), ((0, 1), (-5, 5)))
    assert problem.fun(np.array([2, 3])) == -12
    assert typed_problem(Typed("x1 + x4")).names == ("x1", "x2", "x3", "x4")


def generated(rng, depth):
    """A formula with only the brackets that precedence needs: its text, binding and value."""
    if depth == 0:
        text, value = rng.choice(
            [("x", AT[0]), ("y", AT[1]), ("3", 3), ("0.5", 0.5), ("pi", math.pi)]
        )
        return text, 9, np.float64(value)

    def operand(needs):
        text, binding, value = generated(rng, rng.randrange(depth))
        return text if binding >= needs else f"({text})", value

    name, binding, needs, apply = rng.choice(
        [
            ("{} + {}", 1, (1, 2), np.add),
            ("{}-{}", 1, (1, 2), np.subtract),
            ("{}*{}", 2, (2, 3), np.multiply),
            ("{} / {}", 2, (2, 3), np.divide),
            ("-{}", 3, (3,), np.negative),
            ("{}^{}", 4, (5, 3), np.power),
            ("cos({})", 9, (0,), np.cos),
            ("max({}, {})", 9, (0, 0), np.maximum),
        ]
    )
    texts, values = zip(*map(operand, needs), strict=True)
    with np.errstate(all="ignore"):
        return name.format(*texts), binding, apply(*values)


def test_generated_formulas_keep_their_value():
    rng = random.Random(0)
    for _ in range(1500):
        text, _, value = generated(rng, 6)
        assert parse_formula(text)(AT) == pytest.approx(value, nan_ok=True), text


@pytest.mark.filterwarnings("error")
def test_mangled_formulas_give_a_number_or_a_pointed_error():
    rng, outcomes = random.Random(1), set()
    pieces = [*"()[]{}|,.;^*-+<=_e2x²⁻√π \n'\\İ٣ß", " if ", " else ", "sin", "f(x)=", "x[", "np."]
    for _ in range(6000):
        characters = list(generated(rng, 3)[0])
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(characters))
            characters[at : at + rng.randint(0, 2)] = rng.choices(pieces, k=rng.randint(0, 2))
        text = "".join(characters)
        for typed in (Typed(text), Typed("x", f"{text} < 1")):
            try:
                problem = typed_problem(typed)
            except FormulaError as error:
                assert 0 <= error.position <= len(error.text), text
                outcomes.add("refused")
            else:
                point = np.ones(len(problem.bounds))
                assert all(type(f(point)) is float for f in (problem.fun, *problem.constraints))
                braces = problem.formula.replace(r"\{", "").replace(r"\}", "")
                assert braces.count("{") == braces.count("}"), text
                outcomes.add("accepted")
    assert outcomes == {"accepted", "refused"}
