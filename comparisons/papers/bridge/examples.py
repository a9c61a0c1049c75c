"""Tables 2 to 4 and Figs 10, 11, 15 and 16: the eight examples."""

import math
from functools import cache

import numpy as np

from comparisons.kinds.bridge_charts import PRESSURE
from comparisons.kinds.charts import DISPLACEMENT, TIME, overlay
from comparisons.methods.method import Analyses
from comparisons.papers.ledger import (
    Entry,
    Reproduction,
    Tolerance,
    beside,
    column_of,
    compare,
    published,
    recompute,
)
from comparisons.report.charts import Chart
from comparisons.report.panels import Line, Panel
from comparisons.runner.cases import analyse_all
from sdof.bridge.paper import equivalent_pressure
from workbench.curves import Curve
from workbench.findings import in_words
from workbench.resources import data_path
from workbench.results import value_of
from workbench.schema.bridge import BridgeCase
from workbench.source import CaseSource

_FIELDS = {
    name: f"section.{name}"
    for name in ("web_thickness", "flange_thickness", "flange_width", "depth")
}
_FIELDS |= {"span": "deck.span", "charge": "load.charge"}
_ROUNDED = Tolerance(0.002, "printed to three or four figures")
_SHEAR = Tolerance(0.05, "the paper's Timoshenko elements lengthen the period by a few per cent")
OTHER_MODEL = Tolerance(0.2, "another program and concrete model, with an assumed slab")


def example_sources() -> dict[str, CaseSource]:
    """Table 3's girders on the shipped deck, whose slab is assumed."""
    base, printed = CaseSource.of(data_path("cases", "bridge.toml")), published("bridge")

    def source(case: str) -> CaseSource:
        values = {field: printed["table-3", case, name] for name, field in _FIELDS.items()}
        return base.with_values(
            {field: f"{each.value} {each.unit}" for field, each in values.items()}
        )

    return {row.case: source(row.case) for row in column_of("bridge", "table-3", "span")}


@cache
def example_runs() -> dict[str, Analyses[BridgeCase]]:
    """Each example by FE and by the paper's method."""
    sources = example_sources()
    return dict(
        zip(
            sources,
            analyse_all(BridgeCase, sources.values(), "fe", "sdof-bridge-paper"),
            strict=True,
        )
    )


def carried(pushover: Curve, deflection: float) -> float:
    """The greatest pressure that a deck takes on the way to a deflection."""
    return float(max(np.interp(deflection, *pushover), pushover.y[pushover.x <= deflection].max()))


def _entries(case: str, run: Analyses[BridgeCase]) -> list[Entry]:
    names = (
        "girder_period",
        "equivalent_pressure",
        "dynamic_displacement",
        "static_displacement",
        "error",
    )
    period, pressure, dynamic, static, error = (
        published("bridge")["table-4", case, name] for name in names
    )
    fe, method = run.results["fe"], run.results["sdof-bridge-paper"]
    from_period = equivalent_pressure(period.value, run.case.load.charge)
    doubt = ""
    if abs(run.case.girder_period / period.value - 1) > _SHEAR.share:
        ours = value_of(method, "equivalent_pressure") / 1e3
        doubt = (
            "Table 3's girder cannot have this period, though the printed pressure follows from "
            f"it; ours gives {ours:.0f} kPa"
        )
    held = carried(method.curves["pressure"], static.value) if method.curves else math.nan
    return [
        recompute(pressure, from_period, _ROUNDED, note="eqs 1-3 at the printed period"),
        recompute(period, run.case.girder_period, _SHEAR, note=doubt),
        compare(dynamic, value_of(fe), OTHER_MODEL, "assumed", in_words(*fe.findings)),
        compare(static, value_of(method), OTHER_MODEL, "assumed", in_words(*method.findings)),
        compare(
            pressure._replace(quantity="pressure_carried"),
            held,
            OTHER_MODEL,
            "assumed",
            "by our pushover, up to the printed static deflection",
        ),
        recompute(
            error._replace(unit="1"),
            abs(static.value / dynamic.value - 1),
            Tolerance(0.04, "printed to two figures, cut short"),
            note=in_words(
                "from the printed deflections",
                "an under-prediction" if static.value < dynamic.value else "",
            ),
        ),
    ]


def reproduce() -> Reproduction:
    """The sample deck of Figs 10 and 11 is lost, so example 1, of the same charge, stands in."""
    printed, runs = published("bridge"), example_runs()
    entries = [
        beside(each, math.nan, "stated", "an input")
        for each in printed.values()
        if each.item in ("table-2", "table-3")
    ]
    entries += [entry for case, run in runs.items() for entry in _entries(case, run)]
    first, why = runs["example 1"], "the sample's girder is lost; this is example 1"
    entries += [
        beside(
            printed["figure-10", "sample", "peak_displacement"],
            value_of(first.result("fe")),
            "assumed",
            why,
        ),
        beside(
            printed["figure-11", "sample", "equivalent_pressure"],
            value_of(first.result("fe-pushover"), "equivalent_pressure"),
            "assumed",
            why,
        ),
    ]
    dynamic, static, pressure = (
        printed["table-4", "example 1", name].value
        for name in ("dynamic_displacement", "static_displacement", "equivalent_pressure")
    )
    history, pushover = (
        overlay(first, "displacement", ["fe"]),
        overlay(first, "pressure", ["fe-pushover"]),
    )
    level = [
        Line("the printed peak", np.asarray(line.x)[[0, -1]], [dynamic] * 2, "guide")
        for line in history
    ]
    point = Line("the printed result", [static], [pressure], "points")
    charts = [
        Chart(
            "figure-10", "Example 1 stands in for the sample.", [Panel(TIME, DISPLACEMENT, history)]
        ),
        Chart(
            "figure-11",
            "Example 1 stands in for the sample.",
            [Panel(DISPLACEMENT, PRESSURE, pushover)],
        ),
        Chart(
            "figure-15",
            "Mid-span of the edge girder.",
            [Panel(TIME, DISPLACEMENT, history + level)],
        ),
        Chart(
            "figure-16",
            "Under uniform pressure.",
            [Panel(DISPLACEMENT, PRESSURE, [*pushover, point])],
        ),
    ]
    return Reproduction(entries, charts)
