"""Whether a plate was bound to collapse when its time history stopped converging."""

import numpy as np

from fe_models.engine.mesh import tributary_lengths
from fe_models.engine.time_history import Blast, History
from fe_models.plate.model import PlateModel
from workbench.curves import Array
from workbench.materials.plate_layout import PlateLayout

# Our numerical choices. Shells that are badly distorted gain energy from nowhere just before they fail
# to converge, so a step is evidence only while the energy balance is within this share.
_BALANCED = 0.05
# Short of this many thicknesses of deflection, it may not yet have shown its strength in bending or arching.
_FULLY_BENT = 0.5
# The steps in which it would reach collapse at its present speed, and the most that are followed.
_STEPS, _MOST_STEPS = 200, 2000


def membrane_stiffness(x: Array, y: Array, layout: PlateLayout, shape: Array) -> float:
    """In N/m, with all of the steel at its ultimate strength: the integral of Nx (dw/dx)^2 + Ny (dw/dy)^2.

    ``shape`` is w at each node, for an amplitude of one.
    """
    rows, total = shape.reshape(len(y), len(x)), 0.0
    for way, (lines, along, across) in enumerate(((rows, x, y), (rows.T, y, x))):
        steel = sum(
            each.amount for each in layout.bars or layout.sheets if each.along in (way, None)
        )
        slopes = tributary_lengths(across) @ (np.diff(lines) ** 2 / np.diff(along)).sum(axis=1)
        total += steel * layout.steel.ultimate_strength * float(slopes)
    return total


def is_past_stopping(
    built: PlateModel,
    layout: PlateLayout,
    shape: Array,
    history: History,
    internal: Array,
    blast: Blast,
    drag: float,
) -> bool:
    """Whether it would reach the collapse deflection even if it were given more strength than it has.

    From the last step that is in balance, its momentum is followed in ``shape``, the elastic one with a
    greatest value of one, under the rest of the load. It keeps the greatest resistance that it has shown,
    and gains that of a membrane with held edges as well. ``internal`` is each node's internal force in N
    at each step, and ``drag`` the damping over the mass, in 1/s.
    """
    last = int(np.count_nonzero(history.energy_errors <= _BALANCED)) - 1
    model, deflections = built.model, built.deflections(history.displacements + built.sag)
    if last < 1 or (reached := deflections[last].max()) < _FULLY_BENT * layout.thickness:
        return False
    masses = built.deflections(model.masses) * shape
    mass, resistance = masses @ shape, np.abs(internal[: last + 1] @ shape).max()
    before, amplitude = deflections[last - 1 : last + 1] @ masses / mass
    speed = (amplitude - before) / (history.times[last] - history.times[last - 1])
    if speed <= 0:
        return False

    left = built.plate.collapse_deflection - reached
    step, end = left / (speed * _STEPS), amplitude + left
    times = history.times[last] + step * np.arange(_MOST_STEPS + 1)
    impulses = built.deflections(blast.weights) @ shape @ np.diff(blast.impulses(times))
    stiffness = membrane_stiffness(built.x, built.y, layout, shape)
    for impulse in impulses + step * built.deflections(model.dead) @ shape:
        force = resistance + stiffness * amplitude + drag * mass * speed
        speed += (impulse - step * force) / mass
        amplitude += step * speed
        if speed <= 0 or amplitude > end:
            break
    return bool(amplitude > end)
