"""The paper's tested beams (Table 2, Fig. 10), under each reading of the inputs that were in lost figures."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np
import pandas as pd

from comparisons.kinds.charts import DISPLACEMENT, TIME
from comparisons.measured.readings import Combination
from comparisons.papers.beam.parametric import PEAK, as_published
from comparisons.papers.common import PublishedLine, plot, run_by_key, shipped_case
from comparisons.papers.ledger import (
    Entry,
    Printed,
    Reproduction,
    Tolerance,
    beside,
    column_of,
    compare,
    published,
    row_of,
    without_peak,
)
from comparisons.papers.stored_runs import Numbers, StoredRuns
from comparisons.papers.trials import shipped_readings, try_readings
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import run_methods
from sdof.member.ufc import analyse_impulsive
from sdof.oscillator.analysis import elastic_plastic_motion
from workbench.assessment.member_capacity import idealise
from workbench.findings import in_words
from workbench.loads.pulses import equivalent_triangle
from workbench.results import Result, value_of
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_INFERRED = Tolerance(0.1, "the paper read its loads and ductilities from charts")
_OTHER_MODEL = Tolerance(0.2, "a beam model with assumed supports, under a fitted airblast")
_JUDGED = "fe: by range, with tension"  # The most complete model, named before any was run.
_SHOWN_TIME = 0.015  # s
_CALCULATED, _TESTS = ("proposed", "impulsive", "ufc"), ("first_test", "second_test")
_CHOOSING_ROWS = ("row 1", "row 4")  # The least charge, and the greatest that is read for certain.
Peaks = dict[str, dict[str, float]]  # For each beam, its measured peak and each model's, in m.


def _variants(source: CaseSource) -> dict[str, MemberCase]:
    """A beam with one refinement added after another.

    The concrete's tensile strength is assumed to be Eurocode 2's mean, 0.3 fc^(2/3) in MPa.
    """
    concrete = source.parse_as(MemberCase).concrete
    assert concrete
    tension = {"concrete.tensile_strength": f"{0.3 * (concrete.strength / 1e6) ** (2 / 3):.3f} MPa"}
    by_range = {"load.distribution": "by-range"}
    changes = {"fe: uniform": {}, "fe: by range": by_range, _JUDGED: by_range | tension}
    return {name: source.with_values(each).parse_as(MemberCase) for name, each in changes.items()}


@cache
def _by_fe(case: MemberCase) -> Result:
    return run_methods(case).result("fe")


def _models(source: CaseSource) -> dict[str, Result]:
    """Run FE on each variant of a beam, and then ``sdof`` on the last."""
    cases = _variants(source)
    results = run_by_key(lambda name: _by_fe(cases[name]), cases)
    return results | {"sdof: by range, with tension": run_methods(cases[_JUDGED]).result("sdof")}


def _peaks(tests: list[Printed], models: dict[str, Result]) -> dict[str, float]:
    measured = float(np.mean([each.value for each in tests]))
    return {"measured": measured} | {name: value_of(each) for name, each in models.items()}


def _judged_peak(source: CaseSource) -> Numbers:
    result = _by_fe(_variants(source)[_JUDGED])
    return {"fe": value_of(result), "note": without_peak(result)}


def _against(printed: Printed, found: Numbers) -> Entry:
    return compare(printed, found["fe"], _OTHER_MODEL, "assumed", in_words(_JUDGED, found["note"]))


def _charges() -> list[Printed]:
    return column_of("beam", "table-2", "charge")


def _test_beam(reading: Combination, charge: Printed) -> CaseSource:
    """One row's beam and charge. Its stand-off is still to be inferred."""
    beam = reading.applied(shipped_case("papers", "beam", "test-beam.toml"))
    return beam.with_values({"load.charge": f"{charge.value:g} kg"})


def _standoff(beam: CaseSource) -> float:
    """The stand-off in m, to the millimetre, at which the impulsive formula gives row 1's printed peak."""
    from scipy.optimize import brentq

    first = row_of("beam", "table-2", "row 1")

    def misfit(standoff: float) -> float:
        load = {"load.standoff": f"{standoff} m", "load.charge": f"{first['charge'].value} kg"}
        peak = value_of(analyse_impulsive(beam.with_values(load).parse_as(MemberCase)))
        return math.log(peak / first["impulsive"].value)

    return round(float(brentq(misfit, 0.5, 20, xtol=1e-5)), 3)


def _table_2_row(beam: CaseSource) -> Numbers:
    """One row's peaks in m, by each reading of the paper's three methods and by FE."""
    standoff = _standoff(beam)
    source = beam.with_values({"load.standoff": f"{standoff} m"})
    run = run_methods(case := source.parse_as(MemberCase))
    member, force = idealise(case), case.load.pulse().scaled(case.force_per_load)
    plastic = member.mass_factors[-1] * member.mass, member.stiffness, member.resistance
    return {
        "standoff": standoff,
        "proposed": value_of(run.result("sdof-beam-paper")),
        "factored": elastic_plastic_motion(*plastic, force).peak,
        "impulsive": value_of(run.result("sdof-impulsive")),
        "ufc": value_of(as_published(run, "sdof-ufc")),
        "uncrushed": elastic_plastic_motion(*plastic, equivalent_triangle(force)).peak,
        **_judged_peak(source),
    }


def _test_beams() -> Iterator[CaseSource]:
    for reading in shipped_readings("beam", "izadifard"):
        yield from (_test_beam(reading, charge) for charge in _charges())


