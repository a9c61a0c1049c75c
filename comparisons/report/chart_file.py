"""A report's figures as data in SI, from which they can be drawn again on any axes."""

import dataclasses
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from comparisons.report import charts, panels
from comparisons.report.charts import Chart
from workbench.errors import InputError
from workbench.source import check_format

CHART_FILE, _FORMAT = "figures.json", 1
_DIGITS = 7  # More than any figure can show.
_PARTS = {
    name: part
    for module in (charts, panels)
    for name, part in vars(module).items()
    if isinstance(part, type) and part.__module__ == module.__name__
}


def charts_to_json(drawn: Iterable[Chart]) -> str:
    """The text of ``figures.json``. A missing point is null."""
    content = {"format": _FORMAT, "figures": [_plain(chart) for chart in drawn]}
    return json.dumps(content, separators=(",", ":"))


def _plain(value: Any) -> Any:
    if part := next((each for each in type(value).__mro__ if each in _PARTS.values()), None):
        names = getattr(part, "_fields", None) or [each.name for each in dataclasses.fields(part)]
        return {"part": part.__name__, **{name: _plain(getattr(value, name)) for name in names}}
    if isinstance(value, float | np.floating):
        return float(f"{value:.{_DIGITS}g}") if np.isfinite(value) else None
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return list(map(_plain, value)) if isinstance(value, list | tuple | range) else value


def read_charts(folder: Path) -> list[Chart]:
    """Those of the report in an output folder."""
    path = folder / CHART_FILE

    def part(fields: dict[str, Any]) -> Any:
        if "part" not in fields:
            check_format(fields.get("format"), _FORMAT, str(path))
            return fields["figures"]
        return _PARTS[fields.pop("part")](**fields)

    try:
        found: list[Chart] = json.loads(path.read_bytes(), object_hook=part)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError) as error:
        problem = f"cannot be read ({error}); repeat the command that wrote this folder"
        raise InputError(problem, str(path)) from None
    return found
