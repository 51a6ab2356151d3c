from gbnm.classroom.messages import is_rich_text, plain_text
from gbnm.player.rich_text import rich_text


def test_the_words_of_a_choice_keep_its_formulas_as_they_were_typed():
    choice = rich_text(r"**Half**: $\frac{1}{2}$, not $x^2$")
    assert is_rich_text(choice)
    assert plain_text(choice) == r"Half: \frac{1}{2}, not x^2"
