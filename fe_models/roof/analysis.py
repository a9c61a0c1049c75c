"""A vent leaf as a corotational beam on a hinge at the origin, shut along +x."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fe_models.engine.fibre_elements import add_beam, add_section, add_transformation
from fe_models.engine.mesh import tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, analysis, new_model, new_tag, ops, part
from fe_models.engine.solver import Solver
from workbench.curves import LOAD_HISTORY, REACTION_HISTORY, RESISTANCE_HISTORY, Array, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.materials.section_layout import steel_law, steel_layout
from workbench.results import Measure, RateFactors, Result, collapsed, measures
from workbench.schema.roof import RoofCase
from workbench.size_limits import MAX_FE_STEPS
from workbench.units import GRAVITY

_ELEMENTS = 20
_STEP_ANGLE = 0.006  # rad
_STEPS_IN_BLOW = 60
_ALPHA = 0.9  # HHT
_FOLDED = 0.2  # Of the width: a leaf bent this far off its chord is no longer a leaf.


class LeafModel:
    """The freedoms are each node's x and y in turn. Gravity is on."""

    def __init__(self, case: RoofCase, fineness: float) -> None:
        self.case, leaf = case, case.leaf
        even = np.linspace(0, 1, round(_ELEMENTS * fineness) + 1)
        self.stop = int(np.abs(even - leaf.stop_position).argmin())
        shares = np.interp(even, [0, even[self.stop], 1 + 1e-12], [0, leaf.stop_position, 1])
        self.stations = leaf.width * shares
        new_model(2, 3)
        # A corotational element's angle wraps at 180 degrees, so it is built upright and laid down.
        part("the leaf, from its hinge")
        nodes = [add_node(0, x) for x in self.stations]
        ops.fix(nodes[0], 1, 1, 0)
        self.elements = self._add_beams(nodes)
        for node, x in zip(nodes, self.stations.tolist(), strict=True):
            for direction, move in enumerate((x, -x, -math.pi / 2), start=1):
                ops.setNodeDisp(node, direction, move, "-commit")
        self.masses = leaf.weight * leaf.length / GRAVITY * tributary_lengths(self.stations)
        self.inertia = float(self.masses @ self.stations**2)
        weights = np.outer(self.masses, [0.0, -GRAVITY]).ravel()
        freedoms = [(node, direction) for node in nodes for direction in (1, 2)]
        self.model = Model(
            freedoms, self.masses.repeat(2), 0 * weights, weights, [], 1e-7 * leaf.width
        )
        for node, mass in zip(nodes, self.masses, strict=True):
            # A trace of rotary inertia keeps the joints between fully plastic elements solvable.
            ops.mass(node, mass, mass, 1e-4 * mass * leaf.width**2)
        self.model.add_pattern(weights, "Constant")
        # It pushes up only when its node is below the hinge's level, which is at 180 degrees.
        part("the stop")
        anchor, self.spring = add_node(0, self.stations[self.stop]), new_tag()
        ops.fix(anchor, 1, 1, 1)
        ops.uniaxialMaterial("ENT", self.spring, leaf.stop_stiffness)
        self.stop_nodes = (anchor, nodes[self.stop])
        self._pattern: int | None = None

    def _add_beams(self, nodes: list[int]) -> list[int]:
        case, transformation = self.case, add_transformation("Corotational")
        if case.section and case.steel:
            layout = steel_layout(case.section, steel_law(case.steel, RateFactors()))
            section = add_section(layout, 3, copies=case.leaf.ribs)
        else:  # Hundreds of times as stiff as the stop.
            section, stiff = new_tag(), 30 * case.leaf.stop_stiffness * case.leaf.width
            ops.section("Elastic", section, stiff, 1.0, case.leaf.width**2)
        return [add_beam(*pair, transformation, section) for pair in pairwise(nodes)]

    def engage_stop(self) -> None:
        """Adds the stop's spring, measured from the hinge's level wherever the leaf now is."""
        material, offset = new_tag(), self.positions()[self.stop].imag
        ops.uniaxialMaterial("InitStrainMaterial", material, self.spring, offset)
        ops.element("zeroLength", self.spring, *self.stop_nodes, "-mat", material, "-dir", 2)

    def positions(self) -> Array:
        """Each node as x + iy."""
        moved = self.model.displacements()
        return np.asarray(moved[::2] + 1j * (self.stations + moved[1::2]))

    def spin(self, positions: Array) -> float:
        """The angular momentum about the hinge over the straight leaf's inertia, in rad/s."""
        velocities = self.model.velocities()
        moments = (positions.conj() * (velocities[::2] + 1j * velocities[1::2])).imag
        return float(self.masses @ moments / self.inertia)

    def press(self, positions: Array, pressure: float) -> None:
        """Replaces the load with this pressure, normal to the elements in these positions."""
        if self._pattern is not None:
            ops.remove("loadPattern", self._pattern)
        halves = 0.5j * pressure * self.case.leaf.length * np.diff(positions)
        forces = np.append(halves, 0) + np.append(0, halves)
        self._pattern = self.model.add_pattern(
            np.column_stack((forces.real, forces.imag)).ravel(), "Constant"
        )


def analyse_roof(case: RoofCase, fineness: float = 1.0) -> Result:
    """``fe`` for a leaf. Its angle is that of the line from the hinge to the point that strikes."""
    leaf, load = case.leaf, case.load
    if load.peak <= leaf.weight:
        return Result("ok", measures(peak_angle=0.0), findings=(Finding("never-lifts"),))
    return swing(LeafModel(case, fineness), fineness)


def _gravity_pace(case: RoofCase) -> float:
    return math.sqrt(1.5 * GRAVITY / case.leaf.width)


