"""The table of one run, turned for reading. It needs no pandas, which a short run would wait for."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from comparisons.report.display import number, shown
from comparisons.report.tables import Columns, records
from workbench.assessment.design_check import FAILS, MODES, PASSES
from workbench.response.peaks import REBOUND_GOVERNS
from workbench.results import without_warnings

if TYPE_CHECKING:
    import pandas as pd

_SHORT = {
    "peak_displacement": "peak",
    "time_of_peak": "at",
    "natural_period": "period",
    "support_rotation": "rotation",
    "overall_drift": "drift",
    "max_storey_drift": "worst storey",
    "ductility": "ductility",
    "impact_velocity": "velocity",
    "time_of_impact": "at",
    "impact_force": "stop force",
    "impact_stress": "stress",
}


class Reading(NamedTuple):
    """A row of the table of results. Where a DataFrame has NaN, it has None."""

    case: str
    method: str
    quantity: str
    value: float | None
    unit: str
    status: str
    note: str
    lower: float | None
    upper: float | None


def readings(table: "pd.DataFrame") -> list[Reading]:
    """The rows of a table of results."""
    return [Reading(**row) for row in records(table)]


def _by_method(rows: Sequence[Reading]) -> dict[str, list[Reading]]:
    found: dict[str, list[Reading]] = {}
    for row in rows:
        found.setdefault(row.method, []).append(row)
    return found


def _values(rows: Sequence[Reading]) -> dict[str, float]:
    return {row.quantity: row.value for row in rows if row.value is not None}


def _heading(name: str, unit: str, system: str) -> str:
    label = shown(1.0, unit, system)[1]
    return f"{name} [{label}]" if label else name


def _by_quantity(rows: Sequence[Reading], system: str) -> dict[str, tuple[str, dict[str, str]]]:
    """Each quantity's unit, and each method's value as text."""
    columns: dict[str, tuple[str, dict[str, str]]] = {}
    for row in rows:
        unit = "bars" if row.quantity.endswith("bars_required") else row.unit
        cells = columns.setdefault(row.quantity, (unit, {}))[1]
        cells[row.method] = number(None if row.value is None else shown(row.value, unit, system)[0])
    return columns


def comparison(rows: Sequence[Reading], system: str) -> Columns:
    """A row for each method: the main quantities, and the first one's difference from FE.

    The rebound is among them if it governs by any method.
    """
    names = dict(_SHORT)
    if any(REBOUND_GOVERNS in row.note for row in rows):
        names["rebound_displacement"] = "rebound"
    first = {method: own[0] for method, own in _by_method(rows).items()}
    columns, reference = {"method": list(first)}, first["fe"].value if "fe" in first else None
    for quantity, (unit, cells) in _by_quantity(rows, system).items():
        if quantity in names:
            heading = _heading(names[quantity], unit, system)
            columns[heading] = [cells.get(method, "–") for method in first]
        if len(columns) == 2 and reference and reference > 0:
            columns["vs fe"] = [
                "" if method == "fe" or row.value is None else f"{row.value / reference - 1:+z.1%}"
                for method, row in first.items()
            ]
    if any(row.status != "ok" for row in first.values()):
        columns["status"] = [row.status for row in first.values()]
    return columns


def utilisations(rows: Sequence[Reading]) -> Columns:
    """A row for each method that has any: demand over limit in each mode, and the verdict."""
    found = []
    for method, own in _by_method(rows).items():
        values = _values(own)
        cells = {mode: f"{values[name]:.2f}" for name, mode in MODES.items() if name in values}
        if verdicts := [said.split()[0] for said in (PASSES, FAILS) if said in own[0].note]:
            cells["verdict"] = verdicts[0]
        found += [{"utilisation": method} | cells] if cells else []
    return {
        name: [cells.get(name, "–") for cells in found]
        for name in ("utilisation", *MODES.values(), "verdict")
        if any(name in cells for cells in found)
    }


def remarks(rows: Sequence[Reading], system: str) -> list[str]:
    """Intervals, error estimates and notes. What several methods say is said once."""
    said: dict[str, list[str]] = {}
    for method, own in _by_method(rows).items():
        first, values, parts = own[0], _values(own), []
        if first.lower is not None and first.upper is not None:
            scale, label = shown(1.0, first.unit, system)
            low, high = number(scale * first.lower), number(scale * first.upper)
            parts.append(f"90% interval {low} to {high} {label}")
        if "resistance_error" in values:
            parts.append(
                f"sdof's error is {values['resistance_error']:+.1%} from resistance and "
                f"{values['single_mode_error']:+.1%} from the single mode"
            )
        for name in ("energy_error", "discretisation_error"):
            parts += [f"{name.replace('_', ' ')} {values[name]:.2%}"] if name in values else []
        for part in (*parts, *filter(None, without_warnings(first.note).split("; "))):
            if not part.startswith((PASSES, FAILS)):  # The table of utilisations has those.
                said.setdefault(part, []).append(method)
    lines: dict[str, list[str]] = {}
    for part, methods in said.items():
        lines.setdefault(", ".join(methods), []).append(part)
    return [f"{methods}: {'; '.join(parts)}" for methods, parts in lines.items()]


def every_quantity(rows: Sequence[Reading], system: str) -> Columns:
    """A row for each quantity and a column for each method."""
    found = _by_quantity(rows, system)
    headings = [_heading(quantity, unit, system) for quantity, (unit, _) in found.items()]
    return {"quantity": headings} | {
        method: [cells.get(method, "–") for _, cells in found.values()]
        for method in _by_method(rows)
    }
