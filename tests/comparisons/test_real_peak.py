"""The interval on the real structure, from the measured tests that are like a case."""

import math

import blastbench
import numpy as np
import pandas as pd
import pytest

from comparisons.commands.validation_evidence import real_peaks, real_structure
from comparisons.evidence.stored_validation import (
    exceedances,
    model_errors,
    prediction_interval,
    stored_rows,
)
from comparisons.methods import Options
from workbench.resources import data_path
from workbench.results import Measure, Result


def peak(*values):
    return Result("ok", {"peak_displacement": Measure(values[0], "m", *values[1:])})


def made_up(logs):
    predicted = 1.0 + np.arange(len(logs))
    return pd.DataFrame(
        {"set": "rig", "predicted": predicted, "measured": predicted * np.exp(logs)}
    )


def test_the_stored_errors_follow_from_the_stored_tests():
    quoted = pd.read_csv(data_path("measured", "model_errors.csv"), keep_default_na=False)
    pd.testing.assert_frame_equal(quoted, model_errors(stored_rows()), rtol=5e-3, check_dtype=False)


def test_the_bound_is_the_tabled_one_and_repeats_do_not_narrow_it():
    """Student's t is 2.132 for four degrees of freedom, and these have a deviation of 0.1581."""
    tests = made_up([-0.1, 0.0, 0.1, 0.2, 0.3])
    expected = pytest.approx((0.1, 2.132 * 0.1581 * math.sqrt(1.2)), rel=1e-3)
    assert prediction_interval(tests) == expected
    assert (
        prediction_interval(pd.concat([tests, tests[:2], tests[:2]], ignore_index=True)) == expected
    )


def test_a_test_that_is_left_out_seldom_exceeds_the_bound_of_the_rest():
    counts = exceedances(stored_rows()).sum(numeric_only=True)
    assert counts.tests >= 80 and 0 < counts.exceeded <= 0.07 * counts.tests


def test_the_two_intervals_combine_as_independent_errors_do(source):
    results = {
        "sdof": peak(0.05),
        "sdof-calibrated": peak(0.05, 0.05 / 1.4, 0.05 * 1.4),
        "fe": peak(0.06),
    }
    calibrated, fe = real_peaks(source("rc_beam").parse(), results, Options())
    assert (fe.method, fe.tests, fe.rigs) == ("fe", 8, 1) and fe.upper == 0.06 * fe.safe_factor
    random, middle = np.random.default_rng(0), math.sqrt(fe.lower * fe.upper)
    real = random.normal(math.log(middle / 0.06), math.log(fe.upper / middle) / 1.645, 100_000)
    real = 0.05 * np.exp(real + random.normal(0, math.log(1.4) / 1.645, len(real)))
    assert np.quantile(real, [0.05, 0.95]) == pytest.approx(
        [calibrated.lower, calibrated.upper], rel=0.01
    )


def test_a_run_gives_the_factor_or_says_why_it_has_none(source):
    attrs = blastbench.run(source("rc_beam"), "sdof-calibrated").attrs
    (found,) = attrs["real_peaks"]
    assert f"{found['safe_factor']:.2f}" in attrs["real_structure"] and found["tests"] == 8
    assert blastbench.run(source("rc_beam"), "sdof").attrs["real_peaks"] == []
    column = source("steel_column").parse()
    assert not list(real_peaks(column, {"fe": peak(0.06)}, Options()))
    said = real_structure(column, [], "si")
    assert said.code == "no-real-interval" and not said["has_tests"]
