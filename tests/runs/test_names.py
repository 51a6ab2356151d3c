"""The `names` and `constraint_names` arguments of `gbnm.record`."""

import numpy as np
import pytest

import gbnm

BOX = [(-2, 2), (-2, 2)]


def test_names_are_kept_in_the_file_and_used_in_the_message(tmp_path):
    run = gbnm.record(
        lambda x: x @ x,
        BOX,
        constraints=lambda x: [-1.0, 5 - x[0]],
        max_evals=60,
        names=np.array(["width", "<b>höhe</b>"]),
        constraint_names={"stress": 0, "sag": 1}.keys(),
    )
    run.save(tmp_path / "run.json")
    loaded = gbnm.load(tmp_path / "run.json")
    assert loaded.labels.variables == ("width", "<b>höhe</b>")
    assert loaded.constraint_names == ("stress", "sag")
    assert "violates sag by" in loaded.result.message


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"names": ["a"]}, "names must have one name for each of 2 bounds, not 1"),
        ({"names": "ab"}, "names must have one name for each of 2 bounds, not 1"),
        ({"names": ["a", 2]}, r"names\[1\] must be a string"),
        ({"names": ["a", " "]}, r"names\[1\] must be a string"),
        ({"names": ["a", "a"]}, "names has 'a' 2 times"),
        ({"names": {"a", "b"}}, "names must be a list"),
        ({"constraint_names": ["a"]}, "there are no constraints"),
        ({"constraint_names": ["a"], "constraints": [sum, sum]}, "each of 2 constraints, not 1"),
    ],
)
def test_bad_names_are_refused_before_any_call(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        gbnm.record(pytest.fail, BOX, **arguments)


def test_miscounted_constraint_names_give_back_the_evaluation_that_showed_it():
    with pytest.raises(ValueError, match=r"the 2 values.*not 1.*x = \[1.0, 0.5\], f = 1.5"):
        gbnm.record(sum, BOX, constraints=lambda x: x, x0=[1, 0.5], constraint_names=["a"])
