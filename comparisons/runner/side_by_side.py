"""Analyses of several cases in this process, with their curves kept."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from comparisons.kinds import analyses_for
from comparisons.methods.child_process import default_jobs
from comparisons.methods.method import Analyses
from workbench.results import Result
from workbench.schema.case import CaseT
from workbench.source import CaseSource

Item = TypeVar("Item")
Value = TypeVar("Value")


@cache
def _threads() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(min(default_jobs(), 8))


def side_by_side(work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
    """``work`` on each item. Threads are enough, since each waits on an FE process of its own."""
    return list(_threads().map(work, items))


def analysed(case: CaseT, *methods: str) -> Analyses[CaseT]:
    """A case's analyses, with these methods already run."""
    analyses = analyses_for(case)
    for method in methods:
        analyses.result(method)
    return analyses


def analyse_all(
    model: type[CaseT], sources: Iterable[CaseSource], *methods: str
) -> list[Analyses[CaseT]]:
    """The same for several cases of one kind at once."""
    return side_by_side(lambda source: analysed(source.parse_as(model), *methods), sources)


def value_of(result: Result, quantity: str = "peak_displacement") -> float:
    """The quantity, or NaN if the analysis has none."""
    return result[quantity] if quantity in result.values else math.nan
