"""The paper's beams: its tests (Table 2, Fig. 10) and its parametric study (Table 3, Figs 12 to 14).

Some of their dimensions were in figures that are lost, so those are inferred or assumed.
"""

import math

import numpy as np
import pandas as pd

from comparisons.kinds.charts import DISPLACEMENT, TIME
from comparisons.methods.method import Analyses
from comparisons.papers.common import analyse_variants, plot, shipped_case
from comparisons.papers.ledger import (
    Entry,
    Printed,
    Reproduction,
    Tolerance,
    beside,
    column_of,
    compare,
    published,
    recompute,
    row_of,
    without_peak,
)
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line
from comparisons.runner.cases import run_methods
from sdof.member.ufc import analyse_impulsive
from workbench.findings import Finding, in_words
from workbench.loads.pulses import equivalent_triangle
from workbench.loads.shapes import Burst, load_of
from workbench.results import Result, failed, value_of
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_PEAK = Axis("Peak displacement", "m")
_TABLE_2_METHODS = {"proposed": "sdof-beam-paper", "impulsive": "sdof-impulsive", "ufc": "sdof-ufc"}
_INFERRED = Tolerance(0.1, "the paper read its loads and ductilities from charts")
_OTHER_MODEL = Tolerance(0.2, "a beam model with assumed supports, under a fitted airblast")
_JUDGED = "fe: by range, with tension"  # The most complete model, named before any was run.
_FIRST_DUCTILITY = 3  # Four of the UFC column's values are 3, 11, 15 and 30 times one length.
_MOST_ENERGY_ERROR = 0.1
_SHOWN_TIME = 0.015  # s
_COUNTS = range(2, 17)  # Bottom bars: as many as fit in the width.
Peaks = dict[str, dict[str, float]]  # For each beam, its measured peak and each model's, in m.
_TABLE_3_METHODS = {"proposed": "sdof-beam-paper", "ufc": "sdof-ufc", "fe": "fe"}
_FAR, _NEAR = 4.78, 1.6  # m/kg^(1/3)
_STRENGTHS = (25, 32, 38, 45, 55)  # MPa; assumed.
_CUT_SHORT = Tolerance(0.02, "printed to two decimals, cut short")
_STAND_IN = "On a stand-in beam. fe and sdof are cracked throughout; the others use a mean inertia."


def _peaks(tests: list[Printed], models: dict[str, Result]) -> dict[str, float]:
    measured = float(np.mean([each.value for each in tests]))
    return {"measured": measured} | {name: value_of(each) for name, each in models.items()}


def _inferred_beam(first: dict[str, Printed]) -> tuple[CaseSource, str]:
    """Infer the tested beam's lost inputs from the first row of Table 2, and say how in words."""
    from scipy.optimize import brentq

    base = shipped_case("papers", "beam", "test-beam.toml")
    reach = first["ufc"].value / _FIRST_DUCTILITY

    # The number of bars is the one that comes nearest to the UFC column's yield deflection.
    def yield_deflection(count: int) -> float:
        case = base.with_values({"section.bars.2.count": count}).parse_as(MemberCase)
        result = run_methods(case).result("sdof-ufc")
        return result["peak_displacement"] / result["ductility"]

    count = min(_COUNTS, key=lambda each: abs(yield_deflection(each) - reach))
    beam = base.with_values({"section.bars.2.count": count})

    # The stand-off is the one that gives the impulsive column's peak.
    def misfit(standoff: float) -> float:
        trial = beam.with_values({"load.standoff": f"{standoff} m"}).parse_as(MemberCase)
        return math.log(value_of(analyse_impulsive(trial)) / first["impulsive"].value)

    standoff = brentq(misfit, 0.5, 20)
    how = (
        f"{count} bottom bars, which come nearest to the UFC column's yield deflection "
        f"({1e3 * yield_deflection(count):.2f} mm against {1e3 * reach:.2f}; a weak inference, as "
        f"no more would fit), and {standoff:.2f} m from row 1's impulsive value"
    )
    return beam.with_values({"load.standoff": f"{standoff} m"}), how


