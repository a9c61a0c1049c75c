"""The kernel that turns moment-curvature into a member's static resistance curve.

The span is divided into equal cells, each centred on a station. By statics the moment at a station is

    M(x) = R m(x) - Ms s(x)

where R is the total load in N, m(x) the free moment of a unit total load in m, Ms the hogging moment at the
fixed supports in N.m, and s(x) the shape in which Ms falls along the span. Each cell takes the curvature that
its section has at that moment, and the curvatures are integrated twice to give the deflected shape. So
yielding spreads as far as hardening takes it. Only the cells at the hinges may soften; the others unload.

Deformation in shear is elastic, and adds to that shape. So does a spring that lets a fixed end turn.

The analysis steps along the curve of the main hinge, which is in the span or at the root of a cantilever.
"""

import numpy as np
from numpy.typing import NDArray

from sdof.kernel_cache import first_columns, inner, kernel, narrow_bracket
from workbench.curves import Array

Indices = NDArray[np.int64]

# The rows of the resistance table, in SI. EXTENSION is how far the ends would move apart if they were free.
DISPLACEMENT, RESISTANCE, MASS_FACTOR, EXTENSION, SPAN_CURVATURE, SUPPORT_CURVATURE = range(6)
SUPPORT_MOMENT, SPAN_STRAIN, SUPPORT_STRAIN = range(6, 9)
# Strains are at the axis, and a support's curvature is positive in hogging. Those above are means over the
# gauge length round each hinge. These four belong to the hinge's own cell.
SPAN_HINGE_STRAIN, SPAN_HINGE_CURVATURE = 9, 10
SUPPORT_HINGE_STRAIN, SUPPORT_HINGE_CURVATURE = 11, 12
# LOAD_TRAVEL is how far the load moves for each unit of displacement, and MASS_TRAVEL the same for the
# centre of mass.
AXIAL_FORCE, LOAD_TRAVEL, MASS_TRAVEL, _ROWS = range(13, 17)

# The rows of a beam, at each station: the length of its cell, m(x), s(x), and its share of the load. The
# cells at the two ends have half the length of the others. IN_SHEAR is the deflection in shear under a
# unit total load, in m/N.
LENGTH, FREE_MOMENT, SUPPORT_SHAPE, _LOAD_SHARE, IN_SHEAR = range(5)
_SAGGING, _HOGGING = range(2)  # The two sides, or section curves. So int(moment < 0) is the side.
# The rows of a section curve. The first three are given. _ENVELOPE is the greatest moment so far.
_CURVATURE, _MOMENT, _STRAIN, _ENVELOPE = range(4)
# The slopes of the segment that ends at each point: of curvature against the envelope, and of moment and
# strain against curvature. The last row holds one number, the flexibility with which the section unloads.
_FLEXIBILITY, _STIFFNESS, _STRAIN_SLOPE, _UNLOADING = range(4, 8)
# The three ways to read a section curve, each as the row that is known, the row wanted, and the slope.
_MOMENT_AT, _CURVATURE_AT = (_CURVATURE, _MOMENT, _STIFFNESS), (_ENVELOPE, _CURVATURE, _FLEXIBILITY)
_STRAIN_AT = (_CURVATURE, _STRAIN, _STRAIN_SLOPE)
# The rows of ``cells``, the state at each station. _PERMANENT is the permanent curvature.
_PERMANENT, _CELL_MOMENT, _CELL_CURVATURE = range(3)
# The rows of ``hints``, which remembers the segment that each kind of look-up last found at each station.
_MOMENT_HINT, _CURVATURE_HINT, _STRAIN_HINT = range(3)

# Our numerical choices for the search at the supports. The rotation left there must be below this fraction
# of the main hinge's. Until the root is bracketed, each trial is the last times one of these two factors.
_ROTATION_TOLERANCE, _MOST_RETRIES, _RAISE, _LOWER = 1e-5, 80, 1.25, 0.8
# Our numerical choice: a step that adds less than this fraction to the displacement is left off the curve.
_LEAST_ADVANCE = 1e-3
# Our assumption: the load-mass factor stays between these multiples of the mechanism's. The load's travel
# has the same lower bound. They guard against a step whose change of shape is small and erratic.
_LEAST_FACTOR, _MOST_FACTOR = 0.7, 1.6


