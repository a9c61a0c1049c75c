"""A section's properties by the hand methods of UFC 3-340-02, in SI."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from workbench.calculation import IN_REBOUND, RECORD, Lines, numbered, summed
from workbench.checks import Check, covered_within
from workbench.findings import Finding
from workbench.materials.outline import Rectangle
from workbench.materials.rc_sections import Reinforced
from workbench.memo import remembered

_SLIVER = 1e-9  # Of the depth: what rounding leaves of a stress block.
_HALF = 0.5001  # Of the depth. Bars at mid-depth belong to neither face.
NEAR_A_FACE = (
    0.4  # Of the depth. It is our assumption that bars further in than this serve both faces.
)


class BarGroup(NamedTuple):
    """The bars in one half of a section: their area, and their depth from the other face."""

    area: float
    depth: float

    def is_near_its_face(self, section: Reinforced) -> bool:
        """If not, that half has no bars, and these are only the nearest to it."""
        return self.depth > _HALF * section.depth


@remembered
def tension_bars(section: Reinforced, hogging: bool) -> BarGroup:
    """Those in the tension half, or the deepest layer if there are none."""
    layers = [
        (section.depth - layer.depth if hogging else layer.depth, layer.total_area)
        for layer in section.bars
    ]
    layers = [layer for layer in layers if layer[0] > _HALF * section.depth] or [max(layers)]
    area = sum(area for _, area in layers)
    bars = BarGroup(area, sum(depth * area for depth, area in layers) / area)
    if RECORD.is_on:
        Lines(bending_sense(hogging)).note("A_s", bars.area).note("d", bars.depth)
    return bars


def bending_sense(hogging: bool) -> str:
    """How the calculation sheet says which way a section is bent."""
    return "hogging" if hogging else "sagging"


@remembered
def crushed_section(section: Reinforced) -> BarGroup | None:
    """The lesser face's area, and dc between the faces; None if only one face has bars."""
    faces = [tension_bars(section, hogging) for hogging in (False, True)]
    if not all(face.is_near_its_face(section) for face in faces):
        return None
    return BarGroup(
        min(face.area for face in faces), sum(face.depth for face in faces) - section.depth
    )


def from_compressed_face(section: Reinforced, hogging: bool) -> list[Rectangle]:
    """The outline, with depths from the face that this bending compresses."""
    if not hogging:
        return list(section.rectangles)
    return [
        Rectangle(section.depth - bottom, section.depth - top, width)
        for top, bottom, width in reversed(section.rectangles)
    ]


def block_moment(section: Reinforced, hogging: bool, bar_stress: float, strength: float) -> float:
    """The tension bars against a block of 0.85 fc, in N.m: As fs (d - a/2) for a rectangle (section 4-17)."""
    area, depth = tension_bars(section, hogging)
    unmet, moment, blocks = area * bar_stress, 0.0, []
    for top, bottom, width in from_compressed_face(section, hogging):
        per_depth = 0.85 * strength * width
        height = max(min(unmet / per_depth, min(bottom, depth) - top), 0.0)
        moment += per_depth * height * (depth - top - height / 2)
        unmet -= per_depth * height
        blocks += [(width, top, height)] if height > _SLIVER * depth else []
    if RECORD.is_on:
        lines = Lines(bending_sense(hogging), A_s=area, d=depth, f_ds=bar_stress, f_dc=strength)
        _note_block(lines, blocks, moment)
    return moment


def _note_block(lines: Lines, blocks: list[tuple[float, float, float]], moment: float) -> None:
    """``blocks`` has the width, the top and the height of each rectangle that the stress block is in."""
    widths, tops, heights = zip(*blocks, strict=True)
    if len(blocks) == 1:
        line = "a = A_s*f_ds/(0.85*f_dc*b)"
        line = "a = d" if heights[0] >= lines.known["d"] else line
        lines.note(line, heights[0], "section 4-17", b=widths[0])
        force = "0.85*f_dc*b*a" if line == "a = d" else "A_s*f_ds"
        lines.note(f"M_u = {force}*(d - a/2)", moment, "section 4-17")
    else:
        lines.known |= numbered("b_", widths) | numbered("z_", tops) | numbered("a_", heights)
        terms = summed("0.85*f_dc*b_#*a_#*(d - z_# - a_#/2)", len(blocks))
        lines.note(f"M_u = {terms}", moment, "section 4-17", after="A_s f_ds")


