import pytest

from gbnm.player.typeset import typeset
from gbnm.problems.typed import Typed
from gbnm.settings.settings import PROBLEM_KEYS, Settings


def words(node):
    return node if isinstance(node, str) else "".join(map(words, node[2:]))


@pytest.mark.parametrize("key", PROBLEM_KEYS)
def test_every_formula_is_typeset_with_no_command_left_over(key):
    text = words(typeset(Settings.of(key).problem))
    assert text.startswith(("min", "max"))
    assert "\\" not in text


def test_a_typed_formula_keeps_its_comparisons_as_text():
    typed = Typed("1 if x < y else sqrt(x) / |y|", "x^2 <= 4")
    assert "x<y" in words(typeset(Settings.of("typed").with_typed(typed).problem))
