"""Moment-curvature of a section under constant axial load."""

from functools import lru_cache

import numpy as np

from sdof.member import section_kernel
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.materials.moment_curvature import MomentCurvature
from workbench.materials.section_layout import ConcreteLaw, FlangeLaw, SectionLayout, SteelLaw

# Our choice: a section that never crushes is drawn to this many yield curvatures.
_STEEL_END = 30.0


def patch_table(layout: SectionLayout) -> Array:
    """The section's rectangles and bars, with the columns that :mod:`sdof.member.section_kernel` names."""
    cells: list[float] = []
    for rectangle, law in layout.patches:
        cells += rectangle
        if isinstance(
            law, FlangeLaw
        ):  # It takes the strength of the sense in which bending strains it.
            law = law.compression if rectangle.centre < layout.axis() else law.tension
        cells += _law_columns(law)
    for depth, area, law in layout.bar_fibres():
        cells += (depth, depth, area, *_law_columns(law))
    return np.fromiter(cells, float, len(cells)).reshape(-1, section_kernel.PATCH_COLUMNS)


@lru_cache(maxsize=32)
def _law_columns(law: ConcreteLaw | SteelLaw) -> tuple[float, ...]:
    """The two zeros in the middle are the strains under the axial load, which the kernel fills in."""
    if isinstance(law, ConcreteLaw):
        return (1.0, *law[:4], 0.0, 0.0, *law[4:])
    return (0.0, *law, 0.0, 0.0, 0.0, 0.0)


def limit_table(layout: SectionLayout, cracks: bool = False) -> Array:
    """The strain limits that mark first yield, crushing and any cracking, as rows of event, depth and strain.

    First yield is when the deepest steel yields in tension, or when the compressed face reaches its yield
    strain (steel) or its peak strain (concrete).
    """
    yield_strain, face = layout.steel.yield_strain, layout.patches[0][1]
    rows = [(section_kernel.YIELD, layout.steel_depth(), -yield_strain)]
    if isinstance(face, ConcreteLaw):
        rows += [(section_kernel.YIELD, 0.0, face.peak_strain)]
        rows += [(section_kernel.CRUSHING, layout.crushing_cover, layout.crushing_strain)]
    else:
        rows += [(section_kernel.YIELD, 0.0, yield_strain)]
    rows += [(section_kernel.CRACKING, layout.depth, -layout.cracking_strain)] if cracks else []
    return _as_array(*rows)


@lru_cache(maxsize=32)
def _as_array(*rows: tuple[float, ...]) -> Array:
    return np.array(rows, float)


def _analyse_section(
    layout: SectionLayout, axial_load: float, last: float, points: int
) -> MomentCurvature:
    """Run the section kernel, which explains ``last`` and ``points``."""
    cracking = layout.cracking_strain
    # An axial tension may have cracked the whole section before it bends.
    cracks = bool(cracking) and axial_load > -cracking * layout.axial_rigidity()
    guesses = (layout.steel.yield_strain / layout.depth, cracking / layout.depth)
    tables = patch_table(layout), limit_table(layout, cracks)
    curve, *events = section_kernel.moment_curvature_table(
        *tables, layout.axis(), float(axial_load), guesses, last, points
    )
    if not curve.size:
        raise AnalysisError(Finding("section-crushed"))
    return MomentCurvature(curve[0], curve[1], curve[2], *events)


def moment_curvature(
    layout: SectionLayout, axial_load: float = 0.0, points: int = 100
) -> MomentCurvature:
    """The moment at evenly spaced curvatures, with first yield among them, ending at crushing.

    ``axial_load`` is in N, positive in compression, at the layout's axis.
    """
    return _analyse_section(layout, axial_load, _STEEL_END, points)


def straight_moment(layout: SectionLayout, axial_load: float) -> float:
    """The moment about the axis, in N.m, that keeps an unsymmetric section straight under axial load."""
    return section_kernel.equilibrium(patch_table(layout), layout.axis(), axial_load, 0.0, 0.0)[1]


def hinge_curve(layout: SectionLayout, axial_load: float, last: float) -> MomentCurvature:
    """A hinge's curve, on through crushing to the curvature ``last`` or to the loss of all strength."""
    return _analyse_section(layout, axial_load, last, 0)
