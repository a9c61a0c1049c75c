"""The results of one run, as tables and remarks for people. It needs no pandas, which is slow to load."""

from collections.abc import Iterator, Mapping

from comparisons.report.display import number, shown
from comparisons.report.tables import Columns
from workbench.assessment.design_check import standing
from workbench.findings import in_words
from workbench.quantities import in_table, quantity_named
from workbench.results import Result, value_of

Results = Mapping[str, Result]  # By method.
STANDING_WORDS = {"PASS": "passes", "FAIL": "fails", "NO VERDICT": "no verdict"}
_LEADING = ("sdof", "sdof-ufc", "fe")
_OF_PAPERS = {
    "fe-column-paper",
    *(f"sdof-{name}-paper" for name in ("beam", "column", "frame", "bridge", "roof")),
}
_Cells = dict[tuple[str, str], dict[str, str]]


def is_a_papers(method: str) -> bool:
    """Whether a method is there to reproduce a paper, and not to design with."""
    return method in _OF_PAPERS


def in_reading_order(results: Results) -> Results:
    """``sdof``, the manual's method and ``fe`` first, and the papers' methods last."""
    first = {name: results[name] for name in _LEADING if name in results}
    return first | {name: results[name] for name in sorted(results, key=is_a_papers)}


def _cells(results: Results, system: str) -> _Cells:
    """By quantity and the unit that it is shown in, each method's value as text."""
    found: _Cells = {}
    for method, result in results.items():
        for name, measure in result.values.items():
            value, label = shown(measure.value, quantity_named(name).shown or measure.unit, system)
            found.setdefault((name, label), {})[method] = number(value)
    return found


def _heading(name: str, label: str) -> str:
    return f"{name} [{label}]" if label else name


def comparison(results: Results, headline: str, system: str) -> Columns:
    """A row for each method: the main quantities, and the first one's difference from FE.

    The rebound is among them if it governs by any method.
    """
    wanted = {each.name for each in in_table("response")}
    if any(result.has("rebound-governs") for result in results.values()):
        wanted.add("rebound_displacement")
    first: _Cells = {(headline, shown(1.0, quantity_named(headline).unit, system)[1]): {}}
    columns, reference = {"method": list(results)}, value_of(results.get("fe", Result()), headline)
    for (name, label), cells in (first | _cells(results, system)).items():
        if name in wanted:
            columns[_heading(quantity_named(name).heading, label)] = [
                cells.get(each, "–") for each in results
            ]
        if name == headline and reference > 0:
            columns["vs fe"] = [
                f"{result[headline] / reference - 1:+z.1%}"
                if method != "fe" and headline in result
                else ""
                for method, result in results.items()
            ]
    if any(result.status != "ok" for result in results.values()):
        columns["status"] = [result.status for result in results.values()]
    return columns


def utilisations(results: Results) -> Columns:
    """A row for each method that has any: demand over capacity in each mode, and the outcome."""
    modes, found = in_table("utilisation"), []
    for method, result in results.items():
        cells = {each.heading: f"{result[each.name]:.2f}" for each in modes if each.name in result}
        if result.checks and result.status != "failed":
            cells["verdict"] = STANDING_WORDS[standing(result.checks)]
        found += [{"utilisation": method} | cells] if cells else []
    return {
        name: [cells.get(name, "–") for cells in found]
        for name in ("utilisation", *(each.heading for each in modes), "verdict")
        if any(name in cells for cells in found)
    }


def _remarks_of(result: Result, system: str) -> Iterator[str]:
    first = next(iter(result.values.values()), None)
    if first and first.lower is not None and first.upper is not None:
        scale, label = shown(1.0, first.unit, system)
        yield f"90% interval {number(scale * first.lower)} to {number(scale * first.upper)} {label}"
    if "resistance_error" in result and "single_mode_error" in result:
        yield (
            f"sdof's error is {result['resistance_error']:+.1%} from resistance and "
            f"{result['single_mode_error']:+.1%} from the single mode"
        )
    for name in ("energy_error", "discretisation_error"):
        if name in result:
            yield f"{name.replace('_', ' ')} {result[name]:.2%}"
    # The table of utilisations has the outcome of the design check.
    yield from (str(each) for each in result.findings if each.code not in ("passes", "fails"))


def remarks(results: Results, system: str) -> list[str]:
    """Intervals, error estimates and findings. What several methods say is said once."""
    said: dict[str, list[str]] = {}
    for method, result in results.items():
        for part in _remarks_of(result, system):
            said.setdefault(part, []).append(method)
    lines: dict[str, list[str]] = {}
    for part, methods in said.items():
        lines.setdefault(", ".join(methods), []).append(part)
    return [f"{methods}: {in_words(*parts)}" for methods, parts in lines.items()]


def other_quantities(results: Results, system: str) -> Columns:
    """Those that are in none of the tables of the response, the utilisations and the supports."""
    is_shown = any(result.has("rebound-governs") for result in results.values())
    found = _cells(results, system).items()
    return _by_method(
        results,
        {
            key: cells
            for key, cells in found
            if quantity_named(key[0]).table in ("", "static")
            and not (is_shown and key[0] == "rebound_displacement")
        },
    )


def every_quantity(results: Results, system: str, table: str | None = None) -> Columns:
    """A row for each quantity, or for each in one ``table``, and a column for each method that has any."""
    found = _cells(results, system).items()
    return _by_method(
        results,
        {key: cells for key, cells in found if table in (None, quantity_named(key[0]).table)},
    )


def _by_method(results: Results, found: _Cells) -> Columns:
    methods = (method for method in results if any(method in cells for cells in found.values()))
    return {"quantity": [_heading(*key) for key in found]} | {
        method: [cells.get(method, "–") for cells in found.values()] for method in methods
    }
