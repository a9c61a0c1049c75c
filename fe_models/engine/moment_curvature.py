"""Moment-curvature from a zero-length fibre section."""

import math

import numpy as np

from fe_models.engine.fibre_elements import add_section
from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, new_model, new_tag, ops
from fe_models.engine.pushover import push
from fe_models.engine.solver import apply_constant_loads
from workbench.curves import first_crossing
from workbench.materials.moment_curvature import MomentCurvature
from workbench.materials.section_layout import ConcreteLaw, SectionLayout

_LAYERS = 32


def moment_curvature(
    layout: SectionLayout, axial_load: float, last: float, growth: float = 0.08
) -> MomentCurvature:
    """The curve up to the curvature ``last``, under an axial load in N, positive in compression."""
    new_model(2, 3)
    fixed, free, element = add_node(0, 0), add_node(0, 0), new_tag()
    ops.fix(fixed, 1, 1, 1)
    ops.fix(free, 0, 1, 0)
    ops.element("zeroLengthSection", element, fixed, free, add_section(layout, _LAYERS))
    moment, dead = np.array([0.0, 1.0]), np.array([-axial_load, 0.0])
    model = Model([(free, 1), (free, 3)], np.zeros(2), moment, dead, [element], 1e-10)
    if axial_load:
        model.add_pattern(dead, "Linear")
        apply_constant_loads(model.tolerance, "the axial load")
    at_rest = -model.displacements()[0]
    first = growth * layout.steel.yield_strain / layout.depth
    pushed = push(model, moment, 1, first, last, growth)
    curvature, strain = pushed.curve.x, at_rest - pushed.displacements[:, 0]

    def shortening(depth: float) -> np.ndarray:
        return strain + curvature * (layout.axis() - depth)

    # First yield is of the bars or of the compressed face, whichever comes sooner.
    _, face = layout.patches[0]
    first_yield = min(
        first_crossing(curvature, -shortening(layout.steel_depth()), layout.steel.yield_strain),
        first_crossing(curvature, shortening(0.0), face.yield_strain),
    )
    crushing = math.inf
    if isinstance(face, ConcreteLaw):
        at_core = shortening(layout.crushing_cover)
        crushing = first_crossing(curvature, at_core, layout.crushing_strain)
    return MomentCurvature(curvature, pushed.loads, strain, first_yield, crushing)
