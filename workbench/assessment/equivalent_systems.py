"""The manual's equivalent systems, by support and load."""

from functools import cache
from typing import NamedTuple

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


@cache
def _systems() -> dict[tuple[str, str], System]:
    return {
        (row["supports"], row["loading"]): System(*(float(row[name]) for name in System._fields))
        for row in data_rows("equivalent_systems.csv")
    }


def equivalent_system(member: Member) -> System:
    """The factors for this member."""
    return _systems()[member.supports, member.loading]
