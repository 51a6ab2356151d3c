import numpy as np

from gbnm.player.charts import _kelley_quantities
from gbnm.problems.typed import Typed
from gbnm.settings.settings import Settings


def test_kelleys_charts_measure_the_simplex_in_the_free_variables():
    typed = Typed("3x + 100y + 4z", "", ((0, 1), (2, 2), (0, 1)))
    run = Settings.of("typed", max_evals=3).with_typed(typed).run()
    assert np.allclose(_kelley_quantities(run)["Simplex gradient norm"], 5)
