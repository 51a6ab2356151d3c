"""The docs draw the same flow chart as the code follows, and name every kind of step."""

import re
from itertools import product

from gbnm.engine.kinds import KINDS, RULES, STARTS
from gbnm.engine.restarts.decision import Facts, decide
from gbnm.paths import APP_ROOT

METHOD = (APP_ROOT / "docs" / "method.md").read_text("utf-8")
CHART = METHOD.partition("```mermaid")[2].partition("```")[0]
LABELS = dict(re.findall(r'(\w+)[\[{(]+"([^"]+)"', CHART))
ARROWS = {
    (source, label): target
    for source, label, target in re.findall(r"^ *(\w+) -->(?:\|(\w+)\|)? (\w+)$", CHART, re.M)
}
QUESTIONS = {
    "Best vertex at a saved optimum?": lambda facts: facts.known,
    "Flat, and not small?": lambda facts: facts.flat and not facts.small,
    "A test that came back to its start?": lambda facts: facts.back,
    "Small?": lambda facts: facts.small,
    "Best vertex on a bound?": lambda facts: facts.on_bound,
    "Was this search a small test?": lambda facts: facts.began_as == "small_test",
}
SAVES = {
    "save nothing": "nothing",
    "save a possible optimum": "possible",
    "save an optimum": "confirmed",
}


def follow_the_chart(facts):
    node = ARROWS["search", "ends"]
    while LABELS[node] in QUESTIONS:
        node = ARROWS[node, "yes" if QUESTIONS[LABELS[node]](facts) else "no"]
    rule, _, saves = LABELS[node].partition(": ")
    return rule, SAVES[saves], ARROWS[node, ""]


def test_the_flow_chart_reaches_the_same_decision_as_decide_for_all_facts():
    for values in product(STARTS, *[(False, True)] * (len(Facts._fields) - 1)):
        facts = Facts(*values)
        assert follow_the_chart(facts) == decide(facts)[:3], facts


def test_every_kind_of_step_and_every_rule_is_in_the_reference():
    reference = (APP_ROOT / "docs" / "api.md").read_text("utf-8")
    assert [word for word in (*KINDS, *RULES) if f"`{word}`" not in reference] == []
