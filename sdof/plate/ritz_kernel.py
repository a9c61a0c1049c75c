"""Kernels that find the shape of least energy for a given swept volume, by von Karman's theory.

Each cell is judged at its centre. There it has eight measures, each linear in its own unknowns: three
in-plane strains, three curvatures and two slopes. ``operators`` holds them by cell, measure and
unknown, and ``places`` says where each unknown is among the plate's; -1 if it is held at zero.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sdof.kernel_cache import inner, kernel
from sdof.plate.section_kernel import respond
from workbench.curves import Array

Cells = tuple[
    Array, NDArray[np.intp], Array, Array
]  # Operators, places, sizes along x and y, and sheets.

_MOST_ITERATIONS = 40
_TOLERANCE = 1e-4  # The energy that an iteration still releases, over the step's work.


@kernel
def assemble(
    cells: Cells,
    poisson: float,
    shape: Array,
    strains: Array,
    internal: Array,
    band: Array,
) -> None:
    """Fills each cell's strains and the internal forces; and, unless it is empty, the lower band."""
    operators, places, sizes, sheets = cells
    count = places.shape[1]
    measures, forces, tangent = np.empty(8), np.empty(6), np.empty((6, 6))
    rows, weighted, block = np.empty((8, count)), np.empty((8, count)), np.empty(count)
    internal[:], band[:] = 0.0, 0.0
    for cell in range(len(sizes)):
        area, a, b = (
            sizes[cell, 0] * sizes[cell, 1],
            sizes[cell, 0] ** 2 / 12,
            sizes[cell, 1] ** 2 / 12,
        )
        measures[:] = 0.0
        for k in range(count):
            if places[cell, k] >= 0:
                for i in range(8):
                    measures[i] += operators[cell, i, k] * shape[places[cell, k]]
        # The slopes' squares are means over the cell, or a ripple that is flat at each centre would
        # stretch nothing.
        xx, yy, xy, along, across = (
            measures[3],
            measures[4],
            measures[5] / 2,
            measures[6],
            measures[7],
        )
        measures[0] += (along * along + a * xx * xx + b * xy * xy) / 2
        measures[1] += (across * across + a * xy * xy + b * yy * yy) / 2
        measures[2] += along * across + (a * xx + b * yy) * xy
        for i in range(6):
            strains[cell, i] = measures[i]
        respond(sheets[cell], poisson, measures, forces, tangent)
        for k in range(count):
            for i in range(8):
                rows[i, k] = operators[cell, i, k]
            twist = rows[5, k] / 2
            rows[0, k] += along * rows[6, k] + a * xx * rows[3, k] + b * xy * twist
            rows[1, k] += across * rows[7, k] + b * yy * rows[4, k] + a * xy * twist
            rows[2, k] += along * rows[7, k] + across * rows[6, k] + (a * xx + b * yy) * twist
            rows[2, k] += (a * rows[3, k] + b * rows[4, k]) * xy
            if places[cell, k] >= 0:
                for i in range(6):
                    internal[places[cell, k]] += area * forces[i] * rows[i, k]
        if not len(band):
            continue
        # Only tension stiffens the tangent. Thrust would soften it, which could make it indefinite.
        pull = math.hypot(forces[0] - forces[1], 2 * forces[2]) / 2
        lift = max(pull - (forces[0] + forces[1]) / 2, 0.0)
        tangent[3, 3] += a * (forces[0] + lift)
        tangent[4, 4] += b * (forces[1] + lift)
        tangent[5, 5] += (b * (forces[0] + lift) + a * (forces[1] + lift)) / 4
        for i, spread in ((3, a), (4, b)):
            tangent[i, 5] += spread * forces[2] / 2
            tangent[5, i] += spread * forces[2] / 2
        weighted[:] = 0.0
        for i in range(6):
            for j in range(6):
                for k in range(count):
                    weighted[i, k] += tangent[i, j] * rows[j, k]
        for k in range(count):
            weighted[6, k] = (forces[0] + lift) * rows[6, k] + forces[2] * rows[7, k]
            weighted[7, k] = (forces[1] + lift) * rows[7, k] + forces[2] * rows[6, k]
        for k in range(count):
            row = places[cell, k]
            if row < 0:
                continue
            block[:] = 0.0
            for i in range(8):
                factor = area * rows[i, k]
                for m in range(count):
                    block[m] += factor * weighted[i, m]
            for m in range(count):
                column = places[cell, m]
                if column >= 0 and column <= row:
                    band[row, band.shape[1] - 1 - row + column] += block[m]


