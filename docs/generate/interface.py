"""Commands, functions, methods, units and limits, from the code that defines them."""

import inspect
import re
from importlib.resources import files

import blastbench
import typer
from typer.core import TyperOption

import comparisons
import sdof
from comparisons.cli.commands import app
from comparisons.kinds import kind_named
from docs.generate.markdown import table
from workbench import size_limits as limits
from workbench.findings import catalogue
from workbench.quantities import quantities
from workbench.schema import CASE_TYPES
from workbench.schema.case import Case


def _options() -> str:
    group = typer.main.get_group(app)
    taken: dict[tuple[str, str], list[str]] = {}
    for name, command in group.commands.items():
        for option in (each for each in command.params if isinstance(each, TyperOption)):
            default = f" Default: {option.default}." if option.default else ""
            taken.setdefault((option.opts[0], f"{option.help}{default}"), []).append(f"`{name}`")
    rows = [(f"`{flag}`", ", ".join(names), text) for (flag, text), names in sorted(taken.items())]
    return table(("Option", "Of", "Meaning"), rows)


def _as_markdown(docstring: str) -> str:
    """A NumPy-style docstring, with each of its sections as a list."""
    summary, *sections = re.split(r"\n+(\w+)\n-{3,}\n", docstring)
    parts = [summary]
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        lines = []
        for name, text in re.findall(r"^(\S.*)((?:\n +.*)*)", body, re.MULTILINE):
            label = name.partition(" : ")[0]
            lead = f"Returns `{label}`." if title == "Returns" else f"`{label}`:"
            lines.append(" ".join(["-", lead, *text.split()]))
        parts.append("\n".join(lines) if title in ("Parameters", "Attributes", "Returns") else body)
    return "\n\n".join(parts)


def _quantities() -> str:
    rows = [(f"`{each.name}`", each.unit, each.meaning) for each in quantities().values()]
    return table(("Quantity", "Unit", "Is"), rows)


def _findings() -> str:
    codes: dict[str, list[str]] = {}
    for code, (severity, _) in catalogue().items():
        codes.setdefault(severity, []).append(f"`{code}`")
    return table(("Severity", "Codes"), [(name, ", ".join(each)) for name, each in codes.items()])


def _function(name: str) -> str:
    function = getattr(blastbench, name)
    text = _as_markdown(re.sub(r"(:\w+:)?`+", "`", inspect.getdoc(function) or ""))
    if isinstance(function, type) and issubclass(function, Exception | Case):
        return f"**`blastbench.{name}`**\n\n{text}"
    bare = inspect.Signature(
        [
            each.replace(annotation=each.empty)
            for each in inspect.signature(function).parameters.values()
        ]
    )
    return f"**`blastbench.{name}{bare}`**\n\n{text}"


def _methods(kind: str) -> str:
    rows = [
        (f"`{name}`", method.summary, "yes" if method.uses_fe else "")
        for name, method in kind_named(kind).methods.items()
    ]
    return table(("Method", "Is", "Needs OpenSees"), rows)


def _units() -> str:
    lines = files("workbench").joinpath("units.txt").read_text(encoding="utf-8").splitlines()
    names = (line.split()[0] for line in lines if line and not line.startswith("#"))
    return ", ".join(f"`{name}`" for name in names)


def _limits() -> str:
    rows = {
        "A case, claims or calibration file": f"{limits.MAX_TOML_BYTES // 10**6} MB",
        "A table or gauge record": f"{limits.MAX_TABLE_BYTES // 10**6} MB, {limits.MAX_TABLE_ROWS:,} rows",
        "Cases in a sweep": f"{limits.MAX_SWEEP_CASES:,}",
        "Samples times load factors, in `fragility`": f"{limits.MAX_TRIALS:,}",
        "Storeys, bays, girders": f"{limits.MAX_STOREYS}, {limits.MAX_BAYS}, {limits.MAX_GIRDERS}",
        "Elements to a span": limits.MAX_ELEMENTS,
        "Steps of an FE analysis": f"{limits.MAX_FE_STEPS:,}",
        "Steps of an oscillator": f"{limits.MAX_SDOF_STEPS:,}",
        "Points on a P-I curve": f"{limits.MAX_CURVE_POINTS:,}",
    }
    return table(("Of", "At most"), rows.items())


def blocks() -> dict[str, str]:
    """By name."""
    found = {"options": _options(), "units": _units(), "limits": _limits()}
    found |= {"quantities": _quantities(), "findings": _findings()}
    groups = {"commands": comparisons.__all__, "oscillators": sdof.__all__}
    groups["other"] = sorted(set(blastbench.__all__).difference(*groups.values()))
    found |= {f"api-{group}": "\n\n".join(map(_function, names)) for group, names in groups.items()}
    return found | {f"methods-{kind}": _methods(kind) for kind in CASE_TYPES}
