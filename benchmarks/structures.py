"""Sections, members and frames against OpenSeesPy."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np

from benchmarks.timing import Ratio, best_time
from comparisons.batch import analyses_of
from comparisons.papers.column.study_column import study_column
from sdof.member import analyse_member
from sdof.section import moment_curvature
from workbench.layout import member_layout
from workbench.process import child_process
from workbench.resources import data_path
from workbench.source import CaseSource
from workbench.strain_rate import RateFactors

_FINENESS = (0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0)
_STEPS = (25, 50, 100, 200, 400, 800, 1600, 3200, 6400, 12800)  # To the end of the analysis.
_ELEMENTS = (8, 16, 32, 64, 128, 256)


def _call(function: str, *arguments: Any) -> Any:
    return child_process().call(f"benchmarks.plain_opensees:{function}", *arguments)


def _case(name: str, changes: dict[str, Any]) -> Any:
    return CaseSource.of(data_path("cases", f"{name}.toml")).with_values(changes).parse()


def _section() -> Ratio:
    layout = member_layout(_case("rc_beam", {"section.ties": None}), RateFactors(), 0.5)
    own = moment_curvature(layout)
    even = np.linspace(0, own.curvature[-1], 100)
    exact = np.interp(even[1:], *moment_curvature(layout, points=5000)[:2])
    seconds, moments = min(_call("plain_section", layout, even[-1], 16) for _ in range(9))
    accuracy = f"ours is exact; its 32 fibres err by up to {np.abs(moments / exact - 1).max():.2%}"
    return Ratio(
        "Moment-curvature, 100 points",
        "OpenSeesPy",
        best_time(lambda: moment_curvature(layout), 3000),
        seconds,
        30,
        accuracy=accuracy,
    )


def _column() -> Ratio:
    source = study_column(0.2, 0.7)
    case: Any = source.parse()
    analyse_member(case)
    fe = best_time(lambda: analyses_of(source, "fe"), 3)
    return Ratio(
        "Rate-dependent RC column, `sdof`",
        "our `fe`",
        best_time(lambda: analyse_member(case), 300),
        fe,
        300,
    )


def _quickest(
    function: str, settings: Iterable[tuple[Any, ...]], converged: float
) -> tuple[float, float]:
    """Seconds and error of the first, and so cheapest, setting that is within 1%."""
    for setting in settings:
        seconds, peak, *_ = _call(function, *setting)
        if abs(peak / converged - 1) <= 0.01:
            return min(seconds, *(_call(function, *setting)[0] for _ in range(2))), abs(
                peak / converged - 1
            )
    return np.nan, np.nan


def _history(work: str, case: Any, kind: str) -> Ratio:
    _, converged, end = _call(f"our_{kind}", case, 4.0)
    ours, own_error = _quickest(f"our_{kind}", ((case, each) for each in _FINENESS), converged)
    meshes = [(count,) for count in _ELEMENTS] if kind == "member" else [()]
    ladder = sorted(product(meshes, _STEPS), key=lambda each: max(each[0], default=1) * each[1])
    theirs, error = _quickest(
        f"plain_{kind}", ((case, *mesh, end / steps, end) for mesh, steps in ladder), converged
    )
    return Ratio(
        work,
        "a plain OpenSeesPy script",
        ours,
        theirs,
        2,
        accuracy=f"errors {own_error:.1%} and {error:.1%}",
    )


def ratios() -> Iterator[Ratio]:
    """Each side of an FE line takes its coarsest setting that is within 1% of a converged run."""
    yield _section()
    yield _column()
    yield _history("FE history of the RC beam", _case("rc_beam", {"analysis": None}), "member")
    yield _history(
        "FE history of the steel beam", _case("steel_column", {"member.axial_load": None}), "member"
    )
    yield _history("FE history of the frame", _case("frame", {}), "frame")
