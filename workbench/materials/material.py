"""What the analyses and the assessment ask of a component's material.

A new material is a subclass of :class:`Material` with its own sections, listed in ``MATERIALS``.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import is_
from typing import Any, ClassVar, Literal, NamedTuple, Self

from workbench.calculation import RECORD, Lines
from workbench.checks import Check
from workbench.findings import Finding
from workbench.materials.properties import Steel
from workbench.materials.rc_flexure import has_one_face, holds_cracks_open, rebound_steel_checks
from workbench.materials.section_layout import SectionLayout
from workbench.materials.section_moduli import section_modulus
from workbench.materials.strain_rate import RateLaw, RateSetting
from workbench.memo import remembered
from workbench.results import STATIC, RateFactors, SupportForces


class Stage(NamedTuple):
    """Which of the response ranges of UFC 3-340-02 applies. A fraction lies between two ranges.

    ``ductility`` is 0 for elastic, 1 for elasto-plastic and 2 for yielded; for steel it is 3 past a
    ductility of 3, and 4 past 10. ``rotation`` is 0 up to 2 degrees, 1 up to 6, and 2 beyond.
    """

    ductility: float = 2.0
    rotation: float = 0.0


# Well past yield, where a steel section has its whole plastic moment, and before any hardening.
FULLY_PLASTIC = Stage(ductility=3.0)


class Flexure(NamedTuple):
    """A section as the manual idealises it: moment capacities in N.m, EI in N.m2, and lost cover in kg/m.

    The last three are for a material to which the manual gives its own rules in place of chapter 3's:
    XE over Ru L^3 / EI, one load-mass factor for any response, and the most of Ru that a support takes.
    """

    span_moment: float
    support_moment: float
    rigidity: float
    lost_mass: float = 0.0
    deflection_factor: float | None = None
    load_mass_factor: float | None = None
    shear_share: float = math.inf


class SupportConditions(NamedTuple):
    """What a support's strength in shear depends on, besides its section.

    ``component`` is ``beam``, ``slab``, or ``strip`` for a metre's width of a plate. ``to_zero_shear`` is
    the distance in m over which the shear would fall to nothing; it is infinite under point loads.
    ``has_pinned_end`` says that this is the fixed end of a propped member.
    """

    component: str
    is_fixed: bool
    rate_setting: RateSetting
    axial_load: float = 0.0
    to_zero_shear: float = math.inf
    has_crushed: bool = False
    has_pinned_end: bool = False


# Of a cantilever. An unbraced length of this share or more means that it has no brace.
_AT_THE_TIP = 0.99


class MemberActions(NamedTuple):
    """The most that a response asks of a member, and the lengths over which it may buckle, in SI.

    ``moment`` is the greatest either way, and includes P-delta. ``first_order`` is the share of it that is
    not P-delta. ``length_factor`` is K in the plane of bending. ``factors`` are the manual's in bending.
    """

    axial_load: float
    moment: float
    shear: float
    ductility: float
    span: float
    factors: RateFactors
    first_order: float = 1.0
    dead_moment: float = 0.0
    length_factor: float = 1.0
    unbraced_length: float | None = None
    rate_setting: RateSetting = "none"

    def sideways(self, length: float) -> float:
        """The effective length out of plane. A cantilever with no brace short of its tip sways there too."""
        return length * self.length_factor if length >= _AT_THE_TIP * self.span else length


class Use(NamedTuple):
    """How a member is held and loaded, and how far it went, for a material's conditions of use; in SI.

    ``pressure`` is the greatest anywhere on its face, either way. ``slight_axial_load`` is the most with
    which it is still a flexural member. ``peak`` and ``ductility`` are the greater either way, and
    ``has_yielded`` goes by the method's own yield point. ``is_modelled`` is false for a method that leaves
    out restraint and damping.
    """

    supports: str
    span: float
    is_spread: bool
    pressure: float
    axial_load: float
    slight_axial_load: float
    is_restrained: bool
    gap: float
    damping_ratio: float
    takes_tabled_factors: bool
    peak: float = 0.0
    ductility: float = 0.0
    has_yielded: bool = False
    is_modelled: bool = True


_FORCE_SYMBOLS = ("V_s", "V_r", "V_dyn", "V_dynr")


def note_shares(where: str, forces: SupportForces, shares: Sequence[float]) -> None:
    """For the calculation sheet: the forces at another section, which are these shares of a support's."""
    for symbol, force, share in zip(_FORCE_SYMBOLS, forces, shares, strict=False):
        lines = Lines(where, k_s=share, **{symbol: force})
        lines.note(f"{symbol} = k_s*{symbol}", share * force, "statics")


