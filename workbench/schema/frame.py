"""``kind = "frame"``: a plane steel moment frame."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from workbench.curves import Array
from workbench.errors import FieldError
from workbench.fields import AreaMass, Block, Count, Keyword, Length, Pressure, Ratio
from workbench.loads.shapes import UniformLoad
from workbench.materials.properties import Steel
from workbench.materials.steel_sections import SteelI
from workbench.schema.case import Case, FixedRateAnalysis
from workbench.size_limits import MAX_BAYS, MAX_STOREYS
from workbench.units import GRAVITY

COLLAPSE_DRIFT = 0.15  # A storey that sways this far has collapsed, in either pipeline.

OneOrList = BeforeValidator(lambda given: given if isinstance(given, list) else [given])


class Frame(Block):
    """Lists run from the ground up. A section is a catalogue name, or a table of dimensions."""

    columns: tuple[SteelI, ...] = Field(min_length=1, max_length=MAX_STOREYS)
    """One for each storey."""
    beams: Annotated[tuple[SteelI, ...], OneOrList]
    """One for all floors, or one for each."""
    storey_height: Annotated[tuple[Length, ...], OneOrList]
    """One for all storeys, or one for each."""
    bays: Count = Field(ge=1, le=MAX_BAYS)
    """Of equal width."""
    bay_width: Length
    """Between column centres."""
    tributary_width: Length
    """The spacing of frames, over which floor load and blast pressure act."""
    floor_load: Pressure
    """On every floor and the roof, as a weight. The frame's own steel is added."""
    floor_mass: AreaMass | None = None
    """What moves with each floor, besides the steel. Default: the mass of `floor_load`."""
    bases: Annotated[Literal["fixed", "pinned"], Keyword] = "fixed"
    """Whether the feet of the columns are held against turning."""

    def derived(self) -> Mapping[str, float | str]:
        """The floors' mass."""
        return {"floor_mass": self.floor_load / GRAVITY}

    @property
    def moving_mass(self) -> float:
        """Per unit area of floor, in kg/m2."""
        return self.floor_load / GRAVITY if self.floor_mass is None else self.floor_mass

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        for name in ("beams", "storey_height"):
            if len(getattr(self, name)) not in (1, self.storeys):
                raise FieldError(name, f"must have one entry, or {self.storeys} as columns has")
        return self

    @property
    def storeys(self) -> int:
        """Their number."""
        return len(self.columns)

    @property
    def heights(self) -> Array:
        """Of each storey, in m."""
        return np.broadcast_to(self.storey_height, self.storeys).astype(float)

    @property
    def exposed_heights(self) -> Array:
        """The height of wall, in m, that loads each floor: half the storey below and above."""
        return (self.heights + np.append(self.heights[1:], 0.0)) / 2

    def beam(self, floor: int) -> SteelI:
        """The section of a floor, counted from 0."""
        return self.beams[floor % len(self.beams)]

    def drifts(self, sways: Array) -> Array:
        """Storey drifts from floor displacements, which run along the last axis."""
        return np.asarray(np.diff(sways, prepend=0.0) / self.heights)


class FrameAnalysis(FixedRateAnalysis):
    """How a frame is analysed."""

    paper_impulse_factor: Ratio = Field(1.0, gt=0)
    """`sdof-frame-paper` enters its tables at this multiple of the load's impulse."""


class FrameCase(Case):
    """A plane frame with blast on its windward face: a pressure, or a force per unit height."""

    frame: Frame
    steel: Steel
    load: UniformLoad
    analysis: FrameAnalysis = Field(default_factory=FrameAnalysis)

    design_keys = ("drift", "displacement", "rotation")
    is_frame = True

    @property
    def own_mass(self) -> float:
        frame = self.frame
        columns = (frame.bays + 1) * frame.heights @ [each.area for each in frame.columns]
        beams = sum(frame.beam(floor).area for floor in range(frame.storeys))
        return self.steel.density * float(columns + frame.bays * frame.bay_width * beams)

    @property
    def line_load_per_load(self) -> float:
        """What turns the load into a force per unit height, in N/m."""
        frame = self.frame
        return {"Pa": frame.tributary_width, "N/m": 1.0, "N": 1 / frame.heights.sum()}[
            self.load.unit
        ]

    def line_load(self, floor: int) -> float:
        """Gravity on the beams of a floor, counted from 0, in N/m."""
        frame = self.frame
        return (
            frame.floor_load * frame.tributary_width
            + self.steel.density * frame.beam(floor).area * GRAVITY
        )
