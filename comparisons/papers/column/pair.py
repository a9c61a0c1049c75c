"""One column by the paper's oscillator and its FE model, and by the models that lie between them."""

import math
from collections.abc import Iterable
from functools import cache, cached_property

import numpy as np

from comparisons.kinds.component_steps import column_paper_steps
from comparisons.methods.steps import Step
from comparisons.papers.column.study_column import study_column
from comparisons.papers.common import run_by_key
from comparisons.runner.cases import run_methods
from fe_models.member.column_paper import first_swing
from sdof import Backbone
from sdof.member.column_paper import Departures, analyse_column_paper
from sdof.stepwise import peak_on
from workbench.errors import AnalysisError
from workbench.loads.pulses import equivalent_triangle
from workbench.results import RateFactors, Result, failed, value_of
from workbench.schema.member import MemberCase

Key = tuple[float, float]  # N/Nmax and Z.


def label_of(key: Key) -> str:
    """Name one of Fig. 7's cases."""
    axial, scaled = key
    return f"N/Nmax {axial:g}, Z {scaled:g}"


def plotted_quantity(result: Result) -> str:
    """Name the quantity that the paper plots: the peak, or the displacement at which crushing stops it."""
    return "crushing_displacement" if "crushing_displacement" in result else "peak_displacement"


def reached(result: Result) -> float:
    """Return the value of that quantity, in m."""
    return value_of(result, plotted_quantity(result))


class Pair:
    """The paper's two models of a case. FE takes the oscillator's last rate factors."""

    def __init__(self, case: MemberCase) -> None:
        self.case, self._run = case, run_methods(case)
        self.oscillator = self._run.result("sdof-column-paper")
        self._factors = self.oscillator.rate_factors or RateFactors()
        self.fe = self._swing(restrained=True)

    def _swing(self, restrained: bool) -> Result:
        try:
            return self._run.in_child(first_swing, self._factors, restrained)
        except AnalysisError as failure:
            return failed(failure.finding)

    @cached_property
    def sliding_fe(self) -> Result:
        """The FE model with its roller left free."""
        return self._swing(restrained=False)

    @property
    def ratio(self) -> float:
        """The oscillator's displacement over that of FE."""
        return reached(self.oscillator) / reached(self.fe)

    def departing(self, departures: Departures) -> float:
        """Return the oscillator's peak in m, with these departures from the paper's method."""
        return reached(analyse_column_paper(self.case, departures))

    def _on_fe_curve(self) -> float:
        """Return the peak in m of an oscillator that has FE's static resistance curve.

        It uses the paper's load-mass factors: 0.78 up to the greatest resistance, and 0.66 beyond it.
        """
        if "resistance" not in self.sliding_fe.curves:
            return math.nan
        curve, case = self.sliding_fe.curves["resistance"], self.case
        factors = np.where(np.arange(len(curve.x)) <= curve.y.argmax(), 0.78, 0.66)
        backbone = Backbone(*curve, factors * case.line_mass * case.member.span)
        pulse = equivalent_triangle(case.load.pulse())
        return peak_on(backbone, pulse.scaled(case.force_per_load))

    def steps(self) -> dict[str, float]:
        """Return the peak in m at each step from the oscillator to FE.

        Each step keeps the changes before it.
        """
        at_bars, onward = (
            Departures(yields_at_bars=True),
            column_paper_steps(self.case, self._factors),
        )
        return {
            "the oscillator, with yield read at the bars": self.departing(at_bars),
            "yield read at the first limit: sdof-column-paper": reached(self.oscillator),
            **{step.name: reached(step.result()) for step in onward},
            "FE's static curve for the bilinear one": reached(Step("", self._on_fe_curve).result()),
            "every mode: FE with its end sliding": reached(self.sliding_fe),
            "its end held: fe-column-paper": reached(self.fe),
        }


@cache
def _pair(key: Key) -> Pair:
    return Pair(study_column(*key).parse_as(MemberCase))


def pairs(keys: Iterable[Key]) -> dict[Key, Pair]:
    """Analyse these cases of the study column, as given. Each is run once, however often it is asked for."""
    return run_by_key(_pair, keys)
