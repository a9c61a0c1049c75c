"""Dynamic increase factors: how much stronger a material is when strained quickly."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple, Protocol, TypeVar

import numpy as np
from pydantic import Field

from workbench.calculation import RECORD, Lines
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.fields import Block, Ratio
from workbench.findings import Finding
from workbench.materials.properties import Steel
from workbench.memo import remembered
from workbench.results import STATIC, RateFactors

_MOST_PASSES = 20
# Our choice: the change in a factor below which another pass is not worth its time.
_SETTLED = 0.003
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
# The rates that the laws were made for, in 1/s. For bars it is the range of Malvar and Crawford's data,
# and for concrete the range that the CEB states.
_FASTEST_SECTION, _FASTEST_BAR, _FASTEST_CONCRETE = 100.0, 225.0, 300.0
# UFC 3-340-02 Table 4-1: on concrete and diagonal bars in direct shear, and on ties close in.
_IN_DIRECT_SHEAR, _ON_TIES_CLOSE_IN = 1.1, 1.1

# UFC 3-340-02 section 5-34.2 takes fds = 1.21 x 1.1 fy for a cold-formed panel. A case's yield strength
# includes the 1.1 that any steel's does, which leaves this.
_ON_PANELS = 1.21

Increase = Annotated[Ratio, Field(ge=1, le=3)]


class OwnFactors(Block):
    """Dynamic increase factors of your own, each a dynamic strength over the static one."""

    steel_yield: Increase = 1.0
    """On the yield stress of `[steel]`, which in RC is the bars. A steel web takes it in shear too."""
    steel_ultimate: Increase = 1.0
    """On its ultimate strength."""
    concrete: Increase = 1.0
    """On the strength in bending of concrete or reinforced masonry. Its modulus does not change."""
    direct_shear: Increase | None = None
    """On concrete and diagonal bars in direct shear. Default: their factors in bending, up to 1.1."""
    ties: Increase | None = None
    """On the yield stress of ties, in diagonal tension. Default: 1."""
    reinforcement: Increase | None = None
    """On the yield stress of the bars in a deck's slab. Default: 1."""

    @property
    def in_bending(self) -> RateFactors:
        """As in the manual's tables, the concrete's strains grow with its strength."""
        return RateFactors(self.steel_yield, self.steel_ultimate, self.concrete, self.concrete)

    @property
    def given(self) -> dict[str, float]:
        """Those that the case file names."""
        return {name: value for name, value in self if name in self.model_fields_set}

    @property
    def finding(self) -> Finding:
        """What tells a checker that they are not the manual's."""
        return Finding("own-factors", factors=list(self.given.items()))


# What `strain_rate` holds: a word such as "ufc-far", or the user's factors.
RateSetting = str | OwnFactors


class ShearFactors(NamedTuple):
    """Dynamic increase factors for RC in shear. Concrete in diagonal tension has none."""

    ties: float = 1.0
    sliding_concrete: float = 1.0
    diagonal_bars: float = 1.0


def shear_factors(setting: RateSetting) -> ShearFactors:
    """Those of UFC 3-340-02 Table 4-1, or the user's own.

    Where the user gives none for direct shear, we assume the manual's, but no more than theirs in bending.
    """
    if isinstance(setting, OwnFactors):
        concrete, bars = (
            setting.direct_shear or min(in_bending, _IN_DIRECT_SHEAR)
            for in_bending in (setting.concrete, setting.steel_yield)
        )
        return ShearFactors(setting.ties or 1.0, concrete, bars)
    if setting == "none":
        return ShearFactors()
    ties = _ON_TIES_CLOSE_IN if setting == "ufc-close" else 1.0
    return ShearFactors(ties, _IN_DIRECT_SHEAR, _IN_DIRECT_SHEAR)


class StrainRates(NamedTuple):
    """At the main hinge, in 1/s: the stretch of the steel, and the shortening of the compressed face."""

    stretch: float
    shortening: float


class RateTrial(Protocol):
    """An analysis at one set of rate factors."""

    @property
    def has_collapsed(self) -> bool:
        """Whether it ran away without reaching a peak."""

    def strain_rates(self) -> StrainRates:
        """The mean rates on the way to its peak."""


Trial = TypeVar("Trial", bound=RateTrial)


