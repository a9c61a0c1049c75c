"""The design check of a building: of each component in its place, and of them all together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from workbench.assessment.design_check import STANDINGS, checked, governing, standing
from workbench.checks import Check, compared, not_covered
from workbench.findings import Finding
from workbench.results import Measure, Result, Status, measures, value_of
from workbench.schema.bearing import Bearing, shear_gain
from workbench.schema.building import BuildingCase, Component
from workbench.schema.case import Case
from workbench.schema.design import Design
from workbench.schema.member import MemberCase
from workbench.schema.plate import PlateCase

_OF_THE_VERDICT = ("passes", "fails", "not-covered")  # The findings that a design check adds.
_SUMMED_UP = ("peak_displacement", "support_rotation", "ductility", "utilisation", "passes")
_UNLOADED = 1.05  # Our allowance on a spacing, over the width that each beam is loaded by.
# The periods of what is carried, over that of its support, between which the study "roofs" finds that
# coupling matters: it may double a support's peak, or hide over a tenth of the carried one's.
# data/claims/building.toml has the errors within and outside them.
COUPLED_RATIOS = (0.25, 10.0)


def worse_result(results: Sequence[Result]) -> int:
    """The place of the one that stands worst, or that is nearest to its limits."""

    def badness(place: int) -> tuple[bool, int, float, float]:
        result = results[place]
        usage, peak = value_of(result, "utilisation", 0.0), value_of(result, default=0.0)
        return result.status != "ok", STANDINGS.index(standing(result.checks)), usage, peak

    return max(range(len(results)), key=badness)


def judged_part(result: Result, checks: Iterable[Check], design: Design | None) -> Result:
    """A component's result, judged again with these checks besides its own. With no design it cannot pass."""
    checks = list(checks) if design else [*checks, not_covered("design", Finding("has-no-design"))]
    findings = tuple(each for each in result.findings if each.code not in _OF_THE_VERDICT)
    waived = (design and design.waive) or ()
    return checked(result.changed(findings=findings), checks, waived=waived)


def with_beam_beside_support(
    checks: Iterable[Check], case: Case, across: Sequence[Bearing]
) -> Iterator[Check]:
    """The checks of shear again, where beams at a spacing were spread for their moment alone."""
    if not isinstance(case, MemberCase):
        return
    gain = max((shear_gain(case.member, each) for each in across), default=1.0)
    for check in checks if gain > 1 else ():
        is_shear = check.mode in ("shear", "direct shear") and check.outcome in ("pass", "fail")
        if is_shear and check.demand is not None and check.capacity is not None:
            source = f"{check.authority}; with a beam beside the support"
            yield compared(check.name, gain * check.demand, check.capacity, check.unit, source)


def whole_result(results: Mapping[str, Result]) -> Result:
    """A building's, from its components' by name. It has all their checks, each marked with its component.

    Its peak is the greatest of theirs, and their main quantities follow as ``ductility:roof beam``.
    """
    checks = tuple(
        check._replace(part=name) for name, each in results.items() for check in each.checks
    )
    stopped = {name: each for name, each in results.items() if each.status != "ok"}
    states = {each.status for each in stopped.values()}
    status: Status = "collapsed" if "collapsed" in states else "failed" if states else "ok"
    values: dict[str, Measure] = {}
    if status == "ok":
        peaks = [each["peak_displacement"] for each in results.values()]
        values = measures(peak_displacement=max(peaks), passes=standing(checks) == "PASS")
        if (worst := governing(checks)) and worst.utilisation is not None:
            values |= measures(utilisation=worst.utilisation)
    for name, each in results.items():
        values |= {f"{key}:{name}": each.values[key] for key in _SUMMED_UP if key in each}
    findings = tuple(
        Finding("in-component", name=name, causes=each.findings)
        for name, each in stopped.items()
        if not each.has("declined") or all(other.has("declined") for other in stopped.values())
    )
    return Result(status, values, findings=findings, checks=checks)


def _mass_each(building: BuildingCase, bearing: Bearing) -> float:
    """In kg, what one reaction of the carried component stands for, with all that it carries in turn."""
    carried = building.by_name[bearing.carried.name]
    case = carried.case
    if isinstance(case, PlateCase):
        return case.area_mass * case.plate.half_span
    if not isinstance(case, MemberCase):
        return 0.0
    above = carried_mass(building, carried) or case.member.added_mass * case.member.span
    return case.member.support_share * (case.own_mass + above)


def carried_mass(building: BuildingCase, support: Component) -> float:
    """All that bears across a support, in kg."""
    across = (each for each in building.bearings(support) if not each.given.is_axial)
    return sum(each.multiple / each.crowding * _mass_each(building, each) for each in across)


def path_warnings(building: BuildingCase, support: Component) -> Iterator[Finding]:
    """Where beams are further apart than they are loaded, so that some of the face loads nothing."""
    for each in building.bearings(support):
        width, spacing = building.tributary_width(each.carried), each.given.spacing
        if spacing and width and spacing > _UNLOADED * width:
            yield Finding("load-is-lost", name=each.carried.name, spacing=spacing, width=width)


def uncoupled_warnings(
    building: BuildingCase, support: Component, results: Mapping[str, Result]
) -> Iterator[Finding]:
    """What it costs a support to be analysed apart from what it carries."""
    across = [each for each in building.bearings(support) if not each.given.is_axial]
    case = support.case
    if not (across and isinstance(case, MemberCase)):
        return
    if not case.member.added_mass:
        yield Finding("no-added-mass", mass=carried_mass(building, support) / case.member.span)
    for name in dict.fromkeys(each.carried.name for each in across):
        if (
            COUPLED_RATIOS[0]
            <= (ratio := period_ratio(results, name, support.name))
            <= COUPLED_RATIOS[1]
        ):
            yield Finding("coupling-matters", name=name, ratio=ratio, band=COUPLED_RATIOS)


def period_ratio(results: Mapping[str, Result], carried: str, support: str) -> float:
    """The period of a carried component over that of its support; NaN if either has none."""
    above, below = (value_of(results[name], "natural_period") for name in (carried, support))
    return above / below
