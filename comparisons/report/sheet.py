"""The calculation sheet of a run: as lines for the page, and as the rows of ``calculation.csv``."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from comparisons.report.equations import latex_lines, mathml, result_text, si_unit, with_numbers
from comparisons.report.tables import Record
from workbench.calculation import Step, symbol_named
from workbench.checks import check_catalogue
from workbench.results import Result

COLUMNS = (
    *("step", "symbol", "equation", "value", "unit", "source"),
    *("method", "part", "line", "numbers"),
)
_PARTS = {
    "load": "The load",
    "section": "The section",
    "system": "The equivalent system",
    "response": "The response",
}
_UNITS = {
    "si": "N, mm and ms, so that stresses are in MPa and masses in g. The symbols psi and ksi stand "
    "for 0.0068948 and 6.8948 MPa, in formulas that were made for those units",
    "us": "lb, in and ms, as in the manual, so that stresses are in psi and masses in lb·ms²/in. "
    "A mass is its weight over g = 386.09·10⁻⁶ in/ms²",
}


class SheetLine(NamedTuple):
    """``equations`` are in symbols and then in numbers, each as pieces of MathML."""

    number: int
    meaning: str
    equations: list[list[str]]
    digits: str
    power: int
    unit: str
    quoted: str
    source: str
    outcome: str


class Sheet(NamedTuple):
    """One method's lines under their headings. ``shared`` lists the lines above that it uses too."""

    parts: list[tuple[str, list[SheetLine]]]
    shared: str


def how_to_read(system: str) -> str:
    """What a checker must know before the first line."""
    return (
        f"The numbers are in {_UNITS[system]}. Angles are in radians. Each result is the one that the "
        "analysis used. Those marked “for the checker” are aids that the solver has no need of, or does "
        "not keep. A check shows its worst place and direction. UFC is UFC 3-340-02."
    )


def _meaning(step: Step) -> str:
    meaning = symbol_named(step.symbol).meaning
    if step.symbol == "U":
        return f"{meaning} in the check {step.heading}"
    return f"{meaning}, {step.where}" if step.where else meaning


def _numbered(results: Mapping[str, Result]) -> Iterator[tuple[str, int, bool, Step]]:
    """Each method's steps, with their lines and whether those are new. A step has one line in the sheet."""
    lines: dict[object, int] = {}
    for method, result in results.items():
        for step in result.steps:
            # What a method finds by itself is its own, even if another has found the same.
            is_own = step.symbol == "U" or step.heading == "response"
            key = (*step.key, is_own and (method, step.heading))
            is_new = key not in lines
            yield method, lines.setdefault(key, len(lines) + 1), is_new, step


def sheet_records(results: Mapping[str, Result]) -> list[Record]:
    """Every method's whole calculation, in SI."""
    return [
        dict(
            zip(
                COLUMNS,
                (
                    *(_meaning(step), step.symbol, step.equation, step.value, si_unit(step)),
                    *(step.source, method, step.heading, line, with_numbers(step)),
                ),
                strict=True,
            )
        )
        for method, line, _, step in _numbered(results)
    ]


def _ranges(numbers: list[int]) -> str:
    runs = groupby(enumerate(sorted(set(numbers))), lambda each: each[1] - each[0])
    ends = ([number for _, number in run] for _, run in runs)
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in ends)


def _check_heading(name: str) -> str:
    """With what the check asks, less the links that the manual gives it."""
    asks = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", check_catalogue()[name]["meaning"]).replace("`", "")
    return f"Check: {name}" + ("" if asks.startswith("The same") else f". {asks}")


def _line(number: int, step: Step, system: str) -> SheetLine:
    equations = [list(map(mathml, pieces)) for pieces in latex_lines(step, system)]
    is_outcome = step.symbol == "U"
    meaning = symbol_named("U").meaning if is_outcome else _meaning(step)
    outcome = step.where if is_outcome else ""
    source = step.source.replace("UFC 3-340-02", "UFC")
    return SheetLine(number, meaning, equations, *result_text(step, system), source, outcome)


def sheets(results: Mapping[str, Result], system: str) -> dict[str, Sheet]:
    """For each method that has any steps."""
    found = {}
    for method, entries in groupby(_numbered(results), lambda each: each[0]):
        own = list(entries)
        new = groupby((each for each in own if each[2]), lambda each: each[3].heading)
        parts = [
            (
                _PARTS.get(heading) or _check_heading(heading),
                [_line(number, step, system) for _, number, _, step in lines],
            )
            for heading, lines in new
        ]
        found[method] = Sheet(parts, _ranges([each[1] for each in own if not each[2]]))
    return found