def _balanced(result: Result) -> Result:
    """Fail an FE run whose energy is out of balance, as happens when a close burst crushes the hinge."""
    if (error := value_of(result, "energy_error")) > _MOST_ENERGY_ERROR:
        return failed(Finding("energy-imbalance", error=error))
    return result


def _models(source: CaseSource) -> dict[str, Result]:
    """Run FE with one refinement added after another, and then ``sdof`` with both.

    The concrete's tensile strength is assumed to be Eurocode 2's mean, 0.3 fc^(2/3) in MPa.
    """
    concrete = source.parse_as(MemberCase).concrete
    assert concrete
    tension = {"concrete.tensile_strength": f"{0.3 * (concrete.strength / 1e6) ** (2 / 3):.3f} MPa"}
    by_range = {"load.distribution": "by-range"}
    changes = {"fe: uniform": {}, "fe: by range": by_range, _JUDGED: by_range | tension}
    runs = analyse_variants(MemberCase, source, changes, "fe")
    results = {name: _balanced(run.results["fe"]) for name, run in runs.items()}
    return results | {"sdof: by range, with tension": runs[_JUDGED].result("sdof")}


def _against(printed: Printed, result: Result) -> Entry:
    note = in_words(_JUDGED, without_peak(result))
    return compare(printed, value_of(result), _OTHER_MODEL, "assumed", note)


def _last_charge(charges: list[Printed]) -> Entry:
    """Estimate the last row's charge by extending the trend of the impulsive column."""
    impulsive = np.log([each.value for each in column_of("beam", "table-2", "impulsive")])
    power, offset = np.polyfit(np.log([each.value for each in charges[:-1]]), impulsive[:-1], 1)
    why = f"the impulsive column grows as W^{power:.2f} over the first four rows, which gives this"
    return beside(charges[-1], math.exp((impulsive[-1] - offset) / power), why, "inferred")


def _table_2() -> tuple[Reproduction, Peaks]:
    """Compare the paper's three methods, and its two tests, at each charge."""
    charges = column_of("beam", "table-2", "charge")
    beam, how = _inferred_beam(row_of("beam", "table-2", charges[0].case))
    entries, peaks = [], {}
    for charge in charges:
        row = row_of("beam", "table-2", charge.case)
        source = beam.with_values({"load.charge": f"{charge.value} kg"})
        run, models = run_methods(source.parse_as(MemberCase)), _models(source)
        for column, method in _TABLE_2_METHODS.items():
            result = _as_published(run, method)
            if charge is charges[0] and column != "proposed":
                why = f"used to infer the inputs: {how}"
                entries.append(beside(row[column], value_of(result), why, "inferred"))
            else:
                note = in_words(f"{charge.value:g} kg", without_peak(result))
                entries.append(compare(row[column], value_of(result), _INFERRED, "inferred", note))
        tests = [row["first_test"], row["second_test"]]
        entries += [_against(test, models[_JUDGED]) for test in tests]
        peaks[f"Table 2, {charge.value:g} kg"] = _peaks(tests, models)
    masses, table = [charge.value for charge in charges], pd.DataFrame(peaks).T
    lines = [Line(name, masses, table[name], "joined") for name in models]
    lines.append(Line("printed: mean of the tests", masses, table.measured, "points", 7))
    chart = plot("table-2", f"With {how}.", Axis("Charge", "kg"), _PEAK, lines)
    return Reproduction([*entries, _last_charge(charges)], [chart]), peaks


