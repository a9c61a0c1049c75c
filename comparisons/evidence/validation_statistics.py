"""How far each method is from each set's measurements, and what doubtful inputs do to that."""

import numpy as np
import pandas as pd

from comparisons.evidence.measured_sets import MeasuredSet
from comparisons.evidence.set_file import STATIC_QUANTITIES
from comparisons.evidence.validation_rows import set_rows
from comparisons.report import agreement

ALL = "all sets"
TOLERANCE = 0.2
_KEYS = ["set", "quantity", "method"]


def judged(table: pd.DataFrame) -> pd.DataFrame:
    """The rows that errors are taken over: a test that stood, with a value above zero."""
    return table[(table.failure == "") & (table.measured > 0)]


def mean_error(rows: pd.DataFrame) -> float:
    """Of predicted / measured - 1, without its sign, where there is a prediction."""
    return float((rows.predicted / rows.measured - 1).abs().mean())


def _errors(rows: pd.DataFrame, quantity: str) -> dict[str, float]:
    """A test with no prediction is not within the tolerance."""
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
    """The rows, and again under one name those of each quantity that several sets measure."""
    shared = table.groupby("quantity")["set"].transform("nunique") > 1
    return pd.concat([table, table[shared].assign(set=ALL)], ignore_index=True)


def error_table(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each set, quantity and method, and then for all sets."""
    groups = with_totals(table[table.measured > 0]).groupby(_KEYS, sort=False)
    rows = [dict(zip(_KEYS, keys, strict=True)) | _errors(rows, keys[1]) for keys, rows in groups]
    return pd.DataFrame(rows, columns=[*_KEYS, *_errors(table.iloc[:0], "")])


def outcomes(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each test and method, with what became of the test's failure, if it had one."""

    def outcome(failure: str, signs: list[str]) -> str:
        if not failure:
            return "false alarm" if {"collapse", "shear", "buckling"} & set(signs) else "stood"
        if "collapse" in signs or (failure == "fracture" and failure in signs):
            return "predicted"
        return "warned" if failure in signs else "missed"

    tests = table.drop_duplicates(["set", "test", "method"])
    return tests.assign(outcome=list(map(outcome, tests.failure, tests.signs.str.split())))


def failure_table(table: pd.DataFrame) -> pd.DataFrame:
    """For each set and method, the tests that failed by what became of them, and the false alarms."""
    tests = outcomes(table)
    tests = pd.concat([tests, tests.assign(set=ALL)]) if table["set"].nunique() > 1 else tests
    names = ("predicted", "warned", "missed")
    rows = [
        (
            *keys,
            len(each),
            int((each.failure != "").sum()),
            *(int((each.outcome == name).sum()) for name in (*names, "false alarm")),
            int(each.signs[each.outcome == "false alarm"].str.contains("shear").sum()),
        )
        for keys, each in tests.groupby(["set", "method"], sort=False)
    ]
    counts = pd.DataFrame(
        rows, columns=["set", "method", "tests", "failed", *names, "false_alarms", "of_shear"]
    )
    return counts[counts.failed + counts.false_alarms > 0].reset_index(drop=True)


def doubt_table(measured: MeasuredSet) -> pd.DataFrame:
    """The error of ``sdof`` in a set's first quantity with each doubt, and how far its predictions move."""
    quantity = measured.file.measure[0].quantity

    def predictions(rows: pd.DataFrame) -> pd.DataFrame:
        return judged(rows[rows.quantity == quantity]).set_index("test")

    given, rows = predictions(set_rows(measured, measured.tests(), ["sdof"])), []
    for doubt in [None, *measured.doubts] if len(given) and measured.doubts else []:
        other = predictions(set_rows(measured, measured.tests(doubt), ["sdof"])) if doubt else given
        moves = (other.predicted / given.predicted).replace(np.inf, np.nan)
        name = doubt.name if doubt else "as given"
        rows.append(
            (
                measured.name,
                name,
                other.predicted.count(),
                mean_error(other),
                moves.min(),
                moves.max(),
            )
        )
    return pd.DataFrame(
        rows, columns=["set", "reading", "answered", "mean_error", "least_move", "most_move"]
    )
