"""A hinged vent leaf as a rigid body (the roof paper's eqs 1-21).

theta'' = 3 g / (2 L) (p / w - cos theta), for a leaf L wide that weighs w per unit area.
"""

import math
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.curves import LOAD_HISTORY, REACTION_HISTORY, RESISTANCE_HISTORY, Array, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding, ignores
from workbench.results import Measure, Result, measures
from workbench.schema.roof import RoofCase
from workbench.units import GRAVITY

PAPER_GRAVITY = 9.806  # m/s2
PAPER_NEWTONS = 4.448 / 4.4482216152605  # The paper's pound-force over the true one.
_PAPER_STEPS, _PAPER_FREE_STEP = (100, 400), 1e-4  # The paper's: see paper_states.
_STEP_ANGLE = 0.004  # Our choice of the turn in one step, in rad.
_MOST_STEPS = 200_000  # Our limit, far above what any leaf that opens needs.

Acceleration = Callable[[float, float], float]


class State(NamedTuple):
    """In s, rad and rad/s."""

    time: float
    angle: float
    speed: float


def nystrom_step(acceleration: Acceleration, state: State, step: float) -> State:
    """One fourth-order Runge-Kutta-Nystrom step (eqs 6-10)."""
    time, angle, speed = state
    a = step / 2 * acceleration(time, angle)
    b = step / 2 * acceleration(time + step / 2, angle + step / 2 * (speed + a / 2))
    d = step / 2 * acceleration(time + step, angle + step * (speed + b))
    return State(time + step, angle + step * (speed + (a + 2 * b) / 3), speed + (a + 4 * b + d) / 3)


@dataclass(frozen=True)
class RigidLeaf:
    """The leaf's equation of motion, with these constants."""

    case: RoofCase
    gravity: float = GRAVITY
    newtons: float = 1.0

    def pressure(self, time: float) -> float:
        """Eqs 3-5, in Pa."""
        load = self.case.load
        if time <= load.duration:
            return load.peak - (load.peak - load.gas_pressure) * time / load.duration
        return (
            load.gas_pressure
            * max(load.gas_duration - time, 0.0)
            / (load.gas_duration - load.duration)
        )

    def loaded(self, time: float, angle: float) -> float:
        """The angular acceleration under pressure and gravity."""
        ratio = self.pressure(time) / self.case.leaf.weight
        return 1.5 * self.gravity / self.case.leaf.width * (ratio - math.cos(angle))

    def vented(self, time: float, angle: float) -> float:
        """The angular acceleration under gravity alone."""
        return self.loaded(math.inf, angle)

    def impact_values(self, state: State) -> dict[str, Measure]:
        """Eq. 21: k x^2 / 2 = I w^2 / 2 + W x (L / 2a), for a stop at a. Stress is over the leaf.

        The hinge takes F (1 - 3a / 2L) of the blow: nothing if the stop is at the centre of percussion.
        """
        leaf = self.case.leaf
        weight = leaf.weight * leaf.area * self.newtons
        energy = weight / self.gravity * leaf.width**2 / 6 * state.speed**2
        resting = weight / (2 * leaf.stop_position)
        force = resting + math.sqrt(resting**2 + 2 * leaf.stop_stiffness * energy)
        at_hinge = force * abs(1 - 1.5 * leaf.stop_position)
        if RECORD.is_on:
            lines = Lines(W_l=weight, L_l=leaf.width, g=self.gravity, omega_i=state.speed)
            lines.known |= {"k_stop": leaf.stop_stiffness, "a_stop": leaf.stop_position}
            lines.note("E_i = W_l*L_l**2*omega_i**2/(6*g)", energy, "a rigid leaf")
            line = "F_i = W_l/(2*a_stop) + sqrt((W_l/(2*a_stop))**2 + 2*k_stop*E_i)"
            lines.note(line, force, "the roof paper's eq. 21")
            lines.note("V_hi = F_i*abs(1 - 1.5*a_stop)", at_hinge, "a rigid leaf")
        return measures(
            impact_velocity=state.speed,
            time_of_impact=state.time,
            impact_energy=energy,
            impact_force=force,
            impact_stress=force / leaf.area,
            hinge_impact_reaction=at_hinge,
        )


def paper_states(leaf: RigidLeaf) -> Iterator[State]:
    """100 steps to the shock's end, 400 to the gas's, then 0.1 ms each; to the first past 0 or pi."""
    load, state = leaf.case.load, State(0.0, 0.0, 0.0)
    shock, gas = _PAPER_STEPS
    yield state
    for number in count():
        step = (
            load.duration / shock if number < shock else (load.gas_duration - load.duration) / gas
        )
        state = nystrom_step(leaf.loaded, state, step if number < shock + gas else _PAPER_FREE_STEP)
        yield state
        if not 0 < state.angle < math.pi:
            return
        if number > _MOST_STEPS:
            raise AnalysisError(Finding("leaf-step-limit"))


