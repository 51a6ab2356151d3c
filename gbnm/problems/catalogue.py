"""The built-in problems, by the key that addresses use.

To add one, define a `Problem` in teaching.py or published.py, and list it here. CONTRIBUTING.md
names the docs and the tests that must list it too.
"""

from . import laminates, published, teaching

PROBLEMS = {
    problem.key: problem
    for problem in (
        published.F1,
        published.CAMEL,
        published.BRANIN,
        published.GRIEWANK,
        published.TEST_1,
        published.ROSENBROCK,
        teaching.HIMMELBLAU,
        teaching.RASTRIGIN,
        teaching.CLIFF,
        teaching.CORNER,
        teaching.PLATEAU,
        *teaching.MCKINNON,
        teaching.noisy(),
        published.GRIEWANK_12,
        published.TEST_2,
        *(design.problem for design in laminates.DESIGNS.values()),
    )
}
