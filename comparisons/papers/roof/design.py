"""The design loop, the load, and how much the paper's assumptions matter."""

import math

import numpy as np
import pandas as pd

from comparisons.commands.vent import design_vent, find_knee, knee_chart, read_durations
from comparisons.kinds.charts import TIME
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
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import analyse_all, analysed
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
    return value_of(analysed(source.parse_as(RoofCase)).result("sdof"), "impact_stress")


def relief_series() -> pd.DataFrame:
    """The blow if the pressure is lost at 90 degrees, against the paper's assumption."""
    return ratios((label, _stress(label, 90), _stress(label, 180)) for label in leaves())


def _loop() -> Reproduction:
    printed, table = published("roof"), read_durations(DURATIONS)
    knee, chosen = find_knee(table), printed["figure-9", "20 psf", "knee_area"]
    assert knee
    why = "a reading of the manual's charts, which is an input here"
    entries = [
        beside(
            Printed(
                "table-1", f"{convert(area, 'm^2', 'ft^2'):.0f} ft2", "gas_duration", time, "s"
            ),
            math.nan,
            "stated",
            why,
        )
        for area, time in zip(knee.areas, knee.durations, strict=True)
    ]
    by_eye = "the paper picks the knee by eye; the point furthest from the chord is one row earlier"
    entries.append(
        recompute(chosen, knee.areas[knee.position], Tolerance(0.01, "the same row"), note=by_eye)
    )
    rows = design_vent(leaves()["32 psf"], DURATIONS, _ALLOWABLE, area=f"{chosen.value} m^2")
    why = "the allowable stress is not printed, and is inferred from this very choice"
    entries.append(
        beside(
            printed["worked-example", "design", "weight"],
            rows.weight[rows.chosen].iloc[0],
            "inferred",
            why,
        )
    )
    return Reproduction(entries, [knee_chart(knee, name) for name in ("figure-4", "figure-9")])


def _loads() -> Reproduction:
    base = leaves()["32 psf"]
    case = base.parse_as(RoofCase)
    trial = base.with_values(
        {"load.duration": "2.87 ms", "load.gas_duration": "130.54 ms"}
    ).parse_as(RoofCase)
    force = Panel(
        TIME, Axis("Force", "N"), [Line("force", *case.load.pulse().scaled(case.leaf.area).points)]
    )
    pressure = Panel(TIME, Axis("Pressure", "Pa"), [Line("pressure", *trial.load.pulse().points)])
    charts = [
        Chart("figure-6", "On the 32 psf leaf.", [force]),
        Chart("figure-8", "For the 16 ft square vent.", [pressure]),
    ]
    return Reproduction(charts=charts)


def _assumptions() -> Reproduction:
    angles = np.radians(_RELIEFS)
    lines = [
        Line(label, angles, [_stress(label, each) for each in _RELIEFS], "joined")
        for label in leaves()
    ]
    panel = Panel(
        Axis("Opening at which the pressure is lost", "rad"), Axis("Impact stress", "stress"), lines
    )
    base = leaves()["32 psf"]
    ribbed = {
        f"{count} x {name}": base.with_values(
            {"section": {"name": name}, "steel": _RIB_STEEL, "leaf.ribs": count}
        )
        for name, count in _RIBS
    }
    sources, rows = {"rigid": base} | ribbed, []
    for label, run in zip(sources, analyse_all(RoofCase, sources.values(), "fe"), strict=True):
        result = run.results["fe"]
        scaled = (("impact_velocity", 1), ("time_of_impact", 1e3), ("impact_force", 1e-6))
        rows.append(
            (
                label,
                *(value_of(result, name) * scale for name, scale in scaled),
                result.status,
                in_words(*result.findings),
            )
        )
    table = pd.DataFrame(
        rows, columns=["ribs", "velocity [rad/s]", "time [ms]", "stop force [MN]", "status", "note"]
    )
    return Reproduction(
        charts=[Chart("relief", "The paper keeps the pressure on to 180 degrees.", [panel])],
        tables={
            "flexibility": (
                "The 32 psf leaf by FE, on assumed ribs and a stop at mid-width.",
                table,
            )
        },
    )


def reproduce() -> Reproduction:
    """Table 1, Figs 4, 6, 8 and 9, and two checks that the paper does not make."""
    return _loop() + _loads() + _assumptions()