def _step_to(
    acceleration: Acceleration, state: State, step: float, event: Callable[[State], bool]
) -> State:
    """The state at which ``event`` first holds within ``step``, by bisection to full precision."""
    low, high = 0.0, step
    for _ in range(sys.float_info.mant_dig - 1):
        middle = (low + high) / 2
        low, high = (
            (low, middle) if event(nystrom_step(acceleration, state, middle)) else (middle, high)
        )
    return nystrom_step(acceleration, state, high)


def exact_states(leaf: RigidLeaf, step_angle: float = _STEP_ANGLE) -> tuple[list[State], float]:
    """Steps that end exactly at each corner of the load, at relief, at the top, and at 0 or pi.

    Returns them with the time of relief, which is infinite if the pressure stays on.
    """
    load, relief = leaf.case.load, leaf.case.leaf.relief_angle or math.inf
    states, relieved = [State(0.0, 0.0, 0.0)], math.inf
    for _ in range(_MOST_STEPS):
        state = states[-1]
        acceleration = leaf.loaded if state.time < relieved else leaf.vented
        pace = abs(state.speed) + math.sqrt(abs(acceleration(state.time, math.pi)))
        ahead = (corner - state.time for corner in (load.duration, load.gas_duration))
        step = min([step_angle / pace, *(gap for gap in ahead if gap > 1e-12 * state.time)])
        limit = min(math.pi, relief if state.time < relieved else math.inf)

        def event(new: State, limit: float = limit, rising: bool = state.speed > 0) -> bool:
            return not 0 < new.angle < limit or (rising and new.speed <= 0)

        new = nystrom_step(acceleration, state, step)
        new = _step_to(acceleration, state, step, event) if event(new) else new
        states.append(new)
        if not 0 < new.angle < math.pi:
            return states, relieved
        relieved = min(relieved, new.time) if new.angle >= relief else relieved
    raise AnalysisError(Finding("leaf-step-limit"))


def _flight_forces(leaf: RigidLeaf, rows: Array, relieved: float) -> tuple[Array, Array, Array]:
    """The load F, and at the hinge (F - W cos) / 4 across the leaf and M w^2 L / 2 - W sin along it; in N."""
    times, angles, speeds = rows.T
    shape = leaf.case.leaf
    pressures = np.array([leaf.pressure(time) if time <= relieved else 0.0 for time in times])
    shear = shape.area * (pressures - shape.weight * np.cos(angles)) / 4
    tension = (
        shape.area * shape.weight * (speeds**2 * shape.width / (2 * leaf.gravity) - np.sin(angles))
    )
    return shape.area * pressures, shear, tension


def _hinge_values(leaf: RigidLeaf, rows: Array, relieved: float) -> dict[str, Measure]:
    _, shear, tension = _flight_forces(leaf, rows, relieved)
    return measures(
        hinge_shear=np.abs(shear).max(),
        hinge_tension=tension.max(),
        hinge_reaction=np.hypot(shear, tension).max(),
    )


def _result(
    leaf: RigidLeaf, states: list[State], extra: dict[str, Measure], relieved: float = math.inf
) -> Result:
    rows, last = np.array(states), states[-1]
    curves = {"angle": Curve(rows[:, 0], rows[:, 1]), "velocity": Curve(rows[:, 0], rows[:, 2])}
    (load, shear, tension), shape = _flight_forces(leaf, rows, relieved), leaf.case.leaf
    curves |= {
        RESISTANCE_HISTORY: Curve(rows[:, 0], shape.area * shape.weight * np.cos(rows[:, 1])),
        LOAD_HISTORY: Curve(rows[:, 0], load),
        REACTION_HISTORY: Curve(rows[:, 0], np.hypot(shear, tension)),
    }
    if last.angle >= math.pi:
        late = (Finding("strikes-late"),) if last.time > leaf.case.load.gas_duration else ()
        return Result("ok", leaf.impact_values(last) | extra, curves=curves, findings=late)
    values = measures(
        peak_angle=rows[:, 1].max(), closing_velocity=-last.speed, time_of_closing=last.time
    )
    return Result("ok", values | extra, curves=curves, findings=(Finding("falls-back"),))


_SHUT = Result("ok", measures(peak_angle=0.0), findings=(Finding("never-lifts"),))


def analyse_roof(case: RoofCase) -> Result:
    """``sdof``: to the exact instant of impact, with standard gravity."""
    if case.load.peak <= case.leaf.weight:
        return _SHUT
    leaf = RigidLeaf(case)
    states, relieved = exact_states(leaf)
    return _result(leaf, states, _hinge_values(leaf, np.array(states), relieved), relieved)


def analyse_roof_paper(case: RoofCase) -> Result:
    """``sdof-roof-paper``: its steps and constants, with impact at the first step past 180 degrees."""
    if case.load.peak <= case.leaf.weight:
        return _SHUT
    leaf = RigidLeaf(case, PAPER_GRAVITY, PAPER_NEWTONS)
    result = _result(leaf, list(paper_states(leaf)), {})
    return result.with_findings(*ignores({"the relief angle": case.leaf.relief_angle}))
