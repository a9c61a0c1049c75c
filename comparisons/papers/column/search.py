"""The paper's claims under every reading of its study column. It prints no value on which to choose one."""

import math
from collections.abc import Iterator
from itertools import product

import pandas as pd

from comparisons.measured.readings import Combination
from comparisons.papers.column import curves
from comparisons.papers.column.pair import Pair, label_of, plotted_quantity, reached
from comparisons.papers.column.study_column import AXIAL, SCALED, readings, study_column
from comparisons.papers.ledger import Entry, Reproduction, ours, ratios
from comparisons.papers.stored_runs import Numbers, StoredRuns
from comparisons.papers.trials import try_readings
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_FAR = [scaled for scaled in SCALED if scaled > 1]


def _by_both(source: CaseSource) -> Numbers:
    """Each model's displacement in m, and whether the oscillator crushed. FE's is infinite at collapse."""
    pair = Pair(source.parse_as(MemberCase))
    return {
        "oscillator": reached(pair.oscillator),
        "crushed": float(plotted_quantity(pair.oscillator) == "crushing_displacement"),
        "fe": math.inf if pair.fe.status == "collapsed" else reached(pair.fe),
    }


def _cases() -> Iterator[CaseSource]:
    for reading in readings():
        for axial, scaled in product(AXIAL, SCALED):
            yield study_column(axial, scaled, reading)


HISTORIES = StoredRuns("column", "histories", _cases, _by_both)


def _figure_7(reading: Combination) -> dict[tuple[float, float], Numbers]:
    keys = product(AXIAL, SCALED)
    return {key: HISTORIES.of(study_column(*key, reading)) for key in keys}


def _entries(runs: dict[tuple[float, float], Numbers]) -> list[Entry]:
    """List Fig. 7's displacements under one reading."""
    entries, why = [], "the published curve is lost"
    for key, run in runs.items():
        ended = "crushing_displacement" if run["crushed"] else "peak_displacement"
        fe = run["fe"] if math.isfinite(run["fe"]) else math.nan
        entries += [
            ours(
                "figure-7",
                f"{label_of(key)}: sdof-column-paper",
                ended,
                run["oscillator"],
                "m",
                why,
            ),
            ours(
                "figure-7", f"{label_of(key)}: fe-column-paper", "peak_displacement", fe, "m", why
            ),
        ]
    return entries


def _far_range(runs: dict[tuple[float, float], Numbers]) -> pd.DataFrame:
    return ratios((str(key), r["oscillator"], r["fe"]) for key, r in runs.items() if key[1] in _FAR)


def _near_over_far(runs: dict[tuple[float, float], Numbers]) -> pd.DataFrame:
    ratio = {key: run["oscillator"] / run["fe"] for key, run in runs.items()}
    return ratios((str(n), ratio[n, min(SCALED)], ratio[n, max(SCALED)]) for n in AXIAL)


def _by_candidate(runs: dict[Combination, dict[tuple[float, float], Numbers]]) -> pd.DataFrame:
    """Tabulate, over all the readings that have each candidate, the error where Z is above 1 and crushing."""
    rows = []
    for reading, own in runs.items():
        far = [run for (_, scaled), run in own.items() if scaled in _FAR]
        error = 100 * sum(abs(run["oscillator"] / run["fe"] - 1) for run in far) / len(far)
        crushes = any(run["crushed"] for run in far)
        rows += [(name, error, crushes) for name in ("any", *(part.name for part in reading.parts))]
    groups = pd.DataFrame(rows, columns=["with", "error", "crushes"]).groupby("with", sort=False)
    errors = groups.error.agg(["size", "min", "median", "max"]).round(1)
    names = ["readings", "least error [%]", "median [%]", "greatest [%]"]
    return errors.set_axis(names, axis=1).assign(crushing=groups.crushes.sum()).reset_index()


def reproduce() -> Reproduction:
    """Work out each claim's pairs under every reading."""
    runs = {reading: _figure_7(reading) for reading in readings()}
    found, _ = try_readings("the study column", readings(), lambda reading: _entries(runs[reading]))
    found.entries = []  # The ledger has them as given already, computed with their curves.
    found.trials[0].series = {
        "column:far-range": {reading: _far_range(own) for reading, own in runs.items()},
        "column:near-over-far": {reading: _near_over_far(own) for reading, own in runs.items()},
        "column:asymptotes-by-axial-load": {each: curves.asymptote_series(each) for each in runs},
    }
    caption = (
        "The oscillator's mean error against FE where Z is above 1, over the readings that have each "
        "candidate. The last column counts those in which the oscillator crushes there."
    )
    found.tables["candidates"] = caption, _by_candidate(runs)
    return found
