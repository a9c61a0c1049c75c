"""What a member and a plate have in common: one material, one loaded face, and a span to bend over."""

from abc import abstractmethod
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from workbench.loads.patches import Patches
from workbench.loads.shapes import Face
from workbench.materials.cold_formed import ColdFormedPanel
from workbench.materials.masonry import MasonryWall
from workbench.materials.material import Material
from workbench.materials.reinforced_concrete import ReinforcedConcrete
from workbench.materials.strain_rate import RateSetting
from workbench.materials.structural_steel import StructuralSteel
from workbench.response_limits import ResponseLimit, damage_levels
from workbench.results import RateFactors
from workbench.schema.case import Analysis, Case

MATERIALS: tuple[type[Material], ...] = (
    ReinforcedConcrete,
    StructuralSteel,
    MasonryWall,
    ColdFormedPanel,
)


@cache
def _made_of(section: type) -> type[Material]:
    return next(each for each in MATERIALS if issubclass(section, each.sections))


def material_type(section: Any) -> type[Material]:
    """The material that this section is made of."""
    return _made_of(section.__class__).for_section(section)


class ComponentCase(Case):
    """A member or a plate. The procedures of both pipelines and the assessment are written for this."""

    if TYPE_CHECKING:  # Each kind declares it among its own blocks, in the order of its file.

        @property
        def analysis(self) -> Analysis: ...

    @property
    @abstractmethod
    def material(self) -> Material:
        """Its section and what that is made of. A plate's is that of a metre's width."""

    @property
    @abstractmethod
    def face(self) -> Face:
        """The rectangle that the load acts on."""

    @property
    @abstractmethod
    def force_per_load(self) -> float:
        """What turns the load into a total force in N."""

    @property
    @abstractmethod
    def collapse_deflection(self) -> float:
        """The deflection either way, in m, beyond which it has collapsed by any method."""

    @property
    def extent(self) -> float:
        return self.face.length

    @property
    def axial_load(self) -> float:
        """In N. Compression is positive."""
        return 0.0

    @property
    def dead_load(self) -> float:
        """The total load in N, laid out as the blast is, that does the same work as the dead load."""
        return 0.0

    @property
    def is_compressed(self) -> bool:
        """Whether it has too much axial load for the limits of flexure to hold."""
        return False

    @property
    def damage_levels(self) -> tuple[ResponseLimit, ...]:
        """The ranked limits that every result is placed among, from the strictest."""
        material = self.material
        return damage_levels(material.flexural_component, material.section.depth)

    def in_full(self, limit: ResponseLimit) -> ResponseLimit:
        return limit.at_depth(self.material.section.depth)

    @property
    def has_variable_rate(self) -> bool:
        """Whether its rate factors follow from its own response."""
        return self.analysis.strain_rate == "variable" and self.material.rate_law.has_effect

    @property
    def starting_factors(self) -> RateFactors:
        """The rate factors that its setting names. A variable rate starts from these."""
        return self.material.rate_law.tabulated(self.analysis.strain_rate)

    @property
    def ufc_setting(self) -> RateSetting:
        """The manual has only its tables, so there a variable rate takes the range that the load is in."""
        if not self.has_variable_rate:
            return self.analysis.strain_rate
        return "ufc-close" if self.load.is_close_in else "ufc-far"

    @property
    def ufc_factors(self) -> RateFactors:
        """The manual's rate factors for this case, or the user's own."""
        return self.material.rate_law.tabulated(self.ufc_setting)

    @property
    def factor_keys(self) -> tuple[str, ...]:
        return self.material.factor_keys

    def describe_factors(self, factors: RateFactors) -> str:
        """The rate factors of an analysis, in a line that says if they are the user's own."""
        return self.material.rate_law.describe(factors, self.analysis.strain_rate)

    def patches(self, fineness: float = 1.0) -> Patches | None:
        """The load on each patch of half its face; None if the load is the same everywhere."""
        return self.load.patches(self.face, fineness)


ComponentT = TypeVar("ComponentT", bound=ComponentCase)
