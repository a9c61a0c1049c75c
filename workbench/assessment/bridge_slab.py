"""A deck's slab between and beyond its girders, where neither pipeline lets it bend by itself."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from workbench.checks import Check, assumed, compared, not_covered
from workbench.findings import Finding
from workbench.loads.shapes import load_of
from workbench.materials.rc_sections import BarLayer, RcRectangle
from workbench.materials.strain_rate import OwnFactors
from workbench.response.bridge_load import bridge_load
from workbench.results import Result
from workbench.schema.bridge import DECK_COLLAPSE_ROTATION, MAT_DEPTHS, BridgeCase
from workbench.schema.member import Member, MemberCase, MemberSettings, Supports
from workbench.units import GRAVITY


def _strip(case: BridgeCase, edges: list[tuple[float, float]], supports: Supports) -> MemberCase:
    """A metre's width at mid-span, under the mean pressure between the worst of these pairs of edges."""
    deck, load, thickness = case.deck, bridge_load(case), case.deck.slab_thickness
    span = edges[0][1] - edges[0][0]
    choices = []
    for start, end in edges:
        apart = np.abs(load.y - (start + end) / 2)
        weights = np.zeros((len(load.y), len(load.x)))
        weights[apart <= max(span / 2, apart.min()), -1] = 1.0
        choices.append(weights.ravel() / (weights.sum() * load.area))
    pressure = load.weighted_pulse(max(choices, key=lambda weights: weights @ load.impulses))
    mat = deck.reinforcement_ratio * thickness / 2
    bars = tuple(
        BarLayer.model_construct(depth=share * thickness, area=mat) for share in MAT_DEPTHS
    )
    weight = GRAVITY * case.concrete.density * thickness
    rate = case.analysis.strain_rate
    if isinstance(rate, OwnFactors):  # In a member, the factor on the yield stress is the bars'.
        rate = rate.model_copy(update={"steel_yield": case.slab_factors.steel_yield})
    return MemberCase.model_construct(
        format=case.format,
        name=case.name,
        kind="member",
        member=Member.model_construct(span=span, supports=supports, dead_load=weight),
        section=RcRectangle.model_construct(
            type="rc-rectangle", width=1.0, depth=thickness, bars=bars
        ),
        concrete=case.concrete,
        steel=case.reinforcement,
        load=load_of(pressure, "Pa"),
        analysis=MemberSettings.model_construct(strain_rate=rate),
    )


def slab_strips(case: BridgeCase) -> Iterator[MemberCase]:
    """An outer bay, which is continuous only over an inner girder; and an overhang, from the flange's tip."""
    deck, lines = case.deck, case.deck.girder_lines.tolist()
    bays = list(pairwise(lines))
    yield _strip(case, bays, "propped" if deck.girders > 2 else "simple")
    root, tip = lines[-1] + case.section.flange_width / 2, deck.width / 2
    if tip - root > deck.slab_thickness:
        yield _strip(case, [(root, tip), (-tip, -root)], "cantilever")


def slab_check(strip: Result, allowed: float) -> Check:
    """From a strip's result, and the rotation in rad that the design allows the girders.

    A bare strip has none of the slab's arching, so it is only a screen. Up to the rotation at which a
    deck has collapsed, the verdict says how far the strip turns. Beyond that the slab is not covered.
    """
    if strip.has("too-heavy"):
        return Check("gravity", "fail", source="the slab, as a strip across the girders")
    if strip.status != "ok" or strip.is_broken:
        return not_covered("slab", Finding("slab-gives-way"))
    rotation = max(strip["support_rotation"], strip["rebound_rotation"])
    check = compared("slab", rotation, allowed, "rad")
    if rotation > DECK_COLLAPSE_ROTATION or strip["shear_utilisation"] > 1:
        return not_covered("slab", Finding("slab-gives-way"))
    if check.outcome == "pass":
        return check
    return assumed("slab", Finding("slab-may-turn", rotation=rotation))._replace(
        demand=rotation, unit="rad"
    )
