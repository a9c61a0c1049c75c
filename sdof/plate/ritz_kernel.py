"""Kernels that find a plate's shape of least energy for a given swept volume, by Ritz's method.

The strains are those of von Karman's theory. With w the deflection, u and v the movements in the plane, and
a subscript for each derivative:

    at mid-thickness    u_x + w_x^2 / 2,    v_y + w_y^2 / 2,    u_y + v_x + w_x w_y
    curvatures          -w_xx,    -w_yy,    -2 w_xy

The unknowns, in m, are the weights of the splines in :mod:`sdof.plate.splines`. Each cell is integrated at
its centre. There it has eight *measures* that are linear in the unknowns: the linear parts of the six strains
above, and the two slopes.

The stiffness matrix is symmetric, and is stored as its lower *band*: each row ends with its diagonal term.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sdof.kernel_cache import inner, kernel
from sdof.plate.section_kernel import BEND_XX, BEND_XY, BEND_YY, XX, XY, YY, section_forces
from workbench.curves import Array

# For every cell: its operators, which give each measure from each of its own unknowns; the index of each
# of those among the plate's, or -1 if it is fixed at zero; its sizes along x and y in m; and its sheets.
Cells = tuple[Array, NDArray[np.intp], Array, Array]

STRAINS, MEASURES = 6, 8  # How many there are in a cell.
SLOPE_X, SLOPE_Y = 6, 7  # The measures that follow the strains.

# All the constants below are our numerical choices.

# Equilibrium is reached when an iteration would release less than this fraction of the work of the internal
# forces on the whole shape, and the swept volume is within this fraction of its target.
_TOLERANCE, _VOLUME_TOLERANCE, _MOST_ITERATIONS = 1e-4, 1e-9, 40
# The line search ends when the energy's slope has fallen to this fraction of its first value. Each of its
# trials stays between these fractions of the bracket.
_FLAT_ENOUGH, _LEAST_CUT, _MOST_CUT, _MOST_TRIALS = 0.5, 0.15, 0.85, 8
# Each pivot gains this fraction of its diagonal term, and this floor. That restrains any shape which
# strains no cell's centre, and would otherwise make the matrix singular.
_PIVOT_SHARE, _PIVOT_FLOOR = 1e-9, 1e-30


@inner
def _add_stretching(measures: Array, a: float, b: float) -> None:
    """Add von Karman's terms in the slopes to a cell's three strains at mid-thickness.

    The terms are means over the cell, since otherwise a ripple that is flat at every centre would stretch
    nothing. For example, mean(w_x^2) = w_x^2 + a w_xx^2 + b w_xy^2, with the values at the centre. Here a and
    b are the squares of the cell's sizes along x and y over 12, in m2.
    """
    xx, yy, xy = measures[BEND_XX], measures[BEND_YY], measures[BEND_XY] / 2
    slope_x, slope_y = measures[SLOPE_X], measures[SLOPE_Y]
    measures[XX] += (slope_x * slope_x + a * xx * xx + b * xy * xy) / 2
    measures[YY] += (slope_y * slope_y + a * xy * xy + b * yy * yy) / 2
    measures[XY] += slope_x * slope_y + (a * xx + b * yy) * xy


@inner
def _add_stretching_rates(rates: Array, measures: Array, a: float, b: float) -> None:
    """Add to a cell's operators the derivatives of the terms of :func:`_add_stretching`.

    ``rates`` then holds B, the derivative of each measure with respect to each of the cell's unknowns.
    """
    xx, yy, xy = measures[BEND_XX], measures[BEND_YY], measures[BEND_XY] / 2
    slope_x, slope_y = measures[SLOPE_X], measures[SLOPE_Y]
    for k in range(rates.shape[1]):
        d_xx, d_yy, d_xy = rates[BEND_XX, k], rates[BEND_YY, k], rates[BEND_XY, k] / 2
        d_x, d_y = rates[SLOPE_X, k], rates[SLOPE_Y, k]
        rates[XX, k] += slope_x * d_x + a * xx * d_xx + b * xy * d_xy
        rates[YY, k] += slope_y * d_y + b * yy * d_yy + a * xy * d_xy
        rates[XY, k] += slope_x * d_y + slope_y * d_x + (a * xx + b * yy) * d_xy
        rates[XY, k] += (a * d_xx + b * d_yy) * xy


@inner
def _force_rates(
    out: Array, rates: Array, forces: Array, tangent: Array, a: float, b: float
) -> None:
    """Write D B, where B is ``rates``, and D is the section's tangent plus the geometric stiffness.

    The geometric stiffness is the membrane forces, in N/m, acting on the slopes. Thrust would soften the
    matrix and could make it indefinite. So both direct forces are raised until the lesser principal force is
    at least zero. That steers the iterations, and does not change the equilibrium that they reach.
    """
    radius = math.hypot(forces[XX] - forces[YY], 2 * forces[XY]) / 2
    shift = max(radius - (forces[XX] + forces[YY]) / 2, 0.0)
    n_xx, n_yy, n_xy = forces[XX] + shift, forces[YY] + shift, forces[XY]
    # The slopes vary across the cell, so part of the geometric stiffness acts on the curvatures.
    tangent[BEND_XX, BEND_XX] += a * n_xx
    tangent[BEND_YY, BEND_YY] += b * n_yy
    tangent[BEND_XY, BEND_XY] += (b * n_xx + a * n_yy) / 4
    for i, spread in ((BEND_XX, a), (BEND_YY, b)):
        tangent[i, BEND_XY] += spread * n_xy / 2
        tangent[BEND_XY, i] += spread * n_xy / 2
    out[:] = 0.0
    for i in range(STRAINS):
        for j in range(STRAINS):
            for k in range(rates.shape[1]):
                out[i, k] += tangent[i, j] * rates[j, k]
    for k in range(rates.shape[1]):
        out[SLOPE_X, k] = n_xx * rates[SLOPE_X, k] + n_xy * rates[SLOPE_Y, k]
        out[SLOPE_Y, k] = n_yy * rates[SLOPE_Y, k] + n_xy * rates[SLOPE_X, k]


@kernel
def assemble(
    cells: Cells, poisson: float, shape: Array, strains: Array, internal: Array, band: Array
) -> None:
    """For the unknowns ``shape``, write each cell's strains, the internal forces and the stiffness matrix.

    Summed over cells of area A, the internal forces are A B' s, in N, and the stiffness is A B' D B, in N/m.
    Here s holds the section's forces and moments; see :func:`_force_rates` for B and D. If ``band`` is empty,
    the stiffness is skipped.
    """
    operators, indices, sizes, sheets = cells
    count = indices.shape[1]
    measures, forces, tangent = np.empty(MEASURES), np.empty(STRAINS), np.empty((STRAINS, STRAINS))
    rates, force_rates = np.empty((MEASURES, count)), np.empty((MEASURES, count))
    internal[:], band[:], stiffness_row = 0.0, 0.0, np.empty(count)
    for cell in range(len(sizes)):
        # 1. Find the strains at the cell's centre, and the section's forces there.
        size_x, size_y = sizes[cell, 0], sizes[cell, 1]
        area, a, b = size_x * size_y, size_x**2 / 12, size_y**2 / 12
        measures[:] = 0.0
        for k in range(count):
            for i in range(MEASURES):
                rates[i, k] = operators[cell, i, k]
            if indices[cell, k] >= 0:
                for i in range(MEASURES):
                    measures[i] += operators[cell, i, k] * shape[indices[cell, k]]
        _add_stretching(measures, a, b)
        for i in range(STRAINS):
            strains[cell, i] = measures[i]
        section_forces(sheets[cell], poisson, measures, forces, tangent)

        # 2. Add the cell's internal forces.
        _add_stretching_rates(rates, measures, a, b)
        for k in range(count):
            if indices[cell, k] >= 0:
                for i in range(STRAINS):
                    internal[indices[cell, k]] += area * forces[i] * rates[i, k]
        if not len(band):
            continue

        # 3. Add its stiffness to the band, one row at a time.
        _force_rates(force_rates, rates, forces, tangent, a, b)
        for k in range(count):
            row = indices[cell, k]
            if row < 0:
                continue
            stiffness_row[:] = 0.0
            for i in range(MEASURES):
                factor = area * rates[i, k]
                for m in range(count):
                    stiffness_row[m] += factor * force_rates[i, m]
            for m in range(count):
                column = indices[cell, m]
                if column >= 0 and column <= row:
                    band[row, band.shape[1] - 1 - row + column] += stiffness_row[m]


@inner
def _dot(one: Array, other: Array) -> float:
    """The dot product, in four running sums that the processor can work on at once."""
    a = b = c = d = 0.0
    whole = len(one) // 4 * 4
    for n in range(0, whole, 4):
        a, b = a + one[n] * other[n], b + one[n + 1] * other[n + 1]
        c, d = c + one[n + 2] * other[n + 2], d + one[n + 3] * other[n + 3]
    for n in range(whole, len(one)):
        a += one[n] * other[n]
    return a + b + c + d


@inner
def _factorise(band: Array) -> None:
    """Replace the band of K by that of its Cholesky factor L, where K = L L'."""
    last = band.shape[1] - 1
    for i in range(len(band)):
        diagonal = band[i, last]
        for j in range(max(i - last, 0), i + 1):
            own, other = band[i, max(last - i, 0) : last - i + j], band[j, :last]
            total = band[i, last - i + j] - _dot(own, other[last - len(own) :])
            if j < i:
                band[i, last - i + j] = total / band[j, last]
            else:
                band[i, last] = math.sqrt(max(total, 0.0) + _PIVOT_SHARE * diagonal + _PIVOT_FLOOR)


