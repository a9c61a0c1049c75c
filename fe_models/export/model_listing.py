"""Recorded commands as lines that a person can check: sorted by what they define, with a legend."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

import numpy as np

from fe_models.engine.opensees import Call
from workbench.errors import AnalysisError

_WIDTH = 96
# Each needs only those before it. Within one, the commands keep their order.
_TOPICS = {
    "An empty model": ("wipe", "model"),
    "Nodes": ("node",),
    "Supports and ties": ("fix", "equalDOF"),
    "Materials": ("uniaxialMaterial", "nDMaterial"),
    "Sections": ("section", "fiber", "patch", "layer"),
    "Geometric transformations": ("geomTransf",),
    "Elements": ("beamIntegration", "element"),
    "Masses": ("mass",),
    "Initial state": (),  # Any command that is not named here.
    "Constant loads": ("timeSeries", "pattern", "load", "eleLoad"),
}
# These set up the search for the period. The script's analyses set up their own.
_SETTINGS = {"wipeAnalysis", "constraints", "numberer", "system", "test", "algorithm", "integrator"}
_SETTINGS |= {"analysis", "initialize"}
_LEGEND = {
    "node": "tag, coordinates in m",
    "fix": "node, then 1 for each freedom that is held: x, y, rotation",
    "equalDOF": "two nodes, and the freedom in which they move together",
    "mass": "node, then its lumped mass in each freedom, in kg",
    "load": "node, then the force in each freedom, in N",
    "eleLoad": "a load per length across the element, in N/m",
    "setNodeDisp": "node, freedom, displacement",
    "Concrete01": "tag, strength, strain at that, residual strength, strain at that; no tension",
    "Concrete02": "tag, strength, strain at that, residual strength, strain at that, unloading "
    "ratio, tensile strength, softening modulus",
    "Steel01": "tag, yield strength, modulus, hardening ratio",
    "Parallel": "tag, then the materials whose stresses add, and any factors on them",
    "Elastic": "tag, then its stiffness: a modulus (and any damping and modulus in compression), or "
    "for a section E, A, I",
    "ElasticPP": "tag, modulus, then the strains at which it yields in tension and in compression",
    "ElasticMultiLinear": "tag, damping, then the strains and the stresses of its points",
    "ENT": "tag, stiffness in compression; it has none in tension",
    "Corotational": "follows large displacements, and so includes P-delta",
    "Linear": "small displacements",
    "Legendre": "tag, section, number of Gauss points",
    "UserDefined": "a plastic hinge: tag, two points, their sections, places and weights. The fibres "
    "carry the moment at one end, and the elastic point carries the shear",
    "Lobatto": "tag, section, number of points, of which one is at each end",
    "dispBeamColumn": "tag, two nodes, transformation, integration",
    "Aggregator": "tag, the material that gives its stiffness in shear, and its section of fibres",
    "timoshenkoBeamColumn": "tag, two nodes, transformation, integration",
    "forceBeamColumn": "tag, two nodes, transformation, integration",
    "elasticBeamColumn": "tag, two nodes, A, E, I, transformation",
    "zeroLength": "a spring: tag, two nodes, its material and its freedom",
}


def literal(value: Any) -> str:
    """Write a value as Python source, with floats to ten figures."""
    if isinstance(value, str):
        return f'"{value}"' if value.replace("-", "").isalnum() else repr(value)
    if isinstance(value, float | np.floating):
        return repr(float(f"{value:z.10g}")) if np.isfinite(value) else f'float("{value}")'
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))}{',' if len(value) == 1 else ''})"
    if isinstance(value, list | np.ndarray):
        return f"[{', '.join(map(literal, value))}]"
    return repr(value.item() if isinstance(value, np.generic) else value)


def comment(text: str) -> list[str]:
    """Wrap text as the lines of a comment."""
    return textwrap.wrap(
        text, _WIDTH, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False
    )


def listed(head: str, values: Iterable[Any], tail: str = "") -> list[str]:
    """Write ``head[values]tail``, on as few lines as it fits."""
    cells = [literal(value) for value in values]
    if len(whole := f"{head}[{', '.join(cells)}]{tail}") <= _WIDTH:
        return [whole]
    lines = [""]
    for cell in cells:
        if lines[-1] and len(lines[-1]) + len(cell) > _WIDTH - 8:
            lines.append("")
        lines[-1] += f"{cell}, "
    return [f"{head}[", *(f"    {line.rstrip()}" for line in lines), f"]{tail}"]


def indented(lines: Iterable[str]) -> list[str]:
    """Indent lines by one level."""
    return [f"    {line}" if line else "" for line in lines]


def statement(call: Call) -> str:
    """The command as a script gives it."""
    return f"ops.{call.command}({', '.join(map(literal, call.arguments))})"


def _without_twin_materials(calls: list[Call]) -> list[Call]:
    """Merge identical materials. Each section was built with its own copies, and one of each is enough."""
    # A material that a spring, a layer of bars or a section's shear names keeps its own tag.
    named_elsewhere = set()
    for call in calls:
        match call.arguments:
            case ("PlateRebar" | "Aggregator", _, material, *_) | (*_, "-mat", material, "-dir", _):
                named_elsewhere.add(material)
    firsts: dict[tuple[Any, ...], int] = {}
    twins: dict[int, int] = {}
    kept = []
    for call in calls:
        if call.command == "uniaxialMaterial":
            name, tag, *given = call.arguments
            rest = tuple(twins.get(each, each) if isinstance(each, int) else each for each in given)
            call = call._replace(arguments=(name, tag, *rest))
            first = tag if tag in named_elsewhere else firsts.setdefault((name, literal(rest)), tag)
            if first != tag:
                twins[tag] = first
                continue
        elif call.command == "fiber":
            *place, material = call.arguments
            call = call._replace(arguments=(*place, twins.get(material, material)))
        kept.append(call)
    return kept


def _plain(calls: list[Call], legend: Mapping[str, str]) -> Iterator[str]:
    """Write a legend for each sort of command, and then the commands, grouped by the part that they build."""
    sorts = (
        call.arguments[0] if call.arguments and call.arguments[0] in legend else call.command
        for call in calls
        if call.command != "timeSeries"
    )
    for sort in dict.fromkeys(sorts):
        if sort in legend:
            yield from comment(f"{sort}: {legend[sort]}.")
    for name, run in groupby(calls, lambda call: call.part):
        if name:
            yield from comment(f"{name[:1].upper()}{name[1:]}:")
        yield from map(statement, run)


def _sections(calls: list[Call], legend: Mapping[str, str]) -> Iterator[str]:
    """Write the sections. Those that differ only in their materials share one table of fibres."""
    # Split the commands by section. Those that add shear to another section must come after it.
    defined: list[list[Call]] = []
    with_shear = [call for call in calls if call.arguments[0] == "Aggregator"]
    for call in (call for call in calls if call.arguments[0] != "Aggregator"):
        if call.command == "section":
            defined.append([])
        defined[-1].append(call)

    # Group the plane fibre sections by their geometry, and write any other as it is.
    alike: dict[tuple[Any, ...], list[tuple[str, int, list[int]]]] = {}
    for head, *body in defined:
        fibres = [each.arguments for each in body if each.command == "fiber"]
        if not body or len(fibres) < len(body) or any(z for _, z, *_ in fibres):
            yield from _plain([head, *body], legend)
            continue
        name, tag, *options = head.arguments
        materials = list(dict.fromkeys(material for *_, material in fibres))
        table = tuple(
            (float(literal(y)), float(literal(area)), materials.index(material))
            for y, _, area, material in fibres
        )
        alike.setdefault((table, name, *options), []).append((head.part, tag, materials))

    # Write each group as a loop over its table.
    if alike:
        yield from comment(
            "Each fibre is its height y above the element's axis in m, its area in m2, and its place "
            "in the section's list of materials. Each section is its tag and that list."
        )
    last_fibres = (table[-1] for table, *_ in alike)
    if any(area == 0.5 for _, area, _ in last_fibres):
        yield from comment(
            "In a section that cracks, the last two fibres give a millionth of its stiffness or "
            "less, which keeps it solvable when fully cracked."
        )
    for (table, name, *options), group in alike.items():
        if parts := "; ".join(dict.fromkeys(part for part, *_ in group if part)):
            yield from comment(f"Of {parts}:")
        yield from listed("fibres = ", table)
        yield from listed("sections = ", ((tag, used) for _, tag, used in group))
        yield "for tag, materials in sections:"
        yield f"    ops.section({', '.join([literal(name), 'tag', *map(literal, options)])})"
        yield "    for y, area, place in fibres:"
        yield "        ops.fiber(y, 0.0, area, materials[place])"
    yield from _plain(with_shear, legend)


def _by_topic(calls: list[Call], legend: Mapping[str, str]) -> Iterator[str]:
    topics = {command: topic for topic, commands in _TOPICS.items() for command in commands}
    for topic in _TOPICS:
        if own := [call for call in calls if topics.get(call.command, "Initial state") == topic]:
            yield from ("", f"# ---- {topic}")
            if topic in ("Masses", "Initial state", "Constant loads"):  # These are of every part.
                own = [call._replace(part="") for call in own]
            yield from (_sections if topic == "Sections" else _plain)(own, legend)


def model_lines(calls: list[Call], own_legend: Mapping[str, str]) -> list[str]:
    """The body of a function that builds the model and applies its constant loads."""
    if any(call.command == "analyze" for call in calls):
        raise AnalysisError("this model is stepped while it is built, which a script cannot show")
    kept = _without_twin_materials([call for call in calls if call.command not in _SETTINGS])
    lines: list[str] = []
    for is_analysis, run in groupby(kept, lambda call: call.named is not None):
        if not is_analysis:
            lines += _by_topic(list(run), {**_LEGEND, **own_legend})
            continue
        for call in run:
            given = (call.named or {}).items()
            named = ", ".join(f"{key}={literal(value)}" for key, value in given)
            lines += ["# They are applied statically, and then held.", f"{call.command}({named})"]
    return lines
