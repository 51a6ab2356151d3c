"""Choosing the extensions and the penalty that the options ask for."""

from ..evaluation.penalty import Penalty
from ..options import Options
from ..workspace import Workspace
from .auto_penalty import AutoPenalty
from .cloud.cloud_steps import CloudSteps
from .early_endings import EarlyEndings
from .gradient.gradient_steps import GradientSteps
from .hooks import CompositeExtension, Extension
from .kelley import OrientedRestarts
from .model.model_steps import ModelSteps
from .nearby_restarts import NearbyRestarts
from .scaled_restarts import ScaledRestarts


def extension(work: Workspace) -> Extension:
    """Return the extensions that are switched on, as a single one.

    Two things are decided by their order. A search's stages come first to last: a cloud, and then
    gradient steps in place of the simplex's own steps. And a scaled restart, which answers a fault
    in the bounds, comes before a nearby one.
    """
    options = work.options
    model = ModelSteps(work) if options.model_steps else None
    ends_early = options.restarts and (options.abandon_tol or options.explore_tol)
    wanted = (
        options.restarts and options.cloud_steps and CloudSteps(work),
        options.gradient_steps and GradientSteps(work, model),
        options.oriented_restart and OrientedRestarts(work),
        model,
        ends_early and EarlyEndings(work, model),
        options.scaled_restarts and ScaledRestarts(work),
        options.nearby_restarts and NearbyRestarts(work),
    )
    parts = [part for part in wanted if isinstance(part, Extension)]
    return CompositeExtension(work, parts) if parts else Extension(work)


def penalty(options: Options) -> Penalty:
    """Return the papers' adaptive penalty or, with `auto_penalty`, the one that scales itself."""
    return AutoPenalty(options) if options.auto_penalty else Penalty(options)
