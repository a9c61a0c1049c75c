"""Table 1 and the example under every reading, and the check of the chosen reading by FE."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from comparisons.measured.readings import Combination
from comparisons.papers.frame import example, tables
from comparisons.papers.frame.designs import (
    SearchedFrames,
    by_fe,
    designs,
    example_frame,
    readings,
    under_impulse,
)
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import SCALE_ROWS, Key, impulse_scale, table_keys
from comparisons.papers.ledger import Entry, Reproduction, ratios
from comparisons.papers.stored_runs import StoredRuns
from comparisons.papers.trials import closest, misfit, try_readings
from comparisons.studies import stored_study
from sdof.frame.paper import (
    BAYS,
    EVEN_STOREYS,
    IMPULSES,
    MOST_DRIFT,
    in_step,
    period_range,
    published_table,
)
from workbench.source import CaseSource

_CONFIRMED_DESIGNS, _CONFIRMED_IMPULSE = slice(1, None, 4), 50
_FEWEST_FRAMES = 50  # A reading that leaves fewer within the table's ranges does not test it.
_CHOOSERS = {key.label for key in SCALE_ROWS}


class Family(NamedTuple):
    """The frames of one reading, and the share of the printed impulse that they take."""

    frames: OurFrames
    scale: float


class Search:
    """The frames under each reading. ``study`` is the FE study, which has them as given."""

    def __init__(self, study: OurFrames) -> None:
        self.study, self._frames = study, {repr([None] * 3): study}
        self.families = {reading: self._family(reading) for reading in readings()}
        self.chosen = closest(
            {r: misfit(tables.first_table(*own, SCALE_ROWS)) for r, own in self.families.items()}
        )

    def _family(self, reading: Combination) -> Family:
        model = repr([reading.setting(name) for name in ("designs", "dynamic_beams", "roof_load")])
        if model not in self._frames:
            self._frames[model] = SearchedFrames(reading)
        frames = self._frames[model]
        if reading.setting("periods"):
            frames = frames.with_periods_times(example.period_factor())
        return Family(frames, reading.setting("impulse_scale") or impulse_scale(frames))

    def example_case(self, reading: Combination) -> CaseSource | None:
        """The example under a reading; None if that has no scale of impulse."""
        impulse = self.families[reading].scale * example.printed_impulse()
        return None if math.isnan(impulse) else under_impulse(example_frame(), reading, impulse)

    def confirming_cases(self) -> dict[tuple[int, int, int], CaseSource]:
        """Every fourth design of the chosen reading, by storeys, bays and its place among the designs."""
        impulse = self.families[self.chosen].scale * _CONFIRMED_IMPULSE
        return {
            (*layout, place): under_impulse(design, self.chosen, impulse)
            for layout in product(EVEN_STOREYS, BAYS)
            for place, design in list(enumerate(designs(self.chosen.setting("designs"), *layout)))[
                _CONFIRMED_DESIGNS
            ]
        }

    def judge(self, reading: Combination) -> list[Entry]:
        """Judge Tables 1, 3 and 4 under one reading."""
        family, case = self.families[reading], self.example_case(reading)
        return [
            *tables.first_table(*family, table_keys(1)),
            *example.entries(BY_FE.of(case) if case else {}, bool(reading.setting("periods"))),
        ]


@cache
def _stored_search() -> Search:
    return Search(OurFrames(stored_study("frames")))


def _fe_cases() -> Iterator[CaseSource]:
    search = _stored_search()
    yield from filter(None, map(search.example_case, readings()))
    yield from search.confirming_cases().values()


BY_FE = StoredRuns("frame", "histories", _fe_cases, by_fe)


def _within_range(family: Family) -> pd.DataFrame:
    """Pair Table 1 with each frame that stands and that a legible parabola covers, Fig. 1's aside."""
    frames, scale, rows = *family, []
    for layout in product(EVEN_STOREYS, BAYS):
        periods, (low, high) = frames.periods(*layout), period_range(*layout)
        covered = in_step(*layout, periods).astype(bool) & (low <= periods) & (periods <= high)
        for impulse, kept in zip(IMPULSES, covered, strict=True):
            if (key := Key(*layout, impulse)) not in SCALE_ROWS and kept.any():
                printed = np.polyval(published_table(1)[*layout, impulse], periods)
                own = frames.drifts(*layout, scale * impulse)
                places = np.flatnonzero(kept & (printed <= MOST_DRIFT) & np.isfinite(own))
                rows += [(f"{key.label}, design {n + 1}", printed[n], own[n]) for n in places]
    return ratios(rows if len(rows) >= _FEWEST_FRAMES else [])


def within_range_series() -> pd.DataFrame:
    """Pair Table 1 with the chosen reading's frames, where its parabolas hold."""
    search = _stored_search()
    return _within_range(search.families[search.chosen])


def _confirmation(search: Search) -> pd.DataFrame:
    """Summarise the FE runs of the chosen reading: how near ``sdof`` is, and the shape of the drifts."""
    (frames, scale), rows = search.families[search.chosen], []
    for (storeys, bays, place), case in search.confirming_cases().items():
        fe, quick = BY_FE.of(case), frames.drifts(storeys, bays, scale * _CONFIRMED_IMPULSE)[place]
        gains = (fe[f"storey_drift_{n}"] / fe[f"static_drift_{n}"] for n in (1, storeys))
        rows.append((quick / (100 * fe["overall_drift"]), *gains))
    names = [
        "overall drift: sdof over fe",
        "first storey: dynamic over static",
        "top storey: dynamic over static",
    ]
    table = pd.DataFrame(rows, columns=names).agg(["count", "min", "median", "max"]).T
    table = table.set_axis(["frames", "least", "median", "greatest"], axis=1).astype(
        {"frames": int}
    )
    return table.rename_axis("ratio").reset_index()


def reproduce(study: OurFrames) -> Reproduction:
    """Judge Tables 1, 3 and 4 under every reading, and draw them under the chosen one."""
    search = Search(study)
    found, chosen = try_readings(
        "Tables 1, 3 and 4",
        readings(),
        search.judge,
        lambda entry: entry.item == "table-1" and entry.case in _CHOOSERS,
        "the three parabolas of Fig. 1",
    )
    (trial,), families = found.trials, search.families
    trial.series["frame:within-range"] = {r: _within_range(own) for r, own in families.items()}
    trial.unexplained["impulse"] = "fitted scale of impulse"
    caption = f"The chosen reading by FE, on every fourth design at {_CONFIRMED_IMPULSE} kgf.s/cm."
    found.tables["confirmation"] = caption, _confirmation(search)
    shown = {"chosen reading": chosen, "as given": Combination()}
    cases = {name: search.example_case(reading) for name, reading in shown.items()}
    histories = {name: BY_FE.of(case) for name, case in cases.items() if case}
    return (
        found
        + tables.first_figures(families[chosen], families[Combination()], chosen)
        + example.reproduce(histories)
    )
