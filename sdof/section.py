"""Moment-curvature of a section under constant axial load."""

import math

import numpy as np

from sdof import fibres
from workbench.bending import Bending
from workbench.errors import AnalysisError
from workbench.layout import ConcreteLaw, Layout
from workbench.results import Array

_STEEL_END = 30  # A steel section's curve is drawn to this many yield curvatures.


def patch_table(layout: Layout) -> Array:
    """The layout as :mod:`sdof.fibres` reads it."""
    rows = [
        (*plate, float(isinstance(law, ConcreteLaw)), *law, 0.0, 0.0)
        for plate, law in layout.patches
    ]
    rows += [(depth, depth, area, 0.0, *law, 0.0, 0.0) for depth, area, law in layout.bar_fibres()]
    return np.array(rows, float)


def limit_table(layout: Layout) -> Array:
    """The strains that mark first yield and crushing, as :mod:`sdof.fibres` reads them."""
    yield_strain, face = layout.steel.yield_strain, layout.patches[0][1]
    rows = [(fibres.YIELD, layout.steel_depth(), -yield_strain)]
    if isinstance(face, ConcreteLaw):
        rows += [(fibres.YIELD, 0.0, face.peak_strain)]
        rows += [(fibres.CRUSHING, layout.crushing_cover, layout.crushing_strain)]
    else:
        rows += [(fibres.YIELD, 0.0, yield_strain)]
    return np.array(rows, float)


def _events(layout: Layout, patches: Array, axis: float, axial: float) -> tuple[float, float]:
    fibres.preload(patches, axis, axial)
    limits, guess = limit_table(layout), layout.steel.yield_strain / layout.depth
    first_yield = fibres.find_event(patches, limits, fibres.YIELD, axis, axial, guess)
    if not 0 < first_yield < math.inf:
        raise AnalysisError("the section fails under the axial load alone")
    return first_yield, fibres.find_event(
        patches, limits, fibres.CRUSHING, axis, axial, first_yield
    )


def moment_curvature(layout: Layout, axial_load: float = 0.0, points: int = 100) -> Bending:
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
    curvature, moment, strain = fibres.trace(patches, axis, axial, curvatures)
    return Bending(curvature, moment, strain, first_yield, crushing)


def straight_moment(layout: Layout, axial_load: float) -> float:
    """The moment about the axis, in N.m, that keeps an unsymmetric section straight."""
    return fibres.balance(patch_table(layout), layout.axis(), axial_load, 0.0, 0.0)[1]


def hinge_curve(layout: Layout, axial_load: float, last: float) -> Bending:
    """The curve on through crushing, to the curvature ``last`` or the loss of all strength."""
    patches, axis = patch_table(layout), layout.axis()
    first_yield, crushing = _events(layout, patches, axis, axial_load)
    curvatures = fibres.graded_curvatures(first_yield, last)
    curvature, moment, strain = fibres.trace(patches, axis, axial_load, curvatures)
    return Bending(curvature, moment, strain, first_yield, crushing)
