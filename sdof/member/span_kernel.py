"""The kernel that turns moment-curvature into a member's static resistance.

Curvature is summed over equal cells, so yielding spreads as far as hardening takes it. Only the
hinges may soften; the other cells unload. The span hinge's curvature drives the analysis.

A section curve's rows are curvature, moment and axis strain. To them are added its running greatest
moment, the slopes of the segment that ends at each point, and its flexibility at first yield, along
which it unloads. A beam's rows are, at each station: its cell's length, the free moment of a unit
total load, the shape of the support moment, and its share of the load.
"""

import numpy as np
from numpy.typing import NDArray

from sdof.kernel_cache import first_columns, inner, kernel
from workbench.curves import Array

DISPLACEMENT, RESISTANCE, MASS_FACTOR, EXTENSION, SPAN_CURVATURE, SUPPORT_CURVATURE = range(6)
SUPPORT_MOMENT, SPAN_STRAIN, SUPPORT_STRAIN = range(6, 9)
# The curvatures and strains above are means over the gauge length. These are those of the hinge's own cell.
SPAN_HINGE_STRAIN, SPAN_HINGE_CURVATURE, SUPPORT_HINGE_STRAIN, SUPPORT_HINGE_CURVATURE = range(
    9, 13
)
AXIAL_FORCE = 13
LOAD_TRAVEL, _ROWS = 14, 15  # How far the load moves, for each unit of displacement.

Places = NDArray[np.int64]
_CURVATURE, _MOMENT, _STRAIN, _ENVELOPE, _FLEXIBILITY, _STIFFNESS, _STRETCH, _UNLOADING = range(8)
_BY_CURVATURE, _BY_MOMENT = (_CURVATURE, _MOMENT, _STIFFNESS), (_ENVELOPE, _CURVATURE, _FLEXIBILITY)
_FOR_STRAIN = (_CURVATURE, _STRAIN, _STRETCH)
_PERMANENT, _CELL_MOMENT, _CELL_CURVATURE = range(3)


@inner
def _prepared(sagging: Array, hogging: Array, first_yields: tuple[float, float]) -> Array:
    """Both sections' curves, each carried on as its last point to the same length."""
    out = np.zeros((2, 8, max(sagging.shape[1], hogging.shape[1])))
    for side in range(2):
        curve = hogging if side else sagging
        greatest, last, yielded = 0.0, curve.shape[1] - 1, 0
        while yielded < last and curve[0, yielded] < first_yields[side]:
            yielded += 1
        out[side, _UNLOADING, 0] = curve[0, yielded] / curve[1, yielded]
        for i in range(out.shape[2]):
            at = min(i, last)
            before, greatest = greatest, max(greatest, curve[1, at])
            for row in range(3):
                out[side, row, i] = curve[row, at]
            out[side, _ENVELOPE, i] = greatest
            if 0 < i <= last:
                step = curve[0, i] - curve[0, i - 1]
                out[side, _FLEXIBILITY, i] = step / (greatest - before)
                out[side, _STIFFNESS, i] = (curve[1, i] - curve[1, i - 1]) / step
                out[side, _STRETCH, i] = (curve[2, i] - curve[2, i - 1]) / step
    return out


@inner
def _lookup(
    curves: Array, side: int, rows: tuple[int, int, int], value: float, near: int
) -> tuple[float, int]:
    """``rows`` are one that never falls, one that is wanted where that reaches ``value``, and its slope.

    Also the point that ends the segment. The search walks from ``near``, since a cell moves little.
    """
    given, wanted, slope = rows
    value = min(value, curves[side, given, curves.shape[2] - 1])
    while curves[side, given, near] < value:
        near += 1
    while near > 1 and curves[side, given, near - 1] >= value:
        near -= 1
    beyond = value - curves[side, given, near - 1]
    return curves[side, wanted, near - 1] + beyond * curves[side, slope, near], near


