"""Figs 12 to 14: the three spectra, fitted again to our 240 analyses."""

import numpy as np
import pandas as pd

from comparisons.calibration.forms import fit_power_law
from comparisons.papers.bridge.examples import OTHER_MODEL
from comparisons.papers.ledger import Printed, Reproduction, compare, ours, ratios
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.sweep_files import Sweep
from comparisons.studies import stored_study
from sdof.bridge.paper import spectra
from workbench.curves import Curve

_TYPICAL_PERIOD = 0.1  # s; amid Table 4's.


def _points(study: Sweep, charge: float) -> tuple[Curve, int]:
    """Equivalent pressure in kPa against girder period, and how many decks have none."""
    columns = [
        study.column("fe", "girder_period"),
        study.column("fe-pushover", "equivalent_pressure") / 1e3,
    ]
    rows = pd.concat(columns, axis=1).filter(regex=f"-w{charge:g}$", axis=0).to_numpy()
    usable = rows[:, 1] > 0
    return Curve(*rows[usable].T), int((~usable).sum())


def r_squared_series() -> pd.DataFrame:
    """Each refit's R2 in logarithms, from the stored study, against one."""
    study = stored_study("decks")
    return ratios(
        (f"{charge:g} lb", fit_power_law(*_points(study, charge)[0]).r_squared, 1.0)
        for charge, *_ in spectra()
    )


def reproduce(study: Sweep) -> Reproduction:
    """Coefficients with 95% intervals, and the pressure that each spectrum gives at 0.1 s."""
    entries, charts = [], []
    for number, (charge, a, b) in enumerate(spectra(), start=12):
        item, case = f"figure-{number}", f"{charge:g} lb"
        points, missing = _points(study, charge)
        fit = fit_power_law(*points)
        for name, printed, value, (low, high) in zip(
            "ab", (a, b), fit.coefficients, fit.intervals, strict=True
        ):
            note = f"of Ps = a T^b in kPa and s; 95% interval {low:.3g} to {high:.3g}"
            entries.append(
                compare(
                    Printed(item, case, name, printed, "1"), value, OTHER_MODEL, "assumed", note
                )
            )
        periods = np.array([_TYPICAL_PERIOD, points.x.min(), points.x.max()])
        theirs, refitted = (
            1e3 * scale * periods**power for scale, power in ((a, b), fit.coefficients)
        )
        entries.append(
            compare(
                Printed(item, case, "pressure_at_0.1_s", theirs[0], "Pa"),
                refitted[0],
                OTHER_MODEL,
                "assumed",
            )
        )
        why = (
            f"printed: 0.82 to 0.95; {len(points.x)} decks fitted, {missing} with no static answer"
        )
        entries.append(ours(item, case, "r_squared", fit.r_squared, "1", "assumed", why))
        lines = [
            Line("our decks", points.x, 1e3 * points.y, "points", 0),
            Line("refitted", periods[1:], refitted[1:], colour=0),
            Line("published", periods[1:], theirs[1:], "dashed", 1),
        ]
        panel = Panel(
            Axis("Girder period", "period", True), Axis("Equivalent pressure", "Pa", True), lines
        )
        charts.append(Chart(item, f"For {case}. The paper's own points are lost.", [panel]))
    return Reproduction(entries, charts)
