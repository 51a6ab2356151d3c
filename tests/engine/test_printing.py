"""Results print on any stream, such as redirected output on Windows, which is cp1252."""

import io
from contextlib import redirect_stdout
from dataclasses import replace

import pytest
from scipy import optimize

import gbnm

BOX = [(-1, 1)] * 2


def printed(encoding, action):
    with io.TextIOWrapper(io.BytesIO(), encoding) as stream:
        with redirect_stdout(stream):
            action()
        stream.seek(0)
        return stream.read()


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_results_optima_and_steps_print(encoding):
    arguments = {"fun": lambda x: x @ x, "bounds": BOX, "constraints": lambda x: 0.5 - x[0]}
    result, steps = gbnm.minimize(**arguments, seed=1), list(gbnm.steps(**arguments, seed=1))
    optima = gbnm.minimize(lambda x: x @ x, BOX, seed=1).optima
    text = printed(encoding, lambda: print(result, [result], optima, steps))
    assert all(f"{name}(" in text for name in ("Result", "Optimum", "Step"))


def test_symbols_are_spelt_out_and_a_users_own_words_are_escaped():
    result = replace(gbnm.minimize(sum, BOX, max_evals=5), message="λ = −1 for 応力")
    assert r"message='lambda = -1 for \u5fdc\u529b'" in repr(result)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_the_scipy_result_prints_and_so_does_disp(encoding):
    def solve_and_print():
        result = optimize.minimize(
            lambda x: x @ x,
            [0, 0],
            method=gbnm.scipy_method,
            bounds=BOX,
            constraints={"type": "ineq", "fun": lambda x: x[0] - 0.5},
            options={"seed": 1, "disp": True, "penalty_step": 0.001},
        )
        print(result, result.message)

    text = printed(encoding, solve_and_print)
    assert "Best value" in text
    assert "success: False" in text


@pytest.mark.parametrize(("encoding", "word"), [("cp1252", "lambda"), ("utf-8", "λ")])
def test_messages_and_findings_keep_their_symbols_where_the_stream_can(encoding, word, tmp_path):
    run = gbnm.record(lambda x: x @ x, BOX, constraints=lambda x: 0.5 - x[0], seed=1)
    run.save(tmp_path / "run.json")
    findings, loaded = gbnm.diagnose(run), gbnm.load(tmp_path / "run.json")
    for text in (run.result.message, loaded.result.message, findings[0].text):
        assert word in printed(encoding, lambda text=text: print(text, f"{text}"))
    assert "Finding(" in printed(encoding, lambda: print(findings, findings[0], run))