@remembered
def cracked_inertia(section: Reinforced, hogging: bool, modular_ratio: float) -> float:
    """Of the compressed concrete and the transformed tension bars about their centroid, in m4."""
    bars, depth = tension_bars(section, hogging)
    transformed, outline = bars * modular_ratio, from_compressed_face(section, hogging)
    area, moment = transformed, transformed * depth
    for top, bottom, width in outline:
        # The axis is x into this rectangle if width x^2 / 2 + area (top + x) = moment.
        axis = top + (math.sqrt(area**2 + 2 * width * (moment - area * top)) - area) / width
        if axis <= bottom:
            break
        area, moment = area + width * (bottom - top), moment + width * (bottom**2 - top**2) / 2
    concrete = sum(
        width * (max(axis - top, 0.0) ** 3 - max(axis - bottom, 0.0) ** 3) / 3
        for top, bottom, width in outline
    )
    inertia = concrete + transformed * (depth - axis) ** 2
    if RECORD.is_on:
        lines = Lines(bending_sense(hogging), n=modular_ratio, A_s=bars, d=depth, b=width)
        source = "Figure 4-11, computed"
        if axis <= outline[0].bottom:
            lines.note("c = n*A_s/b*(sqrt(1 + 2*b*d/(n*A_s)) - 1)", axis, source)
            lines.note("I_c = b*c**3/3 + n*A_s*(d - c)**2", inertia, source)
        else:
            lines.note("c", axis, "the centroid of the cracked section").note("I_cc", concrete)
            lines.note("I_c = I_cc + n*A_s*(d - c)**2", inertia, source)
    return inertia


def cracked_lines(reverse: bool, in_span: float, at_support: float, cracked: float) -> Lines:
    """For the calculation sheet: a member's ``cracked`` inertia, which is one of the two or their mean."""
    lines = Lines(IN_REBOUND if reverse else "", I_c=cracked)
    if cracked not in (in_span, at_support):
        lines.note("I_cN = I_c", at_support, I_c=at_support).note(
            "I_cP = I_c", in_span, I_c=in_span
        )
        lines.note("I_c = (I_cN + I_cP)/2", cracked)
    return lines


@remembered
def has_one_face(section: Reinforced) -> bool:
    """Whether all of its bars are near one face. Those near mid-depth resist bending both ways."""
    depths = [layer.depth / section.depth for layer in section.bars]
    return min(depths) > 1 - NEAR_A_FACE or max(depths) < NEAR_A_FACE


@remembered
def holds_cracks_open(section: Reinforced) -> bool:
    """Whether either face has no bars near it."""
    depths = [layer.depth / section.depth for layer in section.bars]
    return min(depths) > NEAR_A_FACE or max(depths) < 1 - NEAR_A_FACE


def rebound_steel_checks(whole: Reinforced, supports: str) -> Iterator[Check]:
    """At each hinge, the face that the rebound stretches needs half of the other's steel."""
    hinges = [] if supports == "cantilever" else [(whole, False)]
    hinges += [] if supports == "simple" else [(whole.at_support(), True)]
    for section, hogging in hinges:
        loaded, far = (
            sum(
                layer.total_area
                for layer in section.bars
                if side * (layer.depth / section.depth - 0.5) >= NEAR_A_FACE - 0.5
            )
            for side in (-1, 1)
        )
        tension, rebound = (loaded, far) if hogging else (far, loaded)
        reason = Finding("too-little-rebound-steel")
        if RECORD.is_on:
            lines = Lines(A_s=tension).note("A_need = A_s/2", tension / 2, "section 4-26.2")
            lines.compare("A_need", "A_back", A_back=rebound * (1 + 1e-9))
        yield covered_within("rebound-steel", tension / 2, rebound * (1 + 1e-9), "m^2", reason)
