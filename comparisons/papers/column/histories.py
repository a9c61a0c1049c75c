"""Figs 7 and 9: displacement histories of the study column and of the tested column."""

from dataclasses import replace
from itertools import product

import pandas as pd

from comparisons.kinds.charts import DISPLACEMENT, TIME, overlay
from comparisons.papers.column.pair import Key, Pair, label_of, pairs, plotted_quantity, reached
from comparisons.papers.column.study_column import AXIAL, SCALED
from comparisons.papers.common import analyse_variants, shipped_case
from comparisons.papers.ledger import (
    Entry,
    Reproduction,
    Tolerance,
    ours,
    ratios,
    recompute,
    row_of,
    without_peak,
)
from comparisons.report.charts import Chart
from comparisons.report.panels import Line, Panel
from workbench.findings import in_words
from workbench.materials.rc_sections import RcRectangle
from workbench.results import Result
from workbench.schema.member import MemberCase

_MODELS = {"the paper's models": ("sdof-column-paper", "fe-column-paper"), "ours": ("sdof", "fe")}
_SHOWN_TIME = 0.02  # s; Fig. 9's column has passed its first peak by then.


def _plotted() -> dict[Key, Pair]:
    return pairs(product(AXIAL, SCALED))


def _far() -> dict[Key, Pair]:
    return pairs(product(AXIAL, [scaled for scaled in SCALED if scaled > 1]))


def far_range_series(sliding: bool = False) -> pd.DataFrame:
    """Pair the paper's oscillator with its FE model, where Z is above 1.

    With ``sliding``, the FE model's end is free to slide, which is the other reading of the paper's text.
    """
    return ratios(
        (label_of(key), reached(pair.oscillator), reached(pair.sliding_fe if sliding else pair.fe))
        for key, pair in _far().items()
    )


def near_over_far_series() -> pd.DataFrame:
    """Pair the ratio of oscillator to FE for the nearest burst with that for the furthest."""
    found, near, far = _plotted(), min(SCALED), max(SCALED)
    return ratios(
        (f"N/Nmax {axial:g}", found[axial, near].ratio, found[axial, far].ratio) for axial in AXIAL
    )


def _lost_curve(item: str, case: str, result: Result) -> Entry:
    """List our peak, or the displacement at crushing, for a history whose published curve is lost."""
    why = in_words("the published curve is lost", without_peak(result))
    return ours(item, case, plotted_quantity(result), reached(result), "m", why)


def _steps() -> pd.DataFrame:
    """Tabulate the peak in mm as the oscillator is turned into the FE model, one change at a time."""
    table = 1e3 * pd.DataFrame({label_of(key): pair.steps() for key, pair in _plotted().items()})
    far = table[[label_of(key) for key in _far()]]
    errors = 100 * (far / far.iloc[-1] - 1).abs().mean(axis=1, skipna=False)
    table["mean error, Z > 1 [%]"] = errors.round(1)
    return table.rename_axis("step").reset_index()


def _figure_7() -> Reproduction:
    """The paper's oscillator beside its FE model, with a table that accounts for the gap between them."""
    entries, panels = [], []
    for key, pair in _plotted().items():
        results, lines = {"sdof-column-paper": pair.oscillator, "fe-column-paper": pair.fe}, []
        for colour, (name, each) in enumerate(results.items()):
            entries.append(_lost_curve("figure-7", f"{label_of(key)}: {name}", each))
            if each.curves:
                lines.append(Line(name, *each.curves["displacement"], colour=colour))
        panels.append(Panel(TIME, DISPLACEMENT, lines, label_of(key)))
    caption = "On an assumed section. The oscillator ends at its peak or at crushing."
    gap = (
        "Peak in mm, from the paper's oscillator to its FE model by one change at a time. "
        "A dash is a model with no peak."
    )
    return Reproduction(entries, [Chart("figure-7", caption, panels)], {"gap": (gap, _steps())})


def _figure_9() -> Reproduction:
    """The tested column of Siba et al. Its measured curve is lost, so only its description is checked."""
    base = shipped_case("papers", "column", "test-column.toml")
    case, row = base.parse_as(MemberCase), row_of("column", "figure-9", "test column")
    section = case.section
    assert isinstance(section, RcRectangle) and section.ties
    tie_ratio = 2 * section.ties.leg_area / (section.width * section.ties.spacing)
    checks = {
        "axial_stress": (case.member.axial_load / section.area, Tolerance(0.005, "three figures")),
        "steel_ratio": (section.bar_area / section.area, Tolerance(0.25, "one figure")),
        "tie_ratio": (tie_ratio, Tolerance(0.023, "two figures")),
    }
    note = "checks the decoding of the digits"
    entries = [recompute(row[name], *check, note=note) for name, check in checks.items()]
    strengths = {each: {"concrete.strength": each} for each in ("30 MPa", "40 MPa")}
    methods, panels = [name for each in _MODELS.values() for name in each], []
    for strength, run in analyse_variants(MemberCase, base, strengths, *methods).items():
        for name, result in run.results.items():
            entries.append(_lost_curve("figure-9", f"{strength}: {name}", result))
        for whose, pair in _MODELS.items():
            lines = [
                replace(line.until(_SHOWN_TIME), colour=methods.index(line.label))
                for line in overlay(
                    run, "displacement", pair[::-1]
                )  # The oscillator is drawn on top.
            ]
            panels.append(Panel(TIME, DISPLACEMENT, lines, f"{strength}, {whose}"))
    caption = (
        "The measured curve is lost. The paper's oscillator stops at crushing. At Z = 0.52 a uniform "
        "load overstates the blast."
    )
    return Reproduction(entries, [Chart("figure-9", caption, panels)])


def reproduce() -> Reproduction:
    """Reproduce Figs 7 and 9."""
    return _figure_7() + _figure_9()
