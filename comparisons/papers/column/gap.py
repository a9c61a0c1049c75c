"""Fig. 7: the paper's oscillator beside its FE model, and why the two are apart."""

from itertools import product

import pandas as pd

from comparisons.kinds.charts import DISPLACEMENT, TIME
from comparisons.papers.column.pair import Key, Pair, pairs, reached
from comparisons.papers.column.study_column import AXIAL, BASE, READINGS, SCALED
from comparisons.papers.ledger import Entry, Reproduction, ours, ratios, without_peak
from comparisons.report.charts import Chart
from comparisons.report.panels import Line, Panel
from sdof.member.column_paper import Departures
from workbench.findings import in_words
from workbench.results import Result

_OTHER_AXIAL = 0.3  # The other reading of 0.4. That of Z = 1.4 is 1.3, which lies among the cases.


def _plotted() -> dict[Key, Pair]:
    return pairs(product(AXIAL, SCALED, [BASE]))


def _far() -> dict[Key, Pair]:
    return {key: pair for key, pair in _plotted().items() if key[1] > 1}


def _label(key: Key) -> str:
    return f"N/Nmax {key[0]:g}, Z {key[1]:g}"


def far_range_series() -> pd.DataFrame:
    """The paper's oscillator against its FE model, where Z is above 1."""
    return ratios(
        (_label(key), reached(pair.oscillator), reached(pair.fe)) for key, pair in _far().items()
    )


def free_end_series() -> pd.DataFrame:
    """The same if the FE model's end slides: the other reading of the paper's staging."""
    return ratios(
        (_label(key), reached(pair.oscillator), reached(pair.sliding_fe))
        for key, pair in _far().items()
    )


def near_over_far_series() -> pd.DataFrame:
    """The oscillator over FE at the least Z, against the same ratio at the greatest."""
    found, near, far = _plotted(), min(SCALED), max(SCALED)
    return ratios(
        (f"N/Nmax {axial:g}", found[axial, near, BASE].ratio, found[axial, far, BASE].ratio)
        for axial in AXIAL
    )


def lost_curve(item: str, case: str, result: Result) -> Entry:
    """Our peak, or the displacement at crushing, where the paper's history is lost."""
    stopped = "crushing_displacement" in result.values
    quantity = "crushing_displacement" if stopped else "peak_displacement"
    why = in_words("the published curve is lost", without_peak(result))
    return ours(item, case, quantity, reached(result), "m", "assumed", why)


def _steps() -> pd.DataFrame:
    table = 1e3 * pd.DataFrame({_label(key): pair.steps() for key, pair in _plotted().items()})
    far = table[[_label(key) for key in _far()]]
    errors = 100 * (far / far.iloc[-1] - 1).abs().mean(axis=1, skipna=False)
    return (
        table.assign(**{"mean error, Z > 1 [%]": errors.round(1)}).rename_axis("step").reset_index()
    )


def _readings() -> pd.DataFrame:
    def row(axial: float, reading: str) -> list[float]:
        return [pair.ratio for pair in pairs(product([axial], SCALED, [reading])).values()]

    rows = {reading: row(AXIAL[0], reading) for reading in READINGS}
    rows[f"N/Nmax {_OTHER_AXIAL:g}"] = row(_OTHER_AXIAL, BASE)
    rows["the oscillator stops when the cover crushes"] = [
        pair.departing(Departures(crushes_at_cover=True)) / reached(pair.fe)
        for pair in pairs(product(AXIAL[:1], SCALED, [BASE])).values()
    ]
    table = pd.DataFrame(rows, index=[f"Z {scaled:g}" for scaled in SCALED]).T
    return table.rename_axis("reading").reset_index()


def reproduce() -> Reproduction:
    """The figure, and two tables that account for the gap."""
    entries, panels = [], []
    for key, pair in _plotted().items():
        results = {"sdof-column-paper": pair.oscillator, "fe-column-paper": pair.fe}
        entries += [
            lost_curve("figure-7", f"{_label(key)}: {name}", each) for name, each in results.items()
        ]
        lines = [
            Line(name, *each.curves["displacement"], colour=colour)
            for colour, (name, each) in enumerate(results.items())
            if each.curves
        ]
        panels.append(Panel(TIME, DISPLACEMENT, lines, _label(key)))
    caption = "On an assumed section. The oscillator ends at its peak or at crushing."
    tables = {
        "gap": (
            "Peak in mm, from the paper's oscillator to its FE model by one change at a time. "
            "A dash is a model with no peak.",
            _steps(),
        ),
        "readings": (
            f"The oscillator's peak over FE's at N/Nmax {AXIAL[0]:g}, with one input or reading changed.",
            _readings(),
        ),
    }
    return Reproduction(entries, [Chart("figure-7", caption, panels)], tables)
