"""A member's resistance curve from its sections."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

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
from workbench.yield_point import as_if_cracked, equivalent_yield

CELLS = 48
_HINGE_ROWS = (
    [span_kernel.SPAN_HINGE_STRAIN, span_kernel.SPAN_HINGE_CURVATURE],
    [span_kernel.SUPPORT_HINGE_STRAIN, span_kernel.SUPPORT_HINGE_CURVATURE],
)


@dataclass(frozen=True)
class Resistance:
    """A member pushed one way. ``table`` has the rows of :mod:`sdof.member.span_kernel`.

    ``span`` is the section of the hinge that drives the analysis: for a cantilever, its root.
    """

    table: Array
    span: tuple[MomentCurvature, SectionLayout]
    support: tuple[MomentCurvature, SectionLayout] | None
    sway_lever: float  # The hinge's moment under a unit total load: P-delta costs N u over this.
    support_share: float  # Of the support's moment, at the span hinge.

    def backbone(self, mass: float, carried: float = 0.0) -> Backbone:
        """For a member of this total mass, with another ``carried`` where the load acts; in kg."""
        table, usages = self.table, self.over_yield()
        displacement, resistance = table[span_kernel.DISPLACEMENT], table[span_kernel.RESISTANCE]
        first, last = (np.maximum(*usages), np.minimum(*usages)) if self.support else 2 * usages
        curve = Curve(displacement, resistance)
        point = equivalent_yield(
            as_if_cracked(curve, first) if self.span[1].cracking_strain else curve, last
        )
        limit = min(first_crossing(displacement, first, 1.0), point.displacement)
        if self.support and self.span[1].bars:
            # The span goes on cracking and softening after a support has yielded.
            limit = (limit + point.displacement) / 2
        masses, travel = table[span_kernel.MASS_FACTOR] * mass, table[span_kernel.LOAD_TRAVEL]
        if carried:
            masses += travel * carried
        return Backbone(displacement, resistance, masses, point, limit, masses * travel)

    def over_yield(self) -> list[Array]:
        """Along the curve, the strain over the yield strain at the main hinge and any at a support."""
        rows = zip(_HINGE_ROWS, filter(None, (self.span, self.support)), strict=False)
        return [
            Strains(self.table[strain], self.table[curvature]).over_yield(layout)
            for (strain, curvature), (_, layout) in rows
        ]

    def is_symmetric(self) -> bool:
        """Whether it would be the same if pushed the other way."""
        return all(hinge[1].is_symmetric() for hinge in (self.span, self.support) if hinge)

    def hinges(self, displacement: Array | float) -> list[tuple[SectionLayout, Strains]]:
        """The main hinge and any at a support, with their mean strains over the depth."""
        at = partial(self.at, displacement=displacement)
        if isinstance(displacement, float):  # Every row at once, as plain numbers.
            at = span_kernel.column_at(self.table, displacement).tolist().__getitem__
        found = [
            (self.span[1], Strains(at(span_kernel.SPAN_STRAIN), at(span_kernel.SPAN_CURVATURE)))
        ]
        if self.support:
            strains = Strains(at(span_kernel.SUPPORT_STRAIN), at(span_kernel.SUPPORT_CURVATURE))
            found.append((self.support[1], strains))
        return found

    def static_curve(self) -> StaticCurve:
        """The resistance with its events."""
        table, k = self.table, span_kernel
        travel = table[k.DISPLACEMENT]
        usages = [
            event_usages(layout, Strains(table[strain], table[curvature]), mean)
            for (layout, mean), (strain, curvature) in zip(
                self.hinges(travel), _HINGE_ROWS, strict=False
            )
        ]
        return StaticCurve(Curve(travel, table[k.RESISTANCE]), first_events(travel, usages))

    def shear(self, displacement: float, span: float) -> float:
        """The greatest shear at a support on the way to this displacement, in N, by statics.

        It comes from the hinges' moments alone: a cable's share of the load is no shear.
        """
        table = self.table
        bending = (
            table[span_kernel.RESISTANCE]
            + table[span_kernel.AXIAL_FORCE] * table[0] / self.sway_lever
        )
        shears = bending * (1.0 if self.sway_lever >= span / 2 else 0.5)
        if 0 < self.support_share < 1:  # A propped member's fixed end takes more.
            shears = shears + table[span_kernel.SUPPORT_MOMENT] / span
        reached = np.interp(displacement, table[0], shears)
        return float(shears[table[0] <= displacement].max(initial=reached))

    def straight_load(self, axial_load: float) -> float:
        """The lateral load, in N, that balances an axial load's eccentricity at the hinges."""
        moment = straight_moment(self.span[1], axial_load)
        if self.support:
            moment += self.support_share * straight_moment(self.support[1], axial_load)
        return moment / self.sway_lever

    def at(self, row: int, displacement: Array | float) -> Array:
        """One row of the table at these displacements."""
        return np.interp(displacement, self.table[span_kernel.DISPLACEMENT], self.table[row])


