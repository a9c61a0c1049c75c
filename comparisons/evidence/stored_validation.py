"""The stored results of the shipped sets of tests. Running ``fe`` on them all takes minutes."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from comparisons.commands.validation_evidence import LEAST_TESTS
from comparisons.evidence.validation_statistics import error_table, judged
from comparisons.kinds import kind_of
from comparisons.measured.measured_sets import read_set, shipped_sets
from comparisons.methods.method import Likeness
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


def prediction_interval(tests: pd.DataFrame) -> tuple[float, float]:
    """The centre and half width of a 90% interval on ln(measured / predicted) for one more test.

    It is the mean ± t s √(1 + 1/n), with Student's t for n - 1 degrees of freedom, which takes the
    logarithms as normal. Repeats of a test have one prediction, and count as one test between them.
    """
    from scipy.stats import t

    logs = np.log(tests.measured / tests.predicted)
    weights = 1 / tests.groupby(["set", "predicted"]).measured.transform("size")
    count, mean = round(weights.sum()), float(np.average(logs, weights=weights))
    scatter = math.sqrt((weights * (logs - mean) ** 2).sum() / (count - 1))
    return mean, float(t.ppf(0.95, count - 1)) * scatter * math.sqrt(1 + 1 / count)


def like_tests(rows: pd.DataFrame) -> Iterator[tuple[tuple[str, ...], pd.DataFrame]]:
    """The measured peaks for which ``fe`` has one, by their likeness."""
    peaks = judged(rows).query(
        "method == 'fe' and quantity == 'peak_displacement' and predicted > 0"
    )
    likes = evidence_table(rows)[[*Likeness._fields, "set"]]
    for key, tests in peaks.merge(likes, on="set").groupby(list(Likeness._fields)):
        if len(tests.drop_duplicates(["set", "predicted"])) >= LEAST_TESTS:
            yield key, tests


def model_errors(rows: pd.DataFrame) -> pd.DataFrame:
    """The interval on ln(real / fe), for each sort of case that has enough tests."""
    found = [
        (*key, len(tests), tests["set"].nunique(), *prediction_interval(tests))
        for key, tests in like_tests(rows)
    ]
    columns = [*Likeness._fields, "tests", "rigs", "bias", "half_width"]
    return pd.DataFrame(found, columns=columns)


def exceedances(rows: pd.DataFrame) -> pd.DataFrame:
    """How many tests exceed the safe peak that the other tests give, and that the other rigs' tests give."""

    def count(tests: pd.DataFrame, held_out: list[str]) -> int:
        return sum(
            int(
                (
                    np.log(own.measured / own.predicted)
                    > sum(prediction_interval(tests.drop(own.index)))
                ).sum()
            )
            for _, own in tests.groupby(held_out)
        )

    found = [
        (
            len(tests),
            count(tests, ["set", "predicted"]),
            count(tests, ["set"]) if tests["set"].nunique() > 1 else math.nan,
        )
        for _, tests in like_tests(rows)
    ]
    return pd.DataFrame(found, columns=["tests", "exceeded", "exceeded_by_rig"])


def store(rows: pd.DataFrame) -> None:
    """Replace the stored rows, and the summaries of them that the report of each run quotes."""
    write_atomically(data_path("measured", "results.csv"), to_csv(rows, "%.6g").encode())
    for name, table in (("evidence", evidence_table(rows)), ("model_errors", model_errors(rows))):
        write_atomically(data_path("measured", f"{name}.csv"), to_csv(table, "%.3g").encode())
