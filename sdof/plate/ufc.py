"""``sdof-ufc`` for a plate, which UFC 3-340-02 idealises as stages of plate theory up to its yield lines."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sdof.plate.elastic import ElasticPlate, elastic_plate
from sdof.ufc_procedure import UfcProcedure, is_too_heavy, unused_settings
from workbench.assessment.plate_capacity import (
    mechanism_pulse,
    plate_arm,
    plate_capacity,
    sector_forces,
)
from workbench.assessment.plate_steps import note_edge_forces, note_yield_lines
from workbench.assessment.yield_lines import Pair, YieldLines
from workbench.calculation import IN_REBOUND, RECORD, Lines, numbered, summed
from workbench.curves import Curve
from workbench.errors import CollapseError
from workbench.findings import Finding, ignores
from workbench.materials.material import Flexure, Stage
from workbench.response.rebound import plate_inbound_only_until
from workbench.results import Result, collapsed
from workbench.schema.plate import DIRECTIONS, EDGES, PlateCase, Support, can_hold
from workbench.yield_point import equal_area_point

# Table 3-13, by the number of simple edges: the factor of a square plate on four edges; and on three,
# that at L/H = 2 with its slope.
_ON_FOUR_EDGES = (0.61, 0.61, 0.62, 0.63, 0.63)
_ON_THREE_EDGES = ((0.65, 0.16), (0.66, 0.144), (0.65, 0.186), (0.66, 0.175))
_LONGER = 0.16  # What the same table adds on four edges as the sides go from equal to two to one.
# Our tolerances: on reaching the ultimate resistance, and on edges that yield together.
_ROUNDING, _TOGETHER = 1e-9, 1e-6


class Stages(NamedTuple):
    """Pressure in Pa against deflection in m, up to ru, and the load-mass factor of each stretch.

    ``record`` is for the calculation sheet. For each stretch it has the plate's response to a unit pressure,
    any edge that then yields, and the moment that this edge had to spare.
    """

    curve: Curve
    load_mass_factors: tuple[float, ...]
    record: tuple[tuple[ElasticPlate, int | None, float], ...] = ()


class IdealisedPlate(NamedTuple):
    """In SI. The mass, the resistance and the stiffness are those of the whole plate. ``rigidity`` is D."""

    area: float
    mass: float
    rigidity: float
    pattern: YieldLines
    stages: Stages

    @property
    def resistance(self) -> float:
        return self.pattern.resistance * self.area

    @property
    def first_yield(self) -> float:
        return float(self.stages.curve.x[1])

    @property
    def elastic_stiffness(self) -> float:
        return float(self.stages.curve.y[1]) / self.first_yield * self.area

    @property
    def yield_displacement(self) -> float:
        """XE, of equal area (eq. 3-35)."""
        return equal_area_point(self.stages.curve, float(self.stages.curve.x[-1])).displacement

    @property
    def mass_factors(self) -> tuple[float, float, float]:
        factors = self.stages.load_mass_factors
        return factors[0], float(np.mean(factors)), self.pattern.load_mass_factor

    def curve(self, reach: float) -> Curve:
        """Total load in N against deflection, through each stage and on for ``reach`` m."""
        x, y = self.stages.curve
        return Curve(np.append(x, x[-1] + reach), self.area * np.append(y, y[-1]))


def elastic_load_mass_factor(sizes: Pair, supports: tuple[Support, ...], poisson: float) -> float:
    """By Table 3-13 for three or four edges; for fewer, by virtual work on the elastic shape."""
    simple = supports.count("simple")
    if "free" not in supports:
        return _ON_FOUR_EDGES[simple] + _LONGER * (min(max(sizes) / min(sizes), 2.0) - 1)
    if supports.count("free") > 1:
        return elastic_plate(sizes, supports, poisson).load_mass_factor
    way, (factor, slope) = supports.index("free") // 2, _ON_THREE_EDGES[simple]
    return factor - slope * (min(max(sizes[1 - way] / sizes[way], 0.5), 2.0) / 2 - 1)


def elastic_stages(
    sizes: Pair,
    supports: tuple[Support, ...],
    hogging: Pair,
    ultimate: float,
    rigidity: float,
    poisson: float,
) -> Stages:
    """Each edge that reaches its moment becomes simple, and the increments add (section 3-13)."""
    spare = np.repeat(hogging, 2)
    travels, pressures, factors, record = [0.0], [0.0], [], []
    while pressures[-1] < ultimate * (1 - _ROUNDING):
        plate = elastic_plate(sizes, supports, poisson)
        room = {n: spare[n] / plate.edge_moments[n] for n in range(4) if supports[n] == "fixed"}
        step = min(room.values(), default=np.inf)
        released = tuple(
            "simple" if room.get(n, np.inf) <= step * (1 + _TOGETHER) and each == "fixed" else each
            for n, each in enumerate(supports)
        )
        # A cantilever's root is its only hinge, so it stays elastic to the end.
        step = min(step if can_hold(released) else np.inf, ultimate - pressures[-1])
        if RECORD.is_on:
            edge = next((n for n, each in room.items() if each == step), None)
            record.append((plate, edge, 0.0 if edge is None else float(spare[edge])))
        spare = spare - step * np.array(plate.edge_moments)
        travels.append(travels[-1] + step * plate.deflection / rigidity)
        pressures.append(pressures[-1] + step)
        factors.append(elastic_load_mass_factor(sizes, supports, poisson))
        supports = released
    return Stages(Curve(np.array(travels), np.array(pressures)), tuple(factors), tuple(record))


def idealise_plate(
    case: PlateCase, stage: Stage | None = None, reverse: bool = False
) -> IdealisedPlate:
    """Pushed with the load, or against it; by default just yielded. Its sections are a member's.

    The two ways' inertias are weighted by the widths that they act over (eq. 4-10).
    """
    (strips, pattern) = plate_capacity(case, stage, reverse)
    poisson = case.poisson_ratio
    area = case.plate.area
    rigidity = float(np.average([each.rigidity for each in strips], weights=case.face[::-1])) / (
        1 - poisson**2
    )
    hogging = (strips[0].support_moment, strips[1].support_moment)
    supports = case.plate.edges.supports
    stages = elastic_stages(case.face, supports, hogging, pattern.resistance, rigidity, poisson)
    mass = (case.area_mass - (strips[0].lost_mass + strips[1].lost_mass) / 2) * area
    plate = IdealisedPlate(area, mass, rigidity, pattern, stages)
    if RECORD.is_on:
        note_plate(case, strips, plate, reverse)
    return plate


def note_plate(
    case: PlateCase, strips: Sequence[Flexure], plate: IdealisedPlate, reverse: bool
) -> None:
    """For the calculation sheet: from the strips to the equivalent system."""
    lines = Lines(IN_REBOUND if reverse else "", L=case.face[0], B=case.face[1])
    for symbol, strip in zip(("EI_L", "EI_B"), strips, strict=True):
        lines.note(f"{symbol} = EI", strip.rigidity, EI=strip.rigidity)
    line = "D = (B*EI_L + L*EI_B)/((L + B)*b*(1 - nu**2))"
    lines.note(line, plate.rigidity, "eq. 4-10, section 3-12", b=1.0, nu=case.poisson_ratio)
    note_yield_lines(lines, case, strips, plate.pattern)
    lines.note("R_u = r_u*L*B", plate.resistance)

    # The stages up to the mechanism. The manual's charts have their coefficients on the height.
    (travels, pressures), factors, record = plate.stages
    chart = "Figures 3-24 to 3-38, computed"
    gains = ["rs_1", *(f"(rs_{n} - rs_{n - 1})" for n in range(2, len(record) + 1))]
    for n, (elastic, edge, spare) in enumerate(record, start=1):
        if edge is None:
            lines.note(f"rs_{n} = r_u", pressures[n])
        else:
            lines.at(f"{EDGES[edge]} edge").known["m_N"] = strips[edge // 2].support_moment
            for step, (earlier, *_) in enumerate(record[:n], start=1):
                lines.note(f"betas_{step}", earlier.edge_moments[edge] / case.face[1] ** 2, chart)
            taken = "".join(f" - betas_{step}*{gains[step - 1]}*B**2" for step in range(1, n))
            lines.note(f"ms_{n} = m_N{taken}", spare).at("")
            line = (f"rs_{n - 1} + " if n > 1 else "") + f"ms_{n}/(betas_{n}*B**2)"
            lines.note(f"rs_{n} = {line}", pressures[n], "section 3-13")
        lines.note(f"gamma_{n}", elastic.deflection / case.face[1] ** 4, chart)
        line = f"Xs_{n - 1} + gamma_{n}*(rs_{n} - rs_{n - 1})" if n > 1 else "gamma_1*rs_1"
        lines.note(f"Xs_{n} = {line}*B**4/D", travels[n], "section 3-13")
    count = len(record)
    areas = [
        "rs_1*Xs_1",
        *(f"(rs_{n} + rs_{n - 1})*(Xs_{n} - Xs_{n - 1})" for n in range(2, count + 1)),
    ]
    line = f"X_E = 2*Xs_{count} - " + " - ".join(f"{each}/r_u" for each in areas)
    lines.note(line, plate.yield_displacement, "eq. 3-35, by equal areas")
    lines.note("K_e = rs_1*L*B/Xs_1", plate.elastic_stiffness)

    lines.at("").known |= numbered("K_LMs", factors)
    lines.note("K_LMe = K_LMs1", plate.mass_factors[0])
    line = f"K_LMm = ({summed('K_LMs#', count)})/{count}"
    lines.note(line, plate.mass_factors[1], "section 3-17.4")
    added, lost = case.plate.added_mass, (strips[0].lost_mass + strips[1].lost_mass) / 2
    lines.known |= {
        "rho": case.material.density,
        "h": case.plate.thickness,
        "m_aa": added,
        "m_ca": lost,
    }
    line = "rho*h" + (" + m_aa" if added else "") + (" - m_ca" if lost else "")
    lines.note(f"M = ({line})*L*B", plate.mass)


def ufc_procedure(case: PlateCase) -> UfcProcedure[IdealisedPlate]:
    """The manual's procedure for a plate under its own load."""
    pulse, until = mechanism_pulse(case), plate_inbound_only_until(case)
    force, idealise = pulse.scaled(case.force_per_load), partial(idealise_plate, case)
    return UfcProcedure(case, idealise, force, plate_arm(case), until, pulse=pulse)


def analyse_ufc(case: PlateCase) -> Result:
    """``sdof-ufc``: the manual's procedure, with its charts computed and the load's own history."""
    if is_too_heavy(case, idealise_plate):
        return collapsed(Finding("too-heavy"))
    plate, procedure = case.plate, ufc_procedure(case)
    try:
        trial = procedure.solve()
    except CollapseError as collapse:
        return collapsed(collapse.finding)
    result = procedure.result(trial, trial.inbound.curve(trial.motion.peak))
    back = result["rebound_resistance"] if procedure.inbound_until is None else 0.0
    forces = sector_forces(
        trial.inbound.pattern, float(trial.motion.resistances.max()) / plate.area, back / plate.area
    )
    if RECORD.is_on:
        note_edge_forces(case, trial.inbound.pattern, forces, trial.motion.resistances.max(), back)
    detailing = (
        each for way in DIRECTIONS for each in case.strip(way).detailing_findings(trial.stage)
    )
    own = {
        "membrane action": plate.in_plane == "held" or not case.material.cracks,
        "damping": plate.damping_ratio,
    }
    findings = (*dict.fromkeys(detailing), *ignores(own | unused_settings(case)))
    return replace(result, supports=forces, findings=findings)
