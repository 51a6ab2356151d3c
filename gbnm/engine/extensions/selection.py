"""Choosing the extensions, the penalty and the convergence tests that the options ask for."""

from ..box import Box
from ..convergence import ConvergenceTests
from ..options import Options
from ..penalty import Penalty
from ..workspace import Workspace
from .auto_penalty import AutoPenalty
from .bound_checks import BoundChecks
from .cloud_steps import CloudSteps
from .hooks import CompositeExtension, Extension
from .kelley import OrientedRestarts
from .known_basins import KnownBasins
from .model_steps import ModelSteps
from .other_starts import LargeFirstSimplex, NearbyRestarts
from .scaled_restarts import ScaledRestarts, finer_in_a_wide_box
from .scouts import Scouts
from .shortcuts import Shortcuts
from .stalls import Stalls


def extension(work: Workspace) -> Extension:
    """Return the extensions that are switched on as a single one, in order of precedence."""
    options = work.options
    restarts = options.restarts
    model = ModelSteps(work) if options.model_steps else None
    wanted = (
        restarts and options.abandon_tol and KnownBasins(work, model),
        restarts and options.explore_tol and Shortcuts(work, model),
        restarts and options.explore_tol and Stalls(work),
        restarts and options.cloud_steps and CloudSteps(work),
        restarts and options.bound_checks and BoundChecks(work),
        options.oriented_restart and OrientedRestarts(work),
        model,
        options.scaled_restarts and ScaledRestarts(work),
        options.first_size and LargeFirstSimplex(work),
        options.nearby_restarts and NearbyRestarts(work),
        options.scouts and Scouts(work),
    )
    parts = [part for part in wanted if isinstance(part, Extension)]
    return CompositeExtension(work, parts) if parts else Extension(work)


def penalty(options: Options) -> Penalty:
    """Return the papers' adaptive penalty or, with `auto_penalty`, the one that scales itself."""
    return AutoPenalty(options) if options.auto_penalty else Penalty(options)


def convergence_tests(options: Options, box: Box) -> ConvergenceTests:
    """Return the tests (7-9). With `scaled_restarts`, they are made finer in a very wide box."""
    return ConvergenceTests(box, finer_in_a_wide_box(options, box))
