"""Chains as one plane model. Each member has its own x, and its end shares a deflection with its support.

Every bay is taken to be like the next, so a member that spans between two supports is modelled to its
middle. One piece of the model stands for several members, or for a width of slab, by its ``copies``.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fe_models.building.chains import Chain, chains_in
from fe_models.engine.mesh import tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import new_model, part
from fe_models.engine.solver import apply_constant_loads
from fe_models.engine.time_history import Blast
from fe_models.member.analysis import MemberAnalysis
from fe_models.member.hinges import with_hinges
from fe_models.member.model import (
    MemberModel,
    Seat,
    build_member,
    member_hinges,
    member_stations,
)
from workbench.curves import Array
from workbench.loads.pulses import Pulse, Recorded
from workbench.response.load_path import summed
from workbench.schema.bearing import Bearing
from workbench.schema.building import BuildingCase
from workbench.schema.member import MemberCase

# The strips that stand for a slab along one span of its beam. Any even number gives the beam the moment
# and the shear of an even load, and six give its deflection within 1.5%.
_STRIPS = 6
_CROWDED = 0.3  # Of an element: two nodes that would be nearer than this become one.


def _seats(case: MemberCase, bearing: Bearing, fineness: float) -> list[tuple[float, float]]:
    """Where the carried pieces sit on the modelled part of a support, in m, and the copies of each."""
    member, sides = case.member, bearing.given.sides
    if not bearing.places:
        count = round(_STRIPS * fineness)
        seats = [((strip + 0.5) / count, bearing.multiple / count) for strip in range(count)]
    else:
        seats = [(place, sides) for place in bearing.places]
        # The rest of the roof bears on beams over the ends.
        rest = member.span / (bearing.given.spacing or np.inf) - len(seats)
        rest = 1.0 if member.supports == "cantilever" and bearing.given.spacing else rest
        seats += [(0.0, sides * rest / 2)] if rest > 0.05 else []
    if member.supports in ("simple", "fixed"):
        seats = [(at, n / 2 if np.isclose(at, 0.5) else n) for at, n in seats if at < 0.5 + 1e-9]
    return [(at * member.span, copies) for at, copies in seats]


def chain_stations(chain: Chain, fineness: float) -> Array:
    """The member's own mesh, with a node wherever something sits on it. Its hinges keep their lengths."""
    case, hinges = chain.case, member_hinges(chain.case)
    stations = member_stations(case, fineness)
    seats = [at for bearing, _ in chain.above for at, _ in _seats(case, bearing, fineness)]
    span, shares = case.member.span, (0.5, min(0.586, case.propped_hinge_limit))
    kept = [stations[0], stations[-1], *(x for hinge in hinges for x in hinge.stations)]
    kept += [span * share for share in (*shares, *case.member.load_points)]
    for at in seats:
        nearest = int(np.abs(stations - at).argmin())
        if (
            abs(stations[nearest] - at)
            > _CROWDED * np.diff(stations)[np.searchsorted(stations[1:-1], at)]
        ):
            stations = np.union1d(stations, [at])
        elif not np.isclose(stations[nearest], kept).any():
            stations[nearest] = at
        kept.append(at)
    return with_hinges(stations, hinges)


@dataclass
class Piece:
    """One member of the model. Its freedoms and its elements' forces start at these places in the whole.

    ``base`` is the freedom with which its first node deflects; None on a rigid support.
    """

    chain: Chain
    built: MemberModel
    copies: float
    first_freedom: int
    first_force: int
    base: int | None
    on_span: list["Piece"] = field(default_factory=list)
    on_end: list["Piece"] = field(default_factory=list)

    @property
    def freedoms(self) -> slice:
        """Its part of a row of the whole model's displacements."""
        return slice(self.first_freedom, self.first_freedom + len(self.built.model.freedoms))

    @property
    def chord(self) -> Array:
        """The share of its support's movement at each node. The far end of a propped member stays put."""
        member, stations = self.chain.case.member, self.built.stations
        return 1 - stations / member.span * (member.supports == "propped")

    def own(self, rows: Array) -> Array:
        """Its displacements from its supports, out of rows of the whole model's."""
        own = rows[..., self.freedoms].copy()
        own[..., : len(self.chord)] -= own[..., :1] * self.chord
        return own

    def spread(self, per_length: float, size: int) -> Array:
        """An amount along it, lumped at the whole model's freedoms. That at its end goes to its support."""
        lumps = self.copies * per_length * tributary_lengths(self.built.stations)
        whole = np.zeros(size)
        whole[self.freedoms][: len(lumps)] = lumps * (self.built.model.masses[: len(lumps)] > 0)
        if self.base is not None:
            whole[self.base] += lumps[0]
        return whole


