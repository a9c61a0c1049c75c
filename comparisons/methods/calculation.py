"""Puts together a result's calculation, from what was noted as its method and its checks ran."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from workbench.calculation import RECORD, Step, symbol_named
from workbench.checks import NO_CAPACITY, Check, worst_of_each
from workbench.loads.shapes import Load
from workbench.response.sheet_steps import LOAD_SYMBOLS, quantity_steps, resistance_lines
from workbench.results import Result, value_of

PARTS = ("load", "section", "system", "response", "checks")


def with_quantities(result: Result) -> Result:
    """With the steps to its quantities. Call it before another method can note any of the same value."""
    steps = result.steps
    if not any(symbol_named(each.symbol).part == "system" for each in steps):
        reach = value_of(result)
        if reach > 0 and "resistance" in result.curves and "yield_resistance" in result:
            steps += resistance_lines(result.curves["resistance"], reach).steps
    return result.changed(steps=(*steps, *quantity_steps(result)))


def while_recording(target: Callable[..., Any], *arguments: object) -> Any:
    """``target(*arguments)`` in a child process, whose record goes back in the result."""
    with RECORD.recording():
        answer = target(*arguments)
        return with_quantities(answer) if isinstance(answer, Result) else answer


def _check_steps(check: Check, is_noted: bool = True) -> Iterator[Step]:
    """Its demand, its capacity and their ratio, if it has numbers."""
    if check.demand is None or check.capacity is None or check.utilisation is None:
        return
    sides = (is_noted and RECORD.steps_to_check(check.demand, check.capacity)) or [
        (Step("demand", "", check.demand, check.unit, "the case, or its response"),),
        (Step("capacity", "", check.capacity, check.unit, check.authority),),
    ]
    yield from (step for side in sides for step in side)
    demand, capacity = (side[-1] for side in sides)
    inputs = ((demand.symbol, demand.value), (capacity.symbol, capacity.value))
    is_ratio = 0 < check.utilisation < NO_CAPACITY or (check.capacity > 0 and not check.demand)
    ratio = (f"{demand.symbol}/{capacity.symbol}", inputs) if is_ratio else ("", ())
    outcome = check.outcome + (" (waived)" if check.is_waived else "")
    yield Step(
        "U",
        ratio[0],
        check.utilisation,
        "1",
        check.authority,
        ratio[1],
        outcome,
        compares=check.unit,
    )


def whole_calculation(
    result: Result, load: Load, given: Iterable[Step], checks: Iterable[Check]
) -> Result:
    """With its steps in the order of the sheet, and each once.

    ``given`` are those of the case as it is written. Their load is left out if the method noted its own.
    """
    has_load = any(each.symbol in LOAD_SYMBOLS[load.unit] for each in result.steps)
    steps = [each for each in given if not (has_load and symbol_named(each.symbol).part == "load")]
    steps = [*load.origin().steps, *steps, *result.steps]
    # A step never comes before one that it needs, whatever part its symbol is in.
    ranks: dict[tuple[str, float], int] = {}
    for each in steps:
        own = PARTS.index(symbol_named(each.symbol).part)
        rank = max([own, *(ranks.get(used, 0) for used in each.inputs)])
        ranks.setdefault((each.symbol, each.value), rank)
    ordered = [
        each._replace(heading=PARTS[min(ranks[each.symbol, each.value], PARTS.index("response"))])
        for each in steps
    ]
    ordered.sort(key=lambda each: PARTS.index(each.heading))
    for check in worst_of_each(checks):
        ordered += (each._replace(heading=check.name) for each in _check_steps(check))
    found: dict[object, Step] = {}
    for each in ordered:
        is_outcome = each.symbol == "U"
        found.setdefault((each.symbol, each.value, each.unit, is_outcome and each.heading), each)
    return result.changed(steps=tuple(found.values()))


def with_final_checks(result: Result) -> Result:
    """For a part of a building, whose checks may have been joined by worse ones since it was analysed."""
    checks = {check.name: check for check in result.checks}
    outdated = {
        each.heading
        for each in result.steps
        if each.symbol == "U" and each.value != checks[each.heading].utilisation
    }
    kept, needed = list[Step](), set[tuple[str, float]]()
    for each in reversed(result.steps):
        if each.heading not in outdated or (each.symbol, each.value) in needed:
            kept.insert(0, each)
            needed.update(each.inputs)
    done = {each.heading for each in kept if each.symbol == "U"}
    for name in (name for name in checks if name not in done):
        kept += (each._replace(heading=name) for each in _check_steps(checks[name], is_noted=False))
    return result.changed(steps=tuple(kept))
