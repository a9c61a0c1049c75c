"""The paper's eight examples, under each reading of their bearings, slab and burst."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np
import pandas as pd

from comparisons.kinds.bridge_charts import PRESSURE
from comparisons.kinds.charts import DISPLACEMENT, TIME, overlay
from comparisons.measured.readings import Combination
from comparisons.methods.method import Analyses
from comparisons.papers.common import PublishedLine, plot, run_by_key, shipped_case
from comparisons.papers.ledger import (
    Entry,
    Reproduction,
    Tolerance,
    beside,
    column_of,
    compare,
    published,
    ratios,
    recompute,
    row_of,
    without_peak,
)
from comparisons.papers.stored_runs import Numbers, StoredRuns, with_procedure, without_procedure
from comparisons.papers.trials import shipped_readings, try_readings
from comparisons.report.charts import Chart
from comparisons.runner.cases import run_methods
from sdof.bridge.paper import equivalent_pressure
from workbench.assessment.bridge_capacity import collapse_pressure
from workbench.findings import in_words
from workbench.results import value_of
from workbench.schema.bridge import BridgeCase
from workbench.source import CaseSource

_SIZES = ("web_thickness", "flange_thickness", "flange_width", "depth")
_FIELDS = {n: f"section.{n}" for n in _SIZES} | {"span": "deck.span", "charge": "load.charge"}
_ROUNDED = Tolerance(0.002, "printed to three or four figures")
_SHEAR = Tolerance(0.05, "the paper's Timoshenko elements lengthen the period by a few per cent")
_OTHER_MODEL = Tolerance(0.2, "another program and concrete model, with an assumed slab")
_WORKED, _DOUBTED = (
    "example 1",
    "example 2",
)  # The paper draws the first; the second's girder is in doubt.
_GIVEN = Combination()
Analysis = Callable[[CaseSource], Numbers]


def _names() -> list[str]:
    return [span.case for span in column_of("bridge", "table-3", "span")]


def _printed(name: str, quantity: str) -> float:
    return published("bridge")["table-4", name, quantity].value


def _deck(name: str, reading: Combination = _GIVEN) -> CaseSource:
    """One of Table 3's examples on the shipped deck, whose slab is assumed."""
    row = row_of("bridge", "table-3", name)
    girder = {field: f"{row[n].value:.6g} {row[n].unit}" for n, field in _FIELDS.items()}
    return reading.applied(shipped_case("cases", "bridge.toml").with_values(girder), name)


def _pushed_deck(name: str, reading: Combination) -> CaseSource:
    """The same for its pushover, on which the kind of burst has no bearing."""
    deck = _deck(name, reading).with_values({"load.burst": "free-air"})
    return with_procedure(deck, reach=round(_printed(name, "static_displacement"), 4))


@cache
def _analyses(case: BridgeCase) -> Analyses[BridgeCase]:
    return run_methods(case)


def _dynamic(source: CaseSource) -> Numbers:
    """A deck's peak in m by FE."""
    result = _analyses(source.parse_as(BridgeCase)).result("fe")
    return {"peak": value_of(result), "note": without_peak(result)}


def _static(source: CaseSource) -> Numbers:
    """The paper's method on a deck, and the most in Pa that it carries: up to a deflection, and at all."""
    deck, procedure = without_procedure(source)
    result = _analyses(deck.parse_as(BridgeCase)).result("sdof-bridge-paper")
    carried, reach = math.nan, procedure["reach"]
    if "pressure" in result.curves:
        x, y = result.curves["pressure"]
        carried = float(max(np.interp(reach, x, y), y[x <= reach].max()))
    found = {"deflection": value_of(result), "capacity": value_of(result, "pressure_capacity")}
    return found | {"carried": carried, "note": without_peak(result)}


def _every(deck: Callable[[str, Combination], CaseSource]) -> Iterator[CaseSource]:
    return (deck(name, reading) for reading in shipped_readings("bridge") for name in _names())


