"""Figs 12 to 14: the three spectra, fitted again to our 240 analyses."""

import numpy as np
import pandas as pd

from comparisons.calibration.forms import fit_power_law
from comparisons.papers.common import PublishedLine
from comparisons.papers.ledger import Printed, Reproduction, beside, column_of, ours, ratios
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.sweep_files import Sweep
from comparisons.studies import stored_study
from sdof.bridge.paper import POUND, spectra
from workbench.curves import Curve

_TYPICAL_PERIOD = 0.1  # s; in the middle of the periods of Table 4.
_LOST_DECKS = "a fit to decks that are lost, which other decks cannot refute"


def _points(study: Sweep, charge: float) -> tuple[Curve, int]:
    """Equivalent pressure in kPa against girder period, and how many decks have none."""
    periods = study.column("fe", "girder_period").filter(regex=f"-w{charge:g}$")
    pressures = study.column("fe-pushover", "equivalent_pressure")[periods.index] / 1e3
    usable = pressures > 0
    return Curve(periods[usable].to_numpy(), pressures[usable].to_numpy()), int((~usable).sum())


def _examples(charge: float) -> Curve:
    """The printed periods and pressures, in SI, of the examples that have this charge in lb."""
    charges = np.array([each.value for each in column_of("bridge", "table-3", "charge")])
    columns = (column_of("bridge", "table-4", n) for n in ("girder_period", "equivalent_pressure"))
    own = np.isclose(charges, charge * POUND)
    return Curve(*(np.array([each.value for each in column])[own] for column in columns))


def r_squared_series() -> pd.DataFrame:
    """Pair each refit's R2 (in logarithms, from the stored study) with a perfect fit's, which is one."""
    study = stored_study("decks")
    return ratios(
        (f"{charge:g} lb", fit_power_law(*_points(study, charge)[0]).r_squared, 1.0)
        for charge, *_ in spectra()
    )


def reproduce(study: Sweep) -> Reproduction:
    """Set each spectrum's coefficients, and its pressure at a period of 0.1 s, beside ours."""
    entries, charts = [], []
    for number, (charge, a, b) in enumerate(spectra(), start=12):
        item, case = f"figure-{number}", f"{charge:g} lb"
        points, missing = _points(study, charge)
        fit = fit_power_law(*points)
        for name, theirs, own, (low, high) in zip(
            "ab", (a, b), fit.coefficients, fit.intervals, strict=True
        ):
            note = f"of Ps = a T^b in kPa and s; 95% interval {low:.3g} to {high:.3g}"
            printed = Printed(item, case, name, theirs, "1")
            entries.append(beside(printed, own, f"{_LOST_DECKS}; {note}"))
        periods = np.array([_TYPICAL_PERIOD, points.x.min(), points.x.max()])
        original, refitted = (1e3 * k * periods**n for k, n in ((a, b), fit.coefficients))
        printed = Printed(item, case, "pressure_at_0.1_s", original[0], "Pa")
        entries.append(beside(printed, refitted[0], _LOST_DECKS))
        why = (
            f"printed: 0.82 to 0.95; {len(points.x)} decks fitted, {missing} with no static answer"
        )
        entries.append(ours(item, case, "r_squared", fit.r_squared, "1", why))
        lines = [
            Line("our decks", points.x, 1e3 * points.y, "points", 0),
            Line("refitted", periods[1:], refitted[1:], colour=0),
            PublishedLine("published", periods[1:], original[1:], "dashed", 1),
            PublishedLine("Table 4's examples", *_examples(charge), "points", 1),
        ]
        axes = Axis("Girder period", "period", True), Axis("Equivalent pressure", "Pa", True)
        caption = "Ours are other decks than the paper's, as given. Its own points are lost."
        charts.append(Chart(item, caption, [Panel(*axes, lines, f"{case} of TNT")]))
    return Reproduction(entries, charts)
