"""A plate's section as sheets and bars with their stress-strain laws: the input to both pipelines."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from workbench.materials.section_layout import ConcreteLaw, Law, SectionLayout, SteelLaw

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
        return self.sheets[0].law.cracking_strain

    def is_symmetric(self) -> bool:
        """Whether it bends alike with the load and against it."""
        own = sorted((bar.along, bar.depth, bar.amount) for bar in self.bars)
        mirrored = sorted((along, self.thickness - depth, amount) for along, depth, amount in own)
        return bool(np.allclose(np.array(own, float), np.array(mirrored, float), 1e-6, 0))


def _gauss_points(bands: tuple[float, ...], count: int, thickness: float) -> list[list[float]]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return [
        [thickness * (top + (end - top) * (1 + point) / 2), thickness * (end - top) * weight / 2]
        for top, end in pairwise(bands)
        for point, weight in zip(points.tolist(), weights.tolist(), strict=True)
    ]


def sheet_layout(strip: SectionLayout, ways: Sequence[int]) -> PlateLayout:
    """A plate's section from that of a metre's width, whose layers of bars run these ``ways``."""
    bands, count = _CONCRETE_BANDS if strip.bars else _STEEL_BANDS
    patches = [(patch, law) for patch, law in strip.patches if isinstance(law, Law)]
    sheets = tuple(
        Sheet(depth, amount, next(law for patch, law in patches if depth <= patch.bottom))
        for depth, amount in _gauss_points(bands, count, strip.depth)
    )
    bars = tuple(
        Sheet(*fibre, way)
        for layer, way in zip(strip.bars, ways, strict=True)
        for fibre in strip._replace(bars=(layer,)).bar_fibres()
    )
    return PlateLayout(strip.depth, sheets, bars, strip.steel, strip.crushing_strain)
