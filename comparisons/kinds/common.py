"""Parameters and figures that several kinds share."""

from collections.abc import Iterable

import numpy as np

from comparisons.methods import Analyses
from comparisons.report.plates import Axis, Line, Panel, Plate
from workbench.pulses import Pulse, equivalent_triangle
from workbench.results import Result

TIME = Axis("Time", "s")
DISPLACEMENT = Axis("Displacement", "m")
RESISTANCE = Axis("Resistance", "N")


def pulse_parameters(pulse: Pulse, result: Result) -> dict[str, float]:
    """Ductility, and the pulse's equivalent duration and rise time over the period."""
    times, values = pulse.points
    period = result["natural_period"]
    return {
        "ductility": result["ductility"],
        "pulse_to_period": equivalent_triangle(pulse).duration / period,
        "rise_to_period": float(times[values.argmax()] - pulse.onset) / period,
    }


def overlay(analyses: Analyses, curve: str, methods: Iterable[str] | None = None) -> list[Line]:
    """One curve of each method that has run and has it."""
    results = analyses.results
    return [
        Line(method, *results[method].curves[curve])
        for method in (results if methods is None else methods)
        if method in results and curve in results[method].curves
    ]


def load_plate(pulse: Pulse, unit: str) -> Plate:
    """The load against time."""
    times, values = pulse.points
    line = Line("load", np.append(times[0], times), np.append(0.0, values))
    return Plate("load", "The design load.", [Panel(TIME, Axis("Load", unit), [line])])


def response_plates(analyses: Analyses) -> list[Plate]:
    """Displacement against time, and resistance against displacement, for every method."""
    motions = overlay(analyses, "displacement")
    reach = 1.5 * max((float(np.max(line.y)) for line in motions), default=np.inf)
    curves = overlay(analyses, "resistance")
    resistances = [line.until(reach) for line in curves if line.label != "sdof-fe-resistance"]
    return [
        Plate("displacement", "Displacement by each method.", [Panel(TIME, DISPLACEMENT, motions)]),
        Plate(
            "resistance",
            "Static resistance, as total load net of P-delta.",
            [Panel(DISPLACEMENT, RESISTANCE, resistances)],
        ),
    ]
