"""One column by the paper's oscillator and its FE model, and by the models that lie between them."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from comparisons.papers.column.study_column import study_column
from comparisons.runner.cases import analysed
from comparisons.runner.workers import run_all
from fe_models.member.column_paper import ELEMENT_LENGTH, first_swing
from sdof import Backbone, integrate
from sdof.member.column_paper import Departures, analyse_column_paper
from workbench.errors import AnalysisError
from workbench.loads.pulses import equivalent_triangle
from workbench.results import RateFactors, Result, failed, value_of
from workbench.schema.member import MemberCase

Key = tuple[float, float, str]  # N/Nmax, Z and a reading.


def reached(result: Result) -> float:
    """What the paper plots as an answer, in m: the peak, or where crushing stopped the oscillator."""
    stopped = "crushing_displacement" in result.values
    return value_of(result, "crushing_displacement" if stopped else "peak_displacement")


class Pair:
    """The paper's two models of a case. FE takes the oscillator's last rate factors."""

    def __init__(self, case: MemberCase) -> None:
        self.case, self._run = case, analysed(case)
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
        """The oscillator over FE."""
        return reached(self.oscillator) / reached(self.fe)

    def departing(self, departures: Departures) -> float:
        """The oscillator's answer with these changes, in m."""
        return reached(analyse_column_paper(self.case, departures))

    def _on_fe_curve(self) -> float:
        """With the paper's mass factors, which change where the resistance is greatest."""
        if "resistance" not in self.sliding_fe.curves:
            return math.nan
        curve, case = self.sliding_fe.curves["resistance"], self.case
        factors = np.where(np.arange(len(curve.x)) <= curve.y.argmax(), 0.78, 0.66)
        backbone = Backbone(*curve, factors * case.line_mass * case.member.span)
        pulse = equivalent_triangle(case.load.pulse())
        motion = integrate(backbone, pulse, scale=case.force_per_load)
        return math.nan if motion.ran_off else motion.peak

    def steps(self) -> dict[str, float]:
        """From the oscillator to FE, in m. Each step keeps the changes before it."""
        onward = Departures(past_crushing=True)
        hinged = replace(onward, hinge_length=2 * ELEMENT_LENGTH)
        return {
            "the oscillator, with yield read at the bars": self.departing(
                Departures(yields_at_bars=True)
            ),
            "yield read at the first limit: sdof-column-paper": reached(self.oscillator),
            "no stop at crushing": self.departing(onward),
            "a hinge two FE elements long": self.departing(hinged),
            "rate factors held at their last values": self.departing(
                replace(hinged, factors=self._factors)
            ),
            "FE's static curve for the bilinear one": self._on_fe_curve(),
            "every mode: FE with its end sliding": reached(self.sliding_fe),
            "its end held: fe-column-paper": reached(self.fe),
        }


@cache
def _pair(key: Key) -> Pair:
    return Pair(study_column(*key).parse_as(MemberCase))


def pairs(keys: Iterable[Key]) -> dict[Key, Pair]:
    """These cases of the study column, each analysed once however often it is asked for."""
    wanted = list(keys)
    return dict(zip(wanted, run_all(_pair, wanted), strict=True))
