"""The keys of case files and claims, from their models."""

import ast
import inspect
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from comparisons.evidence.claim_file import Claim
from comparisons.measured.readings import Doubt, Reading
from comparisons.measured.set_file import Measurement, SetFile
from comparisons.papers.paper_file import PaperFile, PublishedCurve, Value
from comparisons.report.display import with_unit
from docs.generate.markdown import table
from workbench.checks import check_catalogue
from workbench.fields import Block, InAnyOf, InUnit, readers
from workbench.resources import data_rows
from workbench.schema import CASE_TYPES, case_type
from workbench.schema.case import Case

_DIMENSIONS = {
    "m": "length",
    "m^2": "area",
    "m^2/m": "area per width",
    "m^3": "length cubed",
    "m^4": "length to the fourth",
    "s": "time",
    "m/s": "speed",
    "rad": "angle",
    "kg": "mass",
    "kg/m": "mass per length",
    "kg/m^2": "mass per area",
    "kg/m^3": "density",
    "N": "force",
    "N/m": "force per length",
    "N*m/rad": "moment per angle",
    "Pa": "pressure",
    "Pa*s": "impulse",
}
_PLAIN = {str: "text", int: "whole number", float: "number", bool: "`true` or `false`"}


def _descriptions(model: type[Block]) -> dict[str, str]:
    """The string that follows each field in the source."""
    found = {}
    for each in reversed(model.__mro__[: model.__mro__.index(Block)]):
        body = ast.parse(inspect.getsource(each)).body[0].body  # type: ignore[attr-defined]
        for field, after in pairwise(body):
            if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
                found[ast.unparse(field.target)] = ast.literal_eval(after.value)
    return found


def _leaves(annotation: object) -> Iterator[object]:
    if get_origin(annotation) is Literal or not get_args(annotation):
        yield annotation
    else:
        for inner in get_args(annotation):
            yield from _leaves(inner)


def _blocks_in(field: FieldInfo) -> list[type[Block]]:
    leaves = _leaves(field.annotation)
    return [leaf for leaf in leaves if isinstance(leaf, type) and issubclass(leaf, Block)]


def _holds(field: FieldInfo) -> str:
    leaves = list(_leaves(field.annotation))
    words = [word for leaf in leaves if get_origin(leaf) is Literal for word in get_args(leaf)]
    listed = [", ".join(f"`{word}`" for word in words)] if words else []
    if links := [f"[{each.__name__}](#{each.__name__.lower()})" for each in _blocks_in(field)]:
        return " or ".join(listed + links)
    for read in readers(field):
        if isinstance(read, InUnit):
            return _DIMENSIONS[read.unit]
        if isinstance(read, InAnyOf):
            return "impulse" if "*s" in read.units[0] else "load"
    if get_origin(field.annotation) is dict:
        return "table"
    if listed:
        return listed[0]
    plain = next((_PLAIN[leaf] for leaf in leaves if leaf in _PLAIN), "")
    return plain if plain and get_origin(field.annotation) is not tuple else "list"


def _default(field: FieldInfo, description: str) -> str:
    if field.is_required() and "Default:" not in description:
        return "required"
    units = [read.unit for read in readers(field) if isinstance(read, InUnit)]
    if isinstance(field.default, float):
        return with_unit(field.default, units[0] if units else "1", "si")
    return f"`{field.default}`" if isinstance(field.default, str | int) and field.default else ""


def _fields(model: type[Block], skipped: tuple[str, ...] = ()) -> str:
    descriptions = _descriptions(model)
    rows = [
        (
            f"`{field.alias or name}`",
            _holds(field),
            _default(field, text := descriptions.get(name, "")),
            text,
        )
        for name, field in model.model_fields.items()
        if name not in skipped
    ]
    return table(("Key", "Holds", "Default", "Meaning"), rows)


def _section(title: str, model: type[Block], skipped: tuple[str, ...] = ()) -> str:
    summary = " ".join((model.__doc__ or "").replace("``", "`").split())
    return f"### {title}\n\n{summary}\n\n{_fields(model, skipped)}"


def _inner_blocks(model: type[Block]) -> Iterator[type[Block]]:
    for field in model.model_fields.values():
        for block in _blocks_in(field):
            yield from (block, *_inner_blocks(block))


def _limits() -> str:
    columns = ("component", "name", "ductility", "rotation", "drift", "depth_ratio", "source")
    rows = [[row[name] for name in columns] for row in data_rows("response_limits.csv")]
    rows = [[re.sub("^rc", "RC", component), f"`{name}`", *rest] for component, name, *rest in rows]
    return table(
        (
            "Component",
            "`limit`",
            "Ductility",
            "Rotation [deg]",
            "Storey drift",
            "Peak / thickness",
            "Source",
        ),
        rows,
    )


def blocks() -> dict[str, str]:
    """Each kind's blocks, each block's keys, and a claim's keys."""
    kinds = {kind: case_type(kind) for kind in CASE_TYPES}
    inner = dict.fromkeys(block for model in kinds.values() for block in _inner_blocks(model))
    common = tuple(Case.model_fields)
    sections = (_section(f'`kind = "{kind}"`', model, common) for kind, model in kinds.items())
    return {
        "case-kinds": "\n\n".join((_fields(Case), *sections)),
        "case-blocks": "\n\n".join(_section(block.__name__, block) for block in inner),
        "response-limits": _limits(),
        "checks": table(
            ("Check", "Asks"),
            [(f"`{name}`", row["meaning"]) for name, row in check_catalogue().items()],
        ),
        "claim-keys": _fields(Claim),
        "set-keys": "\n\n".join(
            [_fields(SetFile), *(_section(each.__name__, each) for each in (Measurement, Doubt))]
        ),
        "paper-keys": _fields(PaperFile, ("value", "curve", "reading")),
        "paper-reading-keys": _fields(Reading),
        "paper-value-keys": _fields(Value),
        "paper-curve-keys": _fields(PublishedCurve),
    }