PEAKS = StoredRuns("bridge", "peaks", partial(_every, _deck), _dynamic)
PUSHOVERS = StoredRuns("bridge", "pushovers", partial(_every, _pushed_deck), _static)


def _period(name: str, reading: Combination) -> Entry:
    case = _deck(name, reading).parse_as(BridgeCase)
    note = f"of a girder {100 * case.section.depth:.0f} cm deep" if name == _DOUBTED else ""
    printed = published("bridge")["table-4", name, "girder_period"]
    return recompute(printed, case.girder_period, _SHEAR, note=note)


def _judge(dynamic: Analysis, static: Analysis, reading: Combination) -> list[Entry]:
    """Judge those values of Table 4 that a reading bears on."""

    def row(name: str) -> list[Entry]:
        fe, method = dynamic(_deck(name, reading)), static(_pushed_deck(name, reading))
        printed, how = (
            row_of("bridge", "table-4", name),
            "by our pushover, up to the printed static deflection",
        )
        pressure = printed["equivalent_pressure"]._replace(quantity="pressure_carried")
        values = (
            (printed["dynamic_displacement"], fe["peak"], fe["note"]),
            (printed["static_displacement"], method["deflection"], method["note"]),
            (pressure, method["carried"], how),
        )
        return [compare(each, own, _OTHER_MODEL, "assumed", note) for each, own, note in values]

    rows = run_by_key(row, _names()).values()
    return [*(entry for each in rows for entry in each), _period(_DOUBTED, reading)]


def _arithmetic(name: str) -> list[Entry]:
    """Judge the values in an example's row of Table 4 that follow from printed numbers alone."""
    row, charge = row_of("bridge", "table-4", name), row_of("bridge", "table-3", name)["charge"]
    dynamic, static = row["dynamic_displacement"].value, row["static_displacement"].value
    from_period = equivalent_pressure(row["girder_period"].value, charge.value)
    under = "an under-prediction" if static < dynamic else ""
    return [
        recompute(
            row["equivalent_pressure"], from_period, _ROUNDED, note="eqs 1-3 at the printed period"
        ),
        *([] if name == _DOUBTED else [_period(name, _GIVEN)]),
        recompute(
            row["error"]._replace(unit="1"),
            abs(static / dynamic - 1),
            Tolerance(0.04, "printed to two figures, cut short"),
            note=in_words("from the printed deflections", under),
        ),
    ]


def _doubted_depth() -> Entry:
    """Judge example 2's printed depth against the one that gives its printed period."""
    from scipy.optimize import brentq

    def period(depth: float) -> float:
        deck = _deck(_DOUBTED).with_values({"section.depth": f"{depth} m"})
        return deck.parse_as(BridgeCase).girder_period

    printed, wanted = (
        published("bridge")["table-3", _DOUBTED, "depth"],
        _printed(_DOUBTED, "girder_period"),
    )
    depth = brentq(lambda each: period(each) - wanted, 0.3, 3.0, xtol=1e-4)
    slip = (
        f"probably a slip for 100 cm: as printed, the girder's period is {period(printed.value):.4f} s "
        f"and not Table 4's {wanted:g}; at 100 cm it is {period(1.0):.4f} s"
    )
    return recompute(printed, depth, _SHEAR, misprint=slip)


