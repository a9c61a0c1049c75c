"""A mass on springs of no length."""

from typing import NamedTuple

import numpy as np

from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, add_spring, add_uniaxial, new_model, ops, part
from workbench.curves import Array, Curve
from workbench.materials.spring_law import SpringLaw, elastic_part
from workbench.schema.oscillator import Oscillator

_NEVER = 1e9  # In m: the stretch at which a one-way spring would yield the other way.


class Link(NamedTuple):
    """A spring that yields only as it stretches, and its stretch in m at the backbone's end."""

    element: int
    end: float


def one_way_curves(spring: Oscillator) -> tuple[Curve, Curve]:
    """Return the force against stretch of the links that yield inbound and in rebound.

    Each is the yielding part of its backbone, less the stretch of the two springs in series with it. A link
    has a third of the lesser elastic flexibility, so that no spring of the chain is nearly rigid.
    """
    own = 1 / (3 * max(law.slopes[0] for law in spring.laws))

    def link(law: SpringLaw) -> Curve:
        x, y = law.yielding
        return Curve(x - y * (1 / law.slopes[0] - own), y)

    inbound, rebound = map(link, spring.laws)
    return inbound, rebound


def links(spring: Oscillator, model: Model) -> list[Link]:
    """Return the links that yield inbound and in rebound, or none if the spring has no backbone."""
    ends = [float(curve.x[-1]) for curve in one_way_curves(spring)] if spring.backbone else []
    return [Link(*each) for each in zip(model.springs, ends, strict=False)]


def spring_force(spring: Oscillator, forces: Array) -> Array:
    """The force on the mass, from rows of the springs' own. A backbone's two links do not touch the mass."""
    return np.asarray(forces[:, 2 if spring.backbone else 0 :].sum(axis=1))


def _one_way(curve: Curve) -> int:
    """Add a link's material: parallel elastic-plastic springs, one for each change of slope in its curve."""
    slopes = np.append(np.diff(curve.y) / np.diff(curve.x), 0.0)
    springs = [
        add_uniaxial("ElasticPP", float(slopes[0]), x, -_NEVER) for x in curve.x[1:].tolist()
    ]
    return add_uniaxial("Parallel", *springs, "-factors", *(-np.diff(slopes) / slopes[0]).tolist())


def _add_backbone(spring: Oscillator, ground: int, mass: int) -> list[int]:
    """Two links in series, so that each direction hardens or softens by its own yielding alone."""
    (inbound, rebound), first, second = one_way_curves(spring), add_node(0), add_node(0)
    part("the link that yields inbound")
    elements = [add_spring(ground, first, 1, _one_way(inbound))]
    part("the link that yields in rebound, set the other way round")
    elements.append(add_spring(second, first, 1, _one_way(rebound)))
    part("the rest of the elastic flexibility, each way")
    both = 2 * inbound.x[1] / inbound.y[1]
    forth, back = (float(1 / (1 / law.slopes[0] - both)) for law in spring.laws)
    elements.append(add_spring(second, mass, 1, add_uniaxial("Elastic", forth, 0.0, back)))
    if (stiffening := elastic_part(*spring.laws)).y.any():
        part("what the backbone gains by stiffening, which is elastic")
        points = ("-strain", *stiffening.x.tolist(), "-stress", *stiffening.y.tolist())
        material = add_uniaxial("ElasticMultiLinear", 0.0, *points)
        elements.append(add_spring(ground, mass, 1, material))
    return elements


def build_oscillator(spring: Oscillator) -> Model:
    """Build the model. Its one freedom is the displacement of the mass."""
    new_model(1, 1)
    ground, node, unit = add_node(0), add_node(0), np.ones(1)
    ops.fix(ground, 1)
    if spring.backbone:
        springs = _add_backbone(spring, ground, node)
    else:
        material = add_uniaxial("Steel01", spring.resistance, spring.stiffness, 0.0)
        springs = [add_spring(ground, node, 1, material)]
    tolerance = 1e-8 * min(spring.yield_displacements)
    model = Model([(node, 1)], spring.mass * unit, unit, 0 * unit, [], tolerance, springs)
    model.assign_masses()
    return model
