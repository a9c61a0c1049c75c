"""The measured tests that are like a case, if there are any, and the interval that they put on its peak."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from comparisons.kinds import kind_of
from comparisons.methods.calibration_file import CALIBRATED
from comparisons.methods.method import Options
from comparisons.report.display import with_unit
from workbench.findings import Finding
from workbench.resources import data_rows
from workbench.results import Result
from workbench.schema.case import Case

LEAST_TESTS = (
    4  # Our choice. With fewer that differ, the bound on their scatter says next to nothing.
)
_PEAK = "peak_displacement"


class RealPeak(NamedTuple):
    """The real structure's peak, from that by a ``method``, in m.

    It is from ``lower`` to ``upper`` 9 times in 10. So ``upper``, which is ``safe_factor`` times ``peak``,
    is not exceeded 95 times in 100. That rests on so many ``tests``, from so many ``rigs``.
    """

    method: str
    peak: float
    lower: float
    upper: float
    safe_factor: float
    tests: int
    rigs: int


def _like(case: Case, file: str) -> list[Mapping[str, str]]:
    likeness = kind_of(case).likeness(case)._asdict()
    return [row for row in data_rows("measured", file) if likeness.items() <= row.items()]


def validation_evidence(case: Case) -> Finding:
    """For a run's report, from the errors that ``validate`` has stored."""
    kind = kind_of(case)
    like = Finding("likeness", **kind.likeness(case)._asdict())
    if not (rows := _like(case, "evidence.csv")):
        return Finding("theory-only", like=like)
    sets = [(row["set"], float(row["mean_error"]), int(row["tests"])) for row in rows]
    return Finding("validated", like=like, sets=sets, settings=kind.untested_settings(case))


def real_peaks(case: Case, results: Mapping[str, Result], options: Options) -> Iterator[RealPeak]:
    """For ``fe``, and for each method that has an interval on ``fe``, if enough tests are like the case.

    ln(real / method) is ln(real / fe) + ln(fe / method). We take the two as independent, so the half widths
    of their 90% intervals add as a root sum of squares.
    """
    # What a user's own interval is on is not known.
    others = [each.name for each in options.user_methods]
    if options.calibration and options.calibration.reference != "fe":
        others.append(CALIBRATED)
    for row in _like(case, "model_errors.csv"):
        bias, half_width = float(row["bias"]), float(row["half_width"])
        for method, result in results.items():
            if _PEAK not in result or method in others or result.has("outside-range"):
                continue
            peak, _, lower, upper = result.values[_PEAK]
            lower, upper = (peak, peak) if method == "fe" else (lower, upper)
            if lower and upper:
                low = math.exp(bias - math.hypot(half_width, math.log(lower / peak)))
                high = math.exp(bias + math.hypot(half_width, math.log(upper / peak)))
                counts = int(row["tests"]), int(row["rigs"])
                yield RealPeak(method, peak, peak * low, peak * high, high, *counts)


def real_structure(case: Case, found: list[RealPeak], system: str) -> Finding:
    """Those in words, or why there are none."""
    if not found:
        has_tests, has_enough = (
            bool(_like(case, "evidence.csv")),
            bool(_like(case, "model_errors.csv")),
        )
        return Finding("no-real-interval", has_tests=has_tests, has_enough=has_enough)
    peaks = [
        (
            each.method,
            each.safe_factor,
            *(with_unit(end, "m", system) for end in (each.lower, each.upper)),
        )
        for each in found
    ]
    is_unlike = bool(kind_of(case).untested_settings(case))
    return Finding(
        "real-interval", peaks=peaks, tests=found[0].tests, rigs=found[0].rigs, is_unlike=is_unlike
    )
