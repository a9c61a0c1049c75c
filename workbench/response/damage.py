"""What a component's strains and resistance say about its state, by the same rules in both pipelines."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, Self

import numpy as np

from workbench.curves import Array, Curve, first_crossing
from workbench.errors import CollapseError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.section_layout import SectionLayout
from workbench.results import STATIC, RateFactors
from workbench.yield_point import YieldPoint

_LOST = 0.5  # Our assumption: with less than this share of its greatest resistance, it has failed.
_SUSTAINED = 5  # Our assumption: a load that lasts this many more periods acts as a static one.


class Strains(NamedTuple):
    """Shortening at the layout's axis, and the curvature in 1/m that shortens its loaded face."""

    axis: Array
    curvature: Array

    def shortening(self, layout: SectionLayout, top: float, bottom: float) -> Array:
        """The greatest between two depths."""
        middle = self.axis + self.curvature * (layout.axis() - (top + bottom) / 2)
        return middle + abs(self.curvature) * ((bottom - top) / 2)

    def stretch(self, layout: SectionLayout, top: float, bottom: float) -> Array:
        """The greatest between two depths."""
        middle = self.axis + self.curvature * (layout.axis() - (top + bottom) / 2)
        return abs(self.curvature) * ((bottom - top) / 2) - middle

    def steel_stretch(self, layout: SectionLayout) -> Array:
        """Of the steel that is stretched most."""
        if not layout.bars:
            return self.stretch(layout, 0.0, layout.depth)
        return self.stretch(layout, min(layout.bars)[0], max(layout.bars)[0])

    def over_yield(self, layout: SectionLayout) -> Array:
        """One where steel yields in tension, or where a face yields or reaches the concrete's peak."""
        limit = layout.patches[0][1].yield_strain
        shortening = self.shortening(layout, 0.0, layout.depth)
        return np.maximum(
            self.steel_stretch(layout) / layout.steel.yield_strain, shortening / limit
        )


def event_usages(layout: SectionLayout, local: Strains, mean: Strains) -> dict[str, Array]:
    """For each event that the section can have, a number that reaches one where it happens.

    Crushing and rupture go by ``mean`` strains over the depth, which do not depend on the mesh.
    """
    usages = {}
    if layout.cracking_strain:
        usages["cracking"] = local.stretch(layout, 0.0, layout.depth) / layout.cracking_strain
    bars = local.steel_stretch(layout) / layout.steel.yield_strain
    usages["yield"] = bars if layout.bars else local.over_yield(layout)
    return usages | failure_usages(layout, mean)


def failure_usages(layout: SectionLayout, mean: Strains) -> dict[str, Array]:
    """The same for crushing and rupture alone."""
    cover = layout.crushing_cover
    return {
        "crushing": mean.shortening(layout, cover, layout.depth - cover) / layout.crushing_strain,
        "rupture": mean.steel_stretch(layout) / layout.steel.ultimate_strain,
    }


def damage_findings(usages: Mapping[str, Array | float], place: str = "") -> Iterator[Finding]:
    """Crushing and rupture at one place, if their usages have reached one at any time."""
    crushing, rupture = (
        each if isinstance(each, float) else np.max(each)
        for each in (usages["crushing"], usages["rupture"])
    )
    if crushing >= 1:
        yield Finding("crushing", place=place)
    if rupture >= 1:
        yield Finding("rupture", place=place)


def lost_resistance(resistance: Curve, reached: float) -> Iterator[Finding]:
    """A finding if under half of the greatest resistance is left at the displacement ``reached``."""
    if resistance.at(reached) < _LOST * resistance.greatest_until(reached):
        yield Finding("half-resistance-lost")


def sag_under(dead_load: float, resistance: Curve, yield_point: YieldPoint) -> float:
    """The deflection in m under a dead load in N. Raises CollapseError if that load makes a mechanism."""
    if dead_load >= yield_point.resistance:
        raise CollapseError(Finding("too-heavy"))
    return first_crossing(*resistance, dead_load)


class LoadAtRest(NamedTuple):
    """The total load in N on a component once it has stopped: the greatest, and the part that lasts.

    Rate factors go when the motion does, so the component must carry this load at its static strength.
    """

    greatest: float = 0.0
    sustained: float = 0.0

    @classmethod
    def after(
        cls, time: float, pulse: Pulse, scale: float, period: float, dead_load: float
    ) -> Self:
        """What is left at ``time`` of ``scale`` times a pulse. A load that lasts counts at its mean."""
        if (left := pulse.acting[1] - time) < 0:
            return cls(dead_load, dead_load)
        greatest, mean = max(pulse.at(time), 0.0), 0.0
        if time <= pulse.last_rise:
            times, values = pulse.points
            greatest = float(values[times >= time].max(initial=greatest))
        if left >= _SUSTAINED * period:
            mean = max(pulse.impulse_after(time) / left, 0.0)
        return cls(scale * greatest + dead_load, scale * mean + dead_load)

    def needs_checking(self, dynamic: float, factors: RateFactors, axial_load: float) -> bool:
        """Whether a component that stops at a resistance of ``dynamic`` might not stand without its factors.

        No rate law doubles a strength, so with no P-delta half of that resistance is surely left.
        """
        return factors != STATIC and (axial_load > 0 or self.greatest > dynamic / 2)

    def topples(self, static: Curve, reached: float) -> bool:
        """Whether the static resistance, net of P-delta, fails to hold the component where it is."""
        return (static.at(reached) if reached <= static.x[-1] else 0.0) <= self.sustained

    def check(self, static: Curve, reached: float) -> list[Finding]:
        """Raises CollapseError if it topples, and says if only the rate factors hold it as it stops."""
        if self.topples(static, reached):
            raise CollapseError(Finding("cannot-stand"))
        is_carried = self.greatest <= static.y[static.x >= reached].max(initial=static.at(reached))
        return [] if is_carried else [Finding("may-creep")]