@inner
def _section_curves(sagging: Array, hogging: Array, first_yields: tuple[float, float]) -> Array:
    """Both section curves with their envelopes and slopes, indexed by side, row and point.

    The shorter curve is padded with its last point. A section unloads along its secant at first yield.
    """
    out = np.zeros((2, _UNLOADING + 1, max(sagging.shape[1], hogging.shape[1])))
    for side in range(2):
        curve = hogging if side == _HOGGING else sagging
        greatest, last, yielded = 0.0, curve.shape[1] - 1, 0
        while yielded < last and curve[_CURVATURE, yielded] < first_yields[side]:
            yielded += 1
        out[side, _UNLOADING, 0] = curve[_CURVATURE, yielded] / curve[_MOMENT, yielded]
        for i in range(out.shape[2]):
            at = min(i, last)
            before, greatest = greatest, max(greatest, curve[_MOMENT, at])
            for row in range(3):
                out[side, row, i] = curve[row, at]
            out[side, _ENVELOPE, i] = greatest
            if 0 < i <= last:
                step = curve[_CURVATURE, i] - curve[_CURVATURE, i - 1]
                out[side, _FLEXIBILITY, i] = step / (greatest - before)
                out[side, _STIFFNESS, i] = (curve[_MOMENT, i] - curve[_MOMENT, i - 1]) / step
                out[side, _STRAIN_SLOPE, i] = (curve[_STRAIN, i] - curve[_STRAIN, i - 1]) / step
    return out


@inner
def _interpolate(
    curves: Array, side: int, rows: tuple[int, int, int], value: float, hint: int
) -> tuple[float, int]:
    """Read one row of a section curve where another row, which never falls, reaches ``value``.

    Also returns the point that ends the segment, as the next ``hint``. The search starts from the hint,
    since a cell moves little from one look-up to the next.
    """
    known, wanted, slope = rows
    value = min(value, curves[side, known, curves.shape[2] - 1])
    while curves[side, known, hint] < value:
        hint += 1
    while hint > 1 and curves[side, known, hint - 1] >= value:
        hint -= 1
    beyond = value - curves[side, known, hint - 1]
    return curves[side, wanted, hint - 1] + beyond * curves[side, slope, hint], hint


@inner
def _bend_cells(
    curves: Array, beam: Array, hinge: int, step: int, trial: float, cells: Array, hints: Indices
) -> tuple[float, float]:
    """Write each cell's moment and curvature, for a ``trial`` hogging curvature at the supports.

    The main hinge is at station ``hinge`` and at point ``step`` of its curve. Returns the load R in N, and
    the rotation in rad that is left at the fixed supports: by virtual work, the integral of curvature s(x).
    If the two ends are alike, ``hints`` covers only half the beam and only that half is worked out.
    """
    # The moments at the two hinges give the load, by statics.
    hint = hints[_MOMENT_HINT, 0]
    support, hints[_MOMENT_HINT, 0] = _interpolate(curves, _HOGGING, _MOMENT_AT, trial, hint)
    free_moment = curves[_SAGGING, _MOMENT, step] + support * beam[SUPPORT_SHAPE, hinge]
    load, greatest = free_moment / beam[FREE_MOMENT, hinge], curves[_SAGGING, _ENVELOPE, step]
    rotation, is_halved = 0.0, hints.shape[1] < beam.shape[1]
    for i in range(hints.shape[1]):
        # No cell carries more than the main hinge has carried, so that only the hinge can soften.
        moment = min(load * beam[FREE_MOMENT, i] - support * beam[SUPPORT_SHAPE, i], greatest)
        if i == hinge:
            curvature = curves[_SAGGING, _CURVATURE, step]
        elif beam[FREE_MOMENT, i] == 0 and beam[SUPPORT_SHAPE, i] == 1:  # A fixed support.
            curvature = -trial
        else:
            # Any other cell is on its section's envelope, or on the line along which it has unloaded.
            side, hint = int(moment < 0), hints[_CURVATURE_HINT, i]
            curvature, hint = _interpolate(curves, side, _CURVATURE_AT, abs(moment), hint)
            sign, hints[_CURVATURE_HINT, i] = 1.0 - 2 * side, hint
            permanent = sign * cells[_PERMANENT, i]
            if permanent > 0:
                curvature = max(curvature, permanent + abs(moment) * curves[side, _UNLOADING, 0])
            curvature *= sign
        cells[_CELL_MOMENT, i], cells[_CELL_CURVATURE, i] = moment, curvature
        copies = 2 if is_halved and i < hinge else 1
        rotation += curvature * beam[LENGTH, i] * beam[SUPPORT_SHAPE, i] * copies
    return load, rotation


