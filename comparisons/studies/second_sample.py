"""A shipped calibration, applied as it stands to a second sample."""

import numpy as np
import pandas as pd

from comparisons.methods.calibrated import shipped_calibration
from comparisons.methods.calibration_file import correction
from comparisons.methods.method import DECLINED
from comparisons.runner.sweep_files import Sweep


def with_shipped_calibration(sweep: Sweep) -> Sweep:
    """The sweep with the headline rows that ``sdof-calibrated`` gives on its stored parameters."""
    calibration = shipped_calibration(sweep.cases.family.iloc[0])
    assert calibration
    parameters, own = sweep.parameters, sweep.column(calibration.method, sweep.quantity)
    reasons = pd.Series(
        [calibration.outside(row) for row in parameters.to_dict("records")], own.index
    )
    inside = parameters[reasons == ""]
    value = (own * np.exp(correction(calibration.terms, inside))).reindex(own.index)
    spread = pd.Series(calibration.spread(inside), inside.index).reindex(own.index)
    rows = pd.DataFrame(
        {
            "method": "sdof-calibrated",
            "quantity": sweep.quantity,
            "value": value,
            "unit": sweep.unit,
            "status": np.where(reasons == "", "ok", "failed"),
            "note": reasons.where(reasons == "", f"{DECLINED}: " + reasons),
            "lower": value / spread,
            "upper": value * spread,
        }
    )
    return sweep._replace(results=pd.concat([sweep.results, rows.reset_index()], ignore_index=True))
