"""``kind = "bridge"``: a simply supported slab acting compositely with steel girders."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from workbench.curves import Array
from workbench.errors import FieldError, NotApplicableError
from workbench.fields import Block, Count, Keyword, Length, Offset, Ratio
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.loads.shapes import Burst
from workbench.materials.properties import Concrete, Steel
from workbench.materials.steel_sections import SteelI
from workbench.materials.strain_rate import ReinforcedRateLaw
from workbench.results import RateFactors
from workbench.schema.case import Case, FixedRateAnalysis
from workbench.size_limits import MAX_GIRDERS

DECK_COLLAPSE_ROTATION = math.radians(12)  # UFC 3-340-02's last limit for steel beams.
MAT_DEPTHS = (0.2, 0.8)  # Of the slab's thickness.


class Deck(Block):
    """The slab, and equal girders set evenly about its centre line."""

    span: Length
    """Between bearings."""
    width: Length
    """Of the slab."""
    girders: Count = Field(ge=2, le=MAX_GIRDERS)
    """Their number."""
    girder_spacing: Length
    """Between centres."""
    slab_thickness: Length
    """The slab sits on the top flanges."""
    reinforcement_ratio: Ratio = Field(gt=0, le=0.1)
    """In each direction, shared by two mats a fifth of the thickness from the faces."""
    supports: Annotated[Literal["pinned", "pin-roller"], Keyword]
    """`pinned` holds both ends along the span."""
    bearing_level: Annotated[Literal["girder-centroid", "soffit"], Keyword] = "girder-centroid"
    """Where the bearings hold the girders. It matters if both ends are pinned."""

    @model_validator(mode="after")
    def _covers_its_girders(self) -> Self:
        if (self.girders - 1) * self.girder_spacing > self.width * (1 + 1e-9):
            raise FieldError("width", "is less than the girders spread over; widen it")
        return self

    @property
    def girder_lines(self) -> Array:
        """Each girder's distance from the centre line, in m."""
        return (np.arange(self.girders) - (self.girders - 1) / 2) * self.girder_spacing

    @property
    def slab_widths(self) -> Array:
        """The width of slab over each girder, in m."""
        lines = self.girder_lines
        return np.diff([-self.width / 2, *(lines[1:] + lines[:-1]) / 2, self.width / 2])

    @property
    def collapse_deflection(self) -> float:
        """In m: beyond it the deck has collapsed, in either pipeline."""
        return self.span / 2 * math.tan(DECK_COLLAPSE_ROTATION)


class DeckBurst(Burst):
    """A design charge above the slab at mid-span. Time runs from the first arrival."""

    burst: Annotated[Literal["surface", "free-air"], Keyword] = "free-air"
    """Which curve fits give the wave."""
    offset: Offset = 0.0
    """Across the deck from its centre line."""

    @property
    def varying_key(self) -> str:
        return "shape"

    def pulse(self) -> Pulse:
        """There is none, since each patch of the deck gets its own."""
        raise NotApplicableError(Finding("no-one-pulse"))


class BridgeCase(Case):
    """A deck under its own weight and a blast. Its peak is what the blast adds; its limits count the sag."""

    deck: Deck
    section: SteelI
    concrete: Concrete
    steel: Steel
    """Of the girders."""
    reinforcement: Steel
    """Of the slab's bars."""
    load: DeckBurst
    analysis: FixedRateAnalysis = Field(default_factory=FixedRateAnalysis)

    design_keys = ("rotation", "displacement")

    @model_validator(mode="after")
    def _is_within_the_fit(self) -> Self:
        deck, load = self.deck, self.load
        if deck.span <= self.section.depth + deck.slab_thickness:
            raise FieldError("deck.span", "is no longer than the deck is deep; check its unit")
        load.check_corner(deck.span / 2, deck.width / 2 + abs(load.offset), "the deck's far corner")
        return self

    @property
    def factor_keys(self) -> tuple[str, ...]:
        return (*super().factor_keys, "concrete", "reinforcement")

    @property
    def own_mass(self) -> float:
        deck = self.deck
        slab = self.concrete.density * deck.slab_thickness * deck.width
        return deck.span * (slab + deck.girders * self.steel.density * self.section.area)

    @property
    def slab_factors(self) -> RateFactors:
        """The rate factors of the slab's concrete and bars. The user's own for steel are the girders'."""
        factors = ReinforcedRateLaw(self.reinforcement).tabulated(self.analysis.strain_rate)
        if own := self.own_factors:
            return factors._replace(steel_yield=own.reinforcement or 1.0, steel_ultimate=1.0)
        return factors

    @property
    def girder_period(self) -> float:
        """Of one bare pinned girder: T = (2 L^2 / pi) sqrt(rho A / (E I)), in s."""
        line_mass = self.steel.density * self.section.area
        rigidity = self.steel.modulus * self.section.inertia
        return 2 * self.deck.span**2 / math.pi * math.sqrt(line_mass / rigidity)