def _figures(reading: Combination) -> Reproduction:
    """Draw example 1. It stands in for the lost deck of Figs 10 and 11, which has the same charge."""
    first, printed = _analyses(_deck(_WORKED, reading).parse_as(BridgeCase)), published("bridge")
    peak, pressure = (
        printed["figure-10", "sample", "peak_displacement"],
        printed["figure-11", "sample", "equivalent_pressure"],
    )
    why = "the sample's girder is lost; this is example 1"
    entries = [
        beside(each, value_of(first.result(method), each.quantity), why)._replace(
            reading=reading.name
        )
        for each, method in ((peak, "fe"), (pressure, "fe-pushover"))
    ]
    history, pushover = (
        overlay(first, "displacement", ["fe"]),
        overlay(first, "pressure", ["fe-pushover"]),
    )

    def with_level(name: str, caption: str, level: float) -> Chart:
        ends = [np.take(each.x, [0, -1]) for each in history]
        levels = [PublishedLine("the printed peak", x, [level] * 2, "guide") for x in ends]
        return plot(name, caption, TIME, DISPLACEMENT, [*history, *levels])

    def with_point(name: str, caption: str, x: float, y: float) -> Chart:
        point = PublishedLine("the printed result", [x], [y], "points", 1)
        return plot(name, caption, DISPLACEMENT, PRESSURE, [*pushover, point])

    stand_in = "Example 1 stands in for the sample, whose girder is lost."
    result = (_printed(_WORKED, name) for name in ("static_displacement", "equivalent_pressure"))
    charts = [
        with_level("figure-10", stand_in, peak.value),
        with_point("figure-11", stand_in, peak.value, pressure.value),
        with_level(
            "figure-15", "Mid-span of the edge girder.", _printed(_WORKED, "dynamic_displacement")
        ),
        with_point(
            "figure-16",
            "The deck softens past its peak, and recovers as it hangs from its pins.",
            *result,
        ),
    ]
    return Reproduction(entries, charts)


def plastic_series() -> pd.DataFrame:
    """Pair each printed pressure with the deck's plastic collapse pressure on a roller, as given."""
    return ratios(
        (
            name,
            _printed(name, "equivalent_pressure"),
            collapse_pressure(_deck(name).parse_as(BridgeCase)),
        )
        for name in _names()
    )


def _chooses(entry: Entry) -> bool:
    return entry.case == _WORKED or entry.quantity == "girder_period"


def _trial(afresh: bool) -> tuple[Reproduction, Combination]:
    return try_readings(
        "Table 4",
        shipped_readings("bridge"),
        partial(_judge, PEAKS.of, PUSHOVERS.of),
        _chooses,
        "example 1's results and example 2's period",
        partial(_judge, _dynamic, _static) if afresh else None,
    )


def capacity_series(reading: Combination | None = None) -> pd.DataFrame:
    """Pair each printed pressure with the most that its deck carries; by default under the chosen reading."""
    under = reading or _trial(afresh=False)[1]
    capacities = {name: PUSHOVERS.of(_pushed_deck(name, under))["capacity"] for name in _names()}
    return ratios((n, _printed(n, "equivalent_pressure"), each) for n, each in capacities.items())


def _capacities(chosen: Combination) -> pd.DataFrame:
    """Tabulate the pressure in kPa that each deck carries, with each doubt about it taken alone."""
    table = plastic_series().set_axis(["printed", "hand plastic"], axis=1)
    alone = (each for each in shipped_readings("bridge") if len(each.parts) < 2)
    shown = {
        r.name: r
        for r in alone
        if all(field.startswith("deck.") for part in r.parts for field in part.changes)
    }
    for label, reading in (shown | {"chosen reading": chosen}).items():
        table[label] = [PUSHOVERS.of(_pushed_deck(name, reading))["carried"] for name in _names()]
    return (table / 1e3).reset_index()


def reproduce() -> Reproduction:
    """Reproduce Tables 2 to 4 and Figs 10, 11, 15 and 16, and tabulate the decks' capacities."""
    depth = _doubted_depth()
    inputs = [
        depth if each[:3] == depth[:3] else beside(each, math.nan, "an input", "stated")
        for each in published("bridge").values()
        if each.item in ("table-2", "table-3")
    ]
    found, chosen = _trial(afresh=True)
    found.entries += [entry for name in _names() for entry in _arithmetic(name)]
    found.entries.sort(key=lambda entry: entry.case)
    (trial,) = found.trials
    trial.series["bridge:printed-over-capacity"] = {r: capacity_series(r) for r in trial.misfits}
    caption = (
        "Uniform pressure in kPa, beyond self-weight: printed, by hand plastic analysis on a roller, "
        "and the most that FE carries up to the printed static deflection."
    )
    found.tables["capacity"] = caption, _capacities(chosen)
    return Reproduction(inputs) + found + _figures(chosen)
