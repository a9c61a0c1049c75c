"""Run in the child process, which must be able to import it."""

import numpy as np

from fe_models.engine.solver import apply_constant_loads
from fe_models.plate.analysis import ShellAnalysis
from fe_models.plate.dead_load import with_dead_load
from workbench.curves import Array
from workbench.results import RateFactors
from workbench.schema.plate import PlateCase


def elastic_response(case: PlateCase, fineness: float = 1.0) -> tuple[float, float]:
    """For checks against plate theory: the greatest deflection in m under 1 N in all, and the period."""
    built = ShellAnalysis(case, RateFactors(), fineness).build()
    return float((built.model.flexibility() @ built.model.pattern).max()), built.period()


def edge_shears(case: PlateCase) -> Array:
    """Each edge's worst shear in m, for a unit of a pressure under which the plate stays flat."""
    built = ShellAnalysis(case, RateFactors()).build()
    built.model.add_pattern(case.plate.area * built.model.pattern, "Linear")
    apply_constant_loads(built.model.tolerance, "1 Pa", steps=1)
    return built.edge_reactions().max(axis=1)


def sag_by_fe(case: PlateCase) -> float:
    """Under its dead load, in m."""
    flexibility, _ = elastic_response(case)
    loaded = with_dead_load(ShellAnalysis(case, RateFactors()).build(), case.dead_load, flexibility)
    return float(np.max(loaded.sag))
