"""The simplest surroundings that an answer can have: one thread, and no server."""

import pickle

from gbnm.studies.runner import Results


class DirectWork:
    """Computes each task at once, after sending it through pickle as the server would."""

    def __init__(self, recordings=None):
        self.tasks = []
        self.recording = (recordings or {}).get

    def computed(self, tasks, ahead=False):
        self.tasks += tasks
        return [
            task.finish(pickle.loads(pickle.dumps(task)).compute(lambda _: None)) for task in tasks
        ]

    def known_results(self, study):
        return Results(study.cells())

    def watch(self, study, first=()):
        return self.known_results(study)
