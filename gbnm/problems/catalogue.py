"""The built-in problems, by the key that addresses use."""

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
