"""Sections, members and frames against OpenSeesPy."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from benchmarks.timing import Ratio, best_time, in_turns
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
_STEPS = (25, 35, 50, 70, 100, 140, 200, 280, 400, 560, 800)  # To the end of the analysis.
_ELEMENTS = (8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)

Setting = tuple[Any, ...]


def _call(function: str, *arguments: Any) -> Any:
    return child_process().call(f"benchmarks.plain_opensees:{function}", *arguments)


def _case(name: str, changes: dict[str, Any]) -> Any:
    return CaseSource.of(data_path("cases", f"{name}.toml")).with_values(changes).parse()


def _section() -> Ratio:
    layout = member_layout(_case("rc_beam", {"section.ties": None}), RateFactors(), 0.5)
    own = moment_curvature(layout)
    even = np.linspace(0, own.curvature[-1], 100)
    exact = np.interp(even[1:], *moment_curvature(layout, points=5000)[:2])
    plain = partial(_call, "plain_section", layout, even[-1], 16)
    ours, theirs = in_turns(
        lambda: best_time(lambda: moment_curvature(layout), 1000), lambda: plain()[0], 40
    )
    error = np.abs(plain()[1] / exact - 1).max()
    accuracy = f"ours is exact; its 32 fibres err by up to {error:.2%}"
    return Ratio("Moment-curvature, 100 points", "OpenSeesPy", ours, theirs, 30, accuracy=accuracy)


def _column() -> Ratio:
    source = study_column(0.2, 0.7)
    case: Any = source.parse()
    own, fe = in_turns(
        lambda: best_time(lambda: analyse_member(case), 200),
        lambda: best_time(lambda: analyses_of(source, "fe"), 1),
        15,
    )
    return Ratio("Rate-dependent RC column, `sdof`", "our `fe`", own, fe, 300)


def _quickest(
    function: str, settings: Iterable[tuple[Setting, Setting]], converged: float
) -> tuple[float, float]:
    """Seconds and error of the first, and so cheapest, setting that is within 1%.

    Each comes with a finer one that must be too, since errors of mesh and step can cancel by luck.
    """

    def error(setting: Setting) -> float:
        return float(abs(_call(function, *setting)[1] / converged - 1))

    for setting, finer in settings:
        if error(setting) <= 0.01 and error(finer) <= 0.01:
            return min(_call(function, *setting)[0] for _ in range(5)), error(setting)
    return np.nan, np.nan


def _history(work: str, case: Any, kind: str) -> Ratio:
    _, converged, end = _call(f"our_{kind}", case, 4.0)
    own_settings = (((case, each), (case, 2 * each)) for each in _FINENESS)
    ours, own_error = _quickest(f"our_{kind}", own_settings, converged)
    meshes = [(count,) for count in _ELEMENTS] if kind == "member" else [()]
    ladder = sorted(product(meshes, _STEPS), key=lambda each: max(each[0], default=1) * each[1])
    settings = (
        ((case, *mesh, end / steps, end), (case, *mesh, end / steps / 2, end))
        for mesh, steps in ladder
    )
    theirs, error = _quickest(f"plain_{kind}", settings, converged)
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