@inner
def _factorise(band: Array) -> None:
    """Cholesky's, in place. A mode that no cell's centre feels is held by a slightly heavier diagonal."""
    last = band.shape[1] - 1
    for i in range(len(band)):
        diagonal = band[i, last]
        for j in range(max(i - last, 0), i + 1):
            own, other = band[i, max(last - i, 0) : last - i + j], band[j, :last]
            other = other[last - len(own) :]
            total = band[i, last - i + j] - _dot(own, other)
            if j < i:
                band[i, last - i + j] = total / band[j, last]
            else:
                band[i, last] = math.sqrt(max(total, 0.0) + 1e-9 * diagonal + 1e-30)


@inner
def _dot(one: Array, other: Array) -> float:
    """In four running sums, which the processor can keep going at once."""
    a = b = c = d = 0.0
    whole = len(one) // 4 * 4
    for n in range(0, whole, 4):
        a, b = a + one[n] * other[n], b + one[n + 1] * other[n + 1]
        c, d = c + one[n + 2] * other[n + 2], d + one[n + 3] * other[n + 3]
    for n in range(whole, len(one)):
        a += one[n] * other[n]
    return a + b + c + d


@inner
def _solve(band: Array, loads: Array) -> Array:
    last, out = band.shape[1] - 1, loads.copy()
    for i in range(len(band)):
        first = max(i - last, 0)
        out[i] = (out[i] - _dot(band[i, last - i + first : last], out[first:i])) / band[i, last]
    for i in range(len(band) - 1, -1, -1):
        out[i] /= band[i, last]
        for j in range(max(i - last, 0), i):
            out[j] -= band[i, last - i + j] * out[i]
    return out


@kernel
def settle(
    cells: Cells,
    poisson: float,
    width: int,
    volumes: Array,
    volume: float,
    shape: Array,
    strains: Array,
) -> float:
    """Moves ``shape`` to the least energy that sweeps ``volume``, and returns the pressure there.

    ``volumes`` is what each unknown sweeps. It is NaN if the iterations do not settle.
    """
    internal, band = np.empty(len(shape)), np.empty((len(shape), width + 1))
    no_band = np.empty((0, 0))
    for _ in range(_MOST_ITERATIONS):
        assemble(cells, poisson, shape, strains, internal, band)
        _factorise(band)
        by_load, by_forces = _solve(band, volumes), _solve(band, internal)
        gap = volume - _dot(volumes, shape)
        pressure = (gap + _dot(volumes, by_forces)) / _dot(volumes, by_load)
        step = pressure * by_load - by_forces
        if abs(gap) > 1e-9 * abs(volume):
            shape += step
            continue
        released = -_dot(internal, step)
        if released < _TOLERANCE * abs(_dot(internal, shape)):
            return pressure
        # The energy's slope along the step rises from -released. Stop near where it is zero.
        low, high, below, above, share = 0.0, 1.0, -released, 0.0, 1.0
        for trial in range(8):
            assemble(cells, poisson, shape + share * step, strains, internal, no_band)
            slope = _dot(internal, step)
            if abs(slope) < 0.5 * released or (slope < 0 and not trial):
                break
            if slope < 0:
                low, below = share, slope
            else:
                high, above = share, slope
            share = low + (high - low) * min(max(below / (below - above), 0.15), 0.85)
        shape += share * step
    return math.nan
