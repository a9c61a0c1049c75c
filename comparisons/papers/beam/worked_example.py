"""UFC Example 4A-6 as the paper works it, per inch of beam."""

import math

import numpy as np

from comparisons.kinds.charts import DISPLACEMENT, RESISTANCE, TIME
from comparisons.papers.ledger import Reproduction, Tolerance, compare, published, recompute
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from sdof import exact_history, peak_response
from sdof.oscillator.analysis import elastic_plastic_curve
from workbench.loads.pulses import Friedlander, impulse_ratio
from workbench.units import convert

_ITEM = "worked-example"
_LOAD_MASS_FACTOR = 0.72  # As the manual's example applies it.
ROUNDING = Tolerance(0.001, "printed to four figures")
HAND = Tolerance(0.01, "worked by hand with constants rounded to two or three figures")
CHART = Tolerance(0.07, "read from a logarithmic chart")


def _printed_equation(time: float) -> float:
    """The paper's own rounded equation for the plastic phase, in m at a time in s."""
    values = published("beam")
    c1, c2, a, b, quadratic = (
        values[_ITEM, "plastic equation", n].value for n in ("c1", "c2", "a", "b", "quadratic")
    )
    t, fade = 1e3 * time, math.exp(-time / values[_ITEM, "later statements", "duration"].value)
    return float(convert(c1 + c2 * t - (a * t + b) * fade - quadratic * t**2, "in", "m"))


def reproduce() -> Reproduction:
    """The example's numbers, and Figs 1 and 8."""
    printed = {key[1:]: value for key, value in published("beam").items() if key[0] == _ITEM}
    names = ("mass", "resistance", "yield_displacement", "peak", "triangle_duration")
    mass, resistance, reach, peak, brief = (printed["inputs", name].value for name in names)
    triangle, pulse = (
        Friedlander(peak, brief),
        Friedlander(peak, brief / (2 * impulse_ratio(1.0)), 1.0),
    )
    spring, load = (resistance / reach, resistance), (peak, pulse.duration, 1.0)
    exact = peak_response(mass, *spring, *load)
    factored = peak_response(_LOAD_MASS_FACTOR * mass, *spring, *load)
    manual = peak_response(_LOAD_MASS_FACTOR * mass, *spring, peak, brief)
    elastic = peak_response(mass, spring[0], 1e3 * resistance, *load)
    why = (
        "the printed peak does not follow from the paper's own working: its rounded equation gives "
        f"{100 * _printed_equation(printed['friedlander', 'time_of_peak'].value):.2f} cm at its time of "
        "peak, a small difference of terms near 55 in; it also omits the load-mass factor, with which "
        f"the exact peak is {100 * factored.displacement:.2f} cm"
    )
    slip = "the paper first gives 82.51, which equal impulse requires; a zero has crept in"
    entries = [
        compare(printed["friedlander", "peak_displacement"], exact.displacement, HAND, note=why),
        recompute(printed["first statement", "duration"], pulse.duration, ROUNDING),
        recompute(printed["later statements", "duration"], pulse.duration, ROUNDING, misprint=slip),
        compare(printed["friedlander", "time_of_yield"], exact.yield_time, HAND),
        compare(printed["friedlander", "time_of_elastic_peak"], elastic.time, HAND),
        compare(printed["friedlander", "time_of_peak"], exact.time, HAND),
        compare(
            printed["root of the velocity", "time_of_peak"],
            exact.time,
            HAND,
            note="printed two ways",
        ),
        compare(printed["ufc", "peak_displacement"], manual.displacement, CHART),
    ]
    times = np.linspace(0, 0.08, 300)
    histories = {
        "the paper's inputs": (mass, *spring, *load),
        "with the load-mass factor": (_LOAD_MASS_FACTOR * mass, *spring, *load),
        "the manual: triangle and factor": (_LOAD_MASS_FACTOR * mass, *spring, peak, brief, 0.0),
    }
    lines = [
        Line(label, times, exact_history(*given, times)[0]) for label, given in histories.items()
    ]
    when, reached = (
        [printed["friedlander", name].value] for name in ("time_of_peak", "peak_displacement")
    )
    lines.append(Line("the printed peak", when, reached, "points"))
    pulses = [Line("triangle", *triangle.points), Line("Friedlander, b = 1", *pulse.points)]
    curve = [Line("resistance", *elastic_plastic_curve(*spring, exact.displacement))]
    charts = [
        Chart(
            _ITEM, "The exact response, and the printed peak.", [Panel(TIME, DISPLACEMENT, lines)]
        ),
        Chart(
            "figure-1",
            "The example's resistance, per inch of beam.",
            [Panel(DISPLACEMENT, RESISTANCE, curve)],
        ),
        Chart(
            "figure-8",
            "The example's pulses, per inch of beam.",
            [Panel(TIME, Axis("Load", "N"), pulses)],
        ),
    ]
    return Reproduction(entries, charts)
