"""The paper's closed-form solution: its worked example, its six regimes, and the manual's chart."""

import math

import numpy as np

from comparisons.kinds.charts import DISPLACEMENT, RESISTANCE, TIME
from comparisons.papers.common import plot
from comparisons.papers.ledger import (
    Printed,
    Reproduction,
    Tolerance,
    compare,
    ours,
    published,
    recompute,
    row_of,
    slip_in_formula,
)
from comparisons.report.panels import Axis, Line
from sdof import Backbone, exact_history, integrate, peak_response
from sdof.oscillator.analysis import elastic_plastic_curve
from workbench.loads.pulses import Friedlander, impulse_ratio
from workbench.resources import data_rows
from workbench.units import convert

_ITEM = "worked-example"
_LOAD_MASS_FACTOR = 0.72  # As the manual's example applies it.
_ROUNDING = Tolerance(0.001, "printed to four figures")
_HAND = Tolerance(0.01, "worked by hand with constants rounded to two or three figures")
_CHART = Tolerance(0.07, "read from a logarithmic chart")
_STIFFNESS = 4 * np.pi**2  # With unit mass, a period of one.
# Load over resistance and duration over period, for one pulse of decay 1 in each regime.
_PULSES = ((0.55, 3.0), (1.2, 2.0), (4.0, 0.4), (0.4, 0.6), (1.5, 0.2), (6.0, 0.12))


def _printed_equation(time: float) -> float:
    """The paper's own rounded equation for the plastic phase, in m at a time in s."""
    row = row_of("beam", _ITEM, "plastic equation")
    c1, c2, a, b, quadratic = (row[name].value for name in ("c1", "c2", "a", "b", "quadratic"))
    duration = published("beam")[_ITEM, "later statements", "duration"].value
    t, fade = 1e3 * time, math.exp(-time / duration)
    return float(convert(c1 + c2 * t - (a * t + b) * fade - quadratic * t**2, "in", "m"))


def _worked_example() -> Reproduction:
    """UFC Example 4A-6 as the paper works it, per inch of beam, with Figs 1 and 8."""
    printed = {(p.case, p.quantity): p for p in published("beam").values() if p.item == _ITEM}
    names = ("mass", "resistance", "yield_displacement", "peak", "triangle_duration")
    mass, resistance, reach, peak, brief = (printed["inputs", name].value for name in names)
    stiffness, factored_mass = resistance / reach, _LOAD_MASS_FACTOR * mass

    # Solve with the paper's inputs, with the load-mass factor that it omits, and as the manual does.
    duration = brief / (2 * impulse_ratio(1.0))  # Of the Friedlander pulse of equal impulse.
    spring, load = (stiffness, resistance), (peak, duration, 1.0)
    systems = {
        "the paper's inputs": (mass, *spring, *load),
        "with the load-mass factor": (factored_mass, *spring, *load),
        "the manual: triangle and factor": (factored_mass, *spring, peak, brief, 0.0),
    }
    exact, factored, manual = (peak_response(*each) for each in systems.values())
    elastic = peak_response(mass, stiffness, 1e3 * resistance, *load)

    # Judge the printed numbers.
    row = row_of("beam", _ITEM, "friedlander")
    when, reached = row["time_of_peak"], row["peak_displacement"]
    why = (
        "the printed peak does not follow from the paper's own working: its rounded equation gives "
        f"{100 * _printed_equation(when.value):.2f} cm at its time of "
        "peak, a small difference of terms near 55 in; it also omits the load-mass factor, with which "
        f"the exact peak is {100 * factored.displacement:.2f} cm"
    )
    slip = "the paper first gives 82.51, which equal impulse requires; a zero has crept in"
    root = printed["root of the velocity", "time_of_peak"]
    entries = [
        compare(reached, exact.displacement, _HAND, note=why),
        recompute(printed["first statement", "duration"], duration, _ROUNDING),
        recompute(printed["later statements", "duration"], duration, _ROUNDING, misprint=slip),
        compare(row["time_of_yield"], exact.yield_time, _HAND),
        compare(row["time_of_elastic_peak"], elastic.time, _HAND),
        compare(when, exact.time, _HAND),
        compare(root, exact.time, _HAND, note="printed two ways"),
        compare(printed["ufc", "peak_displacement"], manual.displacement, _CHART),
    ]

    # Draw the response, the resistance and the two pulses.
    times = np.linspace(0, 0.08, 300)
    lines = [Line(name, times, exact_history(*given, times)[0]) for name, given in systems.items()]
    lines.append(Line("the printed peak", [when.value], [reached.value], "points"))
    curve = [Line("resistance", *elastic_plastic_curve(*spring, exact.displacement))]
    pulses = [
        Line("triangle", *Friedlander(peak, brief).points),
        Line("Friedlander, b = 1", *Friedlander(*load).points),
    ]
    per_inch = "per inch of beam."
    charts = [
        plot(_ITEM, "The exact response, and the printed peak.", TIME, DISPLACEMENT, lines),
        plot("figure-1", f"The example's resistance, {per_inch}", DISPLACEMENT, RESISTANCE, curve),
        plot("figure-8", f"The example's pulses, {per_inch}", TIME, Axis("Load", "N"), pulses),
    ]
    return Reproduction(entries, charts)


