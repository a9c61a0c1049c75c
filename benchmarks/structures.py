"""Sections and structures against OpenSeesPy."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import product

import numpy as np

from benchmarks import plain_opensees as scripts
from benchmarks.timing import Ratio, best_time, in_turns
from comparisons.methods.child_process import child_process
from sdof.member.moment_curvature import moment_curvature
from workbench.resources import data_path
from workbench.results import RateFactors
from workbench.schema.bridge import BridgeCase
from workbench.schema.case import CaseT
from workbench.schema.frame import FrameCase
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_FINENESS = (0.18, 0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0)
# To the end of the analysis.
_STEPS = (12, 18, 25, 35, 50, 70, 100, 140, 200, 280, 400, 560, 800, 1200, 1600)
_ELEMENTS = (8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)
_TIMED_FOR = 4  # s, about, for each plain script.

Timed = partial[tuple[float, ...]]  # An analysis that gives its seconds, then its peak.


def _case(model: type[CaseT], name: str, changes: dict[str, object]) -> CaseT:
    return CaseSource.of(data_path("cases", f"{name}.toml")).with_values(changes).parse_as(model)


def _section() -> Ratio:
    layout = _case(MemberCase, "rc_beam", {"section.ties": None}).material.layout(
        RateFactors(), 0.5
    )
    own = moment_curvature(layout)
    even = np.linspace(0, own.curvature[-1], 100)
    exact = np.interp(even[1:], *moment_curvature(layout, points=5000)[:2])
    plain = partial(child_process().call, scripts.plain_section, layout, float(even[-1]), 16)
    ours, theirs = in_turns(
        lambda: best_time(lambda: moment_curvature(layout), 1000), lambda: plain()[0], 10
    )
    error = np.abs(plain()[1] / exact - 1).max()
    accuracy = f"ours is exact; its 32 fibres err by up to {error:.2%}"
    return Ratio("Moment-curvature, 100 points", "OpenSeesPy", ours, theirs, accuracy=accuracy)


def _quickest(settings: Iterable[tuple[Timed, Timed]], converged: float) -> tuple[Timed, float]:
    """The first, and so cheapest, setting that is within 1%, and its error.

    Each comes with a finer one that must be too, since errors of mesh and step can cancel by luck.
    """

    def error(setting: Timed) -> float:
        return float(abs(setting()[1] / converged - 1))

    for setting, finer in settings:
        if (own := error(setting)) <= 0.01 and error(finer) <= 0.01:
            return setting, own
    raise ValueError("no setting is within 1%")


def _history(
    work: str,
    case: CaseT,
    own: Callable[..., tuple[float, float, float]],
    plain: Callable[..., tuple[float, float]],
    meshed: bool = False,
) -> Ratio:
    """If ``meshed``, each side chooses its mesh as well as its step."""

    def timed(function: Callable[..., tuple[float, ...]], *arguments: float) -> Timed:
        return partial(child_process().call, function, case, *arguments)

    def ladder(meshes: tuple[float, ...], steps: tuple[float, ...]) -> list[tuple[float, ...]]:
        return sorted(product(meshes, steps) if meshed else product(steps), key=math.prod)

    _, converged, end = timed(own, *[4.0] * (1 + meshed))()
    settings = (
        (timed(own, *mesh, n), timed(own, *mesh, 2 * n))
        for *mesh, n in ladder(_FINENESS, _FINENESS)
    )
    ours, own_error = _quickest(settings, converged)
    settings = (
        (timed(plain, *mesh, end / n, end), timed(plain, *mesh, end / n / 2, end))
        for *mesh, n in ladder(_ELEMENTS, _STEPS)
    )
    theirs, error = _quickest(settings, converged)
    turns = min(max(round(_TIMED_FOR / theirs()[0]), 1), 100)
    seconds = in_turns(lambda: ours()[0], lambda: theirs()[0], turns)
    accuracy = f"errors {own_error:.1%} and {error:.1%}; the script takes {end / theirs.args[-2]:.0f} steps"
    return Ratio(
        f"FE history of the {work}", "a plain OpenSeesPy script", *seconds, accuracy=accuracy
    )


def ratios() -> Iterator[Ratio]:
    """Each side of an FE line takes its coarsest setting that is within 1% of a converged run."""
    yield _section()
    beam = _case(MemberCase, "steel_column", {"member.axial_load": None})
    yield _history("steel beam", beam, scripts.our_member, scripts.plain_member, meshed=True)
    yield _history("frame", _case(FrameCase, "frame", {}), scripts.our_frame, scripts.plain_frame)
    yield _history("deck", _case(BridgeCase, "bridge", {}), scripts.our_deck, scripts.plain_deck)