def _for_grade(factors: Array, strength: float) -> float:
    """The factor for a yield stress in Pa, from those of the manual's grades.

    Between grades it is the dynamic stress that is interpolated, so that it rises with the static.
    """
    within = min(max(strength, _GRADE_STRENGTHS[0]), _GRADE_STRENGTHS[-1])
    return float(np.interp(within, _GRADE_STRENGTHS, _GRADE_STRENGTHS * factors) / within)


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

    The rate is capped at the top of the law's range. Quenched steel is known here only by the manual's
    table, so A514 gains nothing past the rate of its high-pressure column.
    """
    rates = np.full(len(_GRADE_STRENGTHS), min(rate, _FASTEST_SECTION))
    rates[-1] = min(rate, _HIGH_PRESSURE_RATE)

    def factor(table: str, constant: float, power: float) -> float:
        gains = _GRADE_FACTORS[table] - 1
        return _for_grade(1 + gains / gains[0] * (rates / constant) ** (1 / power), yield_strength)

    return factor("ufc-far", 40.4, 5), factor("ultimate", 6844, 3.91)


@dataclass(frozen=True)
class RateLaw(ABC):
    """How the strengths of one construction rise with the rate of strain."""

    steel: Steel
    product: ClassVar[str]
    strengths: ClassVar[tuple[float, float]]  # The yield stresses that the law was made for, in Pa.
    has_effect: ClassVar[bool] = True
    table: ClassVar[str] = "Table 4-1"  # Where the manual gives its factors.

    @abstractmethod
    def _tabulated(self, is_close: bool) -> RateFactors: ...

    @abstractmethod
    def _ranges(self, rates: StrainRates) -> dict[str, tuple[float, float]]:
        """For each material, its rate and the fastest that its law covers."""

    @abstractmethod
    def at(self, rates: StrainRates) -> RateFactors:
        """The factors at these strain rates."""

    @remembered
    def tabulated(self, setting: RateSetting) -> RateFactors:
        """The manual's factors in bending, or the user's. ``variable`` starts from those of the far range."""
        if isinstance(setting, OwnFactors):
            factors, source = setting.in_bending, "your own, in the case file"
        elif setting == "none":
            factors, source = STATIC, "the case has no dynamic increase"
        else:
            factors, source = self._tabulated(setting == "ufc-close"), self.table
        for symbol, factor in (
            zip(("DIF_y", "DIF_u", "DIF_c"), factors, strict=False) if RECORD.is_on else ()
        ):
            Lines().note(symbol, factor, source)
        return factors

    def describe(self, factors: RateFactors, setting: RateSetting = "") -> str:
        """One line for a report."""
        whose = " (your own)" if isinstance(setting, OwnFactors) else ""
        steel = f"yield {factors.steel_yield:.3f}, ultimate {factors.steel_ultimate:.3f}"
        return f"rate factors{whose}: {steel}"

    def warnings(self, setting: RateSetting) -> Iterator[Finding]:
        """A warning if the factors are the user's own, or were not made for a steel of this strength."""
        (low, high), strength = self.strengths, self.steel.yield_strength
        if isinstance(setting, OwnFactors):
            yield setting.finding
        elif setting != "none" and not low <= strength <= high:
            yield Finding(
                "steel-grade", strength=strength, product=self.product, low=low, high=high
            )

    def out_of_range(self, rates: StrainRates) -> Iterator[Finding]:
        """A finding for each rate that is beyond the range of its law."""
        for material, (rate, fastest) in self._ranges(rates).items():
            if rate > fastest:
                yield Finding("strain-rate-range", material=material, rate=rate, fastest=fastest)

    def settle(self, start: RateFactors, analyse: Callable[[RateFactors], Trial]) -> Trial:
        """Repeats an analysis until its strain rates give back the factors that it was run with.

        The step is halved each time that it turns back, because near collapse a stronger component can
        respond in quite another way. A collapse is itself fast, so it may earn factors at which the
        component stops, too slowly to keep them. Then none settle, and the answer is the last collapse.
        """
        factors, weight, last, collapse = start, 1.0, 0.0, None
        for _ in range(_MOST_PASSES):
            trial = analyse(factors)
            reached = self.at(trial.strain_rates())
            changes = [new - old for old, new in zip(factors, reached, strict=True)]
            collapse = trial if trial.has_collapsed else collapse
            largest = max(changes, key=abs)
            if largest * last < 0 and abs(largest) > abs(last) / 2:
                weight /= 2
            if weight * abs(largest) < _SETTLED:
                return trial
            pairs = zip(factors, changes, strict=True)
            factors, last = RateFactors(*(old + weight * change for old, change in pairs)), largest
        if collapse is None:
            raise AnalysisError(Finding("rates-unsettled"))
        return collapse


