"""What a member costs by ``sdof`` in a process that is already running."""

from collections.abc import Callable, Iterator
from functools import partial

import comparisons
from benchmarks.timing import Cost, best_time
from comparisons.runner.cases import run_methods
from sdof.member import equivalent_oscillator
from workbench.resources import data_path
from workbench.source import CaseSource

_MEMBERS: dict[str, tuple[str, dict[str, str]]] = {
    "the RC beam": ("rc_beam", {}),
    "the RC beam at a variable rate": ("rc_beam", {"analysis.strain_rate": "variable"}),
    "the steel column": ("steel_column", {}),
}


def _afresh(work: Callable[[CaseSource], object], source: CaseSource, repeats: int) -> float:
    """With no resistance curve kept from the time before."""

    def forgetting() -> None:
        equivalent_oscillator._both_ways.cache_clear()
        work(source)

    return best_time(forgetting, repeats)


def costs() -> Iterator[Cost]:
    """Each includes parsing the case."""
    for words, (name, changes) in _MEMBERS.items():
        source = CaseSource.of(data_path("cases", f"{name}.toml")).with_values(changes)
        one = _afresh(lambda case: run_methods(case.parse(), "sdof"), source, 200)
        yield Cost(f"One analysis of {words} by `sdof`", one)
        curve = _afresh(partial(comparisons.pi, rotation="2 deg"), source, 8)
        yield Cost("Its P-I curve, of 30 points", curve)
