"""What Luersen and Le Riche's papers do not have: Kelley's remedy and the tuned ingredients."""

from ..additions import Additions, Several
from ..options import Options
from ..penalty import Penalty
from ..workspace import Workspace
from .auto_penalty import AutoPenalty
from .kelley import OrientedRestarts
from .model import ModelSteps
from .other_starts import LargeFirstSimplex, NearbyRestarts
from .shortcuts import Shortcuts


def additions(work: Workspace) -> Additions:
    """Those that the options ask for, in order of precedence."""
    options = work.options
    wanted = {
        Shortcuts: options.restarts and (options.explore_tol or options.abandon_tol),
        OrientedRestarts: options.oriented_restart,
        ModelSteps: options.model_steps,
        LargeFirstSimplex: options.first_size,
        NearbyRestarts: options.nearby_restarts,
    }
    parts = [part(work) for part, is_wanted in wanted.items() if is_wanted]
    return Several(work, parts) if parts else Additions(work)


def penalty(options: Options) -> Penalty:
    return AutoPenalty(options) if options.auto_penalty else Penalty(options)