@inner
def _bend(
    curves: Array, beam: Array, hinge: int, step: int, end: float, cells: Array, near: Places
) -> tuple[float, float]:
    """The load, and the mismatch of end slope, for a trial curvature ``end`` at the supports.

    The rows of ``cells`` are permanent curvature, and the moment and curvature written here. Of a
    beam whose ends are alike only half is worked out, and ``near`` is no longer than that.
    """
    support, near[0, 0] = _lookup(curves, 1, _BY_CURVATURE, end, near[0, 0])
    load = (curves[0, _MOMENT, step] + support * beam[2, hinge]) / beam[1, hinge]
    greatest, mismatch, last = curves[0, _ENVELOPE, step], 0.0, beam.shape[1] - 1
    is_halved = near.shape[1] <= last
    for i in range(near.shape[1]):
        moment = min(load * beam[1, i] - support * beam[2, i], greatest)
        if i == hinge:
            curvature = curves[0, _CURVATURE, step]
        elif beam[1, i] == 0 and beam[2, i] == 1:
            curvature = -end
        else:
            side = int(moment < 0)
            sign = 1.0 - 2 * side
            curvature, near[1, i] = _lookup(curves, side, _BY_MOMENT, abs(moment), near[1, i])
            permanent = sign * cells[_PERMANENT, i]
            if permanent > 0:
                curvature = max(curvature, permanent + abs(moment) * curves[side, _UNLOADING, 0])
            curvature *= sign
        cells[_CELL_MOMENT, i], cells[_CELL_CURVATURE, i] = moment, curvature
        mismatch += curvature * beam[0, i] * beam[2, i] * (2 if is_halved and i < hinge else 1)
    return load, mismatch


@inner
def _hold_supports(
    curves: Array, beam: Array, hinge: int, step: int, guess: float, cells: Array, near: Places
) -> tuple[float, float]:
    """The load, and the curvature at the supports that keeps them from turning, by regula falsi."""
    low, high, below, above = 0.0, np.inf, np.nan, np.nan
    end = guess
    for attempt in range(81):
        load, mismatch = _bend(curves, beam, hinge, step, end, cells, near)
        if abs(mismatch) < 1e-5 * curves[0, _CURVATURE, step] * beam[0, 1] or attempt == 80:
            break
        if mismatch > 0:
            above *= 0.5 if mismatch / below > 0.3 else 1.0
            low, below = end, mismatch
        else:
            below *= 0.5 if mismatch / above > 0.3 else 1.0
            high, above = end, mismatch
        if np.isnan(below + above):
            end *= 1.25 if mismatch > 0 else 0.8
        else:
            end = low - below * (high - low) / (above - below)
    return load, end


@inner
def _commit(curves: Array, cells: Array, near: Places, strains: Array) -> None:
    """Keeps each cell's permanent curvature, writes its axis strain, and fills in any mirrored half."""
    for i in range(near.shape[1]):
        curvature = cells[_CELL_CURVATURE, i]
        side = int(curvature < 0)
        permanent = curvature - cells[_CELL_MOMENT, i] * curves[side, _UNLOADING, 0]
        if permanent * curvature > 0 and abs(permanent) > abs(cells[_PERMANENT, i]):
            cells[_PERMANENT, i] = permanent
        strains[i], near[2, i] = _lookup(curves, side, _FOR_STRAIN, abs(curvature), near[2, i])
    for i in range(near.shape[1], len(strains)):
        twin = len(strains) - 1 - i
        cells[_CELL_CURVATURE, i], strains[i] = cells[_CELL_CURVATURE, twin], strains[twin]


@inner
def _deflect(beam: Array, curvatures: Array, cantilever: bool, shape: Array) -> None:
    slope, last = 0.0, len(shape) - 1
    shape[0] = 0.0
    for i in range(last):
        slope += curvatures[i] * beam[0, i] * (1 if cantilever else -1)
        shape[i + 1] = shape[i] + slope * beam[0, 1]
    if not cantilever:
        tilt = shape[last] / last
        for i in range(last + 1):
            shape[i] -= tilt * i


@inner
def _mean(beam: Array, values: Array, centre: int, reach: float) -> float:
    """Over ``reach`` to either side of a station, within the member."""
    cell, total, length = beam[0, 1], 0.0, 0.0
    most = int(reach / cell + 0.5)
    for i in range(max(centre - most, 0), min(centre + most + 1, len(values))):
        weight = beam[0, i] * min(max(reach / cell + 0.5 - abs(i - centre), 0.0), 1.0)
        total, length = total + weight * values[i], length + weight
    return total / length


