"""What a frame's time history asks of its beams and columns."""

import numpy as np

from fe_models.engine.opensees import ops
from fe_models.engine.time_history import History
from fe_models.frame.model import FrameModel, Member
from workbench.curves import Array
from workbench.response.drifts import MemberForces, force_details
from workbench.schema.frame import Frame, FrameCase

# Where the five Gauss-Lobatto points are along an element, and their weights.
_POINTS = (1 + np.array([-1, -((3 / 7) ** 0.5), 0, (3 / 7) ** 0.5, 1])) / 2
_WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180


class EndRotations:
    """The greatest rotation of any member's end from its chord, in rad, as a history goes on."""

    def __init__(self, frame: Frame, built: FrameModel) -> None:
        self.frame, self.built, self.greatest = frame, built, 0.0
        self._joints = [node for node, _ in built.model.freedoms[: built.storeys * built.lines]]

    def see(self, drifts: Array) -> None:
        """At the present step. A beam's chord stays level, and a column's leans clockwise by its drift."""
        turns = np.reshape([ops.nodeDisp(joint, 3) for joint in self._joints], (len(drifts), -1))
        tops, feet = turns + drifts[:, None], turns[:-1] + drifts[1:, None]
        base = 0.0 if self.built.pinned else abs(drifts[0])
        self.greatest = max(
            self.greatest, base, *(np.abs(each).max(initial=0.0) for each in (turns, tops, feet))
        )

    def at_end(self) -> float:
        """A beam may sag between joints that hardly turn. That sag only grows, so it is read last."""
        return max(self.greatest, *map(self._sag_rotation, self.built.beams))

    def _sag_rotation(self, beam: Member) -> float:
        """Its deflection at mid-span, by virtual work on its curvatures, over half of its span."""
        count, span = len(beam.elements), self.frame.bay_width
        places = ((np.arange(count)[:, None] + _POINTS) / count).ravel()
        weights = np.tile(_WEIGHTS, count) * np.minimum(places, 1 - places) / count
        return float(np.arctan(abs(span * weights @ beam.strains().curvature)))


def base_shear(frame: Frame, built: FrameModel, history: History) -> Array:
    """At each time in N, from the end moments and the lean of the lowest columns."""
    forces = history.forces.reshape(len(history.times), -1, 3)
    places = {element: place for place, element in enumerate(built.model.elements)}
    lowest = built.columns[: built.lines]
    feet, heads = (forces[:, [places[each.elements[end]] for each in lowest]] for end in (0, -1))
    sways = built.by_joint(history.displacements)[:, 0]
    shears = (feet[..., 1] + heads[..., 2] + feet[..., 0] * sways).sum(axis=1) / frame.heights[0]
    return np.asarray(shears - shears[0])


def storey_forces(case: FrameCase, built: FrameModel, history: History) -> dict[str, float]:
    """The greatest forces in each storey's columns and beams, as a result's details."""
    frame, forces = case.frame, history.forces.reshape(len(history.times), -1, 3)
    places = {element: place for place, element in enumerate(built.model.elements)}

    def greatest(members: list[Member], length: float, load: float) -> MemberForces:
        tension, near, far = forces[:, [places[tag] for each in members for tag in each.elements]].T
        piece = length / len(members[0].elements)
        in_span = np.abs((far - near) / 2 + load * piece**2 / 8)
        moment = max(np.abs(near).max(), np.abs(far).max(), in_span.max())
        shear = np.abs(near + far).max() / piece + load * piece / 2
        return MemberForces(0.0 if load else max(-tension.min(), 0.0), moment, shear)

    details: dict[str, float] = {}
    for storey, height in enumerate(frame.heights):
        columns = built.columns[storey * built.lines : (storey + 1) * built.lines]
        beams = built.beams[storey * frame.bays : (storey + 1) * frame.bays]
        in_beams = greatest(beams, frame.bay_width, case.line_load(storey))
        details |= force_details(storey, greatest(columns, height, 0.0), in_beams)
    return details
