"""Dynamic increase factors: how much stronger a material is when strained quickly."""

from collections.abc import Callable
from typing import NamedTuple

from workbench.errors import AnalysisError
from workbench.schema.materials import Steel

_MOST_PASSES = 20
_CONCRETE_STATIC_RATE = 30e-6  # 1/s
# UFC 3-340-02 Table 5-2, bending: nominal yield stress in Pa, then low and high pressure.
_STEEL_GRADES = ((248e6, 1.29, 1.36), (345e6, 1.19, 1.24), (690e6, 1.09, 1.12))


class RateFactors(NamedTuple):
    """Dynamic over static values."""

    steel_yield: float = 1.0
    steel_ultimate: float = 1.0
    concrete: float = 1.0
    concrete_strain: float = 1.0

    def describe(self, has_concrete: bool) -> str:
        """One line for a report."""
        concrete = f", concrete {self.concrete:.3f}" if has_concrete else ""
        return f"rate factors: yield {self.steel_yield:.3f}, ultimate {self.steel_ultimate:.3f}" + (
            concrete
        )


def tabulated_factors(setting: str, steel: Steel, reinforced: bool) -> RateFactors:
    """UFC 3-340-02 Tables 4-1 and 5-2, in bending. ``variable`` starts from the far range.

    Structural steel takes the grade (A36, A588 or A514) nearest to its yield strength, and no
    increase at its ultimate point.
    """
    if setting == "none":
        return RateFactors()
    close = setting == "ufc-close"
    if reinforced:
        return RateFactors(1.23, 1.05, 1.25, 1.25) if close else RateFactors(1.17, 1.05, 1.19, 1.19)
    grade = min(_STEEL_GRADES, key=lambda grade: abs(grade[0] - steel.yield_strength))
    return RateFactors(grade[2] if close else grade[1])


def ceb_concrete(rate: float) -> tuple[float, float]:
    """Factors on compressive strength and on strains at ``rate`` per s (the column paper's 16-17).

    With r = rate / 30e-6: r^0.014 up to 30/s and 0.012 r^(1/3) beyond; strains r^0.02.
    """
    ratio = max(rate / _CONCRETE_STATIC_RATE, 1.0)
    return (ratio**0.014 if rate <= 30 else 0.012 * ratio ** (1 / 3)), ratio**0.02


def malvar_crawford(rate: float, yield_strength: float) -> tuple[float, float]:
    """Factors on the yield and ultimate stress of bars at ``rate`` per s; strength in Pa.

    Malvar and Crawford (1998): (rate / 1e-4)^a, a = 0.074 - 0.040 fy/414 at yield and
    0.019 - 0.009 fy/414 at ultimate, with fy in MPa.
    """
    ratio, grade = max(rate / 1e-4, 1.0), yield_strength / 414e6
    return ratio ** max(0.074 - 0.040 * grade, 0.0), ratio ** max(0.019 - 0.009 * grade, 0.0)


def cowper_symonds(rate: float) -> tuple[float, float]:
    """Factors on the yield and ultimate stress of structural steel: 1 + (rate / D)^(1/q).

    Mild steel: D = 40.4/s and q = 5 at yield (Cowper and Symonds); D = 6844/s and q = 3.91 at
    ultimate (Abramowicz and Jones).
    """
    return 1 + (rate / 40.4) ** (1 / 5), 1 + (rate / 6844) ** (1 / 3.91)


def factors_at(steel_rate: float, concrete_rate: float | None, steel: Steel) -> RateFactors:
    """The factors at these strain rates, in 1/s. No concrete rate means a steel section."""
    if concrete_rate is None:
        return RateFactors(*cowper_symonds(steel_rate))
    bars = malvar_crawford(steel_rate, steel.yield_strength)
    return RateFactors(*bars, *ceb_concrete(concrete_rate))


def settle_factors(
    start: RateFactors, reached: Callable[[RateFactors], RateFactors]
) -> RateFactors:
    """The factors for which an analysis, ``reached``, gives those same factors back within 0.3%.

    The last call of ``reached`` is with the factors returned. Steps are halved each time they turn
    back, since near collapse a stronger member can respond in quite another way.
    """
    factors, weight, last = start, 1.0, 0.0
    for _ in range(_MOST_PASSES):
        changes = [new - old for old, new in zip(factors, reached(factors), strict=True)]
        largest = max(changes, key=abs)
        weight /= 2 if largest * last < 0 and abs(largest) > abs(last) / 2 else 1
        if weight * abs(largest) < 0.003:
            return factors
        pairs = zip(factors, changes, strict=True)
        factors, last = RateFactors(*(old + weight * change for old, change in pairs)), largest
    raise AnalysisError("the strain-rate factors did not settle")
