"""The FE reference for a frame, and the pushovers that its simplified methods stand on."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fe_models.engine.model import modes_of
from fe_models.engine.pushover import push
from fe_models.engine.time_history import Blast, History, run_transient
from fe_models.frame.member_demands import EndRotations, base_shear, storey_forces
from fe_models.frame.model import FrameModel, build_frame
from workbench.curves import RESISTANCE_HISTORY, Array, Curve
from workbench.errors import CollapseError
from workbench.findings import Finding
from workbench.response.drifts import QUIET_PERIODS, frame_values, watched_sways
from workbench.response.peaks import LOAD_HAS_ACTED, peak_of, rebound_findings
from workbench.response.pushover import Capacity
from workbench.results import Result, collapsed, measures
from workbench.schema.frame import COLLAPSE_DRIFT, FrameCase

_STEPS_PER_PERIOD = 160
_FIRST_DRIFT = 1e-3


def frame_capacity(case: FrameCase, pattern: str) -> Capacity:
    """A pushover by floors, whose load is the base shear. Raises CollapseError if gravity buckles it.

    ``uniform`` is an equal force on each floor; ``first-mode`` is mass times that mode.
    """
    built, frame = build_frame(case), case.frame
    # Of the floors as wholes: among the joints' own modes are some in which the beams only stretch.
    masses = built.by_joint(built.model.masses).sum(axis=1)
    floors = np.array([built.spread(unit) for unit in np.eye(frame.storeys)])
    periods, shapes = modes_of(floors @ built.model.flexibility() @ floors.T, masses)
    if math.isnan(periods[0]):
        raise CollapseError(Finding("buckles", load="gravity"))
    modes = shapes.T
    forces = {"uniform": np.ones(frame.storeys), "first-mode": masses * modes[0]}[pattern]
    forces, height = forces / forces.sum(), frame.heights.sum()
    pushed = push(
        built.model,
        built.spread(forces),
        (frame.storeys - 1) * built.lines,
        _FIRST_DRIFT * height,
        COLLAPSE_DRIFT * height,
        done=lambda row: bool(frame.drifts(built.sways(row)).max() > COLLAPSE_DRIFT),
        probe=built.mechanism,
    )
    # A frame never stiffens, so a step that says so has converged on a false state.
    slopes = np.diff(pushed.loads) / np.diff(pushed.curve.x)
    false = np.flatnonzero(slopes > 2 * slopes[0])
    kept, stalled = slice(false[0] + 1 if false.size else None), pushed.stalled or false.size > 0
    curve = (frame.storeys - 1, pushed.loads[kept], built.sways(pushed.displacements[kept]))
    return Capacity(masses, forces, *curve, periods, modes, stalled, pushed.probed[kept])


def frame_history(
    case: FrameCase,
    built: FrameModel,
    period: float,
    fineness: float,
    rebound: bool = True,
    observe: Callable[[Array], None] = lambda drifts: None,
) -> History:
    """The time history, stopped if a storey collapses. ``observe`` is given each step's storey drifts."""

    def watch(row: Array) -> Finding | None:
        observe(signed := case.frame.drifts(built.sways(row)))
        drifts = np.abs(signed)
        lost = drifts.max() > COLLAPSE_DRIFT
        return (
            Finding("past-drift", storey=drifts.argmax() + 1, drift=COLLAPSE_DRIFT)
            if lost
            else None
        )

    blast = Blast.uniform(built.model.pattern * case.line_load_per_load, case.load.pulse())
    return run_transient(
        built.model,
        blast,
        period,
        _STEPS_PER_PERIOD,
        watched_sways(case.frame, built.sways(np.eye(len(built.model.freedoms)))).T,
        fineness=fineness,
        watch=watch,
        first_crest_after=None if rebound else blast.timing.last_rise,
        quiet_periods=QUIET_PERIODS if rebound else 0.3,
        coarsening=1.0,  # Storey drifts owe much to the higher modes.
    )


def analyse_frame(case: FrameCase, fineness: float = 1.0) -> Result:
    """``fe`` for a frame. A ``fineness`` of 2 halves the elements and the step."""
    built, frame = build_frame(case, math.ceil(fineness)), case.frame
    period = float(built.model.modes(1)[0][0])
    if math.isnan(period):
        return collapsed(Finding("buckles", load="gravity"))
    rotations = EndRotations(frame, built)
    history = frame_history(case, built, period, fineness, observe=rotations.see)
    sways = built.sways(history.displacements)
    curves = {"displacement": Curve(history.times, sways[:, -1])}
    curves[RESISTANCE_HISTORY] = Curve(history.times, base_shear(frame, built, history))
    assumptions = (f"{len(built.model.elements)} force-based fibre elements; {history.describe()}",)
    result = Result(curves=curves, assumptions=assumptions)
    if history.stopped:
        return result.as_collapse(history.stopped)
    peak, time, index = peak_of(
        history.times, sways[:, -1], case.load.pulse().acting[1] + LOAD_HAS_ACTED * period
    )
    values = frame_values(frame, sways, peak, time, index, period)
    values |= measures(
        member_rotation=rotations.at_end(), energy_error=history.energy_errors[index]
    )
    details = storey_forces(case, built, history)
    return replace(result, values=values, details=details, findings=rebound_findings(values))
