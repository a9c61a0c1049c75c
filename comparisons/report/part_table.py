"""Several cases at a glance: a line for each component of a building, or for each case file."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from comparisons.report.display import number, shown, with_unit
from comparisons.report.tables import Columns, Record
from workbench.assessment.verdict import deciding_method, verdict
from workbench.checks import NO_CAPACITY
from workbench.results import Measure, Result, value_of

Loads = Sequence[tuple[str, Measure | None]]


class Entry(NamedTuple):
    """One case, with its results and the peaks of its loads by each method."""

    name: str
    results: Mapping[str, Result]
    loads: Mapping[str, Loads]


def _load_words(loads: Loads, system: str) -> str:
    return "; ".join(
        f"{source}: {with_unit(peak.value, peak.unit, system)}" if peak else source
        for source, peak in loads
    )


def part_records(entries: Sequence[Entry], system: str) -> list[Record]:
    """By the method that decides for each, in SI. Only ``load`` is in words."""
    rows = []
    for name, results, loads in entries:
        found, method = verdict(results), deciding_method(results)
        result, check = results[method], found and found.governing
        is_judged = bool(found and found.standing != "NO VERDICT")
        usage = check.utilisation if check and is_judged else value_of(result, "utilisation")
        values = {
            key: result.values[key].value if key in result else None
            for key in ("peak_displacement", "support_rotation")
        }
        rows.append(
            {"case": name, "method": method, "load": _load_words(loads[method], system), **values}
            | {
                "utilisation": usage if usage is not None and usage < NO_CAPACITY else None,
                "governs": check.name if check else "analysis" if found else "",
                "verdict": found.standing if found else "NO VERDICT",
            }
        )
    return rows


def part_table(entries: Sequence[Entry], system: str, heading: str) -> Columns:
    """The same for people, with each other method's peak beside that of the one which decides."""
    rows = part_records(entries, system)
    (length, unit), (angle, _) = shown(1.0, "m", system), shown(1.0, "rad", system)

    def scaled(value: float | None, scale: float) -> str:
        return number(None if value is None else scale * value, 3)

    table = {heading: [row["case"] for row in rows], "load": [row["load"] for row in rows]}
    deciding = {row["method"] for row in rows}
    if len(deciding) > 1:
        table["by"] = [row["method"] for row in rows]
    table[f"peak [{unit}]"] = [scaled(row["peak_displacement"], length) for row in rows]
    for method in ("sdof", "fe") if len(deciding) == 1 else ():
        if method not in deciding and all(method in each.results for each in entries):
            peaks = (value_of(each.results[method]) for each in entries)
            table[f"by {method}"] = [scaled(peak, length) for peak in peaks]
    return table | {
        "rotation [deg]": [scaled(row["support_rotation"], angle) for row in rows],
        "utilisation": [
            "–" if (usage := row["utilisation"]) is None else f"{usage:.2f}" for row in rows
        ],
        "governs": [row["governs"] or "–" for row in rows],
        "verdict": [row["verdict"] for row in rows],
    }