class SectionRateLaw(RateLaw):
    """Structural steel: UFC 3-340-02 Tables 5-2 and 5-3, or the law of Cowper and Symonds."""

    # Mild steel, up to A514 at its average strength.
    product, strengths = "sections", (200e6, 760e6)
    table = "Tables 5-2 and 5-3"

    def _tabulated(self, is_close: bool) -> RateFactors:
        tables = ("ufc-close" if is_close else "ufc-far", "ultimate")
        strength = self.steel.yield_strength
        return RateFactors(*(_for_grade(_GRADE_FACTORS[table], strength) for table in tables))

    def _ranges(self, rates: StrainRates) -> dict[str, tuple[float, float]]:
        return {"steel": (max(rates), _FASTEST_SECTION)}

    def at(self, rates: StrainRates) -> RateFactors:
        """The face that is strained faster sets the factors."""
        return RateFactors(*cowper_symonds(max(rates), self.steel.yield_strength))


class ReinforcedRateLaw(RateLaw):
    """Bars in concrete: UFC 3-340-02 Table 4-1, or Malvar and Crawford's law with the CEB's."""

    product, strengths = "bars", (290e6, 710e6)  # Those of Malvar and Crawford's data.

    def _tabulated(self, is_close: bool) -> RateFactors:
        return (
            RateFactors(1.23, 1.05, 1.25, 1.25) if is_close else RateFactors(1.17, 1.05, 1.19, 1.19)
        )

    def _ranges(self, rates: StrainRates) -> dict[str, tuple[float, float]]:
        bars, concrete = map(abs, rates)
        return {"steel": (bars, _FASTEST_BAR), "concrete": (concrete, _FASTEST_CONCRETE)}

    def at(self, rates: StrainRates) -> RateFactors:
        """The bars follow their own stretch, and the concrete its compressed face."""
        bars = malvar_crawford(abs(rates.stretch), self.steel.yield_strength)
        return RateFactors(*bars, *ceb_concrete(abs(rates.shortening)))

    def describe(self, factors: RateFactors, setting: RateSetting = "") -> str:
        """With the concrete's factor too."""
        return f"{super().describe(factors, setting)}, concrete {factors.concrete:.3f}"


class PanelRateLaw(SectionRateLaw):
    """Cold-formed panels: one factor at any range (section 5-34.2), or the law of Cowper and Symonds."""

    table = "section 5-34.2"

    def _tabulated(self, is_close: bool) -> RateFactors:
        return RateFactors(_ON_PANELS)


class MasonryRateLaw(ReinforcedRateLaw):
    """Reinforced masonry: the far range's factors at any range (Table 6-2), or the laws of RC."""

    strengths = (275e6, 710e6)  # From the grade 40 that the manual expects in an existing wall.
    table = "Table 6-2"

    def _tabulated(self, is_close: bool) -> RateFactors:
        return super()._tabulated(False)

    def describe(self, factors: RateFactors, setting: RateSetting = "") -> str:
        """With the masonry's factor too."""
        return f"{RateLaw.describe(self, factors, setting)}, masonry {factors.concrete:.3f}"


class NoRateLaw(RateLaw):
    """Unreinforced masonry, whose tensile strength is a dynamic one already (section 6-7.3.8)."""

    has_effect = False

    def _tabulated(self, is_close: bool) -> RateFactors:
        return STATIC

    def _ranges(self, rates: StrainRates) -> dict[str, tuple[float, float]]:
        return {}

    def at(self, rates: StrainRates) -> RateFactors:
        """None at any rate."""
        return STATIC

    def describe(self, factors: RateFactors, setting: RateSetting = "") -> str:
        """That there are none."""
        return "no rate factors: the tensile strength is a dynamic one"

    def warnings(self, setting: RateSetting) -> Iterator[Finding]:
        """A warning if the case asks for any."""
        if setting != "none":
            yield Finding("rate-ignored")
