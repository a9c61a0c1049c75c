"""The loads at which any method just reaches a response limit."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from comparisons.kinds import kind_of
from comparisons.methods import Analyses
from sdof.design_checks import ResponseLimit
from sdof.iso_damage import asymptotes, peaks_for_ductility
from workbench.errors import AnalysisError
from workbench.pulses import Friedlander, Pulse
from workbench.results import Array, Result
from workbench.schema.loads import load_of
from workbench.schema.oscillator import OscillatorCase

_COLLAPSED = 3.0  # Stands for ln(usage) of a member that has no peak.
_TOLERANCE = {False: 1e-9, True: 2e-3}  # On the load, by whether the method runs FE.


class Point(NamedTuple):
    """A peak load, in the unit of the case's. ``collapsed`` means that collapse comes first."""

    peak: float
    status: str = "ok"
    note: str = ""


@dataclass(frozen=True)
class IsoDamage:
    """One case and one limit, under the shape of the case's own pulse."""

    case: Any
    limit: ResponseLimit
    shape: Pulse

    def pulse(self, peak: float, duration: float) -> Pulse:
        """The shape at this size."""
        return self.shape.scaled(peak / self.shape.peak, duration / self.shape.duration)

    @property
    def fullness(self) -> float:
        """Impulse over peak times duration."""
        return self.shape.impulse / (self.shape.peak * self.shape.duration)

    @property
    def is_exact(self) -> bool:
        """Whether the closed form applies."""
        plain = isinstance(self.case, OscillatorCase) and not self.case.oscillator.damping_ratio
        return plain and isinstance(self.shape, Friedlander)

    def respond(self, method: str, pulse: Pulse) -> Result:
        """The method's result under another pulse."""
        case = self.case.model_copy(update={"load": load_of(pulse, self.case.load.unit)})
        result = Analyses(case, kind_of(case.kind)).result(method)
        if result.status == "failed":
            raise AnalysisError(result.note)
        return result

    def estimate(self) -> tuple[float, float]:
        """The energy asymptotes of the elastic-plastic oscillator nearest to ``sdof``."""
        for share in (1.0, 1e-3, 1e-9):
            if (result := self.respond("sdof", self.shape.scaled(share))).status == "ok":
                break
        else:
            raise AnalysisError(f"it collapses under any load: {result.note}")
        reach, resistance = (
            result["peak_displacement"] / result["ductility"],
            result["yield_resistance"],
        )
        ductility = self.limit.ductility
        if self.limit.rotation < math.inf:
            ductility = min(ductility, self.case.member.arm * math.tan(self.limit.rotation) / reach)
        mass = resistance / reach * (result["natural_period"] / (2 * math.pi)) ** 2
        force, impulse = asymptotes(mass, resistance / reach, resistance, ductility)
        return force / self.case.force_per_load, impulse / self.case.force_per_load

    def exact_peaks(self, durations: Array) -> Array:
        """By the closed form."""
        assert isinstance(self.shape, Friedlander)
        spring = self.case.oscillator
        given = (spring.mass, spring.stiffness, spring.resistance, self.limit.ductility)
        return peaks_for_ductility(*given, durations, self.shape.decay) / self.case.force_per_load

    def solve(self, method: str, duration: float, guess: float, tolerance: float = 0.0) -> Point:
        """Brackets outward from ``guess``, then closes in by Brent's method."""
        from scipy.optimize import brentq

        @cache
        def excess(size: float) -> float:
            result = self.respond(method, self.pulse(math.exp(size), duration))
            if result.status != "ok":
                return _COLLAPSED
            return min(math.log(max(self.limit.usage(result), 1e-12)), _COLLAPSED)

        tolerance = tolerance or _TOLERANCE[kind_of(self.case.kind).methods[method].uses_fe]
        try:
            near = math.log(guess)
            stride = -0.08 if excess(near) > 0 else 0.08
            while excess(near) * excess(near + stride) > 0:
                near, stride = near + stride, 2 * stride
                if abs(stride) > 20:
                    raise AnalysisError("no load of this duration gives the target")
            root = brentq(excess, near, near + stride, xtol=tolerance)
            if abs(excess(root)) > 0.05 and excess(root + 3 * tolerance) == _COLLAPSED:
                return Point(math.exp(root), "collapsed", "collapses here, short of the target")
        except AnalysisError as reason:
            return Point(np.nan, "failed", str(reason))
        return Point(math.exp(root))
