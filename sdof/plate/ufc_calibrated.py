"""``sdof-ufc-calibrated`` for a plate: its properties from the manual's yield lines, and its range."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sdof.hand_sections import Hinge, hinge_ratio, hinges, section_ratios
from sdof.plate.ufc import IdealisedPlate, elastic_stages, idealise_plate
from sdof.ufc_calibrated import (
    CalibratedProcedure,
    Fitted,
    Properties,
    declared_constants,
    not_in_fit,
)
from sdof.ufc_procedure import is_too_heavy
from workbench.assessment.plate_capacity import mechanism_pulse, plate_arm
from workbench.assessment.yield_lines import yield_lines
from workbench.findings import Finding
from workbench.response.rebound import plate_inbound_only_until
from workbench.results import Result, collapsed
from workbench.schema.plate import DIRECTIONS, PlateCase


def plate_properties(case: PlateCase, inertia_factor: float) -> Properties:
    """By the yield lines and the elastic stages of UFC 3-340-02, as ``sdof-ufc`` has them.

    The yield lines are found once, with the manual's moments. Any other moments do work on that pattern.
    The cracked inertia takes ``inertia_factor`` (10), since a cracked slab loses its stiffness in twist.
    """
    plate, supports, material = case.plate, case.plate.edges.supports, case.material
    (left, along), (bottom, across) = (
        hinges(case.strip(way), case.ufc_factors) for way in DIRECTIONS
    )
    hogging, sagging = (left, bottom), (along, across)
    at_edges = (left.nominal, bottom.nominal)
    pattern = yield_lines(case.face, supports, at_edges, (along.nominal, across.nominal))

    def resistance(field: int) -> float:
        """The sectors' resistances, each weighted by the volume that it sweeps."""
        pressures, volumes = [], []
        for sector in pattern.sectors:
            way, is_fixed = sector.edge // 2, supports[sector.edge] == "fixed"
            pressures.append(sector.resistance(is_fixed * hogging[way][field], sagging[way][field]))
            volumes.append(sector.swept_volume)
        return plate.area * float(np.average(pressures, weights=volumes))

    loads = Hinge._make(map(resistance, range(len(Hinge._fields))))
    inertias = [
        (span.inertia + edge.inertia) / 2
        if "fixed" in supports[2 * way : 2 * way + 2]
        else span.inertia
        for way, (edge, span) in enumerate(zip(hogging, sagging, strict=True))
    ]
    inertia = inertia_factor * float(np.average(inertias, weights=case.face[::-1]))
    rigidity = material.modulus * inertia / (1 - case.poisson_ratio**2)
    stages = elastic_stages(
        case.face, supports, at_edges, pattern.resistance, rigidity, case.poisson_ratio
    )
    manual = IdealisedPlate(plate.area, case.area_mass * plate.area, rigidity, pattern, stages)
    return Properties(
        mass=manual.mass,
        mass_factors=manual.mass_factors[1:],
        nominal=manual.resistance,
        first_yield=loads.first_yield,
        plastic=loads.plastic,
        cracking=loads.cracking_modulus,
        stiffnesses=(manual.elastic_stiffness, manual.resistance / manual.yield_displacement),
        gross_ratio=material.section.inertia / inertia,
        is_spread="fixed" not in supports,
        damping_ratio=plate.damping_ratio,
    )


def _membrane(case: PlateCase, held: float, free: float) -> float:
    """(12), in 1/m. Fixed edges double the resistance in bending, and leave the membrane's as it is.

    A plate whose edges slide has only the membrane that a ring of compression anchors. That needs a
    support on every side, and is lost as the plate gets longer.
    """
    plate, supports = case.plate, case.plate.edges.supports
    if case.material.cracks:
        return 0.0
    ring = 0.0 if "free" in supports else free * min(case.face) / max(case.face)
    fixed_share = supports.count("fixed") / len(plate.edges.supported)
    return (held if plate.in_plane == "held" else ring) / (1 + fixed_share) / plate.thickness


def plate_procedure(case: PlateCase, constants: Mapping[str, float]) -> CalibratedProcedure:
    """The plate, ready for a trial deflection. What was not fitted to plates is as for a member."""
    family = case.material.family
    of_members = declared_constants(f"{family}-member")
    fitted = Fitted(**{name: value for name, (*_, value) in of_members.items()})._replace(
        strength=constants[f"{family}_strength"],
        first_yield=constants[f"{family}_first_yield"],
        higher_modes=constants["higher_modes"],
        membrane_stiffness=constants["membrane_stiffness"],
    )
    properties = plate_properties(case, constants["rc_inertia"] if case.material.cracks else 1.0)
    membrane = _membrane(case, constants["held_membrane"], constants["free_membrane"])
    force, until = mechanism_pulse(case).scaled(case.force_per_load), plate_inbound_only_until(case)
    return CalibratedProcedure(case, properties._replace(membrane=membrane), fitted, force, until)


def analyse_calibrated(case: PlateCase, **constants: float) -> Result:
    """``sdof-ufc-calibrated``, with the constants of plates by name."""
    if is_too_heavy(case, idealise_plate):
        return collapsed(Finding("too-heavy"))
    plate, material = case.plate, case.material
    ratios = section_ratios(material) | {
        "slenderness": 2 * plate.half_span / plate.thickness,
        "aspect": max(case.face) / min(case.face),
        "free_edges": plate.edges.supports.count("free"),
    }
    unfitted = {
        "a slab that is held in its plane": material.cracks and plate.in_plane == "held",
        "a load that varies over the face": case.patches(),
        "bars in one face only": any(case.strip(way).has_one_face for way in DIRECTIONS),
    }
    procedure = plate_procedure(case, constants)
    times, forces = procedure.force.points
    ratios["rise_ratio"] = (
        times[forces.argmax()] - procedure.force.onset
    ) / procedure.properties.period
    if material.cracks:
        areas = [case.strip(way).steel_area for way in DIRECTIONS]
        ratios["orthotropy"] = max(areas) / min(areas)
        fixed = [
            way
            for n, way in enumerate(DIRECTIONS)
            if "fixed" in plate.edges.supports[2 * n : 2 * n + 2]
        ]
        each_way = (hinge_ratio(case.strip(way), case.ufc_factors) for way in fixed)
        ratios["hinge_ratio"] = max(each_way, key=lambda ratio: abs(ratio - 1), default=1.0)
    family = f"{material.family}-plate"
    result = procedure.result(plate_arm(case), family, ratios, not_in_fit(unfitted))
    # A plate's shear would be taken as this times its ductility, which is too little while it is uncracked.
    values = {name: each for name, each in result.values.items() if name != "yield_resistance"}
    return replace(result, values=values)
