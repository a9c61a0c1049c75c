"""The manual's equivalent systems, by support and load."""

import math
from functools import cache
from typing import NamedTuple

from workbench.calculation import Lines
from workbench.resources import data_rows
from workbench.schema.member import Member


class System(NamedTuple):
    """A row of ``data/equivalent_systems.csv``."""

    mass_elastic: float
    mass_elastoplastic: float
    mass_plastic: float
    support_share: float
    span_share: float
    support_yield: float
    span_yield: float
    stiffness_elastic: float
    stiffness_supports_hinged: float
    stiffness_span_hinged: float
    reaction_elastic: float
    reaction_plastic: float

    def ultimate(self, support_moment: float, span_moment: float, span: float) -> float:
        """The total load, in N, that makes a mechanism (UFC 3-340-02 Table 3-1)."""
        return (self.support_share * support_moment + self.span_share * span_moment) / span

    def deflections(
        self, support_moment: float, span_moment: float, span: float
    ) -> tuple[float, float]:
        """At the first hinge, and the equivalent XE = Xe + Xp (1 - re/ru) of eq. 3-34; times EI/L^3."""
        ultimate = self.ultimate(support_moment, span_moment, span)
        first, second_stiffness = min(
            (self.support_yield * support_moment / span, self.stiffness_supports_hinged),
            (self.span_yield * span_moment / span, self.stiffness_span_hinged),
        )
        first = min(first, ultimate)
        elastic = first / self.stiffness_elastic
        plastic = elastic + (ultimate - first) / second_stiffness
        return elastic, elastic + plastic * (1 - first / ultimate)

    def note(
        self, lines: Lines, resistance: float, elastic: float, stiffness: float, equivalent: float
    ) -> None:
        """For the calculation sheet: Ru, Ke and XE, from the moments M_N and M_P, with EI and L."""
        lines.known |= {"k_N": self.support_share, "k_P": self.span_share}
        lines.known |= {"k_Ne": self.support_yield, "k_Pe": self.span_yield}
        hinges = [each for each in "NP" if lines.known[f"k_{each}"]]
        moments = " + ".join(f"k_{each}*M_{each}" for each in hinges)
        lines.note(f"R_u = ({moments})/L", resistance, "Table 3-1")
        lines.note("K_e = k_e*EI/L**3", stiffness, "Table 3-8", k_e=self.stiffness_elastic)
        if math.isclose(elastic, equivalent):
            lines.note("X_E = R_u/K_e", equivalent)
            return
        known = lines.known
        at_support = known["k_Ne"] * known["M_N"] <= known["k_Pe"] * known["M_P"]
        first = "k_Ne*M_N/L" if at_support else "k_Pe*M_P/L"
        lines.note(f"R_e = {first}", elastic * stiffness, "Table 3-7")
        lines.note("X_e = R_e/K_e", elastic)
        known["k_ep"] = self.stiffness_supports_hinged if at_support else self.stiffness_span_hinged
        line = "X_E = X_e + (X_e + (R_u - R_e)*L**3/(k_ep*EI))*(1 - R_e/R_u)"
        lines.note(line, equivalent, "eq. 3-34")


@cache
def _systems() -> dict[tuple[str, str], System]:
    return {
        (row["supports"], row["loading"]): System(*(float(row[name]) for name in System._fields))
        for row in data_rows("equivalent_systems.csv")
    }


def equivalent_system(member: Member) -> System:
    """The factors for this member."""
    return _systems()[member.supports, member.loading]
