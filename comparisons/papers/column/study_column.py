"""The paper's study column.

Its printed digits are scrambled and some inputs are missing, so it has several possible readings.
"""

from comparisons.papers.common import shipped_case
from workbench.loads.shapes import Burst
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

AXIAL, SCALED = (0.2, 0.4), (1.4, 1.1, 0.7)  # Fig. 7's N/Nmax, and its Z in m/kg^(1/3).
BASE = "as assumed"


def _square(side: int) -> dict[str, object]:
    sides = dict.fromkeys(("section.width", "section.depth", "load.clearing.width"), f"{side} mm")
    return {**sides, "section.bars.2.depth": f"{side - 62} mm"}


# The base case reads every doubtful digit as 4. Each other reading changes one thing.
READINGS: dict[str, dict[str, object]] = {
    BASE: {},
    "30 MPa": {"concrete.strength": "30 MPa"},
    "3 m span": {"member.span": "3 m", "load.clearing.height": "3 m"},
    "3 m stand-off": {"load.standoff": "3 m"},
    "300 mm section": _square(300),
    "500 mm section": _square(500),
    "surface burst": {"load.burst": "surface"},
}


def study_column(
    axial_ratio: float, scaled_distance: float = 1.1, reading: str = BASE
) -> CaseSource:
    """Return the column under this share of its squash load, and a burst at this Z in m/kg^(1/3)."""
    source = shipped_case("papers", "column", "study-column.toml").with_values(READINGS[reading])
    case = source.parse_as(MemberCase)
    assert isinstance(case.load, Burst)
    axial, charge = axial_ratio * case.squash_load, (case.load.standoff / scaled_distance) ** 3
    return source.with_values({"member.axial_load": f"{axial} N", "load.charge": f"{charge} kg"})