@inner
def _fix_supports(
    curves: Array,
    beam: Array,
    hinge: int,
    step: int,
    trial: float,
    flexibility: float,
    cells: Array,
    hints: Indices,
) -> tuple[float, float]:
    """Find the curvature at the fixed supports that is compatible with them. Return the load and it.

    Together they turn by ``flexibility`` times their moment. The search is regula falsi, starting from
    ``trial``. Where s(x) is zero, as on a simple span or a cantilever, the first trial ends it.
    """
    low, below, high, above = 0.0, np.nan, np.inf, np.nan
    tolerance = _ROTATION_TOLERANCE * curves[_SAGGING, _CURVATURE, step] * beam[LENGTH, 1]
    for attempt in range(_MOST_RETRIES + 1):
        load, rotation = _bend_cells(curves, beam, hinge, step, trial, cells, hints)
        rotation += flexibility * beam[SUPPORT_SHAPE, 0] * cells[_CELL_MOMENT, 0]
        if abs(rotation) < tolerance or attempt == _MOST_RETRIES:
            break
        low, below, high, above = narrow_bracket((low, below, high, above), trial, -rotation)
        if np.isnan(below + above):  # The root is not bracketed yet.
            trial *= _RAISE if rotation > 0 else _LOWER
        else:
            trial = low - below * (high - low) / (above - below)
    return load, trial


@inner
def _commit(curves: Array, cells: Array, hints: Indices, strains: Array) -> None:
    """Accept a step: update each cell's permanent curvature, and write its strain at the axis.

    The permanent curvature is the curvature less the moment times the unloading flexibility, and only grows.
    """
    for i in range(hints.shape[1]):
        curvature = cells[_CELL_CURVATURE, i]
        side = int(curvature < 0)
        permanent = curvature - cells[_CELL_MOMENT, i] * curves[side, _UNLOADING, 0]
        if permanent * curvature > 0 and abs(permanent) > abs(cells[_PERMANENT, i]):
            cells[_PERMANENT, i] = permanent
        size, hint = abs(curvature), hints[_STRAIN_HINT, i]
        strains[i], hints[_STRAIN_HINT, i] = _interpolate(curves, side, _STRAIN_AT, size, hint)
    # If only half the beam was worked out, mirror it.
    for i in range(hints.shape[1], len(strains)):
        twin = len(strains) - 1 - i
        cells[_CELL_CURVATURE, i], strains[i] = cells[_CELL_CURVATURE, twin], strains[twin]


@inner
def _deflect(
    beam: Array, curvatures: Array, cantilever: bool, slope: float, load: float, shape: Array
) -> None:
    """Write the deflection w in m at each station, by integrating w'' = -curvature twice.

    A cantilever's curvature is positive in hogging, so its sign is the opposite, and its root has turned
    by ``slope``. The deflection in shear under the ``load`` is then added.
    """
    last, shape[0] = len(shape) - 1, 0.0
    for i in range(last):
        slope += curvatures[i] * beam[LENGTH, i] * (1 if cantilever else -1)
        shape[i + 1] = shape[i] + slope * beam[LENGTH, 1]
    # That started level. Rotate a span rigidly, to bring its far end back on to its support.
    if not cantilever:
        tilt = shape[last] / last
        for i in range(last + 1):
            shape[i] -= tilt * i
    for i in range(last + 1):
        shape[i] += load * beam[IN_SHEAR, i]


@inner
def _span_integrals(
    beam: Array, shape: Array, before: Array, strains: Array, preload: float
) -> tuple[float, float, float, float]:
    """Four integrals along the span, for a step from the shape ``before`` to w = ``shape``.

    With dw the change of shape, they are: the work of a unit total load on dw, in m; the mean of dw^2, in m2;
    the integral of w' dw', in m, on which the axial load does work; and the extension in m, which is the
    stretch of the axis from the strain ``preload``, less the integral of w'^2 / 2.
    """
    work = squares = sway = stretch = rises = 0.0
    for i in range(len(shape)):
        stretch += beam[LENGTH, i] * (preload - strains[i])
        change = shape[i] - before[i]
        work, squares = work + beam[_LOAD_SHARE, i] * change, squares + beam[LENGTH, i] * change**2
        if i:
            rise = shape[i] - shape[i - 1]
            sway, rises = sway + rise * (rise - before[i] + before[i - 1]), rises + rise**2
    cell = beam[LENGTH, 1]
    return work, squares / (cell * (len(shape) - 1)), sway / cell, stretch - rises / (2 * cell)


