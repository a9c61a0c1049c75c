"""The assessment of a member or a plate, which is the same whichever method gave the result."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple

from workbench.assessment.damage_levels import with_damage_level
from workbench.assessment.design_check import limit_checks
from workbench.calculation import RECORD, Lines
from workbench.checks import Check, assumed, compared, covered_within, not_covered
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.material import Material, SupportConditions
from workbench.quantities import quantity_named
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result, SupportForces, value_of
from workbench.schema.component import ComponentT

# Past this support rotation, UFC 3-340-02 takes the concrete to have crushed.
_CRUSHING = ResponseLimit("crushing", rotation=math.radians(2))
_LASTING = 5  # Our assumption: the mean load over this many periods acts as a static one.
_OVERSTATED = 1.25  # Our choice of the excess at which a uniform airblast is worth a warning.
# ACI 318's least strength of a prestressed member, over its cracking moment.
_CRACKING_MARGIN = 1.2
# The warnings that put a case outside what the design check covers, each with its check.
_NOT_COVERED = {
    "deep-member": "deep-member",
    "thick-plate": "deep-member",
    "wrinkling": "wrinkling",
}

Forces = Mapping[str, SupportForces]  # By the name of the support: "support", or a plate's edge.


def _at_least_its_own(result: Result, place: str, forces: SupportForces) -> SupportForces:
    """Estimated forces, raised to any that the method has stated among its quantities."""
    fields = {
        "shear": "support_shear",
        "reaction": "dynamic_reaction",
        "rebound_reaction": "rebound_reaction",
    }
    for field, name in fields.items():
        name = name if place == "support" else f"{name}_{place}"
        if name in result and result.values[name].unit == quantity_named(name).unit:
            forces = forces._replace(**{field: max(getattr(forces, field), abs(result[name]))})
    return forces


class Gravity(NamedTuple):
    """Total loads in N, spread over the whole component."""

    dead_load: float
    weight: float
    resistance: float


class SupportCheck(NamedTuple):
    """One support, with the section that it holds and the forces on it."""

    material: Material
    support: SupportConditions
    forces: SupportForces

    def values(self, with_rebound: bool = False) -> dict[str, float]:
        """The forces, and what they ask for; in SI."""
        values = {"support_shear": self.forces.shear, "dynamic_reaction": self.forces.reaction}
        if with_rebound:
            values["rebound_reaction"] = self.forces.rebound_reaction
        return values | self.material.shear_values(self.support, self.forces)

    def checks(self) -> tuple[Check, ...]:
        """In shear, in direct shear, and in whatever else the material has at a support."""
        return self.material.shear_checks(self.support, self.forces)

    def warnings(self, is_designed: bool) -> Iterator[Finding]:
        """Where the support is too weak in shear."""
        return self.material.shear_warnings(self.support, self.forces, is_designed)


@dataclass(frozen=True)
class ComponentAssessment(ABC, Generic[ComponentT]):
    """The steps are here. Each kind says where its supports are, and what else to warn of."""

    case: ComponentT

    @abstractmethod
    def supports(self, has_crushed: bool) -> dict[str, tuple[Material, SupportConditions]]:
        """The section and the conditions at each support, by the name under which results give its forces."""

    @abstractmethod
    def mechanism_forces(self) -> dict[str, SupportForces]:
        """The forces of the manual's mechanism, which stand in for those of a result that has none."""

    @abstractmethod
    def support_quantities(self, values: Mapping[str, Mapping[str, float]]) -> dict[str, Measure]:
        """The quantities of a result, from the values at each support."""

    @abstractmethod
    def least_moment(self) -> float:
        """The manual's moment capacity at the weakest hinge, in N.m."""

    @abstractmethod
    def equivalent_pulse(self) -> Pulse:
        """The uniform load that does the same work on the mechanism as the case's own."""

    @abstractmethod
    def own_warnings(self, result: Result) -> Iterator[Finding]:
        """Those that only this kind of component can have."""

    @abstractmethod
    def gravity(self) -> Gravity:
        """Its dead load and weight, against the spread load that makes a mechanism at static strength."""

    @property
    @abstractmethod
    def is_restrained(self) -> bool:
        """Whether its supports hold it in its own plane."""

    @abstractmethod
    def static_shears(self, load: float) -> dict[str, float]:
        """At each support in N or N/m, under the dead load and this total in N, laid out as the blast is."""

    @abstractmethod
    def own_design_checks(
        self, result: Result, forces: Forces, limit: ResponseLimit
    ) -> Iterator[Check]:
        """Those that only this kind of component has."""

    def other_sections(self, support: SupportCheck) -> Iterator[SupportCheck]:
        """Places away from a support where the shear may be worse, since the bars differ."""
        yield from ()

    def axial_checks(self, result: Result, forces: Forces) -> Iterator[Check]:
        """Those of a component in compression."""
        yield from ()

    def assessed(
        self,
        result: Result,
        limits: Sequence[ResponseLimit],
        estimate: Callable[[ComponentT, Result], Forces] | None = None,
    ) -> Result:
        """The result with the one of the ranked ``limits`` that it meets, and with its checks of strength.

        ``estimate`` gives the support forces of a result that has none. They are not kept in the result,
        since a calibration of it has another peak, and so other forces.
        """
        if not all(limit.can_judge(result) for limit in limits):
            return result
        result = with_damage_level(self.case, result, limits)
        if result.status != "ok":
            return result
        forces = self.forces(result, estimate)
        supports, with_rebound = self._supports(result, forces), "rebound_displacement" in result
        values = {place: each.values(with_rebound) for place, each in supports.items()}
        checks = [check for each in self._sections(supports) for check in each.checks()]
        checks += self.axial_checks(result, forces)
        return result.with_values(self.support_quantities(values)).changed(checks=tuple(checks))

    def forces(
        self, result: Result, estimate: Callable[[ComponentT, Result], Forces] | None = None
    ) -> Forces:
        """A result's own forces at the supports, or else an estimate of them."""
        if not result.supports and estimate and "peak_displacement" in result:
            estimated = estimate(self.case, result).items()
            return {place: _at_least_its_own(result, place, each) for place, each in estimated}
        return result.supports or self.mechanism_forces()

    def design_checks(
        self, result: Result, limit: ResponseLimit, estimate: Callable[[ComponentT, Result], Forces]
    ) -> Iterator[Check]:
        """Those that a ``[design]`` block adds to the checks of strength."""
        yield from limit_checks(result, limit)
        yield self._gravity_check()
        yield from self._lasting_shear_checks(result)
        if self.is_restrained:
            yield assumed("restraint", Finding("is-restrained"))
        yield from self.own_design_checks(result, self.forces(result, estimate), limit)
        for warning in self.own_warnings(result):
            if name := _NOT_COVERED.get(warning.code):
                yield not_covered(name, warning)
        if self._is_lightly_reinforced():
            yield assumed("concrete-tension", Finding("has-tension"))
        yield assumed("connections", Finding("is-connected"))

    def _gravity_check(self) -> Check:
        """A case does not say which way is up. With no dead load it is taken to stand upright."""
        dead_load, weight, resistance = self.gravity()
        if dead_load:
            if RECORD.is_on:
                Lines(W_g=dead_load, R_g=resistance).compare("W_g", "R_g")
            return compared("gravity", dead_load, resistance, "N")
        may_lie_flat = self.case.axial_load <= 0 and not self.case.material.stands_upright
        if weight >= resistance and may_lie_flat:
            return covered_within("gravity", weight, resistance, "N", Finding("too-heavy-if-flat"))
        return assumed("gravity", Finding("no-dead-load-given"))._replace(
            source="no dead_load is given"
        )

    def _lasting_shear_checks(self, result: Result) -> Iterator[Check]:
        """The dynamic increase goes once the motion has stopped, so what lasts meets the static strength."""
        case, lasting = self.case, 0.0
        if "natural_period" in result and not case.load.carried_mass:
            pulse, window = self.equivalent_pulse(), _LASTING * result["natural_period"]
            starts = pulse.points.x
            impulses = pulse.impulse_until(starts + window) - pulse.impulse_until(starts)
            lasting = case.force_per_load * float(abs(impulses).max()) / window
        for name, load, applies in (("gravity", 0.0, case.dead_load), ("", lasting, lasting)):
            for place, (material, support) in self.supports(False).items() if applies else ():
                shear = self.static_shears(load)[place]
                if RECORD.is_on:
                    source = f"statics: the dead load, with the mean blast over {_LASTING} periods"
                    Lines("that lasts").note(
                        "V_s", shear, source if load else "statics: the dead load"
                    )
                yield from material.static_shear_checks(support, shear, name)

    def _is_lightly_reinforced(self) -> bool:
        material = self.case.material
        cracking = material.tensile_strength and material.cracking_moment(0.0)
        has_both = cracking and material.steel_area
        return bool(has_both and self.least_moment() < _CRACKING_MARGIN * cracking)

    def _sections(self, supports: Mapping[str, SupportCheck]) -> Iterator[SupportCheck]:
        for support in supports.values():
            yield support
            yield from self.other_sections(support)

    def _supports(self, result: Result, forces: Forces) -> dict[str, SupportCheck]:
        has_crushed = _CRUSHING.can_judge(result) and _CRUSHING.usage(result) > 1
        supports = self.supports(has_crushed)
        # Past its own depth, a restrained component has stopped arching and hangs on its steel.
        made_of = self.case.material
        hangs = self.is_restrained and not made_of.only_bears
        if hangs and value_of(result) > made_of.section.depth:
            supports = {
                place: (material, support._replace(axial_load=-material.tension_capacity))
                for place, (material, support) in supports.items()
            }
        if not supports.keys() <= forces.keys():
            raise AnalysisError(Finding("lacks-supports", places=list(supports)))
        return {place: SupportCheck(*each, forces[place]) for place, each in supports.items()}

    def warnings(
        self, result: Result, analyse: Callable[[ComponentT], Result] | None = None
    ) -> list[Finding]:
        """Warnings of effects that neither pipeline models, but that may matter in this case.

        ``result`` is that of ``sdof``. ``analyse`` is that method, if it is quick enough to run again.
        """
        case, material = self.case, self.case.material
        found = [*self._overstatement(result, analyse), *self._shear_warnings(result)]
        found += material.section_warnings(case.axial_load)
        if self._is_lightly_reinforced():
            found.append(Finding("lightly-reinforced"))
        return [
            *found,
            *self.own_warnings(result),
            *material.rate_law.warnings(case.analysis.strain_rate),
        ]

    def _shear_warnings(self, result: Result) -> Iterable[Finding]:
        """Keeps the worst support for each warning, judged by the first value in the warning."""
        worst: dict[str, Finding] = {}
        usages = (value_of(result, f"{mode}_utilisation") for mode in ("shear", "direct_shear"))
        if not self.case.design and all(usage <= 1 for usage in usages):
            return ()  # With no design to detail, only a check that has failed is warned of.
        for check in self._sections(self._supports(result, self.forces(result))):
            for found in check.warnings(is_designed=bool(self.case.design)):
                worst[found.code] = max(
                    worst.get(found.code, found), found, key=lambda each: each.facts
                )
        return worst.values()

    def _overstatement(
        self, result: Result, analyse: Callable[[ComponentT], Result] | None
    ) -> Iterator[Finding]:
        """Where a uniform airblast has a quarter more impulse than the real one, or a quarter more peak."""
        if not (load := self.case.load.by_range(self.case.face)):
            return
        real = self.case.under(load)
        at_centre = load.pulse().impulse
        ratio = at_centre / type(self)(real).equivalent_pulse().impulse
        if ratio > _OVERSTATED:
            yield Finding("impulse-overstated", ratio=ratio)
        # Clearing has already cut the uniform load, so then the two peaks cannot be compared.
        elif analyse and result.status == "ok" and at_centre == self.case.load.pulse().impulse:
            ratio = value_of(result) / value_of(analyse(real))
            if ratio > _OVERSTATED:
                yield Finding("peak-overstated", ratio=ratio)