def step_sizes(built: LeafModel, fineness: float) -> tuple[float, float, float]:
    """The first step in s, the most that the leaf turns in one, and the step during the blow.

    A tiny first step takes the place of an initial acceleration.
    """
    leaf, load, arm = built.case.leaf, built.case.load, built.stations[built.stop]
    lift = math.sqrt(leaf.weight / load.peak) / _gravity_pace(built.case)
    blow = math.pi * math.sqrt(built.inertia / leaf.stop_stiffness) / arm
    return (
        1e-4 * min(load.duration, lift),
        _STEP_ANGLE / fineness,
        blow / (_STEPS_IN_BLOW * fineness),
    )


@analysis
def swing(built: LeafModel, fineness: float) -> Result:
    """From rest until the leaf shuts again, folds, or rebounds from its stop."""
    case, leaf, load = built.case, built.case.leaf, built.case.load
    pulse = load.pulse()
    solver = Solver(built.model.tolerance)
    ops.integrator("HHT", _ALPHA)
    ops.analysis("Transient")
    step, turn, blow = step_sizes(built, fineness)
    last_step, gravity_pace = step, _gravity_pace(case)
    positions = before = built.positions()
    # Time, angle, angular velocity, the stop's force, the hinge's force and the pressure.
    rows = [(0.0, 0.0, 0.0, 0.0, 0.0, load.peak)]
    relieved = engaged = struck = False
    bent = hinge = 0.0
    for _ in range(MAX_FE_STEPS):
        time, angle, *_ = rows[-1]
        relieved = relieved or angle >= (leaf.relief_angle or math.inf)
        # HHT balances forces at _ALPHA of the step, so the pressure is aimed where the leaf will be.
        pressure = 0.0 if relieved else float(np.interp(time + _ALPHA * step, *pulse.points))
        built.press(positions + (positions - before) * _ALPHA * step / last_step, pressure)
        if not solver.advance(lambda dt: ops.analyze(1, dt), step):
            raise AnalysisError(Finding("no-convergence", time=time))
        positions, before, last_step = built.positions(), positions, step
        angle += float(np.angle(positions[built.stop] / before[built.stop]))
        force = -ops.eleResponse(built.spring, "basicForce")[0] if engaged else 0.0
        at_hinge = math.hypot(*ops.eleForce(built.elements[0])[:2])
        acting = 0.0 if relieved else pulse.at(time + step)
        rows.append((time + step, angle, built.spin(positions), force, at_hinge, acting))
        bend = float(np.abs((positions * abs(positions[-1]) / positions[-1]).imag).max())
        struck = struck or angle >= math.pi
        if not struck:
            bent, hinge = max(bent, bend), max(hinge, at_hinge)
        folded = bend > _FOLDED * leaf.width
        if folded or angle < 0 or (engaged and rows[-1][2] < 0):
            break
        if angle > 0.75 * math.pi and not engaged:
            built.engage_stop()
            engaged = True
        pace = abs(rows[-1][2]) + gravity_pace * math.sqrt(1 + pressure / leaf.weight)
        step = min(1.5 * step, turn / pace, max(load.duration, time) / (40 * fineness))
        step = min(step, blow) if struck or angle > math.pi - 3 * _STEP_ANGLE else step
    else:
        raise AnalysisError(Finding("leaf-step-limit"))
    extra = measures(hinge_reaction=hinge, leaf_flexure=bent)
    history = np.array(rows)
    if folded and not struck:
        return collapsed(Finding("folds"), _curves(case, history))
    result = _result(case, history, built.inertia, extra if case.section else {})
    return replace(result, findings=(Finding("folds-over-stop"),)) if folded else result


def _curves(case: RoofCase, rows: Array) -> dict[str, Curve]:
    """The resistance is the force at mid-width with the same moment as the weight and the stop."""
    leaf, (times, angles, speeds, at_stop, at_hinge, pressures) = case.leaf, rows.T
    resistance = leaf.area * leaf.weight * np.cos(angles) + 2 * leaf.stop_position * at_stop
    return {
        "angle": Curve(times, angles),
        "velocity": Curve(times, speeds),
        RESISTANCE_HISTORY: Curve(times, resistance),
        LOAD_HISTORY: Curve(times, leaf.area * pressures),
        REACTION_HISTORY: Curve(times, at_hinge),
    }


def _result(case: RoofCase, rows: Array, inertia: float, extra: dict[str, Measure]) -> Result:
    times, angles, speeds, forces = rows.T[:4]
    assumed = (
        f"{'flexible' if case.section else 'effectively rigid'} beam; {len(rows) - 1} steps",
    )
    if angles.max() < math.pi:
        share = angles[-2] / (angles[-2] - angles[-1])
        values = measures(
            peak_angle=angles.max(),
            closing_velocity=-float(speeds[-2] + share * (speeds[-1] - speeds[-2])),
            time_of_closing=times[-2] + share * (times[-1] - times[-2]),
        )
        return Result(
            "ok",
            values | extra,
            curves=_curves(case, rows),
            assumptions=assumed,
            findings=(Finding("falls-back"),),
        )
    last = int((angles >= math.pi).argmax()) - 1
    gap = (
        (math.pi - angles[last])
        * (times[last] - times[last - 1])
        / (angles[last] - angles[last - 1])
    )
    speed, force = float(speeds[last]), float(forces.max())
    values = measures(
        impact_velocity=speed,
        time_of_impact=times[last] + gap,
        impact_energy=inertia * speed**2 / 2,
        impact_force=force,
        impact_stress=force / case.leaf.area,
    )
    return Result("ok", values | extra, curves=_curves(case, rows), assumptions=assumed)
