"""A case as its author wrote it, and the way from there to a frozen case in SI."""

import dataclasses
import hashlib
import json
from collections import Counter
from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from workbench.errors import InputError, MissingFieldError
from workbench.fields import Block, tidy_key, tidy_keyword
from workbench.hints import suggest
from workbench.io.frames import FrameTable, as_plain, is_frame
from workbench.io.numbers import decimal_mark, split_number
from workbench.io.text import read_toml
from workbench.schema import CASE_TYPES, case_type
from workbench.schema.case import CASE_FORMAT, Case, CaseT
from workbench.schema.design import Design
from workbench.schema.messages import explain, not_modelled
from workbench.schema.written import written_form
from workbench.units import unit_system

Model = TypeVar("Model", bound=Block)

_TAGS = ("kind", "type", "shape")  # These choose a model, so they are tidied before validation.
_FREE_TEXT = ("name", "file", "column", "table", "sheet", "component")


@dataclass(frozen=True)
class CaseSource:
    """A case as its author wrote it, which every command takes. :func:`load_case` makes one.

    ``case["load.peak"]`` reads a field as it is written. ``case.with_values({"load.peak": "9 psi"})`` is a
    copy with fields changed, and ``case.parse()`` is the validated case in SI.

    Parameters
    ----------
    data : dict
        The content of its file.
    label : str
        What errors call it.
    folder : path
        Where the files that it names are.
    decimal : str
        Its decimal mark, where its numbers show one.
    origin : tuple, optional
        If it was made from a parsed case: itself before any change, and that case.
    """

    data: dict[str, Any]
    label: str = "case"
    folder: Path = Path()
    decimal: str = ""
    origin: "tuple[CaseSource, Case] | None" = dataclasses.field(
        default=None, repr=False, compare=False
    )

    @classmethod
    def of(cls, case: "CaseLike") -> "CaseSource":
        """From a path, from a mapping laid out as the file would be, from a parsed case or another source."""
        if isinstance(case, CaseSource):
            return case
        if isinstance(case, Case):
            # Blocks that are not changed are used as they are, with what they have read and warned of.
            written = cls(written_form(case), case.name, decimal=".")
            return replace(written, origin=(written, case))
        if isinstance(case, Mapping):
            data, path = _as_toml(case), Path("case")
        elif isinstance(case, str | PathLike):
            data, path = read_toml(Path(case)), Path(case)
        else:
            problem = f"is a {type(case).__name__}; give a path, a mapping or a parsed case"
            raise InputError(problem, field="case")
        tidy = {"name": path.stem} | tidy_table(data, str(path))
        decimal = decimal_mark(_written_values(tidy))
        return cls(tidy, str(path), path.parent, decimal)

    def __getitem__(self, field: str) -> Any:
        """A field or a block as it is written, such as ``section.bars.2.area``."""
        found: Any = self.data
        for key in str(field).split("."):
            entries = (
                {str(n): each for n, each in enumerate(found, 1)}
                if isinstance(found, list)
                else found
            )
            if not isinstance(entries, dict) or key not in entries:
                raise MissingFieldError(
                    "is not written in this case; read another field", self.label, field
                )
            found = entries[key]
        return deepcopy(found)

    def with_values(self, changes: Mapping[str, Any], label: str = "") -> "CaseSource":
        """A copy with fields such as ``section.bars.2.area`` replaced. ``None`` removes one."""
        data = self.data
        for field, value in changes.items():
            try:
                data = _replaced(data, field.split("."), value)
            except (IndexError, ValueError, TypeError):
                problem = "is no field of the base case; check it, counting lists from 1"
                raise InputError(problem, label or self.label, field) from None
        return replace(self, data=data, label=label or self.label)

    def parse(self, like: "tuple[CaseSource, Case] | None" = None) -> Case:
        """The validated case. ``like`` is a case already parsed, whose unchanged blocks are reused."""
        check_format(self.data.get("format"), CASE_FORMAT, self.label)
        kind = str(self.data.get("kind", ""))
        if kind not in CASE_TYPES:
            problem = not_modelled(kind) or f"is not known; {suggest(kind, CASE_TYPES)}"
            raise InputError(problem, self.label, "kind")
        model, like = case_type(kind), like or self.origin
        blocks = {key: value for key, value in self.data.items() if key != "sweep"}
        for key, block in vars(like[1]).items() if like and like[1].shares_blocks else ():
            if like and isinstance(block, Block) and blocks.get(key, key) is like[0].data.get(key):
                blocks[key] = block
        try:
            return model.model_validate(blocks, context=self._context)
        except ValidationError as failure:
            raise explain(failure, model, self.label) from None

    @property
    def _context(self) -> dict[str, Any]:
        return {"folder": self.folder, "decimal": self.decimal, "part": self._part}

    def _part(self, keys: dict[str, Any], name: str, file: str | None) -> "CaseSource":
        """A case within this one. Its ``keys`` replace any that its own ``file`` has."""
        label = f"{self.label}, component {name!r}"
        if file is None:
            data = {"format": CASE_FORMAT, **keys, "name": name}
            return CaseSource(data, label, self.folder, self.decimal)
        try:
            source = CaseSource.of(self.folder / file.replace("\\", "/"))
        except InputError as error:
            raise InputError(str(error), label, "file") from None
        changed = source.with_values(dict(_leaves(keys, "")) | {"name": name}, f"{label} in {file}")
        return replace(changed, decimal=source.decimal or self.decimal)

    def parse_design(self) -> Design:
        """Its ``[design]`` block alone, for a case whose limit cannot be looked up yet."""
        try:
            return Design.model_validate(self.data["design"], context=self._context)
        except ValidationError as failure:
            raise explain(failure, Design, f"{self.label}, design") from None

    def parse_as(self, model: type[CaseT]) -> CaseT:
        """The validated case, which must be of this kind."""
        case = self.parse()
        if not isinstance(case, model):
            raise InputError(
                f"{case.kind!r} is not the kind needed here; give another", self.label, "kind"
            )
        return case

    def fields(self) -> Iterator[tuple[str, Any]]:
        """Each field with its value as written."""
        return _leaves(self.data, "")

    @property
    def unit_system(self) -> str:
        """``us`` or ``si``: whichever most of the values are written in."""
        amounts = map(split_number, _written_values(self.data))
        votes = Counter(unit_system(unit) for number, unit in amounts if number)
        return "us" if votes["us"] > votes["si"] else "si"


