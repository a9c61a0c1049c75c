"""A member's static resistance curve under a constant axial load, from the curves of its sections."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from sdof.member import span_kernel
from sdof.member.moment_curvature import hinge_curve, straight_moment
from sdof.oscillator.integrator import Backbone
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.curves import Array, Curve, first_crossing
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.materials.moment_curvature import MomentCurvature
from workbench.materials.section_layout import SectionLayout
from workbench.response.damage import Strains, event_usages
from workbench.response.pushover import StaticCurve, first_events
from workbench.response_limits import COLLAPSE_ROTATION
from workbench.results import RateFactors
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint, as_if_cracked, equivalent_yield, last_hinge

# Our numerical choice of cells along the span. It puts a station at mid-span and at each third point.
CELLS = 48
# Our numerical choice: a hinge's curve runs to this multiple of the curvature that it would have if its one
# cell took all the rotation at collapse.
_CURVATURE_MARGIN = 1.3
# The table's rows of strain and curvature, for the main hinge and for a support: in the hinge's own cell,
# and then as means over the gauge length.
_HINGE_ROWS = (
    [span_kernel.SPAN_HINGE_STRAIN, span_kernel.SPAN_HINGE_CURVATURE],
    [span_kernel.SUPPORT_HINGE_STRAIN, span_kernel.SUPPORT_HINGE_CURVATURE],
)
_SPAN_MEANS = (span_kernel.SPAN_STRAIN, span_kernel.SPAN_CURVATURE)
_SUPPORT_MEANS = (span_kernel.SUPPORT_STRAIN, span_kernel.SUPPORT_CURVATURE)


class Hinge(NamedTuple):
    """The section at a hinge, bent the way that the load bends it there."""

    bending: MomentCurvature
    layout: SectionLayout


@dataclass(frozen=True)
class Resistance:
    """The resistance curve of a member that is pushed in one direction.

    Attributes
    ----------
    table
        The rows that :mod:`sdof.member.span_kernel` names, with one column for each point of the curve.
    span
        The curve and the section of the main hinge, which for a cantilever is at its root.
    support
        The same at the fixed supports of a span, if it has any.
    sway_lever
        The free moment at the main hinge under a unit total load, in m. On the mechanism, P-delta takes
        N u / sway_lever from the resistance.
    support_share
        The fraction of the support moment that acts at the main hinge.
    end_give
        What a fixed end's rotation on its spring is worth in deflection, in m for each N.m of its moment.
    settlement
        How far the supports move across the span, in m for each N of the load. The displacements include it.
    """

    table: Array
    span: Hinge
    support: Hinge | None
    sway_lever: float
    support_share: float
    end_give: float = 0.0
    settlement: float = 0.0

    @property
    def curve(self) -> Curve:
        """The total load in N against the displacement in m, net of P-delta."""
        return Curve(self.table[span_kernel.DISPLACEMENT], self.table[span_kernel.RESISTANCE])

    def sway(self, displacement: Array, resistance: Array) -> Array:
        """The displacement in m from the supports, on which the axial force has its lever."""
        return displacement - self.settlement * resistance

    def backbone(self, mass: float, carried: float = 0.0) -> Backbone:
        """The backbone for this total mass in kg, with a further mass ``carried`` where the load acts."""
        table = self.table
        masses, travel = table[span_kernel.MASS_FACTOR] * mass, table[span_kernel.LOAD_TRAVEL]
        if carried:
            masses += travel * carried
        return _MemberBackbone(self, masses, masses * travel)

    @cached_property
    def yielding(self) -> tuple[YieldPoint, float]:
        """The yield point, and the elastic limit in m."""
        table, curve, usages = self.table, self.curve, self.over_yield()
        # The first hinge to yield sets the elastic limit, and the last completes the mechanism.
        release = np.zeros(len(curve.x))
        if self.end_give:
            sway = self.sway(*curve)
            release[1:] = self.end_give * table[span_kernel.SUPPORT_MOMENT, 1:] / sway[1:]
        first, last = np.maximum(usages[0], usages[-1]), last_hinge(usages[0], usages[-1], release)
        point = equivalent_yield(
            as_if_cracked(curve, first) if self.span.layout.cracking_strain else curve, last
        )
        limit = min(first_crossing(curve.x, first, 1.0), point.displacement)
        if self.support and self.span.layout.bars:
            # An RC span goes on cracking and softening after a support has yielded. So we assume an
            # elastic limit halfway between first yield and the yield point.
            limit = (limit + point.displacement) / 2
        return point, limit

    def over_yield(self) -> list[Array]:
        """The strain over the yield strain at each point, for the main hinge and for any at a support."""
        rows = zip(_HINGE_ROWS, filter(None, (self.span, self.support)), strict=False)
        return [
            Strains(self.table[strain], self.table[curvature]).over_yield(layout)
            for (strain, curvature), (_, layout) in rows
        ]

    def is_symmetric(self) -> bool:
        """Whether the member would have the same curve if pushed the other way."""
        return all(hinge.layout.is_symmetric() for hinge in (self.span, self.support) if hinge)

    def hinges(self, displacement: Array | float) -> list[tuple[SectionLayout, Strains]]:
        """The sections of the main hinge and of any at a support, each with its strains at a displacement.

        The strains are means over a length equal to the depth of the section.
        """
        if isinstance(displacement, float):  # It is quicker to interpolate every row at once.
            at = span_kernel.column_at(self.table, displacement).tolist().__getitem__
        else:
            at = partial(self.at, displacement=displacement)
        hinges = ((self.span, _SPAN_MEANS), (self.support, _SUPPORT_MEANS))
        return [(hinge.layout, Strains(*map(at, rows))) for hinge, rows in hinges if hinge]

    def static_curve(self) -> StaticCurve:
        """The resistance curve, with the displacement at which each event, such as yield, first happens."""
        table, travel = self.table, self.curve.x
        usages = [
            event_usages(layout, Strains(table[strain], table[curvature]), mean)
            for (layout, mean), (strain, curvature) in zip(
                self.hinges(travel), _HINGE_ROWS, strict=False
            )
        ]
        return StaticCurve(self.curve, first_events(travel, usages))

    def shear(self, displacement: float, span: float) -> float:
        """The greatest shear at a support on the way to this displacement, in N, by statics.

        It comes from the moments at the hinges alone, since the load carried by cable action is not shear.
        """
        table, (travel, resistance) = self.table, self.curve
        sway = self.sway(travel, resistance)
        bending = resistance + table[span_kernel.AXIAL_FORCE] * sway / self.sway_lever
        # Only a cantilever has a lever of half its span or more, and its one support takes the whole load.
        shears = bending * (1.0 if self.sway_lever >= span / 2 else 0.5)
        if 0 < self.support_share < 1:  # A propped member's fixed end takes more than half.
            shears = shears + table[span_kernel.SUPPORT_MOMENT] / span
        reached = np.interp(displacement, travel, shears)
        return float(shears[travel <= displacement].max(initial=reached))

    def straight_load(self, axial_load: float) -> float:
        """The lateral load, in N, that balances an axial load's eccentricity at the hinges."""
        moment = straight_moment(self.span.layout, axial_load)
        if self.support:
            moment += self.support_share * straight_moment(self.support.layout, axial_load)
        return moment / self.sway_lever

    def at(self, row: int, displacement: Array | float) -> Array:
        """One row of the table, interpolated at these displacements."""
        return np.interp(displacement, self.table[span_kernel.DISPLACEMENT], self.table[row])


