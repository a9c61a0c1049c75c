"""Analyses of several cases in this process, with their curves kept."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

from comparisons.kinds import kind_of
from comparisons.methods import Analyses
from comparisons.sweeping.workers import default_jobs
from workbench.results import Result
from workbench.source import CaseSource

Item = TypeVar("Item")
Value = TypeVar("Value")


@cache
def _threads() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(min(default_jobs(), 8))


def side_by_side(work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
    """``work`` on each item. Threads are enough, since each waits on an FE process of its own."""
    return list(_threads().map(work, items))


def analyses_of(source: CaseSource, *methods: str) -> Analyses:
    """A case's analyses, with these methods already run."""
    case: Any = source.parse()
    analyses = Analyses(case, kind_of(case.kind))
    for method in methods:
        analyses.result(method)
    return analyses


def analyse_all(sources: Iterable[CaseSource], *methods: str) -> list[Analyses]:
    """The same for several cases at once."""
    return side_by_side(lambda source: analyses_of(source, *methods), sources)


def value_of(result: Result, quantity: str = "peak_displacement") -> float:
    """The quantity, or NaN if the analysis has none."""
    return result[quantity] if quantity in result.values else math.nan