@inner
def _mass_integrals(beam: Array, shape: Array, before: Array, added: float) -> tuple[float, float]:
    """The means along the span of dw in m, and of the square of the sections' change of rotation.

    A section turns by the slope less the shear strain, whose change comes from the ``added`` load in N.
    """
    moved = turned = 0.0
    for i in range(len(shape)):
        moved += beam[LENGTH, i] * (shape[i] - before[i])
        if i:
            rise = shape[i] - shape[i - 1] - before[i] + before[i - 1]
            turned += (rise - added * (beam[IN_SHEAR, i] - beam[IN_SHEAR, i - 1])) ** 2
    cell, cells = beam[LENGTH, 1], len(shape) - 1
    return moved / (cell * cells), turned / (cell**2 * cells)


@inner
def _mean(beam: Array, values: Array, centre: int, reach: float) -> float:
    """The mean of ``values`` over ``reach`` m to either side of a station, as far as the member goes."""
    cell, total, length = beam[LENGTH, 1], 0.0, 0.0
    most = int(reach / cell + 0.5)
    for i in range(max(centre - most, 0), min(centre + most + 1, len(values))):
        weight = beam[LENGTH, i] * min(max(reach / cell + 0.5 - abs(i - centre), 0.0), 1.0)
        total, length = total + weight * values[i], length + weight
    return total / length


@kernel
def column_at(table: Array, displacement: float) -> Array:
    """Every row of a resistance table, interpolated at one displacement in m. It does not extrapolate."""
    after = min(1, table.shape[1] - 1)
    while after < table.shape[1] - 1 and table[DISPLACEMENT, after] < displacement:
        after += 1
    before, column = max(after - 1, 0), np.empty(len(table))
    start, end = table[DISPLACEMENT, before], table[DISPLACEMENT, after]
    share = min(max((displacement - start) / (end - start), 0.0), 1.0) if after else 0.0
    for row in range(len(table)):
        column[row] = table[row, before] + share * (table[row, after] - table[row, before])
    return column


