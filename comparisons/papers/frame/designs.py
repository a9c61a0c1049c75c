"""The frames that stand for the paper's lost designs under each reading, and their stored analyses.

The search among readings is by ``sdof``. A sample of the chosen reading's frames is then confirmed by FE.
"""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy as np

from comparisons.measured.readings import Combination
from comparisons.papers.common import shipped_case
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.ledger import without_peak
from comparisons.papers.stored_runs import Numbers, StoredRuns, with_procedure, without_procedure
from comparisons.papers.trials import shipped_readings
from comparisons.runner.cases import run_methods
from comparisons.studies.frames import LEVELS, size_frame
from fe_models.frame import analysis as fe_analysis
from sdof.frame.analysis import analyse_frame
from sdof.frame.paper import BAYS, EVEN_STOREYS
from workbench.curves import Array
from workbench.errors import AnalysisError, CollapseError
from workbench.results import value_of
from workbench.schema.frame import Frame, FrameCase
from workbench.source import CaseSource

APPLIED = (3.0, 5.0, 8.0, 12.0)  # kgf.s/cm; they span what any reading applies short of collapse.
# Sizes above the lightest columns that carry gravity. They span the periods of Table 1.
_COLUMN_LEVELS = (0, 1, 2, 3, 4, 6, 8, 10)
_ROOF_LOADS = ("half", "full")


class _LoadedToTheTop(Frame):
    """A frame whose roof takes the load on a whole storey, as every other floor does."""

    @property
    def exposed_heights(self) -> Array:
        """The height of wall, in m, that loads each floor."""
        return self.heights


def readings() -> list[Combination]:
    """Every reading of the paper."""
    return shipped_readings("frame")


@cache
def example_frame() -> CaseSource:
    """The frame of Table 3."""
    return shipped_case("cases", "frame.toml")


def with_roof_load(case: FrameCase, roof_load: str) -> FrameCase:
    """The case with a ``half`` or a ``full`` storey's load at its roof."""
    if roof_load == "half":
        return case
    return case.model_copy(update={"frame": _LoadedToTheTop.model_construct(**dict(case.frame))})


@cache
def designs(family: str | None, storeys: int, bays: int) -> list[CaseSource]:
    """A layout's designs, from the softest. In the family ``columns`` the beams stay the lightest."""
    case = example_frame().parse_as(FrameCase)
    levels = _COLUMN_LEVELS if family == "columns" else range(LEVELS)
    sized = [size_frame(case, storeys, bays, level) for level in levels]
    lightest = size_frame(case, storeys, bays, 0)[1]
    return [
        example_frame().with_values(
            {
                "frame.bays": bays,
                "frame.columns": columns,
                "frame.beams": lightest if family else beam,
            }
        )
        for columns, beam in sized
    ]


def dynamic_model(design: CaseSource, reading: Combination) -> CaseSource:
    """A design as it is modelled for the time history."""
    beams = reading.setting("dynamic_beams")
    return design.with_values({"frame.beams": beams}) if beams else design


def _by_sdof(source: CaseSource) -> Numbers:
    """A frame's period, and its overall drift under each impulse and each load at the roof."""
    try:
        run = run_methods(source.parse_as(FrameCase))
        capacity = run.in_child(fe_analysis.frame_capacity, "first-mode")
    except (CollapseError, AnalysisError):
        capacity = None
    found = {"period": float(capacity.periods[0]) if capacity else math.nan}
    for impulse, roof in product(APPLIED, _ROOF_LOADS):
        case = source.with_values({"load.impulse": f"{impulse} kgf*s/cm"}).parse_as(FrameCase)
        try:
            result = capacity and analyse_frame(with_roof_load(case, roof), capacity)
        except AnalysisError:
            result = None
        found[f"{roof} {impulse:g}"] = value_of(result, "overall_drift") if result else math.nan
    return found


def _every_frame() -> Iterator[CaseSource]:
    yield example_frame()
    for reading, storeys, bays in product(readings(), EVEN_STOREYS, BAYS):
        for design in designs(reading.setting("designs"), storeys, bays):
            yield from (design, dynamic_model(design, reading))


SEARCHED = StoredRuns("frame", "designs", _every_frame, _by_sdof)


class SearchedFrames(OurFrames):
    """The frames of one reading, by ``sdof``. They have overall drifts only."""

    applied = np.array(APPLIED)

    def __init__(self, reading: Combination) -> None:
        self._periods, self._drifts = {}, {}
        roof = reading.setting("roof_load", "half")
        for layout in product(EVEN_STOREYS, BAYS):
            own = designs(reading.setting("designs"), *layout)
            moving = [SEARCHED.of(dynamic_model(each, reading)) for each in own]
            self._periods[layout] = np.array([[SEARCHED.of(each)["period"]] for each in own])
            self._drifts[layout] = np.array([[m[f"{roof} {i:g}"] for i in APPLIED] for m in moving])

    def _grids(self, method: str, quantity: str) -> dict[tuple[int, int], Array]:
        return {"natural_period": self._periods, "overall_drift": self._drifts}[quantity]


def under_impulse(design: CaseSource, reading: Combination, impulse: float) -> CaseSource:
    """A design, with what ``by_fe`` needs to know of the reading, under an impulse in kgf.s/cm."""
    loaded = design.with_values({"load.impulse": f"{impulse:.4g} kgf*s/cm"})
    own = {name: reading.setting(name) for name in ("dynamic_beams", "roof_load")}
    return with_procedure(loaded, **own)


def by_fe(source: CaseSource) -> Numbers:
    """A frame's drifts at its roof's peak by FE, and those of a uniform pushover to the same sway.

    The history is that of the dynamic model, and the pushover is that of the frame as designed.
    """
    design, procedure = without_procedure(source)
    moving = design.with_values(
        {"frame.beams": procedure["dynamic_beams"]} if "dynamic_beams" in procedure else {}
    )
    case = with_roof_load(moving.parse_as(FrameCase), procedure.get("roof_load", "half"))
    result, frame = run_methods(case).result("fe"), case.frame
    names = ["overall_drift", *(f"storey_drift_{n}" for n in range(1, frame.storeys + 1))]
    found: Numbers = {name: value_of(result, name) for name in names}
    static = np.full(frame.storeys, math.nan)
    if result.status == "ok":
        uniform = run_methods(design.parse_as(FrameCase)).in_child(
            fe_analysis.frame_capacity, "uniform"
        )
        if result["peak_displacement"] <= uniform.curve.x[-1]:
            static = frame.drifts(uniform.shape_at(result["peak_displacement"]))
    found |= {f"static_drift_{n}": float(each) for n, each in enumerate(static, start=1)}
    return found | {"note": without_peak(result)}
