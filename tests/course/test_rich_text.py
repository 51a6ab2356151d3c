"""A lesson's words as the player receives them."""

import pytest

from gbnm.course.lessons import read_lesson
from gbnm.player.lesson import lesson_record
from gbnm.player.records.payload import Choice
from gbnm.player.rich_text import rich_text

ODD = r"x**2 + (y+1)**2 < __a__ * b_2, \(x\) for $5, a[1](2) and <b>"


def sent(tmp_path, fields):
    file = tmp_path / "mine.toml"
    file.write_text(f'title = "t"\n{fields}\n[settings]', "utf-8")
    return lesson_record(read_lesson(file), scene=None)


def test_formulas_in_plain_text_read_as_they_were_typed(tmp_path):
    assert "".join(sent(tmp_path, f"text = '{ODD}'").text) == ODD


def test_paragraphs_bold_and_links_reach_the_text_and_the_choices(tmp_path):
    data = sent(
        tmp_path,
        'text = """\nOne\n**two**\n\n    [Three](https://example.org)\n"""\n'
        'question = "q"\nchoices = [{text = "**a**", feedback = "b", right = true}]',
    )
    assert data.text == [
        ["p", {}, "One ", ["b", {}, "two"]],
        ["p", {}, ["a", {"href": "https://example.org"}, "Three"]],
    ]
    assert data.choices == [Choice(text=[["b", {}, "a"]], feedback=["b"], right=True)]
    assert not data.answer


def test_mathematics_becomes_mathml():
    ((tag, _, row),) = rich_text("$x^2$")
    assert (tag, row) == ("math", ["mrow", {}, ["msup", {}, ["mi", {}, "x"], ["mn", {}, "2"]]])


@pytest.mark.parametrize(
    "text", ["2*x*y", "a_1 and _b_", "from $5 to $8", "<i>x</i> &lt;", "# 1", "- `x`", "$x^$"]
)
def test_other_marks_stay_text(text):
    assert "".join(rich_text(text)) == text


@pytest.mark.parametrize(
    "address", ["javascript:void(0)", "mailto:a@example.org", "data:image/png;,"]
)
def test_only_a_web_address_makes_a_link(address):
    assert all(isinstance(node, str) for node in rich_text(f"[a]({address})"))


def test_mathematics_carries_no_link():
    assert "'href':" not in str(rich_text(r"$\href{https://example.org}{x}$"))
