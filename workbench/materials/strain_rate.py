"""Dynamic increase factors: how much stronger a material is when strained quickly."""

from collections.abc import Callable, Container
from typing import NamedTuple

import numpy as np

from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.materials.properties import Steel
from workbench.results import RateFactors

_MOST_PASSES = 20
_CONCRETE_STATIC_RATE = 30e-6  # 1/s
# UFC 3-340-02 Tables 5-2 and 5-3, in bending, for A36, A588 and A514. The first two grades run from
# their nominal yield stress to 1.1 times it, which is the manual's average strength.
_GRADE_STRENGTHS = np.array([248e6, 274e6, 345e6, 380e6, 690e6])
_GRADE_FACTORS = {
    "ufc-far": np.array([1.29, 1.29, 1.19, 1.19, 1.09]),
    "ufc-close": np.array([1.36, 1.36, 1.24, 1.24, 1.12]),
    "ultimate": np.array([1.10, 1.10, 1.05, 1.05, 1.00]),
}
_HIGH_PRESSURE_RATE = 0.3  # 1/s; inferred: there the mild-steel law gives the table's 1.36.
# What the laws were made for, in Pa and 1/s. Sections: mild steel up to A514 at its average strength.
# Bars: Malvar and Crawford's data. Concrete: the CEB's stated range.
_SECTION_STRENGTHS, _BAR_STRENGTHS = (200e6, 760e6), (290e6, 710e6)
_FASTEST_SECTION, _FASTEST_BAR, _FASTEST_CONCRETE = 100.0, 225.0, 300.0


class StrainRates(NamedTuple):
    """In 1/s. A steel section has no ``concrete`` rate."""

    steel: float
    concrete: float | None

    def beyond_the_laws(self) -> str:
        """Which rate is past the range of its law, in words; empty if none is."""
        fastest = _FASTEST_SECTION if self.concrete is None else _FASTEST_BAR
        rates = {"steel": (self.steel, fastest), "concrete": (self.concrete, _FASTEST_CONCRETE)}
        return "; ".join(
            f"the {name}'s strain rate, {rate:.3g}/s, is outside its law's range, up to {most:g}/s"
            for name, (rate, most) in rates.items()
            if rate and rate > most
        )


def _for_grade(factors: Array, strength: float) -> float:
    """The factor for a yield stress in Pa, from those of the manual's grades.

    Between grades it is the dynamic stress that is interpolated, so that it rises with the static.
    """
    within = min(max(strength, _GRADE_STRENGTHS[0]), _GRADE_STRENGTHS[-1])
    return float(np.interp(within, _GRADE_STRENGTHS, _GRADE_STRENGTHS * factors) / within)


def tabulated_factors(setting: str, steel: Steel, reinforced: bool) -> RateFactors:
    """UFC 3-340-02 Tables 4-1, 5-2 and 5-3, in bending. ``variable`` starts from the far range."""
    if setting == "none":
        return RateFactors()
    close = setting == "ufc-close"
    if reinforced:
        return RateFactors(1.23, 1.05, 1.25, 1.25) if close else RateFactors(1.17, 1.05, 1.19, 1.19)
    tables = ("ufc-close" if close else "ufc-far", "ultimate")
    return RateFactors(
        *(_for_grade(_GRADE_FACTORS[table], steel.yield_strength) for table in tables)
    )


def grade_cautions(setting: str, steel: Steel, reinforced: bool) -> list[str]:
    """A warning if the rate factors were not made for a steel of this strength."""
    low, high = _BAR_STRENGTHS if reinforced else _SECTION_STRENGTHS
    if setting == "none" or low <= steel.yield_strength <= high:
        return []
    return [
        f"a yield strength of {steel.yield_strength / 1e6:.0f} MPa is outside the range of the "
        f"strain-rate law for {'bars' if reinforced else 'steel sections'}, {low / 1e6:.0f} to "
        f'{high / 1e6:.0f} MPa: its factors are extrapolated, so compare with strain_rate = "none"'
    ]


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


def cowper_symonds(rate: float, yield_strength: float) -> tuple[float, float]:
    """Factors on the yield and ultimate stress of structural steel: 1 + s (rate / D)^(1/q).

    Mild steel has s = 1, with D = 40.4/s and q = 5 at yield (Cowper and Symonds) and D = 6844/s and
    q = 3.91 at ultimate (Abramowicz and Jones). For a stronger grade, s is the increase that
    UFC 3-340-02 tabulates for it over that for A36.

    The rate is held at the top of the law's range. Quenched steel is known here only by the manual's
    table, so A514 gains nothing past the rate of its high-pressure column.
    """
    rates = np.full(len(_GRADE_STRENGTHS), min(rate, _FASTEST_SECTION))
    rates[-1] = min(rate, _HIGH_PRESSURE_RATE)

    def factor(table: str, constant: float, power: float) -> float:
        gains = _GRADE_FACTORS[table] - 1
        return _for_grade(1 + gains / gains[0] * (rates / constant) ** (1 / power), yield_strength)

    return factor("ufc-far", 40.4, 5), factor("ultimate", 6844, 3.91)


def factors_at(rates: StrainRates, steel: Steel) -> RateFactors:
    """The factors at these strain rates."""
    if rates.concrete is None:
        return RateFactors(*cowper_symonds(rates.steel, steel.yield_strength))
    bars = malvar_crawford(rates.steel, steel.yield_strength)
    return RateFactors(*bars, *ceb_concrete(rates.concrete))


def settle_factors(
    start: RateFactors,
    reached: Callable[[RateFactors], RateFactors],
    collapses: Container[RateFactors] = (),
) -> RateFactors:
    """The factors for which an analysis, ``reached``, gives those same factors back within 0.3%.

    The last call of ``reached`` is with the factors returned. Steps are halved each time they turn
    back, since near collapse a stronger member can respond in quite another way. A collapse is itself fast,
    so it may earn factors at which the member stops, too slowly to keep them. Then none settle, and
    the answer is the last trial that ``reached`` has put among ``collapses``.
    """
    factors, weight, last, fallen = start, 1.0, 0.0, None
    for _ in range(_MOST_PASSES):
        changes = [new - old for old, new in zip(factors, reached(factors), strict=True)]
        fallen = factors if factors in collapses else fallen
        largest = max(changes, key=abs)
        weight /= 2 if largest * last < 0 and abs(largest) > abs(last) / 2 else 1
        if weight * abs(largest) < 0.003:
            return factors
        pairs = zip(factors, changes, strict=True)
        factors, last = RateFactors(*(old + weight * change for old, change in pairs)), largest
    if fallen is None:
        raise AnalysisError("the strain-rate factors did not settle")
    reached(fallen)
    return fallen