@dataclass(frozen=True)
class CoupledModel:
    """Under its dead load, which has caused ``sag``. Each piece comes before those that it carries."""

    model: Model
    pieces: list[Piece]
    sag: Array

    def blast(self) -> Blast:
        """The pressure on each face, on the pieces that take it."""
        size, weights = len(self.model.freedoms), dict[str, Array]()
        pulses: dict[str, Pulse] = {}
        for piece in self.pieces:
            component = piece.chain.component
            if component.face and isinstance(case := component.case, MemberCase):
                name, pulses[component.name] = component.name, case.load.pulse()
                weights[name] = weights.get(name, 0.0) + piece.spread(case.loaded_width, size)
        timing = Recorded(*summed(each.points for each in pulses.values()))
        return Blast(
            np.array(list(weights.values())),
            lambda times: np.array([each.impulse_until(times) for each in pulses.values()]),
            timing,
        )


def _added(
    chain: Chain,
    analyses: Mapping[str, MemberAnalysis],
    pieces: list[Piece],
    copies: float,
    base: int | None,
) -> Piece:
    """Builds a member on the freedom ``base``, and then all that it carries."""
    analysis, freedoms = analyses[chain.name], list(_freedoms(pieces))
    seat = Seat(None if base is None else freedoms[base][0], copies)
    built = build_member(
        chain.case,
        analysis.layout_for,
        analysis.stations,
        at_support=analysis.at_support,
        hinges=member_hinges(chain.case),
        seat=seat,
    )
    forces = 3 * sum(len(each.built.model.elements) for each in pieces)
    pieces.append(piece := Piece(chain, built, copies, len(freedoms), forces, base))
    for bearing, above in chain.above:
        for at, count in _seats(chain.case, bearing, analysis.fineness):
            node = int(np.abs(built.stations - at).argmin())
            is_held = not built.model.masses[node]
            # OpenSees cannot tie a node to one that is itself tied.
            under = (base if node == 0 else None) if is_held else piece.first_freedom + node
            carried = _added(above, analyses, pieces, copies * count, under)
            (piece.on_span if node else piece.on_end).append(carried)
    return piece


def watched_pieces(building: BuildingCase) -> list[str]:
    """The component of each piece in the model of all its chains, in the order in which they are built."""

    def names(chain: Chain) -> Iterator[str]:
        yield chain.name
        for bearing, above in chain.above:
            for _ in _seats(chain.case, bearing, 1.0):
                yield from names(above)

    return [name for chain in chains_in(building) for name in names(chain)]


def _freedoms(pieces: Sequence[Piece]) -> Iterator[tuple[int, int]]:
    return (freedom for each in pieces for freedom in each.built.model.freedoms)


def build_chains(chains: Sequence[Chain], analyses: Mapping[str, MemberAnalysis]) -> CoupledModel:
    """Builds them, and applies each member's own dead load. ``analyses`` has each member's laws and mesh."""
    new_model(2, 3)
    pieces: list[Piece] = []
    for chain in chains:
        _added(chain, analyses, pieces, 1.0, None)
    freedoms, parts = list(_freedoms(pieces)), [each.built.model for each in pieces]
    masses, dead = np.concatenate([each.masses for each in parts]), np.zeros(len(freedoms))
    twins = {}
    for piece in pieces:
        own = piece.chain.component.case
        assert isinstance(own, MemberCase)
        dead += piece.spread(own.member.dead_load, len(freedoms))
        if piece.base is not None:
            end = piece.copies * piece.chain.case.line_mass * piece.built.stations[1] / 2
            masses[piece.base] += end
            twins[freedoms[piece.base][0]] = freedoms[piece.first_freedom][0]
    model = Model(
        freedoms,
        masses,
        np.zeros(len(freedoms)),
        dead,
        [element for each in parts for element in each.elements],
        parts[0].tolerance,
        twins=twins,
        line_search=any(each.line_search for each in parts),
    )
    part("the nodes that carry a member, with the mass at its end")
    replace(model, masses=masses * [node in twins for node, _ in freedoms]).assign_masses()
    if dead.any():
        part("the dead load")
        model.add_pattern(dead, "Linear")
        apply_constant_loads(model.tolerance / 100, "the dead load", steps=10)
    return CoupledModel(model, pieces, model.displacements())
