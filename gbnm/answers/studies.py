"""The answers that rest on many seeds. Each says what is known so far, and is asked for again."""

from functools import partial
from typing import Any

from ..player.packing import to_json
from ..player.race import verdict_record
from ..player.sliders import slider_sweep
from ..player.text.sweep_effect import curve
from ..settings.links import Query
from ..settings.parameters import PARAMETERS, parse_choice
from ..settings.relevance import why_idle
from ..studies.measures import MEASURES
from ..studies.runner import Results
from ..studies.sweep import Sweep
from .address import refuse_faults, request_in
from .work import Call, NoAnswer, Work


def answer_sweep(query: Query, work: Work) -> str:
    """Answer with the curve of a sweep over the option `vary`, as far as it has got.

    The value `was`, which the slider has left, is compared with the address's own. Those two are
    computed first. The sweep depends on neither, nor on the seed, so all visitors share it.
    """
    request = request_in(query)
    vary = query.read("vary", partial(parse_choice, choices=request.slider_names()), "n_candidates")
    measure = query.read("measure", partial(parse_choice, choices=tuple(MEASURES)))
    settings, name = request.swept(vary)
    now = settings.value(name)
    was = query.read("was", PARAMETERS[name].parse, now)
    refuse_faults(query)
    sweep, is_idle = slider_sweep(settings, name, was), bool(why_idle(settings, name))
    results = Results(sweep.cells()) if is_idle else work.watch(sweep, [(now,), (was,)])
    asked = (measure, (was, now), settings.seed, request.study is not None)
    key = ("sweep", sweep, asked, results.progress)
    return work.computed([Call(key, partial(_curve, sweep, results, *asked))])[0]


def _curve(sweep: Sweep, results: Results, *asked: Any) -> str:
    return to_json(curve(sweep, results, *asked))


def answer_verdict(query: Query, work: Work) -> str:
    """Answer with the verdict on a race or a pair over many seeds, as far as it has got."""
    request = request_in(query)
    refuse_faults(query)
    if not (study := request.study):
        raise NoAnswer("Only a race or a pair has a verdict.")
    return to_json(verdict_record(study, work.watch(study)))
