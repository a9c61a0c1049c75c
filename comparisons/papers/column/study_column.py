"""The paper's study column.

Its printed digits are scrambled and some inputs are missing, so it has several possible readings.
"""

from functools import cache

from comparisons.measured.readings import Combination
from comparisons.papers.common import shipped_case
from comparisons.papers.trials import shipped_readings
from workbench.loads.shapes import Burst
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

AXIAL, SCALED = (0.2, 0.4), (1.4, 1.1, 0.7)  # Fig. 7's N/Nmax, and its Z in m/kg^(1/3).
GIVEN = Combination()


def readings() -> list[Combination]:
    """Every reading of the study column."""
    return shipped_readings("column")


@cache
def _unloaded(reading: Combination) -> tuple[CaseSource, MemberCase]:
    source = reading.applied(shipped_case("papers", "column", "study-column.toml"))
    return source, source.parse_as(MemberCase)


def study_column(
    axial_ratio: float, scaled_distance: float = 1.1, reading: Combination = GIVEN
) -> CaseSource:
    """Return the column under this share of its squash load, and a burst at this Z in m/kg^(1/3)."""
    source, case = _unloaded(reading)
    assert isinstance(case.load, Burst)
    axial, charge = axial_ratio * case.squash_load, (case.load.standoff / scaled_distance) ** 3
    return source.with_values(
        {"member.axial_load": f"{axial:.0f} N", "load.charge": f"{charge:.4f} kg"}
    )
