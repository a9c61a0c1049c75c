"""The shapes that a plate may take: splines of constant curvature in each of a few cells."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from workbench.curves import Array
from workbench.schema.plate import Plate, Span

Places = NDArray[np.intp]

_CELLS = 4.6  # To each half span, apart from those at a fixed edge.
_HELD = {"fixed": 2, "simple": 1}  # Quadratics of the deflection, at an end.
_AT_A_FIXED_EDGE = (0.01, 0.1)  # Where those end, in half spans.


def _knots(span: Span, half_span: float) -> Array:
    """To the middle of a symmetric span. Cells grow far from the ends of a long plate."""
    scale = min(half_span, span.size / 2 if span.is_symmetric else span.size)

    def from_an_end(support: str) -> Array:
        first = scale * np.array((0.0, *(_AT_A_FIXED_EDGE if support == "fixed" else ())))
        ends = np.array((first[-1], span.size / 2)) / scale
        stretched = np.where(ends > 1, 3 - 2 / np.sqrt(np.maximum(ends, 1)), ends)
        even = np.linspace(
            stretched[0], stretched[1], max(round(_CELLS * np.diff(stretched)[0]), 2) + 1
        )[1:]
        return np.append(first, scale * np.where(even > 1, 4 / (3 - even) ** 2, even))

    knots = from_an_end(span.start)
    if span.is_symmetric:
        return knots
    return np.append(knots, span.size - from_an_end(span.end)[-2::-1])


@dataclass(frozen=True)
class Line:
    """The splines of one direction. Cell n has quadratics n to n + 2, and linear ones n and n + 1."""

    span: Span
    knots: Array

    @property
    def sizes(self) -> Array:
        """Of the cells, in m."""
        return np.diff(self.knots)

    def quadratics(self, cell: Places, share: Array | float) -> Array:
        """Value, slope and curvature of a cell's three, at a share of the way along it."""
        sizes = np.concatenate(([0.0], self.sizes, [0.0]))
        size = sizes[cell + 1]
        before, after = size / (size + sizes[cell]), size / (size + sizes[cell + 2])
        first = before * np.array(
            [(1 - share) ** 2 + 0 * size, 2 * (share - 1) / size, 2 / size**2]
        )
        last = after * np.array([share**2 + 0 * size, 2 * share / size, 2 / size**2])
        middle = np.array([[1.0], [0.0], [0.0]]) - first - last
        return np.stack((first, middle, last), axis=-1)

    def values(self, places: Array) -> Array:
        """Of every quadratic at places anywhere along the whole span, one row a place."""
        if self.span.is_symmetric:
            places = np.minimum(places, self.span.size - places)
        cell = np.clip(np.searchsorted(self.knots, places) - 1, 0, len(self.knots) - 2)
        own = self.quadratics(cell, (places - self.knots[cell]) / self.sizes[cell])[0]
        out = np.zeros((len(places), len(self.knots) + 1))
        np.put_along_axis(out, cell[:, None] + np.arange(3), own, axis=1)
        return out

    def points(self) -> tuple[Array, Array]:
        """Two Gauss points in each cell, and their weights."""
        shares = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
        places = self.knots[:-1, None] + self.sizes[:, None] * shares
        return places.ravel(), self.sizes.repeat(2) / 2

    @cached_property
    def integrals(self) -> Array:
        """Of each quadratic, in m. They are taken at the cells' centres, as the strains are, so that the
        load does no work on a ripple that those do not feel.
        """
        return self.sizes @ self.values(self.knots[:-1] + self.sizes / 2)

    @cached_property
    def gauged(self) -> Array:
        """The mean of each quadratic over the part of an edge at which its reaction is taken."""
        within = np.diff(np.clip(self.knots, *self.span.gauged))
        return np.asarray(within @ self.values(self.knots[:-1] + self.sizes / 2) / within.sum())

    def numbers(self, count: int, held: dict[str, int], mirror: str) -> Places:
        """A number for each of ``count`` splines. At each end, those that its support holds are -1.

        At a line of symmetry the last is ``"zero"``, or ``"level"`` with the one before it.
        """
        numbers = np.arange(count)
        numbers[: held.get(self.span.start, 0)] = -1
        if self.span.is_symmetric:
            numbers[-1] = -1 if mirror == "zero" else numbers[-2]
        else:
            numbers[count - held.get(self.span.end, 0) :] = -1
        return numbers


