"""Moment-curvature of a section under constant axial load."""

import math

import numpy as np

from sdof.member.resistance import section_kernel
from workbench.errors import AnalysisError
from workbench.materials.moment_curvature import MomentCurvature
from workbench.materials.section_layout import ConcreteLaw, SectionLayout
from workbench.results import Array

_STEEL_END = 30  # A steel section's curve is drawn to this many yield curvatures.
_CRACKED_STEPS = np.arange(24) / 24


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


def limit_table(layout: SectionLayout) -> Array:
    """The strains that mark first yield and crushing, as the section kernel reads them."""
    yield_strain, face = layout.steel.yield_strain, layout.patches[0][1]
    rows = [(section_kernel.YIELD, layout.steel_depth(), -yield_strain)]
    if isinstance(face, ConcreteLaw):
        rows += [(section_kernel.YIELD, 0.0, face.peak_strain)]
        rows += [(section_kernel.CRUSHING, layout.crushing_cover, layout.crushing_strain)]
    else:
        rows += [(section_kernel.YIELD, 0.0, yield_strain)]
    return np.array(rows, float)


def _events(
    layout: SectionLayout, patches: Array, axis: float, axial: float
) -> tuple[float, float]:
    section_kernel.preload(patches, axis, axial)
    limits, guess = limit_table(layout), layout.steel.yield_strain / layout.depth
    first_yield = section_kernel.find_event(
        patches, limits, section_kernel.YIELD, axis, axial, guess
    )
    if not 0 < first_yield < math.inf:
        raise AnalysisError("the section fails under the axial load alone")
    return first_yield, section_kernel.find_event(
        patches, limits, section_kernel.CRUSHING, axis, axial, first_yield
    )


def _through_cracking(
    layout: SectionLayout, patches: Array, axial: float, first_yield: float
) -> Array:
    """Curvatures from cracking to first yield, between which the curve bends most; none if it is cracked."""
    if not (layout.cracking_strain and axial > -layout.cracking_strain * layout.axial_rigidity()):
        return np.empty(0)
    limit = np.array([(section_kernel.CRACKING, layout.depth, -layout.cracking_strain)])
    guess = layout.cracking_strain / layout.depth
    cracking = section_kernel.find_event(
        patches, limit, section_kernel.CRACKING, layout.axis(), axial, guess
    )
    if not 0 < cracking < 0.95 * first_yield:
        return np.empty(0)
    return np.asarray(cracking * (first_yield / cracking) ** _CRACKED_STEPS)


def moment_curvature(
    layout: SectionLayout, axial_load: float = 0.0, points: int = 100
) -> MomentCurvature:
    """The curve at evenly spaced curvatures, with first yield among them, ending at crushing.

    ``axial_load`` is in N, positive in compression, at the layout's axis.
    """
    patches, axis, axial = patch_table(layout), layout.axis(), float(axial_load)
    first_yield, crushing = _events(layout, patches, axis, axial)
    last = crushing if crushing < math.inf else _STEEL_END * first_yield
    curvatures = np.arange(points) * (last / (points - 1))
    nearest = max(round(first_yield / curvatures[1]), 1)
    if nearest < points - 1:
        curvatures[nearest] = first_yield
    curvature, moment, strain = section_kernel.trace(patches, axis, axial, curvatures)
    return MomentCurvature(curvature, moment, strain, first_yield, crushing)


def straight_moment(layout: SectionLayout, axial_load: float) -> float:
    """The moment about the axis, in N.m, that keeps an unsymmetric section straight."""
    return section_kernel.balance(patch_table(layout), layout.axis(), axial_load, 0.0, 0.0)[1]


def hinge_curve(layout: SectionLayout, axial_load: float, last: float) -> MomentCurvature:
    """The curve on through crushing, to the curvature ``last`` or the loss of all strength."""
    patches, axis = patch_table(layout), layout.axis()
    first_yield, crushing = _events(layout, patches, axis, axial_load)
    curvatures = section_kernel.graded_curvatures(first_yield, last)
    if (cracked := _through_cracking(layout, patches, axial_load, first_yield)).size:
        before, after = curvatures[curvatures < 0.9 * cracked[0]], curvatures >= first_yield
        curvatures = np.concatenate((before, cracked, curvatures[after]))
    curvature, moment, strain = section_kernel.trace(patches, axis, axial_load, curvatures)
    return MomentCurvature(curvature, moment, strain, first_yield, crushing)
