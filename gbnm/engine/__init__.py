"""The algorithm, in NumPy alone. Start at `method.py`, beside the flow chart in docs/method.md.

The method
    method.py       the loop of local searches and restarts
    search/         a search's first simplex, its moves, and the tests that end it, (7-9)
    restarts/       which search comes next, and the density that places a restart, (1-6)
    evaluation/     calling the user's functions, and the penalty for constraints, (10-12)
    space/          the box, a point and a simplex
    workspace.py    the state of a run, which all of these share
    kinds.py        the table of step kinds and of the rules that end a search

Beyond the papers' flow chart
    optimality/     whether a converged point may be called a confirmed optimum
    extensions/     Kelley's remedy and the tuned preset, and the hooks that they use
    quadratic/      fitting and minimising quadratic models, for both of these

What a caller meets
    optimizer.py    builds the parts, and takes one step at a time
    options.py, step.py, result.py, optima.py, types.py

A number in brackets, such as (7) or (A.4), is an equation of the papers by Luersen and Le Riche,
which docs/method.md lists. The "unit box" is the search box with each free axis scaled to [0, 1].
"""
