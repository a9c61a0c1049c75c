"""What a member's strains and resistance say about its state, by the same rules in both pipelines."""

from typing import NamedTuple

import numpy as np

from workbench.curves import Array, Curve
from workbench.loads.pulses import Pulse
from workbench.materials.section_layout import ConcreteLaw, SectionLayout
from workbench.results import STATIC, RateFactors

_LOST = 0.5  # A member that keeps less than this share of its greatest resistance has lost it.
CANNOT_STAND = "cannot stand at static strength once it has stopped"
TOO_HEAVY = "cannot carry its dead load"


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
        face = layout.patches[0][1]
        limit = face.peak_strain if isinstance(face, ConcreteLaw) else face.yield_strain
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
    cover = layout.crushing_cover
    usages["crushing"] = (
        mean.shortening(layout, cover, layout.depth - cover) / layout.crushing_strain
    )
    usages["rupture"] = mean.steel_stretch(layout) / layout.steel.ultimate_strain
    return usages


def _most(values: Array | float) -> float:
    return values if isinstance(values, float) else float(values.max())


def crushing(place: str, layout: SectionLayout, strains: Strains) -> str:
    """A note if the concrete has crushed at any of these strains."""
    cover = layout.crushing_cover
    shortening = _most(strains.shortening(layout, cover, layout.depth - cover))
    return f"concrete crushes {place}" if shortening >= layout.crushing_strain else ""


def rupture(place: str, layout: SectionLayout, strains: Strains) -> str:
    """A note if the steel has passed its ultimate strain at any of these strains."""
    if _most(strains.steel_stretch(layout)) < layout.steel.ultimate_strain:
        return ""
    return f"steel passes its ultimate strain {place} (rupture is not modelled)"


def lost_resistance(resistance: Curve, reached: float) -> str:
    """A note if, at the displacement ``reached``, under half of the greatest resistance is left."""
    is_lost = resistance.at(reached) < _LOST * resistance.greatest_until(reached)
    return "has lost over half of its resistance" if is_lost else ""


class AtRest(NamedTuple):
    """The total load in N on a member that has stopped: the most, and what is held for long."""

    greatest: float = 0.0
    held: float = 0.0

    @classmethod
    def after(cls, time: float, pulse: Pulse, scale: float, period: float) -> "AtRest":
        """A load is held if it lasts five more periods, and then counts at its mean."""
        if (left := pulse.acting[1] - time) < 0:
            return cls()
        greatest = max(pulse.at(time), 0.0)
        if time <= pulse.last_rise:
            times, values = pulse.points
            greatest = float(values[times >= time].max(initial=greatest))
        if left < 5 * period:
            return cls(scale * greatest)
        return cls(scale * greatest, scale * max(pulse.impulse_after(time) / left, 0.0))

    def under(self, dead_load: float) -> "AtRest":
        """With a load in N that never goes."""
        return AtRest(self.greatest + dead_load, self.held + dead_load)

    def needs_checking(self, dynamic: float, factors: RateFactors, axial_load: float) -> bool:
        """Whether a member that stops at a resistance of ``dynamic`` may not stand without its factors.

        No rate law doubles a strength, so with no P-delta half of that resistance is surely left.
        """
        return factors != STATIC and (axial_load > 0 or self.greatest > dynamic / 2)

    def topples(self, static: Curve, reached: float) -> bool:
        """Whether the static resistance, net of P-delta, fails to hold the member where it is."""
        return (static.at(reached) if reached <= static.x[-1] else 0.0) <= float(self.held)

    def caution(self, static: Curve, reached: float) -> str:
        """A note if only the rate factors hold the member against the load as it stops."""
        there = static.at(reached)
        if self.greatest <= there or (self.greatest <= static.y[static.x >= reached]).any():
            return ""
        return "stops under more than its static resistance, so it may creep further"
