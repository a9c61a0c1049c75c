"""The conditions under which chapter 6 of UFC 3-340-02 holds. A wall outside them is not covered."""

import math
from collections.abc import Iterator

from workbench.calculation import RECORD, Lines
from workbench.checks import Check, assumed, covered_within, not_covered
from workbench.findings import Finding
from workbench.materials.masonry_sections import MasonrySection
from workbench.materials.material import Use
from workbench.materials.rc_flexure import tension_bars
from workbench.units import INCH, PSI

ROUNDING = 1.005  # Lets a bound be met by its own value in other units, to three figures.
LEAST_NEW_STRENGTH = 2000 * PSI / ROUNDING  # Section 6-7.3.2.
_FACE_SHELL_PRESSURE = 40 * PSI  # Section 6-7.3.6.
_WIDEST_GAP = 0.25 * INCH  # Section 6-7.5.
_LARGEST_BAR = 0.75 * INCH  # No. 6 (section 6-8.3).
_CELL = 8 * INCH  # Between the centres of a standard block's cells. We assume it of any other.
_LEAST_STEEL, _MOST_STEEL = 0.0006, 0.005  # Of b d (Table 6-4).
_ROUNDED = "Table 6-4, with 0.5% for rounding"
_GROUT_ROUNDING = 0.01  # Lets 0.33 stand for every third cell.


def contact_deflection(thickness: float, span: float, gap: float) -> float:
    """Where two rigid halves have risen by the gap: T - sqrt(T^2 - L g / 2 - g^2 / 4), all in m.

    It is infinite if they never do.
    """
    square = thickness**2 - span * gap / 2 - gap**2 / 4
    return thickness - math.sqrt(square) if square > 0 else math.inf


def wall_checks(section: MasonrySection, use: Use) -> Iterator[Check]:
    """Those of any wall: its loads, its empty cells, and any arching."""
    if use.axial_load < 0:
        yield not_covered("top-load", Finding("wall-in-tension"))
    elif use.axial_load:
        yield covered_within(
            "top-load", use.axial_load, use.slight_axial_load, "N", Finding("heavy-top-load")
        )
    if not use.is_spread:
        yield not_covered("local-damage", Finding("point-load-on-wall"))
    elif section.has_empty_cells:
        reason = Finding("face-shells-break")
        most = _FACE_SHELL_PRESSURE * (1 + 1e-9)
        yield covered_within("face-shell", use.pressure, most, "Pa", reason)
    is_far_only = section.has_empty_cells or not section.bars
    yield assumed("wall-exposure", Finding("wall-is-exposed-so", is_far_only=is_far_only))
    if use.is_restrained and use.is_modelled:
        yield assumed("arching", Finding("may-arch"))
        if use.peak > contact_deflection(section.depth, use.span, use.gap):
            reason = Finding("gap-too-wide")
            yield covered_within("gap", use.gap, _WIDEST_GAP * ROUNDING, "m", reason)


def bar_checks(section: MasonrySection, supports: str) -> Iterator[Check]:
    """The size, spacing and amount of the bars (section 6-8.3), and that their cells are grouted."""
    widest = (3 if section.has_empty_cells else 6) * section.nominal_thickness * ROUNDING
    for layer in section.bars:
        if not layer.diameter:
            yield assumed("bar-size", Finding("bars-are-detailed"))
            continue
        reason = Finding("bars-too-large")
        yield covered_within("bar-size", layer.diameter, _LARGEST_BAR * ROUNDING, "m", reason)
        spacing = section.width / (layer.total_area / layer.bar_area)
        yield covered_within("bar-spacing", spacing, widest, "m", Finding("bars-too-far-apart"))
        cells = section.grouted + _GROUT_ROUNDING
        if (section.block or section.has_empty_cells) and _CELL / spacing > cells * ROUNDING**2:
            yield not_covered("bar-spacing", Finding("bars-outnumber-cells"))
    senses = {"simple": (False,), "cantilever": (True,)}.get(supports, (False, True))
    for hogging in senses:
        area, depth = tension_bars(section, hogging)
        ratio, reason = area / (section.width * depth), Finding("steel-out-of-range")
        if RECORD.is_on:
            lines = Lines(A_s=area, b=section.width, d=depth).note("p = A_s/(b*d)", ratio)
            lines.note("p_max = 1.005*0.005", _MOST_STEEL * ROUNDING, _ROUNDED).compare(
                "p", "p_max"
            )
            lines.note("p_up = 1.005*p", ratio * ROUNDING, _ROUNDED)
            lines.compare("p_min", "p_up", p_min=_LEAST_STEEL)
        yield covered_within("most-steel", ratio, _MOST_STEEL * ROUNDING, "1", reason)
        yield covered_within("least-steel", _LEAST_STEEL, ratio * ROUNDING, "1", reason)
