"""``kind = "roof"``: a hinged vent leaf that swings through 180 degrees onto a stop."""

import math
from collections.abc import Mapping
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from workbench.errors import FieldError
from workbench.fields import Angle, Block, Count, Length, Pressure, Ratio, Stiffness, Time
from workbench.loads.pulses import Recorded
from workbench.loads.shapes import Load
from workbench.materials.properties import Steel
from workbench.materials.steel_sections import SteelI
from workbench.schema.case import Case


class Leaf(Block):
    """One leaf, level when shut."""

    width: Length
    """From the hinge to the free edge."""
    length: Length
    """Along the hinge."""
    weight: Pressure
    """Per unit area, ribs included."""
    stop_stiffness: Stiffness
    """Of all that the leaf strikes."""
    stop_position: Ratio = Field(0.5, ge=0.1, le=1)
    """The stop's distance from the hinge, over the width. The roof paper implies a half."""
    relief_angle: Angle | None = Field(None, le=math.pi)
    """The opening at which the pressure is lost. Default: it stays on to 180 degrees."""
    ribs: Count = Field(1, ge=1, le=1000)
    """How many of `[section]` run from the hinge to the free edge."""

    @property
    def area(self) -> float:
        """In m2."""
        return self.width * self.length

    def derived(self) -> Mapping[str, float | str]:
        """That there is no relief."""
        return {"relief_angle": "none"}


class ConfinedLoad(Load):
    """The shock falls linearly to the gas pressure, which then falls linearly to zero."""

    shape: Literal["confined"]
    peak: Pressure
    """Of the shock."""
    duration: Time
    """Of the shock."""
    gas_pressure: Pressure
    """At the end of the shock."""
    gas_duration: Time
    """From the start until the pressure is gone."""

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if self.gas_pressure > self.peak:
            raise FieldError("gas_pressure", "is above the peak; lower it or raise the peak")
        if self.gas_duration <= self.duration:
            raise FieldError("gas_duration", "ends before the shock does; lengthen it")
        return self

    @property
    def unit(self) -> str:
        return "Pa"

    def pulse(self) -> Recorded:
        """The history, in Pa."""
        times = np.array([0.0, self.duration, self.gas_duration])
        return Recorded(times, np.array([self.peak, self.gas_pressure, 0.0]))


class RoofCase(Case):
    """A vent leaf."""

    leaf: Leaf
    section: SteelI | None = None
    """With `[steel]`, makes the FE leaf flexible. Default: rigid."""
    steel: Steel | None = None
    load: ConfinedLoad

    @model_validator(mode="after")
    def _has_section_and_steel(self) -> Self:
        if (self.section is None) != (self.steel is None):
            missing = "steel" if self.section else "section"
            raise FieldError(missing, "is missing; give [section] and [steel], or neither")
        return self
