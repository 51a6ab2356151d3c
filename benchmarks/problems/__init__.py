"""Two collections of problems with known minima, each in a development and a held-out half.

`SMOOTH` holds standard problems from the literature. Where the source leaves a variable unbounded,
the box is ours. `APPLIED` holds problems of our own, of the sorts that users bring.

The method may be tuned on the development half. The held-out half is only for reporting, so do
not read or run it while tuning. This rule split the problems before any was run:

- A problem with a number in its source is in the development half if that number is odd. Near
  copies of one another go with the lowest number among them.
- The other problems of each kind are shared evenly between the halves.
- A problem on which the method was known to fail is in the development half, with its near copies.
"""

from .development import applied as development_applied
from .development import smooth as development_smooth
from .held_out import applied as held_out_applied
from .held_out import smooth as held_out_smooth
from .problem import Problem

HALVES = ("development", "held-out")
SMOOTH = {"development": development_smooth.PROBLEMS, "held-out": held_out_smooth.PROBLEMS}
APPLIED = {"development": development_applied.PROBLEMS, "held-out": held_out_applied.PROBLEMS}
BY_NAME = {each.name: each for half in HALVES for each in (*SMOOTH[half], *APPLIED[half])}

__all__ = ["APPLIED", "BY_NAME", "HALVES", "SMOOTH", "Problem"]
