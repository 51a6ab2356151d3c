"""Retired options are accepted wherever they once were, and do nothing."""

import pickle
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
from scipy import optimize

import gbnm
from gbnm import Options
from gbnm.course.lessons import read_lesson
from gbnm.engine.options import RETIRED
from gbnm.settings.links import Query
from gbnm.settings.parameters import PARAMETERS
from gbnm.settings.settings import Settings
from gbnm.studies.sweep import Sweep

pytestmark = pytest.mark.filterwarnings("error")

EARLIER_TUNED = dict(
    parse_qsl(
        "small_tol=1e-11&edge_ratio_tol=0&shape_tol=0&feasibility_tol=0&model_steps=true"
        "&first_size=0.5&explore_tol=0.03&abandon_tol=0.02&nearby_restarts=true&survey_steps=true"
        "&cloud_steps=true&scouts=8&scaled_restarts=true&bound_checks=true&auto_penalty=true"
    )
)
ENTRIES = {
    "Options": lambda given: Options(**given),
    "tuned": lambda given: Options.tuned(**given),
    "scipy": lambda given: optimize.minimize(
        sum, [0.5], method=gbnm.scipy_method, bounds=[(0, 1)], options=given | {"maxfev": 20}
    ),
    "fixed in a sweep": lambda given: Sweep("branin", {"alpha": [0.1, 1]}, **given).cells(),
    "varied in a sweep": lambda given: Sweep("branin", {n: [v] for n, v in given.items()}).cells(),
}


def read(parameters):
    query = Query(parameters)
    a = query.settings()
    b = query.options(a, prefix="b_")
    assert not query.faults + query.unread()
    return a.options, b.options


@pytest.mark.parametrize("value", [0, 1])
@pytest.mark.parametrize("name", RETIRED)
@pytest.mark.parametrize("entry", ENTRIES)
def test_a_retired_option_gives_one_warning_at_the_callers_line(entry, name, value):
    with pytest.warns(DeprecationWarning, match=name) as caught:
        ENTRIES[entry]({name: RETIRED[name](value)})
    assert [warning.filename for warning in caught] == [__file__]


def test_a_retired_option_can_be_read_and_copied_and_changes_nothing():
    assert (Options().scouts, Options.tuned().bound_checks) == (0, False)
    with pytest.warns(DeprecationWarning, match="scouts") as caught:
        options = replace(Options(), scouts=8)
    assert [warning.filename for warning in caught] == [__file__]
    assert options == Options()
    assert replace(pickle.loads(pickle.dumps(options)), alpha=0.1).scouts == 8
    assert not set(RETIRED) & set(PARAMETERS)


def test_a_retired_option_is_still_checked():
    with pytest.raises(ValueError, match="scouts must be a whole"):
        Options(scouts=-1)


def test_a_link_to_the_earlier_tuned_preset_opens_the_present_one():
    assert read(EARLIER_TUNED) == (Options.tuned(), Options.tuned())
    assert read(EARLIER_TUNED | {"small_tol": "0.001"})[0] == Options.tuned(small_tol=0.001)
    as_b = {f"b_{name}": value for name, value in EARLIER_TUNED.items()}
    assert read(as_b) == (Options(), Options.tuned())


@pytest.mark.parametrize(
    ("address", "in_a", "in_b"),
    [
        ("scouts=8", False, False),
        ("bound_checks=true", True, True),
        ("b_survey_steps=true", False, True),
        ("bound_checks=true&b_bound_checks=false", True, False),
        ("bound_checks=true&survey_steps=true&b_survey_steps=false", True, True),
        ("bound_checks=true&gradient_steps=false", False, False),
    ],
)
def test_a_link_with_surveys_or_bound_checks_gets_gradient_steps(address, in_a, in_b):
    assert read(dict(parse_qsl(address))) == (
        Options(gradient_steps=in_a),
        Options(gradient_steps=in_b),
    )


def test_a_lesson_file_with_the_earlier_tuned_preset_opens_the_present_one(tmp_path):
    lines = "\n".join(f"{name} = {value}" for name, value in EARLIER_TUNED.items())
    path = tmp_path / "mine.toml"
    path.write_text(f'title = "t"\ntext = "t"\n[settings]\n{lines}', "utf-8")
    assert read_lesson(path).settings == Settings().tuned()
