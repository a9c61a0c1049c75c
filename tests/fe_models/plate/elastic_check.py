"""Run in the child process, which must be able to import it."""

from fe_models.plate.analysis import ShellAnalysis
from workbench.results import RateFactors
from workbench.schema.plate import PlateCase


def elastic_response(case: PlateCase, fineness: float = 1.0) -> tuple[float, float]:
    """For checks against plate theory: the greatest deflection in m under 1 N in all, and the period."""
    model = ShellAnalysis(case, RateFactors(), fineness).build().model
    return float((model.flexibility() @ model.pattern).max()), float(model.modes(1)[0][0])