@kernel
def resistance_table(
    sagging: Array,
    hogging: Array,
    first_yields: tuple[float, float],
    beam: Array,
    hinge: int,
    axial: float,
    gauge: float,
    plastic_factor: float,
    limit: float,
    flexibility: float,
    gyration: float,
) -> Array:
    """Push a member from rest, and tabulate the rows that are named at the top of this module.

    The load-mass factor and P-delta come from virtual work on each step's change of shape dw:

        KLM = mean(dw^2 + r^2 dpsi^2) / (du W),    load lost to P-delta = N integral(w' dw') / W

    where du is the step's gain in displacement, W the work of a unit total load on dw, N the axial load,
    and dpsi the change in a section's rotation.

    Parameters
    ----------
    sagging, hogging
        The curves of the main hinge and of the supports, as rows of curvature, moment and strain, in SI.
    first_yields
        The curvature of each at first yield, in 1/m.
    beam
        The stations, with the rows that are named at the top of this module.
    hinge
        The station of the main hinge. Zero means a cantilever.
    axial
        N, in N, positive in compression.
    gauge
        The length in m over which the strain and curvature at a hinge are averaged.
    plastic_factor
        The load-mass factor of the mechanism.
    limit
        The displacement in m at which to stop.
    flexibility
        The rotation that the fixed ends are allowed in all, in rad for each N.m of their moment.
    gyration
        r^2 in m2, which is the sections' rotary inertia over the mass.
    """
    curves = _section_curves(sagging, hogging, first_yields)
    stations, cantilever = beam.shape[1], hinge == 0
    control = stations - 1 if cantilever else hinge  # The station whose displacement is tabulated.
    cells, shape, before = np.zeros((3, stations)), np.zeros(stations), np.zeros(stations)
    table, strains = np.zeros((_ROWS, sagging.shape[1])), np.zeros(stations)
    is_halved = not cantilever and beam[SUPPORT_SHAPE, 0] == beam[SUPPORT_SHAPE, stations - 1]
    hints = np.ones((3, hinge + 1 if is_halved else stations), np.int64)
    # The first column is the member at rest under its axial load.
    table[AXIAL_FORCE, 0], preload = axial, sagging[_STRAIN, 0]
    for row in (SPAN_STRAIN, SUPPORT_STRAIN, SPAN_HINGE_STRAIN, SUPPORT_HINGE_STRAIN):
        table[row, 0] = preload
    # Find the load's travel on the mechanism, which is straight on each side of the control station.
    at_support, count, plastic_travel, curvatures = 0.0, 1, 0.0, cells[_CELL_CURVATURE]
    last_load = 0.0
    for i in range(stations):
        falling = (stations - 1 - i) / max(stations - 1 - control, 1)
        plastic_travel += beam[_LOAD_SHARE, i] * (i / control if i <= control else falling)

    for step in range(1, sagging.shape[1]):
        # 1. Solve for the load and the shape. The supports' curvature is guessed to grow with the hinge's.
        guess = sagging[_CURVATURE, step]
        if at_support:
            guess = at_support * guess / sagging[_CURVATURE, step - 1]
        guess *= beam[SUPPORT_SHAPE, 0]
        load, at_support = _fix_supports(
            curves, beam, hinge, step, guess, flexibility, cells, hints
        )
        _commit(curves, cells, hints, strains)
        root_slope = flexibility * cells[_CELL_MOMENT, 0] if cantilever else 0.0
        _deflect(beam, curvatures, cantilever, root_slope, load, shape)
        # Leave out a snap-back, since inertia would carry the member through it.
        advance = shape[control] - before[control]
        if advance <= _LEAST_ADVANCE * before[control]:
            continue

        # 2. Apply virtual work. While the main hinge softens, the change of shape is the mechanism's.
        work, squares, sway, extension = _span_integrals(beam, shape, before, strains, preload)
        moved, turned = _mass_integrals(beam, shape, before, load - last_load)
        squares, moved, last_load = squares + gyration * turned, moved / advance, load
        factor, p_delta, travel = squares / (advance * work), axial * sway / work, work / advance
        if sagging[_MOMENT, step] < curves[_SAGGING, _ENVELOPE, step] or work <= 0:
            factor, travel, moved = plastic_factor, plastic_travel, 0.5
            p_delta = axial * shape[control] / beam[FREE_MOMENT, hinge]
        factor = min(max(factor, _LEAST_FACTOR * plastic_factor), _MOST_FACTOR * plastic_factor)

        # 3. Record the point.
        table[DISPLACEMENT, count], table[RESISTANCE, count] = shape[control], load - p_delta
        table[MASS_FACTOR, count], table[AXIAL_FORCE, count] = factor, axial
        table[LOAD_TRAVEL, count] = min(max(travel, _LEAST_FACTOR * plastic_travel), 1.0)
        table[MASS_TRAVEL, count] = min(max(moved, _LEAST_FACTOR / 2), 1.0)
        table[EXTENSION, count], table[SUPPORT_MOMENT, count] = extension, -cells[_CELL_MOMENT, 0]
        table[SPAN_CURVATURE, count] = _mean(beam, curvatures, hinge, gauge / 2)
        table[SUPPORT_CURVATURE, count] = -_mean(beam, curvatures, 0, gauge / 2)
        table[SPAN_STRAIN, count] = _mean(beam, strains, hinge, gauge / 2)
        table[SUPPORT_STRAIN, count] = _mean(beam, strains, 0, gauge / 2)
        table[SPAN_HINGE_STRAIN, count] = strains[hinge]
        table[SPAN_HINGE_CURVATURE, count] = curvatures[hinge]
        table[SUPPORT_HINGE_STRAIN, count] = strains[0]
        table[SUPPORT_HINGE_CURVATURE, count] = -curvatures[0]
        count, shape, before = count + 1, before, shape
        if before[control] >= limit:
            break
    for row in (MASS_FACTOR, LOAD_TRAVEL, MASS_TRAVEL):
        table[row, 0] = table[row, 1]
    return first_columns(table, count, count)
