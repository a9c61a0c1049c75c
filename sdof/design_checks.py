"""Response limits, and warnings where a flexural analysis does not apply."""

import math
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from workbench.airblast import CLOSE_IN
from workbench.resources import data_rows
from workbench.results import Measure, Result, join_notes
from workbench.schema.loads import Burst
from workbench.schema.member import MemberCase
from workbench.schema.sections import SteelI

_DEEP = 4.0  # Span over depth below which plane sections do not hold (ACI 318's deep beam).


class ResponseLimit(NamedTuple):
    """A limit is passed when either its ductility or its rotation, in rad, is."""

    name: str
    ductility: float = math.inf
    rotation: float = math.inf

    def usage(self, result: Result) -> float:
        """The share of the limit that a result takes up."""
        rotation = result["support_rotation"] if self.rotation < math.inf else 0.0
        return max(result["ductility"] / self.ductility, rotation / self.rotation)


@cache
def response_limits(reinforced: bool) -> tuple[ResponseLimit, ...]:
    """The limits for RC or for steel members, from the strictest."""
    return tuple(
        ResponseLimit(
            row["name"],
            float(row["ductility"] or "inf"),
            math.radians(float(row["rotation"] or "inf")),
        )
        for row in data_rows("response_limits.csv")
        if (row["material"] == "rc") == reinforced
    )


def with_response_limit(case: MemberCase, result: Result) -> Result:
    """Adds ``response_limit``, the number of limits passed, and names the one that is met."""
    if "support_rotation" not in result.values:
        return result
    limits = response_limits(bool(case.concrete))
    passed = next((n for n, limit in enumerate(limits) if limit.usage(result) <= 1), len(limits))
    note = f"within the {limits[passed].name} limit" if passed < len(limits) else "past every limit"
    values = {**result.values, "response_limit": Measure(float(passed), "1")}
    return replace(result, values=values, note=join_notes(note, result.note))


def shear_capacity(case: MemberCase) -> float:
    """Static, in N. Steel: 0.55 fy Aw. RC: 0.17 sqrt(fc) b d in MPa, plus Av fyt d / s (ACI 318)."""
    section, steel = case.section, case.steel
    if isinstance(section, SteelI):
        return 0.55 * steel.yield_strength * section.depth * section.web_thickness
    assert case.concrete
    depth = max(max(layer.depth, section.depth - layer.depth) for layer in section.bars)
    capacity = 170 * math.sqrt(case.concrete.strength) * section.width * depth
    if ties := section.ties:
        strength = ties.yield_strength or steel.yield_strength
        capacity += 2 * ties.leg_area * strength * depth / ties.spacing
    return capacity


def member_cautions(case: MemberCase, result: Result | None) -> list[str]:
    """What neither pipeline models, where this case comes near it."""
    cautions = []
    if isinstance(case.load, Burst) and case.load.scaled_distance < CLOSE_IN:
        cautions.append(
            f"close-in load (Z = {case.load.scaled_distance:.2f} m/kg^(1/3), below {CLOSE_IN}): "
            "the pressure is not uniform, and spall and breach are not modelled"
        )
    if (slenderness := 2 * case.member.arm / case.section.depth) < _DEEP:
        cautions.append(
            f"deep member (span over depth {slenderness:.1f}, below {_DEEP:g}): "
            "shear deformation is not modelled"
        )
    if result and "dynamic_reaction" in result.values:
        usage = result["dynamic_reaction"] / shear_capacity(case)
        if case.concrete and case.member.loading == "uniform":  # Checked at d, about 0.85 h, along.
            usage *= max(1 - 0.85 * case.section.depth / case.member.arm, 0.5)
        if usage > 1:
            cautions.append(
                f"shear demand is {usage:.2f} times the static capacity: "
                "shear failure is not modelled, and may come first"
            )
    return cautions