def _figure_10() -> tuple[Reproduction, Peaks]:
    """Compare the small beam with the paper's solid FE model and its test."""
    source = shipped_case("papers", "beam", "small-beam.toml")
    models, pinned = _models(source), _models(source.with_values({"member.supports": "simple"}))
    solid, test = (published("beam")["figure-10", "B2-3", name] for name in ("fe", "test"))
    lines = [
        Line(name, *result.curves["displacement"]).until(_SHOWN_TIME)
        for name, result in models.items()
        if "displacement" in result.curves
    ]
    lines.append(Line("the test's peak", [0, _SHOWN_TIME], [test.value] * 2, "guide"))
    chart = plot("figure-10", "Mid-span, in place of the lost contours.", TIME, DISPLACEMENT, lines)
    entries = [_against(each, models[_JUDGED]) for each in (solid, test)]
    ends = {"Fig. 10, fixed ends": models, "Fig. 10, if simply supported": pinned}
    return Reproduction(entries, [chart]), {case: _peaks([test], ends[case]) for case in ends}


def _tests() -> Reproduction:
    """Reproduce Table 2 and Fig. 10, and tabulate the effect of a varying load and of concrete tension."""
    (table, beams), (figure, small) = _table_2(), _figure_10()
    rows = (1e3 * pd.DataFrame(beams | small).T).rename_axis("case").reset_index()
    caption = "Peak in mm: measured, as the mean of any pair, and by each model."
    return table + figure + Reproduction(tables={"tests": (caption, rows)})


def _as_published(run: Analyses[MemberCase], method: str) -> Result:
    """Run a method as the paper does. It reads the manual's chart, which is for a triangular pulse."""
    if method != "sdof-ufc":
        return run.result(method)
    triangle = load_of(equivalent_triangle(run.case.load.pulse()), run.case.load.unit)
    return Analyses(run.case.under(triangle), run.kind).result(method)


def _chart(name: str, axis: Axis, runs: dict[float, Analyses[MemberCase]]) -> Chart:
    lines = [
        Line(m, list(runs), [value_of(_as_published(run, m)) for run in runs.values()], "joined")
        for m in (*_TABLE_3_METHODS.values(), "sdof")
    ]
    return plot(name, _STAND_IN, axis, _PEAK, lines)


def _parametric_study() -> Reproduction:
    """List a stand-in beam's peaks beside Table 3's, with no verdict, and draw Figs 12 to 14."""
    base = shipped_case("papers", "beam", "base-beam.toml")
    standoffs = {each.case: each.value for each in column_of("beam", "table-3", "standoff")}

    def bursts(scaled: float) -> dict[float, dict[str, str]]:
        return {
            r: {"load.standoff": f"{r} m", "load.charge": f"{(r / scaled) ** 3} kg"}
            for r in standoffs.values()
        }

    far, near = (analyse_variants(MemberCase, base, bursts(z), "fe") for z in (_FAR, _NEAR))
    strengths = {1e6 * each: {"concrete.strength": f"{each} MPa"} for each in _STRENGTHS}
    stronger = analyse_variants(MemberCase, base, strengths, "fe")
    deep_beam = base.with_values({"section.depth": "500 mm", "section.bars.2.depth": "450 mm"})
    deeper = analyse_variants(MemberCase, deep_beam, bursts(_FAR))
    entries = []
    for case, standoff in standoffs.items():
        row, run = row_of("beam", "table-3", case), far[standoff]
        burst = run.case.load
        assert isinstance(burst, Burst)
        entries.append(recompute(row["charge"], burst.charge, _CUT_SHORT, note=f"from Z = {_FAR}"))
        for column, method in _TABLE_3_METHODS.items():
            why = "the base beam's dimensions are lost"
            if method != "fe":
                peak = value_of(_as_published(deeper[standoff], method))
                why += f"; a stand-in 100 mm deeper gives {1e3 * peak:.2f} mm"
            entries.append(beside(row[column], value_of(_as_published(run, method)), why))
    charts = [
        _chart("figure-12", Axis("Stand-off", "span"), far),
        _chart("figure-13", Axis("Stand-off", "span"), near),
        _chart("figure-14", Axis("Concrete strength", "stress"), stronger),
    ]
    return Reproduction(entries, charts)


def reproduce() -> Reproduction:
    """Reproduce Tables 2 and 3, and Figs 10 and 12 to 14."""
    return _tests() + _parametric_study()
