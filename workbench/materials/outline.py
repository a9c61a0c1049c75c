"""Any section's outline as rectangles, which is how both pipelines take it."""

import math
from itertools import pairwise
from typing import NamedTuple

from workbench.calculation import RECORD, Lines
from workbench.fields import Block
from workbench.memo import remembered

_STRIPS = 24  # Of a circle. Its inertia is then within half a per cent.


class Rectangle(NamedTuple):
    """A rectangle between two depths, in m."""

    top: float
    bottom: float
    width: float

    @property
    def area(self) -> float:
        """In m2."""
        return self.width * (self.bottom - self.top)

    @property
    def centre(self) -> float:
        """The depth of its centroid, in m."""
        return (self.top + self.bottom) / 2


def disc_width(diameter: float, centre: float, top: float, bottom: float) -> float:
    """The mean width, between two depths, of a disc whose centre is at a third; all in m."""

    def area_above(depth: float) -> float:
        angle = math.acos(min(max(2 * (centre - depth) / diameter, -1.0), 1.0))
        return diameter**2 / 4 * (angle - math.sin(angle) * math.cos(angle))

    return (area_above(bottom) - area_above(top)) / (bottom - top)


def ring_strips(diameter: float, bore: float = 0.0) -> tuple[Rectangle, ...]:
    """A disc, less a concentric one, as strips of exact area that are thinnest at the faces."""
    radius = diameter / 2
    cuts = [radius * (1 - math.cos(math.pi * n / _STRIPS)) for n in range(_STRIPS + 1)]
    return tuple(
        Rectangle(
            top,
            bottom,
            disc_width(diameter, radius, top, bottom)
            - (disc_width(bore, radius, top, bottom) if bore else 0.0),
        )
        for top, bottom in pairwise(cuts)
    )


class Outline(Block):
    """A section that is symmetric about the plane of bending."""

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """From the loaded face down. Those that overlap in depth stand side by side."""
        raise NotImplementedError

    @property
    def centroid(self) -> float:
        """Its depth, in m."""
        parts = self.rectangles
        return sum(each.area * each.centre for each in parts) / sum(each.area for each in parts)

    def width_at(self, depth: float) -> float:
        """In m."""
        return sum(width for top, bottom, width in self.rectangles if top <= depth < bottom)


class Drawn(Outline):
    """One whose properties follow from its dimensions."""

    @property
    @remembered
    def area(self) -> float:
        """Gross, in m2."""
        area = sum(rectangle.area for rectangle in self.rectangles)
        if RECORD.is_on:
            note_property(self, "A", "b*h", area)
        return area

    @property
    @remembered
    def inertia(self) -> float:
        """About the centroid, in m4."""
        axis = self.centroid
        inertia = sum(
            width * ((bottom - axis) ** 3 - (top - axis) ** 3) / 3
            for top, bottom, width in self.rectangles
        )
        if RECORD.is_on:
            note_property(self, "I_g", "b*h**3/12", inertia)
        return inertia


def note_property(section: Outline, symbol: str, of_rectangle: str, value: float) -> None:
    """For the calculation sheet. Only a plain rectangle's property is written as an equation."""
    first, *others = section.rectangles
    if others:
        Lines().note(symbol, value, "the section's shape")
    else:
        Lines(b=first.width, h=first.bottom).note(f"{symbol} = {of_rectangle}", value)