class Basis(NamedTuple):
    """As the Ritz kernel takes it. ``deflection`` has the places of its quadratics, a row for each y.

    ``loose`` is as ``places``, but numbers every quadratic of the deflection, held or not, row by
    row. The plate's own unknowns come after those.
    """

    lines: tuple[Line, Line]
    operators: Array
    places: Places
    width: int
    deflection: Places
    volumes: Array
    loose: Places

    @property
    def sizes(self) -> Array:
        """Of each cell along x and y, with x running fastest."""
        return np.stack(np.meshgrid(*(line.sizes for line in self.lines)), axis=-1).reshape(-1, 2)

    @property
    def area(self) -> float:
        """Of the part of the plate that stands for the whole, in m2."""
        return float(self.lines[0].knots[-1] * self.lines[1].knots[-1])

    def edge_reactions(self, pressure: float, internal: Array) -> Array:
        """In N/m, as a mean along each edge, from the forces on the ``loose`` quadratics."""
        swept = [line.integrals for line in self.lines]
        unmet = pressure * np.outer(swept[1], swept[0]) - internal.reshape(self.deflection.shape)
        found = []
        for own, other, rows in zip(self.lines, self.lines[::-1], (unmet.T, unmet), strict=True):
            along = other.gauged / other.integrals
            first = rows[: _HELD.get(own.span.start, 0)].sum(axis=0) @ along
            last = rows[len(rows) - _HELD.get(own.span.end, 0) :].sum(axis=0) @ along
            found += [first, first if own.span.is_symmetric else last]
        return np.array(found)

    def surface(self, shapes: Array, x: Array, y: Array) -> Array:
        """The deflection on a grid, for unknowns along the last axis of ``shapes``."""
        weights = np.where(self.deflection < 0, 0.0, shapes[..., self.deflection])
        return np.asarray(self.lines[1].values(y) @ weights @ self.lines[0].values(x).T)


def _numbered(plate: Plate, lines: tuple[Line, Line]) -> list[Places]:
    """Grids of places for the deflection and the two in-plane movements, in a narrow band.

    Each movement is linear along its own direction, as the slope is. So a cracked section can stretch
    at mid-thickness as it bends, and does not lock.
    """
    tied = {"fixed": 1, "simple": 1} if plate.in_plane == "held" else {}
    bent = [each.numbers(len(each.knots) + 1, _HELD, "level") for each in lines]
    across = [each.numbers(len(each.knots) + 1, tied, "level") for each in lines]
    along = [each.numbers(len(each.knots), tied, "zero") for each in lines]
    x_first, keys = len(lines[0].knots) <= len(lines[1].knots), []
    for field, (i, j) in enumerate((bent, (along[0], across[1]), (across[0], along[1]))):
        key = 3 * (1000 * j[:, None] + i if x_first else 1000 * i + j[:, None]) + field
        keys.append(np.where((i < 0) | (j[:, None] < 0), -1, key))
    used = np.unique(np.concatenate([key[key >= 0] for key in keys]))
    return [np.where(key < 0, -1, np.searchsorted(used, key)) for key in keys]


@lru_cache(maxsize=32)
def basis_of(plate: Plate) -> Basis:
    """The splines that meet its edges."""
    along, across = (Line(span, _knots(span, plate.half_span)) for span in plate.spans)
    lines, counts = (along, across), (len(along.sizes), len(across.sizes))
    qx, qy = (each.quadratics(np.arange(len(each.sizes)), 0.5) for each in lines)
    lx, ly = (
        np.array([np.full((len(each.sizes), 2), 0.5), (-1, 1) / each.sizes[:, None]])
        for each in lines
    )

    def product(x: Array, y: Array) -> Array:
        return np.einsum("jb,ia->jiba", y, x).reshape(counts[0] * counts[1], -1)

    operators = np.zeros((counts[0] * counts[1], 8, 21))
    operators[:, 0, 9:15], operators[:, 2, 9:15] = product(lx[1], qy[0]), product(lx[0], qy[1])
    operators[:, 1, 15:], operators[:, 2, 15:] = product(qx[0], ly[1]), product(qx[1], ly[0])
    for row, (i, j, factor) in enumerate(
        ((2, 0, -1), (0, 2, -1), (1, 1, -2), (1, 0, 1), (0, 1, 1))
    ):
        operators[:, 3 + row, :9] = factor * product(qx[i], qy[j])
    grids = _numbered(plate, lines)
    windows = (
        sliding_window_view(grid, size).reshape(len(operators), -1)
        for grid, size in zip(grids, ((3, 3), (3, 2), (2, 3)), strict=True)
    )
    places = np.ascontiguousarray(np.hstack(list(windows)))
    width = int((places.max(axis=1) - np.where(places < 0, places.max(), places).min(axis=1)).max())
    free = grids[0] >= 0
    volumes = np.bincount(
        grids[0][free], np.outer(across.integrals, along.integrals)[free], places.max() + 1
    ).astype(float)
    every: Places = np.arange(grids[0].size).reshape(grids[0].shape)
    loose: Places = np.where(places < 0, -1, places + every.size)
    loose[:, :9] = sliding_window_view(every, (3, 3)).reshape(-1, 9)
    return Basis(lines, operators, places, width, grids[0], volumes, loose)
