"""Closed buildings: components under one side-on load, joined by a load path."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from comparisons.kinds.building_charts import building_charts
from comparisons.kinds.coupled import Coupled
from comparisons.kinds.member_by_member import MemberByMember
from comparisons.methods.method import Analyses, Kind, Method
from comparisons.methods.parts import Part
from workbench.assessment.building import (
    carried_mass,
    path_warnings,
    uncoupled_warnings,
    whole_result,
)
from workbench.findings import Finding
from workbench.results import Result, value_of
from workbench.schema.building import BuildingCase

_COUPLED = "fe-coupled"


def _analysed(method: str, analyses: Analyses[BuildingCase]) -> list[Part]:
    building = analyses.case
    path = Coupled(analyses) if method == _COUPLED else MemberByMember(analyses, method)
    parts = path.parts()
    results = {each.case.name: each.result for each in parts}
    warned = []
    for component, part in zip(building.components, parts, strict=True):
        warnings = [*part.warnings, *path_warnings(building, component)]
        if not path.is_coupled(component):
            warnings += (
                each
                for each in uncoupled_warnings(building, component, results)
                if each.code != "coupling-matters" or _COUPLED not in analyses.options.methods
            )
        warned.append(part._replace(warnings=tuple(warnings)))
    return warned


_PARTS: dict[str, Callable[[Analyses[BuildingCase]], list[Part]]] = {
    method: partial(_analysed, method) for method in ("sdof", "fe", _COUPLED)
}


def _parts(analyses: Analyses[BuildingCase], method: str) -> list[Part]:
    return analyses.once(_PARTS[method]) if method in _PARTS else []


def _method(name: str, summary: str) -> Method[BuildingCase]:
    def solve(analyses: Analyses[BuildingCase]) -> Result:
        parts = _parts(analyses, name)
        whole = whole_result({each.case.name: each.result for each in parts})
        periods = {each.case.name: value_of(each.result, "natural_period") for each in parts}
        return whole.changed(details=periods)

    is_quick = name == "sdof"
    return Method(summary, solve, not is_quick, lambda case: is_quick, judges_itself=True)


def _warnings(analyses: Analyses[BuildingCase]) -> Iterator[Finding]:
    """Those of its components. Of a warning that several methods give, the last method's is kept."""
    found = {
        (part.case.name, each.code, dict(each.facts).get("name")): each
        for method in analyses.results
        for part in _parts(analyses, method)
        for each in part.warnings
    }
    for name in analyses.case.by_name:
        for (part, *_), warning in found.items():
            if part == name:
                yield Finding("component-warning", name=name, warning=warning)


def _parameters(case: BuildingCase, result: Result) -> dict[str, float]:
    """Of the link across a support whose periods are nearest to each other."""
    links = [
        {
            "period_ratio": result.details[each.carried.name] / result.details[support.name],
            "mass_ratio": carried_mass(case, support) / (support.case.own_mass or math.nan),
            "pulse_to_period": case.load.wave.duration / result.details[support.name],
            "ductility": result[f"ductility:{support.name}"],
            "carried_ductility": result[f"ductility:{each.carried.name}"],
        }
        for support in case.components
        for each in case.bearings(support)
        if not each.given.is_axial
    ]
    return min(links, key=lambda link: abs(math.log(link["period_ratio"])), default={})


KIND = Kind[BuildingCase](
    methods={
        "sdof": _method("sdof", "Member by member, each by its `sdof`"),
        "fe": _method("fe", "Member by member, each by its `fe`"),
        _COUPLED: _method(_COUPLED, "Each chain of one-way members as one model; the rest by `fe`"),
    },
    headline="peak_displacement",
    charts=building_charts,
    parts=_parts,
    warnings=_warnings,
    parameters=_parameters,
)
