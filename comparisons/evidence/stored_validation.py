"""The stored results of the shipped sets of tests. Running ``fe`` on them all takes minutes."""

from functools import cache

import pandas as pd

from comparisons.evidence.validation_statistics import error_table
from comparisons.kinds import kind_of
from comparisons.measured.measured_sets import read_set, shipped_sets
from comparisons.report.folder import write_atomically
from comparisons.report.tables import to_csv
from workbench.resources import data_path


@cache
def stored_rows() -> pd.DataFrame:
    """Read the stored rows, as ``validate`` returned them."""
    file, blanks = data_path("measured", "results.csv"), {"measured": [""], "predicted": [""]}
    return pd.read_csv(file, keep_default_na=False, na_values=blanks)


def evidence_table(rows: pd.DataFrame) -> pd.DataFrame:
    """Describe the cases of each shipped set of measured peaks, with the mean error of ``fe`` on it."""
    errors = error_table(rows).query("method == 'fe' and quantity == 'peak_displacement'")
    errors = errors[errors["set"].isin(list(shipped_sets()))]
    cases = (read_set(shipped_sets()[name]).tests()[0].case for name in errors["set"])
    likes = pd.DataFrame(
        [kind_of(case).likeness(case) for case in cases if not isinstance(case, str)], errors.index
    )
    return likes.assign(set=errors["set"], tests=errors.answered, mean_error=errors.mean_error)


def store(rows: pd.DataFrame) -> None:
    """Replace the stored rows, and the summary of them that the report of each run quotes."""
    write_atomically(data_path("measured", "results.csv"), to_csv(rows, "%.6g").encode())
    evidence = to_csv(evidence_table(rows), "%.3g")
    write_atomically(data_path("measured", "evidence.csv"), evidence.encode())
