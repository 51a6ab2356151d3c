"""The algorithm, in NumPy alone. Start at `method.py`, beside the flow chart in docs/method.md.

The method
    method.py       the loop of local searches and restarts
    moves.py        one Nelder-Mead iteration
    convergence.py  the small, flat and degenerate tests, (7-9)
    decision.py     what is saved when a search ends, and which search comes next
    starts.py       the first simplex of each kind of search
    density.py      the density of past searches, which places a restart, (1-6)
    penalty.py      the adaptive penalty for constraints, (10-12)
    optimality/     whether a converged point may be called a confirmed optimum
    quadratic/      fitting and minimising quadratic models, for both of these
    extensions/     Kelley's remedy and the tuned preset, and the hooks that they use

What it works on
    box.py, point.py, simplex.py, objective.py, optima.py, and workspace.py, which holds them
    earlier.py      points that were evaluated before the run began
    events.py       what the parts of the method hand to each other
    kinds.py        the table of step kinds and of the rules that end a search
    types.py        type aliases

What a caller meets
    optimizer.py    builds the parts, and takes one step at a time
    options.py, checks.py, step.py, result.py

A number in brackets, such as (7) or (A.4), is an equation of the papers by Luersen and Le Riche,
which docs/method.md lists. The "unit box" is the search box with each free axis scaled to [0, 1].
"""
