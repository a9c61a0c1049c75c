"""Where the error of ``sdof-frame-paper`` on our frames comes from."""

import numpy as np
import pandas as pd

from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import SCALE_ROWS, Key, impulse_scale
from comparisons.papers.frame.refit import points
from comparisons.papers.ledger import Reproduction, ratios
from comparisons.runner.sweep_files import Sweep
from comparisons.studies import stored_study
from sdof.frame.paper import IMPULSES, in_step, period_range


def _cases(study: Sweep, frames: OurFrames) -> pd.DataFrame:
    """Those that have a drift both by the method and by FE."""
    scale, rows = impulse_scale(frames), []
    columns = {
        "period": study.column("fe", "natural_period"),
        "method": 100 * study.column("sdof-frame-paper", "overall_drift"),
        "fe": 100 * study.column("fe", "overall_drift"),
    }
    table = pd.DataFrame(columns).join(frames.keys.set_index(study.cases.case)).dropna()
    for case in table.itertuples():
        key = Key(case.storeys, case.bays, case.impulse)
        low, high = period_range(*key[:2])
        is_inside = low <= case.period <= high
        steady = in_step(*key[:2], np.array([case.period]))[IMPULSES.index(key.impulse), 0]
        x, y = points(frames, key, scale)
        others = ~np.isclose(x, case.period)
        rows.append(
            {
                "is_garbled": is_inside and not steady,
                "is_inside": is_inside,
                "sets_scale": key in SCALE_ROWS,
                "fe_at_scale": frames.drifts(*key[:2], scale * key.impulse)[case.design - 1],
                "refitted": np.polyval(np.polyfit(x[others], y[others], 2), case.period),
            }
        )
    return table.join(pd.DataFrame(rows, index=table.index))


def _fair(cases: pd.DataFrame) -> pd.DataFrame:
    return cases[cases.is_inside & ~cases.is_garbled & ~cases.sets_scale].dropna()


def fair_series() -> pd.DataFrame:
    """The method against FE at the inferred scale, on the stored frames that its parabolas cover."""
    study = stored_study("frames")
    fair = _fair(_cases(study, OurFrames(study)))
    return ratios(zip(fair.index, fair.method, fair.fe_at_scale, strict=True))


def reproduce(study: Sweep, frames: OurFrames) -> Reproduction:
    """One cause is taken away at each step, so a cause's share depends on their order."""
    cases = _cases(study, frames)
    legible, fair = cases[~cases.is_garbled], _fair(cases)
    errors = {
        "every frame that it answers": cases.method / cases.fe,
        "less garbled rows": legible.method / legible.fe,
        "less periods outside the range": (legible.method / legible.fe)[legible.is_inside],
        "our reading: the inferred scale for a tenth": fair.method / fair.fe_at_scale,
        "the method itself: parabolas fitted to our other designs": fair.refitted
        / fair.fe_at_scale,
    }
    table = pd.DataFrame(
        [(step, len(each), 100 * (each - 1).abs().mean()) for step, each in errors.items()],
        columns=["step", "frames", "mean error [%]"],
    )
    table["removed [points]"] = -table["mean error [%]"].diff()
    caption = "The error in overall drift of sdof-frame-paper against FE, less one cause at a time."
    return Reproduction(tables={"error-split": (caption, table.round(1))})
