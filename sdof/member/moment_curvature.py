"""Moment-curvature of a section under constant axial load."""

import numpy as np

from sdof.member import section_kernel
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.materials.moment_curvature import MomentCurvature
from workbench.materials.section_layout import ConcreteLaw, SectionLayout

_STEEL_END = 30.0  # A steel section's curve is drawn to this many yield curvatures.


def patch_table(layout: SectionLayout) -> Array:
    """The layout as the section kernel reads it."""
    bars = (((depth, depth, area), law) for depth, area, law in layout.bar_fibres())
    rows = [
        (*place, 1.0, *law[:4], 0.0, 0.0, *law[4:])
        if isinstance(law, ConcreteLaw)
        else (*place, 0.0, *law, 0.0, 0.0, 0.0, 0.0)
        for place, law in (*layout.patches, *bars)
    ]
    return np.array(rows, float)


def limit_table(layout: SectionLayout, cracks: bool = False) -> Array:
    """The strains that mark first yield, crushing and any cracking, as the section kernel reads them."""
    yield_strain, face = layout.steel.yield_strain, layout.patches[0][1]
    rows = [(section_kernel.YIELD, layout.steel_depth(), -yield_strain)]
    if isinstance(face, ConcreteLaw):
        rows += [(section_kernel.YIELD, 0.0, face.peak_strain)]
        rows += [(section_kernel.CRUSHING, layout.crushing_cover, layout.crushing_strain)]
    else:
        rows += [(section_kernel.YIELD, 0.0, yield_strain)]
    rows += [(section_kernel.CRACKING, layout.depth, -layout.cracking_strain)] if cracks else []
    return np.array(rows, float)


def _bent(layout: SectionLayout, axial_load: float, last: float, points: int) -> MomentCurvature:
    cracking = layout.cracking_strain
    cracks = bool(cracking) and axial_load > -cracking * layout.axial_rigidity()
    guesses = (layout.steel.yield_strain / layout.depth, cracking / layout.depth)
    tables = patch_table(layout), limit_table(layout, cracks)
    rows, *events = section_kernel.bend(
        *tables, layout.axis(), float(axial_load), guesses, last, points
    )
    if not rows.size:
        raise AnalysisError(Finding("section-crushed"))
    return MomentCurvature(rows[0], rows[1], rows[2], *events)


def moment_curvature(
    layout: SectionLayout, axial_load: float = 0.0, points: int = 100
) -> MomentCurvature:
    """The curve at evenly spaced curvatures, with first yield among them, ending at crushing.

    ``axial_load`` is in N, positive in compression, at the layout's axis.
    """
    return _bent(layout, axial_load, _STEEL_END, points)


def straight_moment(layout: SectionLayout, axial_load: float) -> float:
    """The moment about the axis, in N.m, that keeps an unsymmetric section straight."""
    return section_kernel.balance(patch_table(layout), layout.axis(), axial_load, 0.0, 0.0)[1]


def hinge_curve(layout: SectionLayout, axial_load: float, last: float) -> MomentCurvature:
    """The curve on through crushing, to the curvature ``last`` or the loss of all strength."""
    return _bent(layout, axial_load, last, 0)
