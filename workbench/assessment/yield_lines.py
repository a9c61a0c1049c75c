"""Yield lines by the equilibrium of sectors (UFC 3-340-02 section 3-9), for any edges, in SI."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.schema.plate import Support

Point = tuple[float, float]
Polygon = tuple[Point, ...]
Pair = tuple[float, float]  # For the bars along the length, and for those along the height.

_CLOSE = 1e-9


def _clipped(polygon: Polygon, levels: list[float]) -> Polygon:
    """The part in which a linear function, given at the corners, is not negative."""
    kept = []
    for n, (here, level) in enumerate(zip(polygon, levels, strict=True)):
        last, before = polygon[n - 1], levels[n - 1]
        if before * level < 0:
            share = before / (before - level)
            kept.append(
                (last[0] + share * (here[0] - last[0]), last[1] + share * (here[1] - last[1]))
            )
        if level >= 0:
            kept.append(here)
    return tuple(kept)


def _sides(polygon: Polygon) -> Iterator[tuple[Point, Point]]:
    return zip(polygon, (*polygon[1:], *polygon[:1]), strict=True)


def _area_moment(polygon: Polygon, order: int) -> float:
    """The integral of the second coordinate to this power."""
    total = 0.0
    for (s, d), (t, e) in _sides(polygon):
        total += (t - s) * sum(d**k * e ** (order + 1 - k) for k in range(order + 2))
    return abs(total) / ((order + 1) * (order + 2))


class Sector(NamedTuple):
    """The part that turns about one edge. ``outline`` is in distances along that edge and from it.

    ``corners`` has, for each yield line that leaves a corner, how far it runs along and from the edge.
    ``crossed`` is how far along the edge its yield lines run in all.
    """

    edge: int
    length: float
    outline: Polygon
    corners: tuple[Point, ...]
    crossed: float

    @property
    def depth(self) -> float:
        """From its edge to the greatest deflection."""
        return max(distance for _, distance in self.outline)

    @property
    def swept_volume(self) -> float:
        """In m3, as the greatest deflection grows by 1 m."""
        return _area_moment(self.outline, 1) / self.depth

    def moment_of_area(self, order: int) -> float:
        """About its edge: its area in m2, and then its first and second moments."""
        return _area_moment(self.outline, order)

    def lost(self, distance: float = 0.0) -> float:
        """Of a line this far from the edge: a third of what lies in the corner half of each yield line."""
        return sum(along * max(0.5 - distance / away, 0.0) / 3 for along, away in self.corners)

    def resistance(self, hogging: float, sagging: float) -> float:
        """The pressure that these moments per width balance (eq. 3-3)."""
        moment = hogging * (self.length - self.lost()) + sagging * (self.crossed - self.lost())
        return moment / _area_moment(self.outline, 1)

    def shear(self, distance: float = 0.0) -> float:
        """Per width and per unit of pressure, in m, this far from the edge (Tables 3-10 and 4-7)."""
        beyond = _clipped(self.outline, [away - distance for _, away in self.outline])
        ends = [along for along, away in beyond if away < distance + _CLOSE * self.length]
        if distance >= self.depth:
            return 0.0
        return _area_moment(beyond, 0) / (max(ends) - min(ends) - self.lost(distance))


class YieldLines(NamedTuple):
    """``resistance`` is ru, in Pa. ``lines`` are the sagging ones, in x along the length and y."""

    resistance: float
    sectors: tuple[Sector, ...]
    lines: tuple[tuple[Point, Point], ...]

    @property
    def arm(self) -> float:
        """Of the shortest sector, over which deflection is support rotation (section 3-11)."""
        return min(sector.depth for sector in self.sectors)

    @property
    def load_mass_factor(self) -> float:
        """The plastic one: the sum of I / (c L1) over the area (eq. 3-59)."""
        moments = [[_area_moment(each.outline, n) for n in range(3)] for each in self.sectors]
        turned = (
            a * i / (s * each.depth) for (a, s, i), each in zip(moments, self.sectors, strict=True)
        )
        return sum(turned) / sum(area for area, *_ in moments)


def _local(edge: int, point: Point, sizes: Pair) -> Point:
    """Along an edge and from it. Edges are numbered as ``EDGES`` has them."""
    way = edge // 2
    return point[1 - way], sizes[way] - point[way] if edge % 2 else point[way]


def _sector(
    edge: int, depths: dict[int, float], sizes: Pair
) -> tuple[Sector, list[tuple[Point, Point]]]:
    """Where the plane that rises from this edge, by one in its depth, is the lowest; and its yield lines."""
    polygon: Polygon = ((0.0, 0.0), (sizes[0], 0.0), sizes, (0.0, sizes[1]))
    for other in depths.keys() - {edge}:
        levels = [
            _local(other, at, sizes)[1] / depths[other] - _local(edge, at, sizes)[1] / depths[edge]
            for at in polygon
        ]
        polygon = _clipped(polygon, levels)
    close, lines, corners, crossed = _CLOSE * max(sizes), [], [], 0.0
    for ends in _sides(polygon):
        if all(max(_local(each, at, sizes)[1] for at in ends) > close for each in range(4)):
            (s, d), (t, e) = (_local(edge, at, sizes) for at in ends)
            lines.append(ends)
            crossed += abs(t - s)
            corners += [(abs(t - s), max(d, e))] if min(d, e) < close else []
    outline = tuple(_local(edge, at, sizes) for at in polygon)
    return Sector(edge, sizes[1 - edge // 2], outline, tuple(corners), crossed), lines


@lru_cache(maxsize=256)
def yield_lines(
    sizes: Pair, supports: tuple[Support, ...], hogging: Pair, sagging: Pair
) -> YieldLines:
    """The pattern in which every sector has the same resistance. Moments are per width, in N.m/m.

    A sector's resistance falls about as the square of its depth, which tells how to mend each guess.
    Where it falls faster the guesses overshoot, and are then mended by less.
    """
    depths = {edge: 1.0 for edge, support in enumerate(supports) if support != "free"}
    power, spread = 0.4, math.inf
    for _ in range(500):
        found = [_sector(edge, depths, sizes) for edge in depths]
        pressures = [
            each.resistance(
                hogging[each.edge // 2] * (supports[each.edge] == "fixed"), sagging[each.edge // 2]
            )
            for each, _ in found
        ]
        before, spread = spread, math.log(max(pressures) / min(pressures))
        power /= 1.5 if spread > 0.9 * before and power > 0.1 else 1.0
        if spread < 1e-8:
            lines = tuple(line for _, own in found for line in own)
            return YieldLines(pressures[0], tuple(each for each, _ in found), lines)
        for (each, _), pressure in zip(found, pressures, strict=True):
            depths[each.edge] *= (pressure / pressures[0]) ** power
    raise AnalysisError(Finding("no-yield-lines"))
