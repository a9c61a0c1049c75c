"""Tables of the measured tests, from their stored rows."""

import pandas as pd

from comparisons.evidence.stored_validation import stored_rows
from comparisons.evidence.validation_report import parity_chart, readable
from comparisons.evidence.validation_statistics import ALL, doubt_table, error_table, failure_table
from comparisons.measured.measured_sets import read_set, shipped_sets
from comparisons.report.charts import Chart
from docs.generate.markdown import frame_table


def _errors() -> pd.DataFrame:
    """Each set in its first quantity, and then all peaks: the figures of ``fe``, and the others' errors."""
    sets = {name: read_set(path).file for name, path in shipped_sets().items()}
    firsts = [(name, file.measure[0].quantity) for name, file in sets.items()]
    firsts.sort(key=lambda pair: "displacement" not in pair[1])
    errors = error_table(stored_rows()).set_index(["method", "set", "quantity"])
    wanted = pd.MultiIndex.from_tuples(
        [*firsts, (ALL, "peak_displacement")], names=["set", "quantity"]
    )
    found = errors.loc["fe"].reindex(wanted).astype({"tests": int, "answered": int})
    for method in ("sdof", "sdof-ufc"):
        other = errors.loc[method].reindex(wanted)
        is_whole = other.tests == found.tests  # The manual's method takes no striker or oscillator.
        found[method] = readable(other[["mean_error"]].where(is_whole))["mean error"]
    titles = [sets[name].title for name, _ in firsts]
    return readable(found.reset_index().assign(rig=[*titles, "Every measured peak above"]))


def blocks() -> dict[str, str]:
    """By name."""
    errors = _errors().assign(quantity=lambda rows: rows.quantity.str.replace("_", " "))
    figures = ["tests", "answered", "mean error", "bias", "scatter", "within 20", "unsafe"]
    columns = ["set", "rig", "quantity", *figures, "sdof", "sdof-ufc"]
    failures = failure_table(stored_rows()).query("method == 'fe'").drop(columns="method")
    doubts = doubt_table(read_set(shipped_sets()["erdc-slabs"])).drop(columns=["set", "answered"])
    return {
        "measured-errors": frame_table(errors[columns]),
        "measured-failures": frame_table(readable(failures)),
        "measured-doubts": frame_table(readable(doubts)),
    }


def parity() -> Chart:
    """Every peak by ``sdof`` and ``fe``."""
    rows = stored_rows().query("quantity == 'peak_displacement' and method != 'sdof-ufc'")
    return parity_chart(rows, "parity", "set")
