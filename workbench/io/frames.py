"""A pandas DataFrame in place of a table's file. pandas is never imported here, only recognised."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

from workbench.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class FrameTable:
    """A DataFrame, with the ``name`` that stands for a file's in messages. Its lines count rows from 1."""

    frame: pd.DataFrame
    name: str

    def __str__(self) -> str:
        return f"DataFrame {self.name!r}"

    def flat(self) -> pd.DataFrame:
        """An index that has a name is a column. One of text that has none names the rows."""
        frame, index = self.frame, self.frame.index
        names = [name for name in index.names if name is not None and name not in frame.columns]
        if names:
            return frame.reset_index(names)
        has_names = any(str(each).lower() in ("name", "case") for each in frame.columns)
        if index.name is None and index.inferred_type == "string" and not has_names:
            return frame.reset_index(names="name")
        return frame

    def headings(self) -> list[str]:
        """A column with two levels, such as ``("load.peak", "kPa")``, has its unit in the second."""
        levels = (each if isinstance(each, tuple) else (each,) for each in self.flat().columns)
        return [
            " ".join([str(name), *(f"[{str(unit).strip('[]')}]" for unit in rest if unit)]).strip()
            for name, *rest in levels
        ]

    def rows(self) -> Iterator[list[str]]:
        """Each row's cells as a CSV file would hold them. A missing value is an empty cell."""
        frame = self.flat()
        cells = frame.astype(object).where(frame.notna(), "")
        return ([_text(cell) for cell in row] for row in cells.itertuples(False, None))

    def as_csv(self) -> bytes:
        """For a hash, or for a reader of text."""
        return str(self.flat().to_csv(index=False, header=self.headings())).encode()


TableSource: TypeAlias = Path | FrameTable
TableLike: TypeAlias = "str | PathLike[str] | pd.DataFrame | FrameTable"


def is_frame(given: object) -> TypeGuard[pd.DataFrame]:
    """Whether this is a DataFrame. Nothing can be one until pandas has been imported."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(given, pandas.DataFrame)


def frame_or_path(given: TableLike, name: str = "table") -> str | PathLike[str] | FrameTable:
    """A path as it was given, or a DataFrame under the ``name`` of its argument."""
    if is_frame(given):
        return FrameTable(given, name)
    if not isinstance(given, str | PathLike | FrameTable):
        problem = f"is a {type(given).__name__}; give a DataFrame, or the path of a table"
        raise InputError(problem, field=name)
    return given


def table_source(given: TableLike, name: str = "table") -> TableSource:
    """What the reader of tables takes."""
    source = frame_or_path(given, name)
    return source if isinstance(source, FrameTable) else Path(source)


def as_plain(value: Any) -> Any:
    """A value with numpy's arrays and numbers, and tuples, turned into what TOML would have given."""
    if is_frame(value):
        return FrameTable(value, "").flat().to_numpy().tolist()
    if hasattr(value, "tolist"):
        return value.tolist()
    return [as_plain(each) for each in value] if type(value) in (list, tuple) else value


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return " ".join(cell.splitlines()).strip()
    plain = as_plain(cell)
    return json.dumps(plain, default=str) if isinstance(plain, list) else str(plain)