class _MemberBackbone(Backbone):
    """Finds where it yields only when that is asked for. The way to a first crest does not need it."""

    def __init__(self, resistance: Resistance, mass: Array, inertia: Array) -> None:
        super().__init__(*resistance.curve, mass, inertia=inertia)
        self._source = resistance

    @property
    def yield_point(self) -> YieldPoint:  # type: ignore[override]
        return self._source.yielding[0]

    @property
    def elastic_limit(self) -> float:
        return self._source.yielding[1] or super().elastic_limit


@lru_cache(maxsize=16)
def _unit_beam(supports: str, loading: str) -> Array:
    """The stations of a member of unit span, with the rows that :mod:`sdof.member.span_kernel` names."""
    x = np.linspace(0, 1, CELLS + 1)
    lengths = np.full(CELLS + 1, 1 / CELLS)
    lengths[[0, -1]] /= 2
    points = {"mid-point": [CELLS // 2], "third-points": [CELLS // 3, 2 * CELLS // 3], "tip": [-1]}
    shares = lengths
    if loading in points:
        shares = np.zeros(CELLS + 1)
        shares[points[loading]] = 1 / len(points[loading])
    # The free moment at each station from a unit load at each other station.
    influence = np.maximum(x - x[:, None], 0)
    if supports != "cantilever":
        influence = np.minimum.outer(x, x) * (1 - np.maximum.outer(x, x))
    support_shape = {"fixed": np.ones_like(x), "propped": 1 - x}.get(supports, np.zeros_like(x))
    free = influence @ shares
    # The shear strain is the moment's slope over G As, so the deflection in shear has the moment's shape.
    in_shear = free[0] - free if supports == "cantilever" else free
    return np.array([lengths, free, support_shape, shares, in_shear])


def _hinge_station(case: MemberCase, span: MomentCurvature, support: MomentCurvature) -> int:
    """The station of the main hinge: the root of a cantilever, and otherwise mid-span, with one exception.

    A propped member under uniform load hinges at L / (1 + sqrt(1 + MN/MP)) from its prop, where MN and MP
    are the moment capacities at the support and in the span.
    """
    if case.member.supports == "cantilever":
        return 0
    if (case.member.supports, case.member.loading) != ("propped", "uniform"):
        return CELLS // 2
    ratio = support.moment.max() / span.moment.max()
    return round(CELLS * min(1 - 1 / (1 + math.sqrt(1 + ratio)), case.propped_hinge_limit))


class Span:
    """A member at one set of rate factors, which can be pushed either way under any axial load."""

    def __init__(self, case: MemberCase, factors: RateFactors) -> None:
        self.case, member = case, case.member
        places = {"simple": (False,), "cantilever": (True,)}.get(member.supports, (False, True))
        self._hinges = []
        for at_support in places:
            # A hinge softens over its own cell. At a support that is half as long, and turns half as far.
            length = member.span / CELLS / (2 if at_support else 1)
            rotation = _CURVATURE_MARGIN * (1 if at_support else 2) * math.tan(COLLAPSE_ROTATION)
            last = rotation / length
            self._hinges.append(
                (at_support, case.material.layout(factors, length, at_support), last)
            )
        shear_flexibility, scales = (
            1 / case.shear_rigidity,
            np.array([[1.0]] * (span_kernel.IN_SHEAR + 1)),
        )
        scales[span_kernel.LENGTH, 0] = scales[span_kernel.FREE_MOMENT, 0] = member.span
        scales[span_kernel.IN_SHEAR, 0] = member.span * shear_flexibility
        self._beam = _unit_beam(member.supports, member.loading) * scales
        self._flexibility = member.end_flexibility * (2 if member.supports == "fixed" else 1)
        if member.supports == "propped":
            # The moment M at its fixed end shears the whole span by M / (L G As).
            self._flexibility += shear_flexibility / member.span
        self._gyration = case.rotary_inertia / case.line_mass

    def resistance(self, axial_load: float, reverse: bool = False) -> Resistance:
        """The curve under a constant axial load in N, in the direction of the load or in ``reverse``."""
        hinges, member, beam = [], self.case.member, self._beam
        for at_support, layout, last in self._hinges:
            oriented = layout.flipped() if at_support != reverse else layout
            bending = hinge_curve(oriented, axial_load, last)
            if len(bending.curvature) < 3:
                raise AnalysisError(Finding("does-not-stand", cause=Finding("no-bending-strength")))
            hinges.append(Hinge(bending, oriented))
        sagging, hogging = hinges[0].bending, hinges[-1].bending
        station = _hinge_station(self.case, sagging, hogging)
        table = span_kernel.resistance_table(
            np.array(sagging[:3]),  # Its curvatures, moments and strains.
            np.array(hogging[:3]),
            (sagging.yield_curvature, hogging.yield_curvature),
            beam,
            station,
            axial_load,
            self.case.section.depth,
            equivalent_system(member).mass_plastic,
            member.collapse_deflection,
            self._flexibility,
            self._gyration,
        )
        support = hinges[1] if len(hinges) > 1 else None
        lever = beam.item(span_kernel.FREE_MOMENT, station)
        share = beam.item(span_kernel.SUPPORT_SHAPE, station)
        return Resistance(
            table, hinges[0], support, lever, share, member.end_flexibility * member.arm
        )
