"""The design loop, the load, and how much the paper's assumptions matter."""

import math

import numpy as np
import pandas as pd

from comparisons.commands.vent import design_vent, find_knee, knee_chart, read_durations
from comparisons.kinds.charts import TIME
from comparisons.papers.common import Changes, PublishedLine, analyse_variants, plot
from comparisons.papers.ledger import (
    Printed,
    Reproduction,
    Tolerance,
    beside,
    published,
    ratios,
    recompute,
)
from comparisons.papers.roof.motion import DURATIONS, leaves
from comparisons.report.panels import Axis, Line
from comparisons.runner.cases import run_methods
from workbench.findings import in_words
from workbench.results import value_of
from workbench.schema.roof import RoofCase
from workbench.units import convert

_RELIEFS = (10, 20, 30, 45, 60, 90, 120, 150, 180)  # Degrees.
_ALLOWABLE = "230 bar"  # Inferred: the paper accepts 221 and not 241.
_RIB_STEEL = {"yield_strength": "345 MPa", "ultimate_strength": "450 MPa", "ultimate_strain": 0.15}
# Assumed. The first two weigh about as much as the whole leaf.
_RIBS = (("W21x44", 23), ("W12x26", 39), ("W12x26", 12), ("W6x15", 8))


def _stress(label: str, relief: float) -> float:
    source = leaves()[label].with_values({"leaf.relief_angle": f"{math.radians(relief)} rad"})
    return value_of(run_methods(source.parse_as(RoofCase)).result("sdof"), "impact_stress")


def relief_series() -> pd.DataFrame:
    """Pair the impact stress if the pressure is lost at 90 degrees with that at the paper's 180."""
    return ratios((label, _stress(label, 90), _stress(label, 180)) for label in leaves())


def _loop() -> Reproduction:
    """Reproduce the design loop: Table 1, the choice of vent area (Figs 4 and 9), and the leaf's weight."""
    printed, table = published("roof"), read_durations(DURATIONS)
    knee, chosen = find_knee(table), printed["figure-9", "20 psf", "knee_area"]
    assert knee
    why = "a reading of the manual's charts, which is an input here"
    entries = []
    for area, time in zip(knee.areas, knee.durations, strict=True):
        case = f"{convert(area, 'm^2', 'ft^2'):.0f} ft2"
        duration = Printed("table-1", case, "gas_duration", time, "s")
        entries.append(beside(duration, math.nan, why, "stated"))
    by_eye = "the paper picks the knee by eye; the point furthest from the chord is one row earlier"
    same_row = Tolerance(0.01, "the same row")
    entries.append(recompute(chosen, knee.areas[knee.position], same_row, "assumed", by_eye))
    rows = design_vent(leaves()["32 psf"], DURATIONS, _ALLOWABLE, area=f"{chosen.value} m^2")
    weight = rows.weight[rows.chosen].iloc[0]
    why = "the allowable stress is not printed, and is inferred from this very choice"
    entries.append(beside(printed["worked-example", "design", "weight"], weight, why, "inferred"))
    areas, times = knee.areas, knee.durations
    picked = [chosen.value], [np.interp(chosen.value, areas, times)]
    lines = [
        PublishedLine("printed: Table 1", areas, times, "joined", 0),
        Line("chord", areas[[0, -1]], times[[0, -1]], "guide"),
        PublishedLine("printed: the knee, by eye", *picked, "points", 1),
        Line(
            "ours: furthest from the chord",
            areas[[knee.position]],
            times[[knee.position]],
            "points",
            2,
        ),
    ]
    general = knee_chart(knee, "figure-4")
    axes = general.panels[0].x, general.panels[0].y
    return Reproduction(entries, [general, plot("figure-9", "For a leaf of 20 psf.", *axes, lines)])


def _loads() -> Reproduction:
    """Draw the load histories of Figs 6 and 8."""
    base = leaves()["32 psf"]
    case = base.parse_as(RoofCase)
    trial = base.with_values({"load.duration": "2.87 ms", "load.gas_duration": "130.54 ms"})
    force = Line("force", *case.load.pulse().scaled(case.leaf.area).points)
    pressure = Line("pressure", *trial.parse_as(RoofCase).load.pulse().points)
    charts = [
        plot("figure-6", "On the 32 psf leaf.", TIME, Axis("Force", "N"), [force]),
        plot("figure-8", "For the 16 ft square vent.", TIME, Axis("Pressure", "Pa"), [pressure]),
    ]
    return Reproduction(charts=charts)


def _assumptions() -> Reproduction:
    """Test two of the paper's assumptions: that the pressure acts to 180 degrees, and a rigid leaf."""
    lines = [
        Line(label, np.radians(_RELIEFS), [_stress(label, each) for each in _RELIEFS], "joined")
        for label in leaves()
    ]
    axes = Axis("Opening at which the pressure is lost", "rad"), Axis("Impact stress", "stress")
    chart = plot("relief", "The paper keeps the pressure on to 180 degrees.", *axes, lines)

    ribs: dict[str, Changes] = {"rigid": {}}
    for name, n in _RIBS:
        ribs[f"{n} x {name}"] = {"section": {"name": name}, "steel": _RIB_STEEL, "leaf.ribs": n}
    scales, rows = {"impact_velocity": 1, "time_of_impact": 1e3, "impact_force": 1e-6}, []
    for label, run in analyse_variants(RoofCase, leaves()["32 psf"], ribs, "fe").items():
        result = run.results["fe"]
        values = (value_of(result, name) * scale for name, scale in scales.items())
        rows.append((label, *values, result.status, in_words(*result.findings)))
    columns = ["ribs", "velocity [rad/s]", "time [ms]", "stop force [MN]", "status", "note"]
    caption = "The 32 psf leaf by FE, on assumed ribs and a stop at mid-width."
    return Reproduction(
        [], [chart], {"flexibility": (caption, pd.DataFrame(rows, columns=columns))}
    )


def reproduce() -> Reproduction:
    """Table 1, Figs 4, 6, 8 and 9, and two checks that the paper does not make."""
    return _loop() + _loads() + _assumptions()
