"""Table 2 and Fig. 10: tests whose descriptions were partly in lost figures."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from comparisons.kinds.charts import DISPLACEMENT, TIME
from comparisons.papers.beam.by_chart import as_published
from comparisons.papers.ledger import (
    Entry,
    Printed,
    Reproduction,
    Tolerance,
    beside,
    column_of,
    compare,
    published,
    without_peak,
)
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import analyse_all, analysed
from sdof.member.ufc import analyse_impulsive
from workbench.findings import in_words
from workbench.resources import data_path
from workbench.results import Result, value_of
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

METHODS = {"proposed": "sdof-beam-paper", "impulsive": "sdof-impulsive", "ufc": "sdof-ufc"}
_INFERRED = Tolerance(0.1, "the paper read its loads and ductilities from charts")
_OTHER_MODEL = Tolerance(0.2, "a beam model with assumed supports, under a fitted airblast")
_JUDGED = "fe: by range, with tension"  # The most complete model, named before any was run.
_FIRST_DUCTILITY = 3  # Four of the UFC column's values are 3, 11, 15 and 30 times one length.
_MOST_ENERGY_ERROR = 0.1
_SHOWN_TIME = 0.015  # s
_COUNTS = range(2, 17)  # As many as fit in the width.


class Peaks(NamedTuple):
    """In m."""

    case: str
    measured: float
    ours: dict[str, float]


def _peaks(case: str, tests: list[Printed], models: dict[str, Result]) -> Peaks:
    measured = float(np.mean([each.value for each in tests]))
    return Peaks(case, measured, {name: value_of(each) for name, each in models.items()})


def _inferred_beam() -> tuple[CaseSource, str]:
    """The bar count from the UFC column's yield deflection, then the stand-off from one value."""
    from scipy.optimize import brentq

    base = CaseSource.of(data_path("papers", "beam", "test-beam.toml"))
    reach = column_of("beam", "table-2", "ufc")[0].value / _FIRST_DUCTILITY

    def yield_deflection(count: int) -> float:
        result = analysed(
            base.with_values({"section.bars.2.count": count}).parse_as(MemberCase)
        ).result("sdof-ufc")
        return result["peak_displacement"] / result["ductility"]

    count = min(_COUNTS, key=lambda each: abs(yield_deflection(each) - reach))
    beam, first = (
        base.with_values({"section.bars.2.count": count}),
        column_of("beam", "table-2", "impulsive")[0],
    )

    def misfit(standoff: float) -> float:
        trial = analysed(beam.with_values({"load.standoff": f"{standoff} m"}).parse_as(MemberCase))
        return math.log(value_of(analyse_impulsive(trial.case)) / first.value)

    standoff = brentq(misfit, 0.5, 20)
    how = (
        f"{count} bottom bars, which come nearest to the UFC column's yield deflection "
        f"({1e3 * yield_deflection(count):.2f} mm against {1e3 * reach:.2f}; a weak inference, as "
        f"no more would fit), and {standoff:.2f} m from row 1's impulsive value"
    )
    return beam.with_values({"load.standoff": f"{standoff} m"}), how


def _balanced(result: Result) -> Result:
    """So close a burst crushes the hinge, and a run that then gains energy has no answer."""
    if (error := value_of(result, "energy_error")) > _MOST_ENERGY_ERROR:
        return Result("failed", note=f"its energy is out of balance by {error:.0%}")
    return result


def _models(source: CaseSource) -> dict[str, Result]:
    """FE with one refinement after the other, then ``sdof`` with both.

    The concrete's tension is assumed to be Eurocode 2's mean, 0.3 fc^(2/3) in MPa.
    """
    concrete = source.parse_as(MemberCase).concrete
    assert concrete
    tension = {"concrete.tensile_strength": f"{0.3 * (concrete.strength / 1e6) ** (2 / 3):.3f} MPa"}
    by_range = {"load.distribution": "by-range"}
    changes = {
        "fe: uniform": {},
        "fe: by range": by_range,
        _JUDGED: by_range | tension,
    }
    runs = analyse_all(MemberCase, map(source.with_values, changes.values()), "fe")
    results = {name: _balanced(run.results["fe"]) for name, run in zip(changes, runs, strict=True)}
    return results | {"sdof: by range, with tension": runs[-1].result("sdof")}


