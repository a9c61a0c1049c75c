"""A shipped calibration, applied as it stands to a second sample."""

import numpy as np
import pandas as pd

from comparisons.methods.calibrated import shipped_calibration
from comparisons.methods.calibration_file import correction
from comparisons.runner.rows import note_and_codes
from comparisons.runner.sweep_files import Sweep
from workbench.findings import Finding


def with_shipped_calibration(sweep: Sweep) -> Sweep:
    """The sweep with the headline rows that ``sdof-calibrated`` gives on its stored parameters."""
    calibration = shipped_calibration(sweep.cases.family.iloc[0])
    assert calibration
    parameters, own = sweep.parameters, sweep.column(calibration.method, sweep.quantity)
    reasons = [calibration.outside(row) for row in parameters.to_dict("records")]
    notes, codes = zip(
        *(note_and_codes([Finding("declined", reason=each)] if each else []) for each in reasons),
        strict=True,
    )
    inside = parameters[[each is None for each in reasons]]
    value = (own * np.exp(correction(calibration.terms, inside))).reindex(own.index)
    spread = pd.Series(calibration.spread(inside), inside.index).reindex(own.index)
    rows = pd.DataFrame(
        {
            "method": "sdof-calibrated",
            "quantity": sweep.quantity,
            "value": value,
            "unit": sweep.unit,
            "status": ["failed" if each else "ok" for each in reasons],
            "note": notes,
            "lower": value / spread,
            "upper": value * spread,
            "findings": codes,
        }
    )
    return sweep._replace(results=pd.concat([sweep.results, rows.reset_index()], ignore_index=True))
