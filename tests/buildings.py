"""Small buildings for the tests. Their steel is so strong that it stays elastic unless a test says not."""

import blastbench
import numpy as np

from comparisons.methods.method import Options
from comparisons.runner.cases import analyse


def steel(name, span, section, member=None, /, **keys):
    """A simple steel span, in m, which passes if it stays elastic."""
    return {
        "name": name,
        "kind": "member",
        "member": {"span": f"{span} m", "supports": "simple", **(member or {})},
        "section": section,
        "steel": {"yield_strength": "460 MPa"},
        "analysis": {"elements": 6},
        "design": {"ductility": 1},
    } | keys


def deck(depth=60, member=None, **keys):
    """A metre's width of steel plate that spans 2 m across the roof. Its depth is in mm."""
    flat = {"type": "steel-flat", "width": "1 m", "depth": f"{depth} mm"}
    return steel("deck", 2, flat, member, **{"face": "roof", "along": "1 m"} | keys)


def beam(section="HEB 400", member=None, **keys):
    return steel(
        "beam", 6, section, member, **{"carries": [{"component": "deck", "sides": 2}]} | keys
    )


def girder(spacing=2, span=6, member=None, **keys):
    carries = [{"component": "beam", "sides": 2, "spacing": f"{spacing} m"}]
    return steel("girder", span, "HEB 800", member, **{"carries": carries} | keys)


def column(section="HEM 300", member=None, **keys):
    carries = [{"component": "girder", "sides": 2, "as": "axial"}]
    return steel("column", 4, section, member, **{"carries": carries} | keys)


def purlins_on_a_girder():
    roofing = {"loaded_width": "3 m", "dead_load": "2 kN/m"}
    return [steel("beam", 4, "IPE 300", roofing, face="roof"), girder(3, section="IPE 400")]


def building(*components, **load):
    return {
        "format": 1,
        "kind": "building",
        "building": {"length": "20 m", "width": "20 m", "height": "5 m"},
        "load": {"shape": "side-on", "peak": "10 kPa", "duration": "40 ms"} | load,
        "component": list(components),
    }


def parts(case, method="sdof"):
    """Each component's loaded case, result and warnings, by name."""
    analyses, _ = analyse(blastbench.load_case(case).parse(), Options((method,)))
    return {each.case.name: each for each in analyses.kind.parts(analyses, method)}


def total_impulse(part):
    return np.trapezoid(*part.case.load.pulse().points[::-1]) * part.case.force_per_load