@kernel
def column_at(table: Array, displacement: float) -> Array:
    """Every row of a table at one displacement, or at the nearer end if it is beyond them."""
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
) -> Array:
    """The rows named at the top of this module, from rest to a displacement of ``limit``.

    The load-mass factor and P-delta come from virtual work on each step's change of shape dw:
    KLM = mean(dw^2) / (du work), and the load lost is N int(w' dw') / work, where work is that of a
    unit total load. While the span hinge softens, the shape is that of the mechanism.
    """
    curves = _prepared(sagging, hogging, first_yields)
    stations, cell, cantilever = beam.shape[1], beam[0, 1], hinge == 0
    control, span = stations - 1 if cantilever else hinge, cell * (stations - 1)
    cells, shape, before = np.zeros((3, stations)), np.zeros(stations), np.zeros(stations)
    table, strains = np.zeros((_ROWS, sagging.shape[1])), np.zeros(stations)
    is_halved = not cantilever and beam[2, 0] == beam[2, stations - 1]
    near = np.ones((3, hinge + 1 if is_halved else stations), np.int64)
    table[AXIAL_FORCE, 0] = axial
    for row in (SPAN_STRAIN, SUPPORT_STRAIN, SPAN_HINGE_STRAIN, SUPPORT_HINGE_STRAIN):
        table[row, 0] = sagging[2, 0]
    end, rows, plastic_travel, curvatures = 0.0, 1, 0.0, cells[_CELL_CURVATURE]
    for i in range(stations):
        onward = (stations - 1 - i) / max(stations - 1 - control, 1)
        plastic_travel += beam[3, i] * (i / control if i <= control else onward)
    for step in range(1, sagging.shape[1]):
        guess = end * sagging[0, step] / sagging[0, step - 1] if end else sagging[0, step]
        load, end = _hold_supports(curves, beam, hinge, step, guess * beam[2, 0], cells, near)
        _commit(curves, cells, near, strains)
        _deflect(beam, curvatures, cantilever, shape)
        work = inertia = sway = extension = slack = 0.0
        for i in range(stations):
            extension += beam[0, i] * (sagging[2, 0] - strains[i])
            change = shape[i] - before[i]
            work, inertia = work + beam[3, i] * change, inertia + beam[0, i] * change**2
            if i:
                rise = shape[i] - shape[i - 1]
                sway += rise * (rise - before[i] + before[i - 1])
                slack += rise**2
        inertia, sway, extension = inertia / span, sway / cell, extension - slack / (2 * cell)
        advance = shape[control] - before[control]
        if advance <= 1e-3 * before[control]:  # A snap-back, which inertia would carry through.
            continue
        factor, lost = inertia / (advance * work), axial * sway / work
        travel = work / advance
        if sagging[1, step] < curves[0, _ENVELOPE, step] or work <= 0:
            factor, lost = plastic_factor, axial * shape[control] / beam[1, hinge]
            travel = plastic_travel
        table[DISPLACEMENT, rows], table[RESISTANCE, rows] = shape[control], load - lost
        table[MASS_FACTOR, rows] = min(max(factor, 0.7 * plastic_factor), 1.6 * plastic_factor)
        table[LOAD_TRAVEL, rows] = min(max(travel, 0.7 * plastic_travel), 1.0)
        table[EXTENSION, rows], table[SUPPORT_MOMENT, rows] = extension, -cells[_CELL_MOMENT, 0]
        table[AXIAL_FORCE, rows] = axial
        table[SPAN_CURVATURE, rows] = _mean(beam, curvatures, hinge, gauge / 2)
        table[SUPPORT_CURVATURE, rows] = -_mean(beam, curvatures, 0, gauge / 2)
        table[SPAN_STRAIN, rows] = _mean(beam, strains, hinge, gauge / 2)
        table[SUPPORT_STRAIN, rows] = _mean(beam, strains, 0, gauge / 2)
        table[SPAN_HINGE_STRAIN, rows] = strains[hinge]
        table[SPAN_HINGE_CURVATURE, rows] = curvatures[hinge]
        table[SUPPORT_HINGE_STRAIN, rows] = strains[0]
        table[SUPPORT_HINGE_CURVATURE, rows] = -curvatures[0]
        rows += 1
        shape, before = before, shape
        if before[control] >= limit:
            break
    table[MASS_FACTOR, 0], table[LOAD_TRAVEL, 0] = table[MASS_FACTOR, 1], table[LOAD_TRAVEL, 1]
    return first_columns(table, rows, rows)