@inner
def _solve(band: Array, loads: Array) -> Array:
    """Solve L L' x = ``loads`` with a factorised band, by forward and then back substitution."""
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
def find_equilibrium(
    cells: Cells,
    poisson: float,
    bandwidth: int,
    volumes: Array,
    volume: float,
    shape: Array,
    strains: Array,
) -> float:
    """Move ``shape`` to the least energy that sweeps ``volume`` m3, and return the pressure there in Pa.

    Let q be the unknowns, f(q) the internal forces, and g the ``volumes`` that a unit of each unknown
    sweeps, in m2. The equations are

        f(q) = p g,    g.q = volume

    so the pressure p is the constraint's Lagrange multiplier. Controlling the volume lets the curve be
    followed where the pressure falls. Also writes each cell's ``strains``. Returns NaN if Newton's method
    does not converge.
    """
    internal, band = np.empty(len(shape)), np.empty((len(shape), bandwidth + 1))
    no_band = np.empty((0, 0))
    for _ in range(_MOST_ITERATIONS):
        # 1. Find Newton's step, K^-1 (p g - f), with the pressure that makes the volume right.
        assemble(cells, poisson, shape, strains, internal, band)
        _factorise(band)
        by_load, by_forces = _solve(band, volumes), _solve(band, internal)
        gap = volume - _dot(volumes, shape)
        pressure = (gap + _dot(volumes, by_forces)) / _dot(volumes, by_load)
        step = pressure * by_load - by_forces
        # 2. Energies can be compared only at equal volume, so take the whole step until that is right.
        if abs(gap) > _VOLUME_TOLERANCE * abs(volume):
            shape += step
            continue
        released = -_dot(internal, step)
        if released < _TOLERANCE * abs(_dot(internal, shape)):
            return pressure
        # 3. Search along the step. The energy's slope rises from -released; stop near where it is zero, or
        # take the whole step if the energy is still falling at its end.
        low, high, below, above, share = 0.0, 1.0, -released, 0.0, 1.0
        for trial in range(_MOST_TRIALS):
            assemble(cells, poisson, shape + share * step, strains, internal, no_band)
            slope = _dot(internal, step)
            if abs(slope) < _FLAT_ENOUGH * released or (slope < 0 and not trial):
                break
            if slope < 0:
                low, below = share, slope
            else:
                high, above = share, slope
            share = low + (high - low) * min(max(below / (below - above), _LEAST_CUT), _MOST_CUT)
        shape += share * step
    return math.nan