def _equation_13() -> Reproduction:
    """Check eqs 12 and 13, the constants of the elastic phase's particular solution (A t + B) e^(-b t / td).

    The worked example prints their values, in inches and ms, for b = 1.
    """
    row, printed = row_of("beam", _ITEM, "inputs"), row_of("beam", "equation-13", "worked example")
    mass, peak = row["mass"].value, row["peak"].value
    stiffness = row["resistance"].value / row["yield_displacement"].value
    duration = published("beam")[_ITEM, "first statement", "duration"].value
    inertia = mass + stiffness * duration**2
    a, b = -peak * duration / inertia, peak * duration**2 * (inertia - 2 * mass) / inertia**2
    sign = "the example's formula for A drops the minus sign that eq. 12 and its own value have"
    two_figures = Tolerance(0.05, "printed to two figures")
    return Reproduction(
        [
            recompute(printed["A"], a, two_figures, note="by eq. 12"),
            recompute(printed["B"], b, _HAND, note="by eq. 13, which is right as it is printed"),
            slip_in_formula("equation-13", "the example's formula", "A", "m/s", sign),
        ]
    )


def _regimes() -> Reproduction:
    """Table 1 and Figs 3 and 4: one response in each regime, checked by numerical integration."""
    entries, lines, times = [], [], np.linspace(0, 1.5, 300)
    for ratio, duration in _PULSES:
        system, load = (1.0, _STIFFNESS, _STIFFNESS), (ratio * _STIFFNESS, duration, 1.0)
        exact = peak_response(*system, *load)
        stepped = integrate(Backbone.elastic_plastic(*system), Friedlander(*load)).peak
        label = f"eq. {exact.regime + 3}: P/Ru = {ratio:g}, td/T = {duration:g}"
        gap = abs(stepped / exact.displacement - 1)
        why = f"the table has no numbers; the general integrator agrees within {gap:.0e}"
        entries.append(ours("table-1", label, "ductility", exact.displacement, "1", why))
        lines.append(Line(label, times, exact_history(*system, *load, times)[0]))
    axes = Axis("Time over period"), Axis("Displacement over yield")
    parts = {"figure-3": lines[:3], "figure-4": lines[3:]}
    charts = [plot(name, "One response in each regime.", *axes, parts[name]) for name in parts]
    return Reproduction(entries, charts)


def _design_chart() -> Reproduction:
    """Fig. 2: the manual's chart for a triangular pulse, checked against its own worked examples."""
    entries, lines, durations = [], [], np.geomspace(0.1, 20, 120)
    for strength in (0.1, 0.3, 0.6, 0.9, 1.2, 2.0):
        response = peak_response(1, _STIFFNESS, _STIFFNESS, _STIFFNESS / strength, durations)
        shown = response.displacement < 100
        lines.append(Line(f"Ru/P = {strength:g}", durations[shown], response.displacement[shown]))
    names = ("mass", "stiffness", "resistance", "peak", "duration", "published_ductility")
    for row in data_rows("ufc_examples.csv"):
        mass, stiffness, resistance, peak, duration, ductility = (float(row[n]) for n in names)
        reading = Printed("figure-2", f"UFC {row['example']}", "ductility", ductility, "1")
        reached = peak_response(mass, stiffness, resistance, peak, duration).displacement
        note = "the manual's own reading of this chart"
        entries.append(compare(reading, reached * stiffness / resistance, _CHART, note=note))
    axes = Axis("Duration over period", log=True), Axis("Ductility", log=True)
    chart = plot("figure-2", "The chart, from the exact solution.", *axes, lines)
    return Reproduction(entries, [chart])


def reproduce() -> Reproduction:
    """Reproduce the worked example, eq. 13, Table 1, and Figs 1 to 4 and 8."""
    return _worked_example() + _equation_13() + _regimes() + _design_chart()
