"""How far each method is from each set's measurements, and what doubtful inputs do to that."""

import numpy as np
import pandas as pd

from comparisons.evidence.predictions import set_rows
from comparisons.measured.measured_sets import MeasuredSet
from comparisons.measured.readings import AS_GIVEN, Doubt
from comparisons.measured.set_file import STATIC_QUANTITIES
from comparisons.report import agreement

ALL = "all sets"
TOLERANCE = 0.2
_KEYS = ["set", "quantity", "method"]


def judged(table: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows that errors are taken over: tests that did not fail, with a measurement above zero."""
    return table[(table.failure == "") & (table.measured > 0)]


def mean_error(rows: pd.DataFrame) -> float:
    """Return the mean of |predicted / measured - 1|, over the rows that have a prediction."""
    return float((rows.predicted / rows.measured - 1).abs().mean())


def _errors(rows: pd.DataFrame, quantity: str) -> dict[str, float]:
    """Compute one method's statistics on one set. A test with no prediction counts as out of tolerance."""
    stood = judged(rows)
    ratios = (stood.predicted / stood.measured).to_numpy()
    answered, logs = ratios[np.isfinite(ratios)], agreement.statistics(ratios)
    unsafe = answered > 1 if quantity in STATIC_QUANTITIES else answered < 1
    return {
        "tests": len(stood),
        "answered": len(answered),
        "mean_error": mean_error(stood),
        "bias": logs["bias"],
        "scatter": logs["scatter"],
        "within_20": agreement.share_within(TOLERANCE)(ratios) if len(ratios) else np.nan,
        "unsafe": float(unsafe.mean()) if len(answered) else np.nan,
        "error_with_failures": mean_error(rows[rows.measured > 0]),
    }


def with_totals(table: pd.DataFrame) -> pd.DataFrame:
    """Append a copy of the rows, under the set ``ALL``, for each quantity that several sets measure."""
    shared = table.groupby("quantity")["set"].transform("nunique") > 1
    return pd.concat([table, table[shared].assign(set=ALL)], ignore_index=True)


def error_table(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each set, quantity and method, and then for all sets."""
    groups = with_totals(table[table.measured > 0]).groupby(_KEYS, sort=False)
    rows = [
        (name, quantity, method, *_errors(own, quantity).values())
        for (name, quantity, method), own in groups
    ]
    return pd.DataFrame(rows, columns=[*_KEYS, *_errors(table.iloc[:0], "")])


def outcomes(table: pd.DataFrame) -> pd.DataFrame:
    """List each test and method, with whether the test's failure was predicted, warned of or missed."""

    def outcome(failure: str, signs: list[str]) -> str:
        if not failure:
            return "false alarm" if {"collapse", "shear", "buckling"} & set(signs) else "stood"
        if "collapse" in signs or (failure == "fracture" and failure in signs):
            return "predicted"
        return "warned" if failure in signs else "missed"

    tests = table.drop_duplicates(["set", "test", "method"])
    return tests.assign(outcome=list(map(outcome, tests.failure, tests.signs.str.split())))


def failure_table(table: pd.DataFrame) -> pd.DataFrame:
    """Count, for each set and method, the failures by their outcome, and the false alarms."""
    tests = outcomes(table)
    if table["set"].nunique() > 1:
        tests = pd.concat([tests, tests.assign(set=ALL)], ignore_index=True)
    is_alarm = tests.outcome == "false alarm"
    flags = {
        "tests": True,
        "failed": tests.failure != "",
        **{name: tests.outcome == name for name in ("predicted", "warned", "missed")},
        "false_alarms": is_alarm,
        "of_shear": is_alarm & tests.signs.str.contains("shear"),
    }
    counts = tests[["set", "method"]].assign(**flags).groupby(["set", "method"], sort=False).sum()
    counts = counts.reset_index()
    return counts[counts.failed + counts.false_alarms > 0].reset_index(drop=True)


def doubt_table(measured: MeasuredSet) -> pd.DataFrame:
    """Tabulate the error of ``sdof`` with each doubtful input changed, and how far its predictions move."""

    def predictions(doubt: Doubt | None) -> pd.DataFrame:
        rows = set_rows(measured, measured.tests(doubt), ["sdof"])
        return judged(rows[rows.quantity == measured.quantity]).set_index("test")

    given, rows = predictions(None), []
    for doubt in [None, *measured.doubts] if len(given) and measured.doubts else []:
        name, other = (doubt.name, predictions(doubt)) if doubt else (AS_GIVEN, given)
        moves = (other.predicted / given.predicted).replace(np.inf, np.nan)
        answered = other.predicted.count()
        rows.append((measured.name, name, answered, mean_error(other), moves.min(), moves.max()))
    columns = ["set", "reading", "answered", "mean_error", "least_move", "most_move"]
    return pd.DataFrame(rows, columns=columns)
