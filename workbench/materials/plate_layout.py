"""A plate's section as sheets and bars with their stress-strain laws: the input to both pipelines."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from workbench.loads.shapes import load_of
from workbench.materials.rc_sections import DiagonalBars, RcRectangle, Ties
from workbench.materials.section_layout import (
    ConcreteLaw,
    Law,
    SteelLaw,
    member_layout,
    steel_law,
)
from workbench.materials.steel_sections import SteelFlat
from workbench.response.plate_load import plate_pulse
from workbench.results import RateFactors
from workbench.schema.case import Analysis
from workbench.schema.design import Design
from workbench.schema.member import Member, MemberCase, Supports
from workbench.schema.plate import DIRECTIONS, Direction, Plate, PlateCase

# Bands of the thickness, and the Gauss points in each. They give the elastic and the plastic moment
# exactly. Concrete's are thin at the faces, since a lightly reinforced slab's compression zone is.
_CONCRETE_BANDS, _STEEL_BANDS = ((0.0, 0.14, 0.5, 0.86, 1.0), 2), ((0.0, 0.5, 1.0), 3)


class Sheet(NamedTuple):
    """Material gathered at one depth from the loaded face. ``amount`` is in m2 for each m of width.

    Bars act only ``along`` the length (0) or the height (1).
    """

    depth: float
    amount: float
    law: Law
    along: int | None = None


class PlateLayout(NamedTuple):
    """Bars displace no concrete."""

    thickness: float
    sheets: tuple[Sheet, ...]
    bars: tuple[Sheet, ...]
    steel: SteelLaw
    crushing_strain: float = np.inf

    @property
    def concrete(self) -> ConcreteLaw | None:
        """The law at the loaded face, if the plate is RC."""
        face = self.sheets[0].law
        return face if isinstance(face, ConcreteLaw) else None

    @property
    def cracking_strain(self) -> float:
        """The stretch at which a face cracks; zero for steel, or concrete with no tension."""
        return self.concrete.cracking_strain if self.concrete else 0.0

    def is_symmetric(self) -> bool:
        """Whether it bends alike with the load and against it."""
        own = sorted((bar.along, bar.depth, bar.amount) for bar in self.bars)
        mirrored = sorted((along, self.thickness - depth, amount) for along, depth, amount in own)
        return bool(np.allclose(np.array(own, float), np.array(mirrored, float), 1e-6, 0))


def _strip_section(
    plate: Plate, along: Direction | None, with_shear_steel: bool
) -> RcRectangle | SteelFlat:
    if not plate.bars:
        return SteelFlat.model_construct(type="steel-flat", width=1.0, depth=plate.thickness)
    added: dict[str, object] = {}
    if with_shear_steel and (ties := plate.ties):
        # One leg with the area of all those in a metre's width.
        diameter = ties.diameter / ties.spacing**0.5
        added["ties"] = Ties.model_construct(
            diameter=diameter, spacing=ties.spacing, cover=0.0, legs=1
        )
    if with_shear_steel and plate.diagonal_bars:
        added["diagonal_bars"] = DiagonalBars.model_construct(area=plate.diagonal_bars)
    return plate.strip_section(along).model_copy(update=added)


def plate_strip(
    case: PlateCase,
    along: Direction | None = None,
    supports: Supports = "simple",
    with_shear_steel: bool = False,
) -> MemberCase:
    """A metre's width as a member, with the bars of one way or of both.

    What holds for a member's section then holds for the plate's.
    """
    plate = case.plate
    member = Member.model_construct(
        span=2 * plate.half_span,
        supports=supports,
        added_mass=plate.added_mass,
        axial_restraint="rigid" if plate.in_plane == "held" else "none",
    )
    load = case.load
    if load.unit != "Pa":
        load = load_of(plate_pulse(case).scaled(1 / plate.area), "Pa")
    return MemberCase.model_construct(
        format=case.format,
        name=case.name,
        kind="member",
        member=member,
        section=_strip_section(plate, along, with_shear_steel),
        concrete=case.concrete,
        steel=case.steel,
        load=load,
        design=Design.model_construct(component="slab"),
        analysis=Analysis.model_construct(strain_rate=case.analysis.strain_rate),
    )


def _gauss_points(bands: tuple[float, ...], count: int, thickness: float) -> list[list[float]]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return [
        [thickness * (top + (end - top) * (1 + point) / 2), thickness * (end - top) * weight / 2]
        for top, end in pairwise(bands)
        for point, weight in zip(points.tolist(), weights.tolist(), strict=True)
    ]


def plate_layout(case: PlateCase, factors: RateFactors, length: float) -> PlateLayout:
    """The plate's section, for a zone in which softening would gather over ``length`` m."""
    thickness, steel = case.plate.thickness, steel_law(case.steel, factors)
    if not case.concrete:
        points = _gauss_points(*_STEEL_BANDS, thickness)
        return PlateLayout(thickness, tuple(Sheet(z, t, steel) for z, t in points), (), steel)
    whole = member_layout(plate_strip(case), factors, length)
    sheets = tuple(
        Sheet(depth, amount, next(law for patch, law in whole.patches if depth <= patch.bottom))
        for depth, amount in _gauss_points(*_CONCRETE_BANDS, thickness)
    )
    bars = tuple(
        Sheet(*fibre, DIRECTIONS.index(layer.along))
        for layer in case.plate.bars
        for fibre in whole._replace(bars=((layer.depth, layer.area_per_width),)).bar_fibres()
    )
    return PlateLayout(thickness, sheets, bars, steel, whole.crushing_strain)