def note_support_check(lines: Lines, forces: SupportForces, demand: float, capacity: str) -> None:
    """For the calculation sheet: a check whose demand is one of the forces at a support."""
    symbol = _FORCE_SYMBOLS[forces.index(demand)]
    lines.compare(symbol, capacity, **{symbol: demand})


_LAST: dict[type, "Material"] = {}  # The latest of each type.


@dataclass(frozen=True)
class Material(ABC):
    """A cross-section together with what it is made of. All values are in SI.

    The fields are named after the blocks of the case file that they come from.
    """

    section: Any
    steel: Steel

    family: ClassVar[str]  # Cases of one family share a calibration.
    sections: ClassVar[Any]  # The types of section that are made of it.
    flexural_component: ClassVar[str]  # Whose damage levels it takes, in the table of limits.
    cracks: ClassVar[bool]  # If so, it softens and is seldom as strong in rebound.
    poisson_ratio: ClassVar[float]  # As in the examples of UFC 3-340-02.
    # Where the manual's ranges of response end, past yield: as ductilities, and in degrees.
    ductility_ranges: ClassVar[tuple[float, ...]]
    rotation_ranges: ClassVar[tuple[float, ...]]
    rate_law_type: ClassVar[type[RateLaw]]
    label: ClassVar[str]  # What a message calls a member of it.
    # How it resists, which chooses the model in each pipeline. "yielding" is by hinges that keep their
    # moment. "rocking" is by cracks that open, and that its weight or its supports close again.
    behaviour: ClassVar[Literal["yielding", "rocking"]] = "yielding"
    # The user's own dynamic increase factors that have something to act on.
    factor_keys: ClassVar[tuple[str, ...]] = ("steel_yield", "steel_ultimate")
    is_reversible: ClassVar[bool] = False  # Whether the manual takes it as alike both ways.
    stands_upright: ClassVar[bool] = False  # If so, its weight never acts across its span.
    takes_restraint: ClassVar[bool] = True  # Whether its ends can pass an axial force to a support.
    only_bears: ClassVar[bool] = False  # If so, a restraint can push on its ends but not pull.

    @classmethod
    def for_section(cls, section: Any) -> "type[Material]":
        """The material of this very section, where one type of section may be of several."""
        return cls

    @classmethod
    def of(cls, blocks: Mapping[str, Any]) -> Self:
        """From the blocks of a case, by name.

        Successive cases that share those blocks get the same material, and so all that it remembers.
        """
        names, last = cls.__match_args__, _LAST.get(cls)
        own = [blocks[name] for name in names]
        if not (isinstance(last, cls) and all(map(is_, own, map(vars(last).get, names)))):
            last = _LAST[cls] = cls(*own)
        return last

    @property
    @abstractmethod
    def density(self) -> float:
        """In kg/m3."""

    @property
    @abstractmethod
    def modulus(self) -> float:
        """The elastic modulus of the gross section, in Pa."""

    @property
    @abstractmethod
    def strength(self) -> float:
        """The static compressive strength of the gross section, in Pa."""

    @property
    @abstractmethod
    def steel_area(self) -> float:
        """The area that can yield in tension, in m2."""

    @property
    @remembered
    def rate_law(self) -> RateLaw:
        """How its strengths rise with the rate of strain."""
        return self.rate_law_type(self.steel)

    @property
    def tensile_strength(self) -> float:
        """The stress at which it cracks, in Pa; zero if it is cracked from the start, or never cracks."""
        return 0.0

    def cracked_blocks(self) -> dict[str, object]:
        """The blocks of its case that differ if it is cracked from the start."""
        return {}

    @property
    def unmodelled(self) -> Mapping[str, str]:
        """The keys of a member's case that must keep their defaults, each with the reason."""
        return {}

    @property
    def tension_capacity(self) -> float:
        """The static yield force of all the steel, in N."""
        return self.steel_area * self.steel.yield_strength

    @property
    def squash_load(self) -> float:
        """The static strength of a short length in compression, in N."""
        return self.tension_capacity

    @property
    def has_support_bars(self) -> bool:
        """Whether the section at a fixed end differs from that in the span."""
        return False

    @property
    @remembered
    def is_symmetric(self) -> bool:
        """Whether it is as strong and as stiff in rebound, in the span and at a support."""
        return all(self.layout(STATIC, 1.0, place).is_symmetric() for place in (False, True))

    @property
    def has_one_face(self) -> bool:
        """Whether all of its steel is near one face, so that nothing resists bending the other way."""
        return False

    @property
    def holds_cracks_open(self) -> bool:
        """Whether a face has no steel near it, so that nothing closes a crack once the steel has yielded."""
        return False

    def is_ductile(self, is_slab: bool) -> bool:
        """Whether it is detailed as the manual asks for a large rotation."""
        return True

    @property
    def ratios(self) -> dict[str, float]:
        """The dimensionless numbers of the material that a calibration may use."""
        return {}

    @abstractmethod
    def layout(
        self, factors: RateFactors, length: float, at_support: bool = False
    ) -> SectionLayout:
        """The section with its stress-strain laws, where softening gathers over ``length`` m."""

    @abstractmethod
    def component(self, is_compressed: bool, is_slab: bool) -> str:
        """What the table of response limits calls a component of this section."""

    def likeness(self, axial_load: float) -> str:
        """A code that it shares with the measured tests that are like it."""
        return self.family

    def section_warnings(self, axial_load: float) -> Iterator[Finding]:
        """Ways in which the section may fail that neither pipeline models."""
        yield from ()

    # The rest is the material as UFC 3-340-02 treats it.

    @abstractmethod
    def flexure(self, stage: Stage, factors: RateFactors, supports: str, reverse: bool) -> Flexure:
        """In one range of response, bent by the load or against it."""

    def cracking_moment(self, axial_load: float) -> float:
        """Mcr = S (ft + P / A), in N.m, under a compression P in N. For masonry it is eq. 6-12."""
        section = self.section
        return section_modulus(section) * (self.tensile_strength + axial_load / section.area)

    def dead_load_factor(self, stage: Stage, factors: RateFactors) -> float:
        """What the manual multiplies a dead load by in this range."""
        return 1.0

    def detailing_findings(self, stage: Stage) -> Iterator[Finding]:
        """Where the response is in a range that the manual allows only with certain detailing."""
        yield from ()

    @property
    def unused_by_hand(self) -> dict[str, object]:
        """The settings of the material that hand methods have no place for, with their values."""
        return {}

    def shear_depth(self, support: SupportConditions) -> float:
        """How far from the face of a support its shear is checked, in m."""
        return 0.0

    @abstractmethod
    def shear_capacity(self, support: SupportConditions) -> float:
        """In N, under the load."""

    @abstractmethod
    def shear_checks(self, support: SupportConditions, forces: SupportForces) -> tuple[Check, ...]:
        """``shear``, ``direct-shear`` and any other check at a support, each in the worse direction."""

    def static_shear_checks(
        self, support: SupportConditions, shear: float, name: str = ""
    ) -> Iterator[Check]:
        """Of a shear in N that lasts, and so has no dynamic increase. A ``name`` replaces theirs."""
        static = support._replace(rate_setting="none")
        for check in self.shear_checks(static, SupportForces(shear, 0.0, shear, 0.0)):
            if check.capacity is not None:
                source = f"{check.authority}, at static strength"
                yield check._replace(name=name or check.name, source=source)

    def shear_values(self, support: SupportConditions, forces: SupportForces) -> dict[str, float]:
        """Any stress that the forces cause, and any steel that they ask for."""
        return {}

    def shear_warnings(
        self, support: SupportConditions, forces: SupportForces, is_designed: bool
    ) -> Iterator[Finding]:
        """Where those checks fail. Rules of detailing are applied only to a case that ``is_designed``."""
        for check in self.shear_checks(support, forces):
            if check.outcome == "fail":
                yield Finding("support-overloaded", utilisation=check.utilisation, check=check.name)

    @abstractmethod
    def axial_checks(self, actions: MemberActions) -> Iterator[Check]:
        """Of a member in compression: its strength under the axial load and the moment together."""

    def stability_checks(self, actions: MemberActions) -> Iterator[Check]:
        """Against the kinds of buckling that neither pipeline models."""
        yield from ()

    def detailing_checks(self, supports: str) -> Iterator[Check]:
        """The conditions that come with the manual's response limits, for a member on these supports."""
        yield from ()

    @property
    def has_conditions_of_use(self) -> bool:
        """Whether it has any ``use_checks``. A sweep of members that have none is spared preparing them."""
        return type(self).use_checks is not Material.use_checks

    def use_checks(self, use: Use) -> Iterator[Check]:
        """The conditions under which the manual's rules for it hold at all, under any limit."""
        yield from ()

    def use_warnings(self, use: Use) -> Iterator[Finding]:
        """Settings of the member that need care in this material."""
        yield from ()

    def _design_stress(self, factors: RateFactors, hardening: float) -> float:
        """fds = fdy + hardening (fdu - fdy), in Pa."""
        stress = self.steel.yield_strength * factors.steel_yield
        gain = max((self.steel.ultimate_strength or 0.0) * factors.steel_ultimate - stress, 0.0)
        if RECORD.is_on:
            lines = Lines(f_y=self.steel.yield_strength, DIF_y=factors.steel_yield)
            if gain * hardening:
                lines.known |= {"f_u": self.steel.ultimate_strength or 0.0, "k_h": hardening}
                line = "f_ds = DIF_y*f_y + k_h*(DIF_u*f_u - DIF_y*f_y)"
                source = "Table 4-2" if self.cracks else "eq. 5-3"
                lines.note(line, stress + gain * hardening, source, DIF_u=factors.steel_ultimate)
            else:
                lines.note("f_ds = DIF_y*f_y", stress, "section 4-13" if self.cracks else "eq. 5-2")
        return stress + gain * hardening

    def note_mass(self) -> Lines:
        """For the calculation sheet: its own mass per length, m_s."""
        lines = Lines(rho=self.density, A=self.section.area)
        return lines.note("m_s = rho*A", self.density * self.section.area)


class AllSteel(Material):
    """A material whose whole section is its ``steel``."""

    cracks, poisson_ratio = False, 0.3

    @property
    def modulus(self) -> float:
        return self.steel.modulus

    @property
    def strength(self) -> float:
        return self.steel.yield_strength

    @property
    def steel_area(self) -> float:
        return float(self.section.area)


class WithBars(Material):
    """A material that cracks, and whose tension is then carried by its section's bars."""

    @property
    def has_one_face(self) -> bool:
        return has_one_face(self.section)

    @property
    def holds_cracks_open(self) -> bool:
        return holds_cracks_open(self.section)

    def detailing_checks(self, supports: str) -> Iterator[Check]:
        yield from rebound_steel_checks(self.section, supports)
