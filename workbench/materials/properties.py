"""Concrete, masonry and steel as a case file gives them."""

import math
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from workbench.calculation import RECORD, Lines
from workbench.errors import FieldError
from workbench.fields import Block, Density, InUnit, Keyword, Pressure, Ratio
from workbench.units import PSI

_MODULUS_RATIOS = {"concrete": 900, "clay": 700}  # UFC 3-340-02 eq. 6-2.
_POUND_PER_CUBIC_FOOT = 16.018463  # kg/m3


class Concrete(Block):
    """Concrete: a parabola to its peak, then linear softening."""

    by_column = True

    strength: Pressure
    """Static cylinder strength."""
    tensile_strength: Annotated[float, Field(ge=0), BeforeValidator(InUnit("Pa"))] | None = None
    """In direct tension, about a tenth of `strength`. Default: none, so it is cracked from the start."""
    modulus: Pressure | None = None
    """Initial modulus. Default: 4700 sqrt(strength) in MPa. The peak is at 2 strength/modulus."""
    density: Density = 2400.0
    """Of the reinforced concrete, bars included."""
    crushing_strain: Ratio | None = Field(None, gt=0, le=0.05)
    """Where crushing is reported. Default: 0.003, or the strain at the peak if that is more."""

    @property
    def elastic_modulus(self) -> float:
        """As given, or Ec = 4700 sqrt(fc) in MPa (ACI 318)."""
        modulus = self.modulus or 4.7e6 * math.sqrt(self.strength)
        if RECORD.is_on and not self.modulus:
            Lines(f_c=self.strength).note("E_c = 4700*sqrt(f_c*MPa)", modulus, "ACI 318")
        return modulus

    @property
    def peak_strain(self) -> float:
        """The strain at which a parabola with this initial modulus reaches the strength."""
        return 2 * self.strength / self.elastic_modulus

    @property
    def strain_limit(self) -> float:
        """The crushing strain, as given or by default."""
        return self.crushing_strain or max(0.003, self.peak_strain)

    def derived(self) -> Mapping[str, float | str]:
        """The modulus and the crushing strain, and that there is no tension."""
        return {
            "tensile_strength": "no tension",
            "modulus": self.elastic_modulus,
            "crushing_strain": self.strain_limit,
        }

    @model_validator(mode="after")
    def _is_concrete(self) -> Self:
        if not 1e-5 < self.peak_strain < 0.02:
            field = "modulus" if self.modulus else "strength"
            problem = f"puts the peak at a strain of {self.peak_strain:.2g}; check its unit"
            raise FieldError(field, problem)
        if (self.tensile_strength or 0.0) > self.strength / 4:
            problem = "is over a quarter of the compressive strength; check its unit"
            raise FieldError("tensile_strength", problem)
        return self


class Masonry(Block):
    """Units, mortar and any grout, acting together."""

    strength: Pressure
    """The static strength of a prism, f'm."""
    tensile_strength: Pressure | None = None
    """Dynamic, in flexure. Default: the manual's 200 to 250 psi, or none in a wall with bars."""
    units: Annotated[Literal["concrete", "clay"], Keyword] = "concrete"
    """What the blocks or bricks are made of."""
    modulus: Pressure | None = None
    """Default: 900 times the strength, or 700 times for clay."""
    density: Density = 95 * _POUND_PER_CUBIC_FOOT
    """Of the units' own material, without their cells. The default is the manual's lightweight block."""
    grout_density: Density = 120 * _POUND_PER_CUBIC_FOOT
    """The default is the manual's."""

    @property
    def elastic_modulus(self) -> float:
        """As given, or Em = 900 f'm, or 700 f'm for clay, in Pa (UFC 3-340-02 eq. 6-2)."""
        modulus = self.modulus or _MODULUS_RATIOS[self.units] * self.strength
        if RECORD.is_on and not self.modulus:
            line = f"E_m = {_MODULUS_RATIOS[self.units]}*f_m"
            Lines(f_m=self.strength).note(line, modulus, "eq. 6-2")
        return modulus

    @property
    def manuals_rupture_modulus(self) -> float:
        """fdt = 0.1 f'm, but from 200 to 250 psi, in Pa (section 6-7.3.3)."""
        stress = min(max(self.strength / 10, 200 * PSI), 250 * PSI)
        if RECORD.is_on:
            line = "f_dt = min(max(0.1*f_m, 200*psi), 250*psi)"
            Lines(f_m=self.strength).note(line, stress, "section 6-7.3.3")
        return stress

    @property
    def rupture_modulus(self) -> float:
        """As given, or the manual's, in Pa."""
        return self.tensile_strength or self.manuals_rupture_modulus

    def as_concrete(self, tensile_strength: float) -> Concrete:
        """The concrete whose stress-strain law stands for it, with this tensile strength in Pa."""
        return Concrete.model_construct(
            strength=self.strength, modulus=self.elastic_modulus, tensile_strength=tensile_strength
        )

    def derived(self) -> Mapping[str, float | str]:
        """The modulus, and where the tensile strength comes from."""
        bond = f"{self.manuals_rupture_modulus / PSI:.0f} psi if unreinforced, and else none"
        return {"modulus": self.elastic_modulus, "tensile_strength": bond}

    @model_validator(mode="after")
    def _is_masonry(self) -> Self:
        if not 100 <= self.elastic_modulus / self.strength <= 10_000:
            raise FieldError("modulus", "is not 100 to 10,000 times the strength; check its unit")
        if self.rupture_modulus > self.strength / 2:
            problem = "is over half of the strength; check their units, or give a lower one"
            raise FieldError("tensile_strength", problem)
        return self


class Steel(Block):
    """Steel hardens to its ultimate point, if given: sections linearly, bars along a parabola."""

    by_column = True

    yield_strength: Pressure
    """Static yield stress, with any over-strength factor included."""
    ultimate_strength: Pressure | None = None
    """With `ultimate_strain`, the point to which the steel hardens. Default: no hardening."""
    ultimate_strain: Ratio | None = Field(None, gt=0, le=1)
    """The strain at the ultimate strength."""
    modulus: Pressure = 200e9
    """Young's modulus."""
    density: Density = 7850.0
    """Not used for bars, whose mass is in the concrete's density."""

    def derived(self) -> Mapping[str, float | str]:
        """That there is no hardening."""
        return {"ultimate_strength": "no hardening"}

    @model_validator(mode="after")
    def _hardens(self) -> Self:
        strength, strain = self.ultimate_strength, self.ultimate_strain
        if self.yield_strength >= self.modulus:
            raise FieldError("modulus", "is no more than the yield strength; check its unit")
        if strength is None and strain is None:
            return self
        if strength is None or strain is None:
            missing = "ultimate_strength" if strength is None else "ultimate_strain"
            raise FieldError(missing, "is missing; give ultimate strength and strain, or neither")
        if strength < self.yield_strength:
            raise FieldError("ultimate_strength", "is below the yield strength; raise it")
        if strain < 2 * strength / self.modulus:
            least = 2 * strength / self.modulus
            raise FieldError("ultimate_strain", f"is too near yield; give at least {least:.2g}")
        return self