CaseLike = str | PathLike[str] | Mapping[str, Any] | CaseSource | Case


def load_case(case: CaseLike, changes: Mapping[str, Any] | None = None) -> CaseSource:
    """Loads and validates a case, with any of its fields changed.

    Parameters
    ----------
    case : path, mapping or case
        A case file, a mapping laid out like one, or a case that is already loaded or parsed.
    changes : mapping, optional
        New values by field, like ``{"load.peak": "9 psi", "section.bars.2.area": "3 in^2"}``. Lists count
        from one, and ``None`` removes a field.

    Returns
    -------
    CaseSource
        A new case, which every command takes. The one that was given is not altered.
    """
    source = CaseSource.of(case)
    if not isinstance(changes, Mapping | None):
        raise InputError('must be a mapping, like {"load.peak": "9 psi"}', field="changes")
    source = source.with_values(tidy_table(_as_toml(changes or {}), source.label))
    source.parse()
    return source


def _as_toml(given: Any) -> Any:
    """Python's values as a file would have given them. A DataFrame of points has its units in its headers."""
    if type(given) in (list, tuple):
        return [_as_toml(each) for each in given]
    if not isinstance(given, Mapping):
        return str(given) if isinstance(given, PathLike) else as_plain(given)
    table = {key: _as_toml(value) for key, value in given.items()}
    if is_frame(points := given.get("points")):
        from workbench.io.tables import Header

        if all(units := [Header.parse(each).unit for each in FrameTable(points, "").headings()]):
            table.setdefault("units", units)
    return table


def fingerprint(*inputs: object) -> str:
    """SHA-256 of cases and plain values. A case counts by its SI values, records included."""
    parts = (
        each.model_dump_json() if isinstance(each, Case) else json.dumps(each, sort_keys=True)
        for each in inputs
    )
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def check_format(found: object, current: int, file: str) -> None:
    """Refuses a file that has no format version, or one from a later release."""
    if found is None:
        raise InputError(f"is missing; add format = {current} at the top", file, "format")
    if found != current or isinstance(found, bool):
        problem = f"{found!r} is not one that this release reads; use {current}, or upgrade"
        raise InputError(problem, file, "format")


def tidy_table(value: Any, file: str) -> Any:
    """The same data, with keys in lower case and underscores for their spaces."""
    if isinstance(value, list) and value and isinstance(value[0], Mapping):
        return [tidy_table(entry, file) for entry in value]
    if not isinstance(value, Mapping):
        return value
    table = {}
    for written, entry in value.items():
        key = tidy_key(str(written))
        if key in table:
            raise InputError("is given twice, spelt two ways; keep one", file, written)
        if key == "format" and isinstance(entry, str) and entry.strip().isdecimal():
            entry = int(entry)
        table[key] = tidy_keyword(entry) if key in _TAGS else tidy_table(entry, file)
    return table


def _leaves(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, entry in value.items():
            yield from _leaves(entry, f"{path}.{key}" if path else key)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for number, entry in enumerate(value, start=1):
            yield from _leaves(entry, f"{path}.{number}")
    else:
        yield path, value


def _written_values(data: dict[str, Any]) -> Iterator[str]:
    for field, value in _leaves(data, ""):
        is_free = field.endswith(_FREE_TEXT) or field.startswith("title_block.")
        if isinstance(value, str) and not is_free:
            yield value


def _replaced(container: Any, path: list[str], value: Any) -> Any:
    """Copies only the containers along the path; the rest is shared with the original."""
    key: Any = path[0]
    if isinstance(container, list):
        names = [tidy_key(str(each.get("name"))) for each in container if isinstance(each, dict)]
        if not key.isdecimal() and tidy_key(key) in names:  # A component may go by its name.
            key = names.index(tidy_key(key)) + 1
        key = range(1, len(container) + 2).index(int(key))
        container = [*container, {}] if key == len(container) else container
    elif isinstance(container, str) and path == ["name"]:
        container = {}  # A section that was given by its name alone.
    elif not isinstance(container, dict):
        raise TypeError(container)
    copy = container.copy()
    if len(path) > 1:
        inner = copy[key] if isinstance(copy, list) else copy.get(key, [] if path[1] == "1" else {})
        copy[key] = _replaced(inner, path[1:], value)
    elif value is not None:
        copy[key] = tidy_keyword(value) if key in _TAGS else value
    elif isinstance(copy, list) or key in copy:
        del copy[key]
    return copy


def parse_file(model: type[Model], content: Mapping[str, Any], current: int, file: str) -> Model:
    """The validated content of a file of claims, tests or the like, whose format must be ``current``."""
    check_format(content.get("format"), current, file)
    try:
        return model.model_validate(content)
    except ValidationError as failure:
        raise explain(failure, model, file) from None


def read_file(model: type[Model], path: Path, current: int) -> Model:
    """The same for a TOML file, whose keys may be in any letter case."""
    return parse_file(model, tidy_table(read_toml(path), str(path)), current, str(path))
