"""Warnings where a plate's flexural analysis does not tell the whole story."""

import math
from collections.abc import Iterator

from sdof.plate.ufc import mechanism_pulse
from sdof.plate.ufc_stages import idealise_plate
from workbench.assessment.member import has_crushed
from workbench.assessment.plate import edge_shear_values
from workbench.loads.airblast import CLOSE_IN, valid_range
from workbench.loads.shapes import AirblastLoad, Burst
from workbench.materials.strain_rate import grade_cautions
from workbench.response.plate_damage import plate_inbound_only_until
from workbench.response.plate_load import plate_patches
from workbench.response.rebound import NOT_FOLLOWED
from workbench.results import Result
from workbench.schema.plate import PlateCase

_THICK = (
    5.0  # The shorter span over the thickness. Below it shear adds over a fifth to the deflection.
)
_QUARTER_MORE = 1.25
_CRACKING_MARGIN = 1.2
_SLACK = (
    3.0  # Thicknesses of deflection, past which the thrust round a sliding steel plate is large.
)
_NOT_MODELLED = "shear failure is not modelled, and may come first"


def _load_cautions(case: PlateCase) -> Iterator[str]:
    load, plate = case.load, case.plate
    if isinstance(load, Burst) and load.scaled_distance < CLOSE_IN:
        uneven = "" if plate_patches(case) else "the pressure is not uniform, and "
        yield (
            f"close-in load (Z = {load.scaled_distance:.2f} m/kg^(1/3), below {CLOSE_IN}): "
            f"{uneven}spall and breach are not modelled"
        )
    if not isinstance(load, AirblastLoad) or load.distribution != "uniform":
        return
    corner = math.hypot(plate.length / 2, plate.height / 2, load.standoff)
    if corner > valid_range(load.burst)[1] * load.charge ** (1 / 3):
        return
    uniform = load.model_copy(update={"clearing": None})
    real = case.model_copy(update={"load": uniform.model_copy(update={"distribution": "by-range"})})
    if (excess := uniform.pulse().impulse / mechanism_pulse(real).impulse) > _QUARTER_MORE:
        yield (
            f"a uniform load overstates the impulse on this face by {excess - 1:.0%}: "
            'set distribution = "by-range" in [load]'
        )


def _shear_cautions(case: PlateCase, own: Result) -> Iterator[str]:
    values = edge_shear_values(case, own)
    diagonal, direct = values["shear_utilisation"].value, values["direct_shear_utilisation"].value
    if diagonal > 1:
        mode = " in diagonal tension" * bool(case.concrete)
        yield f"an edge's shear is {diagonal:.2f} times the capacity{mode}: {_NOT_MODELLED}"
    if direct > 1 and case.concrete and has_crushed(own) and "fixed" in case.plate.edges.supports:
        yield (
            "the manual gives concrete no strength in direct shear at a fixed edge past 2 degrees: "
            "plate.diagonal_bars must carry the whole reaction"
        )
    elif direct > 1:
        yield f"an edge's reaction is {direct:.2f} times the capacity in direct shear: {_NOT_MODELLED}"
    ties = case.plate.ties
    required, provided = values.get("tie_ratio_required", (0.0,))[0], ties.ratio if ties else 0.0
    if case.design and provided < required:
        yield f"the manual asks this slab for ties of {required:.2%} of its face, and it has {provided:.2%}"


def _plate_cautions(case: PlateCase, own: Result) -> Iterator[str]:
    plate, concrete = case.plate, case.concrete
    if (slenderness := 2 * plate.half_span / plate.thickness) < _THICK:
        yield (
            f"thick plate (span over thickness {slenderness:.1f}, below {_THICK:g}): "
            "shear deformation is not modelled"
        )
    if concrete and concrete.tensile_strength:
        cracking = concrete.tensile_strength * plate.thickness**2 / 6
        if min(idealise_plate(case).sagging) < _CRACKING_MARGIN * cracking:
            yield (
                "the bars carry little more than the cracking moment, so one crack may take all the "
                "rotation and the result rests on the concrete's tension: compare with none"
            )
    if concrete and plate.in_plane == "held":
        yield (
            "the edges are held rigidly in plane, so the slab arches: a support that gives a little "
            'loses much of that, so compare with in_plane = "free"'
        )
    peak = own.values.get("peak_displacement", (0.0,))[0]
    if not concrete and plate.in_plane == "free" and peak > _SLACK * plate.thickness:
        yield (
            f"it deflects {peak / plate.thickness:.0f} thicknesses on edges that slide, so a ring of "
            "thrust anchors its membrane: wrinkling of that ring is not modelled"
        )


def plate_cautions(case: PlateCase, own: Result) -> list[str]:
    """What neither pipeline models, where this case comes near it. ``own`` is the result of ``sdof``."""
    cautions = [*_load_cautions(case), *_shear_cautions(case, own), *_plate_cautions(case, own)]
    cautions += [NOT_FOLLOWED] * (plate_inbound_only_until(case) is not None)
    return cautions + grade_cautions(case.analysis.strain_rate, case.steel, bool(case.concrete))
