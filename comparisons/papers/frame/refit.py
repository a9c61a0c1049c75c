"""Tables 1 and 2 fitted again, to all our designs at the inferred scale of impulse."""

import math

import numpy as np
import pandas as pd

from comparisons.calibration.forms import fit_quadratic
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import Key, impulse_scale, table_keys
from comparisons.papers.ledger import Reproduction
from sdof.frame.paper import Parabola, published_table
from workbench.curves import Curve

_LEAST_POINTS = 4


def points(frames: OurFrames, key: Key, scale: float) -> Curve:
    """The designs that stood, in the units of the parabola's table."""
    given = (key.storeys, key.bays, scale * key.impulse, key.storey)
    x = frames.drifts(*given, "fe-pushover") if key.storey else frames.periods(*key[:2])
    y = frames.drifts(*given)
    return Curve(x[np.isfinite(x * y)], y[np.isfinite(x * y)])


def _coefficients(frames: OurFrames, table: int) -> pd.DataFrame:
    rows, scale = [], impulse_scale(frames)
    for key in table_keys(table):
        x, y = points(frames, key, scale)
        if len(x) < _LEAST_POINTS:
            continue
        names = ("storeys", "storey", "bays", "impulse") if key.storey else Key._fields[:3]
        row = {name: getattr(key, name) for name in names}
        fit, printed = fit_quadratic(x, y), published_table(table).get(tuple(row.values()))
        row |= {"points": len(x), "r_squared": fit.r_squared}
        for index, name in enumerate(Parabola._fields):
            row[name] = fit.coefficients[index]
            row[f"published_{name}"] = printed[index] if printed else math.nan
            row[f"{name}_lower"], row[f"{name}_upper"] = fit.intervals[index]
        rows.append(row)
    return pd.DataFrame(rows)


def reproduce(frames: OurFrames) -> Reproduction:
    """Our coefficients beside the published ones."""
    return Reproduction(
        tables={
            f"table-{n}-refit": (
                f"Table {n} refitted, with 95% intervals.",
                _coefficients(frames, n),
            )
            for n in (1, 2)
        }
    )
