"""Helpers that the five papers share: their case files, batches of analyses and simple figures."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import run_methods
from comparisons.runner.workers import run_all
from workbench.resources import data_path
from workbench.schema.case import CaseT
from workbench.source import CaseSource

Key = TypeVar("Key")
Value = TypeVar("Value")
Changes = Mapping[str, Any]  # New values for fields of a case, such as {"member.span": "3 m"}.


class PublishedLine(Line):
    """A line drawn from a paper's own numbers. A digitised curve is never judged against one."""


@cache
def shipped_case(*path: str) -> CaseSource:
    """Read a case file by its path within ``data/``."""
    return CaseSource.of(data_path(*path))


def run_by_key(work: Callable[[Key], Value], keys: Iterable[Key]) -> dict[Key, Value]:
    """Call ``work`` on each key in parallel, and return the results by key."""
    wanted = list(keys)
    return dict(zip(wanted, run_all(work, wanted), strict=True))


def analyse_variants(
    model: type[CaseT], base: CaseSource, variants: Mapping[Key, Changes], *methods: str
) -> dict[Key, Analyses[CaseT]]:
    """Run these methods on each variant of a base case, in parallel."""
    return run_by_key(
        lambda key: run_methods(base.with_values(variants[key]).parse_as(model), *methods), variants
    )


def plot(name: str, caption: str, x: Axis, y: Axis, lines: Sequence[Line]) -> Chart:
    """Make a figure that has one pair of axes."""
    return Chart(name, caption, [Panel(x, y, lines)])
