"""A time history that stops converging is a collapse only if the plate could not have stopped."""

import numpy as np
import pytest

from fe_models.engine.solver import Solver
from fe_models.plate.analysis import ShellAnalysis
from fe_models.plate.runaway import membrane_stiffness
from workbench.errors import AnalysisError
from workbench.results import STATIC


@pytest.fixture
def stopped_at(plate, monkeypatch):
    """The history of a slab whose solver gives up after so many steps."""

    def history(steps, peak, **changes):
        advance, taken = Solver.advance, iter(range(steps))

        def limited(solver, attempt, size, splits=0):
            allowed = splits or next(taken, None) is not None
            return allowed and advance(solver, attempt, size, splits)

        slab = plate(4, 4, 0.2, "SSSS", (peak, "10 ms"), bars=500, analysis__elements=4, **changes)
        analysis = ShellAnalysis(slab.parse(), STATIC)
        assert analysis.period > 0
        monkeypatch.setattr(Solver, "advance", limited)
        return analysis.run_transient().history

    return history


def test_a_slab_that_cannot_stop_has_collapsed(stopped_at):
    assert stopped_at(12, "5000 kPa").stopped.code == "past-stopping"


@pytest.mark.parametrize(
    ("steps", "peak", "changes"),
    [
        (0, "5000 kPa", {}),
        (2, "5000 kPa", {}),
        (20, "1000 kPa", {}),
        (12, "5000 kPa", {"plate__damping_ratio": 0.9}),
    ],
)
def test_any_other_has_only_failed(stopped_at, steps, peak, changes):
    with pytest.raises(AnalysisError, match="no convergence"):
        stopped_at(steps, peak, **changes)


@pytest.mark.parametrize(("bars", "tension"), [(0, 300e6 * 0.2), (500, 500e6 * 1e-3)])
def test_the_membrane_is_that_of_theory(plate, bars, tension):
    """For a double sine on a by b, the stiffness is N pi^2 (a/b + b/a) / 4."""
    x, y = np.linspace(0, 4, 41), np.linspace(0, 2, 31)
    shape = np.outer(np.sin(np.pi * y / 2), np.sin(np.pi * x / 4)).ravel()
    layout = plate(4, 2, 0.2, "SSSS", bars=bars).parse().layout(STATIC, 1.0)
    found = membrane_stiffness(x, y, layout, shape)
    assert found == pytest.approx(tension * np.pi**2 * 2.5 / 4, rel=0.01)
