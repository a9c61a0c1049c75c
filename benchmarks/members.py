"""A member by ``sdof``: against FE, and its pressure-impulse curve against one analysis."""

from collections.abc import Callable, Iterator
from functools import partial

import comparisons
from benchmarks.timing import Ratio, best_time, in_turns
from comparisons.papers.column.study_column import study_column
from comparisons.runner.cases import run_methods
from sdof.member import equivalent_oscillator
from workbench.resources import data_path
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_CURVES: dict[str, tuple[str, dict[str, str]]] = {
    "the RC beam": ("rc_beam", {}),
    "the steel column": ("steel_column", {}),
    "the RC beam at a variable rate": ("rc_beam", {"analysis.strain_rate": "variable"}),
}


def _afresh(work: Callable[[], object], repeats: int) -> float:
    """With no resistance curve kept from the time before."""

    def forgetting() -> None:
        equivalent_oscillator._both_ways.cache_clear()
        work()

    return best_time(forgetting, repeats)


def ratios() -> Iterator[Ratio]:
    """One analysis is the method's whole result for a parsed case, with no table made of it."""
    column = study_column(0.2, 0.7).parse_as(MemberCase)
    own, fe = in_turns(
        lambda: _afresh(lambda: run_methods(column, "sdof"), 100),
        lambda: best_time(lambda: run_methods(column, "fe"), 1),
        15,
    )
    yield Ratio("Rate-dependent RC column, `sdof`", "our `fe`", own, fe, 300)
    for words, (name, changes) in _CURVES.items():
        source = CaseSource.of(data_path("cases", f"{name}.toml")).with_values(changes)
        curve, one = in_turns(
            partial(_afresh, partial(comparisons.pi, source, rotation="2 deg"), 3),
            partial(_afresh, partial(run_methods, source.parse(), "sdof"), 30),
            10,
        )
        yield Ratio(f"30-point P-I curve of {words}", "one analysis", curve, one, 20, at_most=True)