def _small_beam(reading: Combination) -> CaseSource:
    return reading.applied(shipped_case("papers", "beam", "small-beam.toml"))


TEST_BEAMS = StoredRuns("beam", "test-beams", _test_beams, _table_2_row)
SMALL_BEAMS = StoredRuns(
    "beam", "small-beams", lambda: map(_small_beam, shipped_readings("beam", "b2-3")), _judged_peak
)


def _judge_table_2(results: Callable[[CaseSource], Numbers], reading: Combination) -> list[Entry]:
    """Judge the paper's three methods, and its two tests, at each charge."""
    entries = []
    for charge in _charges():
        row, found = row_of("beam", "table-2", charge.case), results(_test_beam(reading, charge))
        where = (
            f"{charge.value:g} kg at {found['standoff']:.2f} m, as row 1's impulsive value implies"
        )
        for column in _CALCULATED:
            peak = found[reading.setting(column, column)]
            lost = "the manual's procedure finds a collapse" if math.isnan(peak) else ""
            entries.append(compare(row[column], peak, _INFERRED, "inferred", in_words(where, lost)))
        entries += [_against(row[test], found) for test in _TESTS]
    return entries


def _last_charge(charges: list[Printed]) -> Entry:
    """Estimate the last row's charge by extending the trend of the impulsive column."""
    impulsive = np.log([each.value for each in column_of("beam", "table-2", "impulsive")])
    power, offset = np.polyfit(np.log([each.value for each in charges[:-1]]), impulsive[:-1], 1)
    why = f"the impulsive column grows as W^{power:.2f} over the first four rows, which gives this"
    return beside(charges[-1], math.exp((impulsive[-1] - offset) / power), why, "inferred")


def _table_2_chart(entries: list[Entry], models: pd.DataFrame) -> Chart:
    """Draw the paper's calculations beside ours, and its tests beside our models."""
    masses, calculated = [charge.value for charge in _charges()], []
    for colour, column in enumerate(_CALCULATED):
        theirs, own = np.array(
            [(e.published, e.computed) for e in entries if e.quantity == column]
        ).T
        calculated.append(Line(f"ours: {column}", masses, own, colour=colour))
        calculated.append(PublishedLine(f"printed: {column}", masses, theirs, "points", colour))
    tested = [
        Line(name, masses, models[name], "dashed", colour)
        for colour, name in enumerate(models.columns[1:], start=3)
    ]
    tested.append(PublishedLine("printed: mean of the tests", masses, models.measured, "points", 7))
    charge = Axis("Charge", "kg")
    panels = [
        Panel(charge, PEAK, calculated, "its calculations"),
        Panel(charge, PEAK, tested, "its tests"),
    ]
    return Chart(
        "table-2",
        "Under the chosen reading. The load is so brief that our three calculations nearly coincide.",
        panels,
    )


def _table_2() -> tuple[Reproduction, Peaks]:
    found, chosen = try_readings(
        "Table 2",
        shipped_readings("beam", "izadifard"),
        partial(_judge_table_2, TEST_BEAMS.of),
        lambda entry: entry.case in _CHOOSING_ROWS and entry.quantity in _CALCULATED,
        "the three calculated values of rows 1 and 4",
        afresh=partial(_judge_table_2, _table_2_row),
    )
    beams, peaks = {charge: _test_beam(chosen, charge) for charge in _charges()}, {}
    placed = {"load.standoff": f"{_standoff(beams[_charges()[0]])} m"}
    for charge, beam in beams.items():
        tests = [row_of("beam", "table-2", charge.case)[name] for name in _TESTS]
        peaks[f"Table 2, {charge.value:g} kg"] = _peaks(tests, _models(beam.with_values(placed)))
    chart = _table_2_chart(found.entries, pd.DataFrame(peaks).T)
    return found + Reproduction([_last_charge(_charges())], [chart]), peaks


def _figure_10() -> tuple[Reproduction, Peaks]:
    """Compare the small beam with the paper's solid FE model and its test."""
    solid, test = (published("beam")["figure-10", "B2-3", name] for name in ("fe", "test"))

    def judge(results: Callable[[CaseSource], Numbers], reading: Combination) -> list[Entry]:
        return [_against(each, results(_small_beam(reading))) for each in (solid, test)]

    found, chosen = try_readings(
        "Fig. 10",
        shipped_readings("beam", "b2-3"),
        partial(judge, SMALL_BEAMS.of),
        afresh=partial(judge, _judged_peak),
    )
    models = _models(_small_beam(chosen))
    lines = [
        Line(name, *result.curves["displacement"]).until(_SHOWN_TIME)
        for name, result in models.items()
        if "displacement" in result.curves
    ]
    for each, colour in ((test, 7), (solid, 6)):
        label = f"printed peak: {each.quantity}"
        lines.append(PublishedLine(label, [0, _SHOWN_TIME], [each.value] * 2, "ink", colour))
    caption = "Mid-span, with fixed ends, in place of the lost contours."
    found.charts.append(plot("figure-10", caption, TIME, DISPLACEMENT, lines))
    return found, {"Fig. 10, fixed ends": _peaks([test], models)}


def reproduce() -> Reproduction:
    """Reproduce Table 2 and Fig. 10, and tabulate the effect of a varying load and of concrete tension."""
    (table, beams), (figure, small) = _table_2(), _figure_10()
    rows = (1e3 * pd.DataFrame(beams | small).T).rename_axis("case").reset_index()
    caption = "Peak in mm: measured, as the mean of any pair, and by each model."
    return table + figure + Reproduction(tables={"tests": (caption, rows)})