@lru_cache(maxsize=16)
def _unit_beam(supports: str, loading: str) -> Array:
    """The beam of :mod:`sdof.member.span_kernel` for a span of one."""
    x = np.linspace(0, 1, CELLS + 1)
    lengths = np.full(CELLS + 1, 1 / CELLS)
    lengths[[0, -1]] /= 2
    points = {"mid-point": [CELLS // 2], "third-points": [CELLS // 3, 2 * CELLS // 3], "tip": [-1]}
    shares = lengths
    if loading in points:
        shares = np.zeros(CELLS + 1)
        shares[points[loading]] = 1 / len(points[loading])
    influence = np.maximum(x - x[:, None], 0)
    if supports != "cantilever":
        influence = np.minimum.outer(x, x) * (1 - np.maximum.outer(x, x))
    restraint = {"fixed": np.ones_like(x), "propped": 1 - x}.get(supports, np.zeros_like(x))
    return np.array([lengths, influence @ shares, restraint, shares])


def _hinge_station(case: MemberCase, span: MomentCurvature, support: MomentCurvature) -> int:
    """A propped member under uniform load hinges at L / (1 + sqrt(1 + MN/MP)) from its prop."""
    if case.member.supports == "cantilever":
        return 0
    if (case.member.supports, case.member.loading) != ("propped", "uniform"):
        return CELLS // 2
    ratio = support.moment.max() / span.moment.max()
    return round(CELLS * (1 - 1 / (1 + math.sqrt(1 + ratio))))


class Span:
    """A member at one set of rate factors, which can be pushed either way under any axial load."""

    def __init__(self, case: MemberCase, factors: RateFactors) -> None:
        self.case, member = case, case.member
        places = {"simple": (False,), "cantilever": (True,)}.get(member.supports, (False, True))
        self._hinges = []
        for at_support in places:
            length = member.span / CELLS / (2 if at_support else 1)
            last = 1.3 * (1 if at_support else 2) * math.tan(COLLAPSE_ROTATION) / length
            self._hinges.append(
                (at_support, case.material.layout(factors, length, at_support), last)
            )
        self._beam = _unit_beam(member.supports, member.loading).copy()
        self._beam[:2] *= member.span

    def resistance(self, axial_load: float, reverse: bool = False) -> Resistance:
        """Under a constant axial load in N, pushed with the load or against it."""
        hinges, member, beam = [], self.case.member, self._beam
        for at_support, layout, last in self._hinges:
            bent = layout.flipped() if at_support != reverse else layout
            bending = hinge_curve(bent, axial_load, last)
            if len(bending.curvature) < 3:
                raise AnalysisError(Finding("does-not-stand", cause=Finding("no-bending-strength")))
            hinges.append((bending, bent))
        sagging, hogging = hinges[0][0], hinges[-1][0]
        station = _hinge_station(self.case, sagging, hogging)
        table = span_kernel.resistance_table(
            np.array(sagging[:3]),
            np.array(hogging[:3]),
            (sagging.yield_curvature, hogging.yield_curvature),
            beam,
            station,
            axial_load,
            self.case.section.depth,
            equivalent_system(member).mass_plastic,
            member.collapse_deflection,
        )
        support = hinges[1] if len(hinges) > 1 else None
        lever, share = float(beam[1, station]), float(beam[2, station])
        return Resistance(table, hinges[0], support, lever, share)
