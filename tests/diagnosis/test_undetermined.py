"""A line of minima is named by its variables, and is not taken for noise."""

import numpy as np
import pytest

import gbnm

PRESETS = pytest.mark.parametrize(
    "options", [gbnm.Options(), gbnm.Options.tuned()], ids=["papers", "tuned"]
)
TIMES = np.arange(1, 7)
SQUARE = [(-8, 8)] * 2


def decay(x):
    data = 3 * np.exp(-0.4 * TIMES) + 0.01 * np.sin(5 * TIMES)
    return sum((x[0] * np.exp(-(x[1] + x[2]) * TIMES) - data) ** 2)


LINES = {
    "b has no effect on f": (
        lambda x: (x[0] - 2) ** 2 + np.cosh(x[2]),
        [(-4, 4), (0, 90), (-2, 3)],
    ),
    "a and b only through a − 0.25 b,": (lambda x: (4 * x[0] - x[1] - 1) ** 2 + 7, SQUARE),
    "b and c only through b + c,": (decay, [(0, 10), (0, 1), (0, 1)]),
    "a, b and c only through a + b + c,": (lambda x: (x.sum() - 2) ** 2, [(0, 3)] * 3),
    "a and b only through a × b^2,": (lambda x: (x[0] * x[1] ** 2 - 3) ** 2 + 1, [(0.5, 4)] * 2),
}


@PRESETS
@pytest.mark.parametrize("words", LINES)
def test_what_has_no_effect_is_named(options, words):
    fun, bounds = LINES[words]
    run = gbnm.record(fun, bounds, names=list("abc")[: len(bounds)], options=options, seed=0)
    findings = {each.kind: each for each in gbnm.diagnose(run)}
    assert words in findings["undetermined"].text
    assert findings["undetermined"].text in run.result.message
    assert run.result.success
    assert not findings["undetermined"].serious
    assert not findings.keys() & {"noisy", "new_optima"}


@PRESETS
@pytest.mark.parametrize("seed", range(8))
def test_an_exact_quadratic_with_a_line_of_minima_has_no_noise_and_no_jump(options, seed):
    result = gbnm.minimize(
        lambda x: (x[0] - x[1] - 1) ** 2 + 0.5, [(0, 5)] * 2, options=options, seed=seed
    )
    assert "noisy" not in result.message
    assert "jump" not in result.message
    assert "only through x[0] − x[1]," in result.message


@pytest.mark.parametrize("seed", range(6))
def test_searches_that_are_given_up_early_still_show_a_variable_without_effect(seed):
    tuned = gbnm.Options.tuned()
    result = gbnm.minimize(
        lambda x: (x[1] + 2) ** 2, SQUARE, options=tuned, max_evals=400, seed=seed
    )
    assert "x[0] has no effect on f" in result.message


ISOLATED = {
    "equal minima in a row": {"fun": lambda x: np.sin(2 * x[0]) + x[1] ** 2},
    "a flat bottom": {"fun": lambda x: x[0] ** 4 + x[1] ** 2},
    "a narrow valley": {"fun": lambda x: 1e6 * (x[0] - x[1]) ** 2 + (x[0] + x[1]) ** 2},
    "a weak effect in small units": {"fun": lambda x: 1e-12 * (x[0] ** 2 + x[1] ** 2 / 100)},
    "a sum that a constraint holds": {"fun": sum, "constraints": lambda x: x @ x - 25},
    "mirror images of a product": {
        "fun": lambda x: -((x[0] * x[1]) ** 2),
        "constraints": lambda x: x @ x - 25,
    },
}


@PRESETS
@pytest.mark.parametrize("case", ISOLATED)
def test_isolated_minima_get_no_such_remark(options, case):
    result = gbnm.minimize(**ISOLATED[case], bounds=SQUARE, options=options, max_evals=500, seed=0)
    assert "does not determine" not in result.message
