"""The frame paper's 525 analyses. It does not give its designs, so they are sized here."""

import json
from itertools import product

import pandas as pd

from sdof.frame.paper import BAYS, EVEN_STOREYS, IMPULSES
from workbench.materials.rolled_sections import RolledSection, catalogue
from workbench.schema.frame import FrameCase
from workbench.source import CaseSource

LEVELS = 7
_BEAM_STRESS = 0.6  # Of yield, under the fixed-end moment.
_COLUMN_STRESS = 0.3  # Of yield, under axial load alone: the rest is for bending and buckling.
_LIGHTEST_COLUMN = 0.16  # m


def _series(name: str) -> list[RolledSection]:
    return [section for section in catalogue().values() if section.name.startswith(name)]


def size_frame(case: FrameCase, storeys: int, bays: int, level: int) -> tuple[list[str], str]:
    """The lightest IPE beam and HEB columns that carry gravity, then ``level`` sizes up.

    Columns change every second storey, and are sized for the most heavily loaded line.
    """
    frame, strength = case.frame, case.steel.yield_strength
    line_load = frame.floor_load * frame.tributary_width
    beams, columns = _series("IPE"), _series("HEB")
    modulus = line_load * frame.bay_width**2 / 12 / (_BEAM_STRESS * strength)
    beam = next(n for n, s in enumerate(beams) if 2 * s.inertia / s.dimensions["depth"] >= modulus)
    names = []
    for storey in range(storeys):
        floors = storeys - storey + storey % 2
        area = (
            floors
            * line_load
            * frame.bay_width
            * (0.5 if bays == 1 else 1)
            / (_COLUMN_STRESS * strength)
        )
        enough = (s.area >= area and s.dimensions["depth"] >= _LIGHTEST_COLUMN for s in columns)
        names.append(columns[list(enough).index(True) + level].name)
    return names, beams[beam + level].name


def design_frames(base: CaseSource) -> pd.DataFrame:
    """15 layouts, 7 stiffness levels and 5 impulses, each the printed one over the base case's factor."""
    case, rows = base.parse_as(FrameCase), []
    for storeys, bays, level, impulse in product(EVEN_STOREYS, BAYS, range(LEVELS), IMPULSES):
        columns, beam = size_frame(case, storeys, bays, level)
        rows.append(
            {
                "name": f"s{storeys}-b{bays}-k{level + 1}-i{impulse}",
                "frame.bays": bays,
                "frame.columns": json.dumps(columns),
                "frame.beams": beam,
                "load.impulse [kgf*s/cm]": impulse / case.analysis.paper_impulse_factor,
            }
        )
    return pd.DataFrame(rows)
