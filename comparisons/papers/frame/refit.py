"""Tables 1 and 2 fitted again to our own designs, and where the method's error on them comes from."""

import math

import numpy as np
import pandas as pd

from comparisons.calibration.forms import fit_quadratic
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import SCALE_ROWS, Key, impulse_scale, table_keys
from comparisons.papers.ledger import Reproduction
from comparisons.runner.sweep_files import Sweep
from sdof.frame.paper import IMPULSES, Parabola, in_step, period_range, published_table
from workbench.curves import Curve

_LEAST_POINTS = 4


def _points(frames: OurFrames, key: Key, scale: float) -> Curve:
    """Return the data for one parabola from the designs that did not collapse, in its table's units."""
    given = (*key.layout, scale * key.impulse, key.storey)
    x = frames.drifts(*given, "fe-pushover") if key.storey else frames.periods(*key.layout)
    y = frames.drifts(*given)
    return Curve(x[np.isfinite(x * y)], y[np.isfinite(x * y)])


def _coefficients(frames: OurFrames, table: int) -> pd.DataFrame:
    """Fit every parabola of a table, and list our coefficients beside the published ones."""
    rows, scale = [], impulse_scale(frames)
    for key in table_keys(table):
        x, y = _points(frames, key, scale)
        if len(x) < _LEAST_POINTS:
            continue
        names = ("storeys", "storey", "bays", "impulse")
        row = {name: getattr(key, name) for name in names if name != "storey" or key.storey}
        fit, printed = fit_quadratic(x, y), published_table(table).get(tuple(row.values()))
        row |= {"points": len(x), "r_squared": fit.r_squared}
        for index, name in enumerate(Parabola._fields):
            row[name] = fit.coefficients[index]
            row[f"published_{name}"] = printed[index] if printed else math.nan
            row[f"{name}_lower"], row[f"{name}_upper"] = fit.intervals[index]
        rows.append(row)
    return pd.DataFrame(rows)


def _cases(study: Sweep, frames: OurFrames) -> pd.DataFrame:
    """Tabulate the study's cases that have a drift both by the paper's method and by FE."""
    scale, rows = impulse_scale(frames), []
    columns = {
        "period": study.column("fe", "natural_period"),
        "method": 100 * study.column("sdof-frame-paper", "overall_drift"),
        "fe": 100 * study.column("fe", "overall_drift"),
    }
    table = pd.DataFrame(columns).join(frames.keys.set_index(study.cases.case)).dropna()
    for case in table.itertuples():
        key = Key(case.storeys, case.bays, case.impulse)
        low, high = period_range(*key.layout)
        is_inside = low <= case.period <= high
        steady = in_step(*key.layout, np.array([case.period]))[IMPULSES.index(key.impulse), 0]
        at_scale = frames.drifts(*key.layout, scale * key.impulse)[case.design - 1]
        # Refit the parabola without this design, and use it to predict this design.
        x, y = _points(frames, key, scale)
        others = ~np.isclose(x, case.period)
        refitted = np.polyval(np.polyfit(x[others], y[others], 2), case.period)
        rows.append((is_inside and not steady, is_inside, key in SCALE_ROWS, at_scale, refitted))
    names = ["is_garbled", "is_inside", "sets_scale", "fe_at_scale", "refitted"]
    return table.join(pd.DataFrame(rows, table.index, names))


def _fair(cases: pd.DataFrame) -> pd.DataFrame:
    """Keep the cases that test the method fairly: legible, in range, and not used to infer the scale."""
    return cases[cases.is_inside & ~cases.is_garbled & ~cases.sets_scale].dropna()


def error_split(study: Sweep, frames: OurFrames) -> Reproduction:
    """Tabulate the method's error. Each step removes one cause, so a cause's share depends on their order."""
    cases = _cases(study, frames)
    legible, fair = cases[~cases.is_garbled], _fair(cases)
    errors = {
        "every frame that it answers": cases.method / cases.fe,
        "less garbled rows": legible.method / legible.fe,
        "less periods outside the range": (legible.method / legible.fe)[legible.is_inside],
        "the fitted scale of impulse in place of a tenth": fair.method / fair.fe_at_scale,
        "the method itself: parabolas fitted to our other designs": fair.refitted
        / fair.fe_at_scale,
    }
    rows = [(step, len(each), 100 * (each - 1).abs().mean()) for step, each in errors.items()]
    table = pd.DataFrame(rows, columns=["step", "frames", "mean error [%]"])
    table["removed [points]"] = -table["mean error [%]"].diff()
    caption = "The error in overall drift of sdof-frame-paper against FE, less one cause at a time."
    return Reproduction(tables={"error-split": (caption, table.round(1))})


def refitted_tables(frames: OurFrames) -> Reproduction:
    """Refit Tables 1 and 2 to all our designs, at the inferred scale of impulse."""
    found = Reproduction()
    for n in (1, 2):
        caption = f"Table {n} refitted, with 95% intervals."
        found.tables[f"table-{n}-refit"] = caption, _coefficients(frames, n)
    return found