def _against(printed: Printed, result: Result) -> Entry:
    note = in_words(_JUDGED, without_peak(result))
    return compare(printed, value_of(result), _OTHER_MODEL, "assumed", note)


def _last_charge(charges: list[Printed]) -> Entry:
    impulsive = np.log([each.value for each in column_of("beam", "table-2", "impulsive")])
    power, offset = np.polyfit(np.log([each.value for each in charges[:-1]]), impulsive[:-1], 1)
    trend = (
        f"the impulsive column grows as W^{power:.2f} over the first four rows, which gives this"
    )
    return beside(charges[-1], math.exp((impulsive[-1] - offset) / power), "inferred", trend)


def _table_2() -> tuple[Reproduction, list[Peaks]]:
    beam, how = _inferred_beam()
    printed, charges = published("beam"), column_of("beam", "table-2", "charge")
    entries, rows = [], []
    for charge in charges:
        source = beam.with_values({"load.charge": f"{charge.value} kg"})
        run, models = analysed(source.parse_as(MemberCase)), _models(source)
        for column, method in METHODS.items():
            value, result = printed["table-2", charge.case, column], as_published(run, method)
            if charge is charges[0] and column != "proposed":
                why = f"used to infer the inputs: {how}"
                entries.append(beside(value, value_of(result), "inferred", why))
            else:
                note = in_words(f"{charge.value:g} kg", without_peak(result))
                entries.append(compare(value, value_of(result), _INFERRED, "inferred", note))
        tests = [printed["table-2", charge.case, each] for each in ("first_test", "second_test")]
        entries += [_against(test, models[_JUDGED]) for test in tests]
        rows.append(_peaks(f"Table 2, {charge.value:g} kg", tests, models))
    masses = [charge.value for charge in charges]
    lines = [
        Line(name, masses, [row.ours[name] for row in rows], "joined") for name in rows[0].ours
    ]
    lines.append(
        Line("printed: mean of the tests", masses, [r.measured for r in rows], "points", 7)
    )
    panel = Panel(Axis("Charge", "kg"), Axis("Peak displacement", "m"), lines)
    chart = Chart("table-2", f"With {how}.", [panel])
    return Reproduction([*entries, _last_charge(charges)], [chart]), rows


def _figure_10() -> tuple[Reproduction, list[Peaks]]:
    source = CaseSource.of(data_path("papers", "beam", "small-beam.toml"))
    models, pinned = _models(source), _models(source.with_values({"member.supports": "simple"}))
    solid, test = (published("beam")["figure-10", "B2-3", name] for name in ("fe", "test"))
    lines = [
        Line(name, *result.curves["displacement"]).until(_SHOWN_TIME)
        for name, result in models.items()
        if "displacement" in result.curves
    ]
    lines.append(Line("the test's peak", [0, _SHOWN_TIME], [test.value] * 2, "guide"))
    chart = Chart(
        "figure-10", "Mid-span, in place of the lost contours.", [Panel(TIME, DISPLACEMENT, lines)]
    )
    entries = [_against(each, models[_JUDGED]) for each in (solid, test)]
    ends = {"Fig. 10, fixed ends": models, "Fig. 10, if simply supported": pinned}
    return Reproduction(entries, [chart]), [
        _peaks(case, [test], each) for case, each in ends.items()
    ]


def reproduce() -> Reproduction:
    """Both, and a table of what the varying load and the concrete's tension are worth."""
    (table, beams), (figure, small) = _table_2(), _figure_10()
    peaks = {row.case: {"measured": row.measured, **row.ours} for row in beams + small}
    rows = (1e3 * pd.DataFrame(peaks).T).rename_axis("case").reset_index()
    caption = "Peak in mm: measured, as the mean of any pair, and by each model."
    return table + figure + Reproduction(tables={"tests": (caption, rows)})
