"""The fit of constants, on made-up errors whose truth is known."""

import numpy as np
import pytest

from comparisons.calibration.estimation import Estimation
from comparisons.methods import Constant

BOUNDS = {"scale": Constant(0.2, 5.0, 1.0), "power": Constant(-1.0, 2.0, 0.0)}
X = np.linspace(0.0, 2.0, 30)


def power_law(observed, groups=None):
    """ln y = ln scale + power x."""

    def errors(values, rows):
        return (np.log(values["scale"]) + values["power"] * X - observed)[rows]

    return Estimation(BOUNDS, errors, np.arange(len(X)) if groups is None else groups)


def of(constants, model, truth):
    def errors(values, rows):
        return (model(**values) - model(**truth))[rows]

    return Estimation(constants, errors, np.arange(len(X))).estimates()


def codes(estimate):
    return [each.code for each in estimate.findings]


def test_small_errors_give_the_values_and_intervals_of_least_squares():
    from scipy.stats import linregress, t

    observed = np.log(1.7) + 0.6 * X + np.random.default_rng(1).normal(0, 0.02, len(X))
    power, line = power_law(observed).estimates()["power"], linregress(X, observed)
    assert power.value == pytest.approx(line.slope, abs=1e-3) and not power.findings
    assert (power.upper - power.lower) / 2 == pytest.approx(
        t.ppf(0.975, 28) * line.stderr, rel=0.25
    )


@pytest.mark.parametrize("shared", [0.0, 0.15], ids=["independent", "shared by a group"])
def test_the_intervals_hold_the_truth_nineteen_times_in_twenty(shared):
    random, groups, hits = np.random.default_rng(2), np.arange(len(X)) // 3, []
    for _ in range(60):
        noise = random.normal(0, 0.05, len(X)) + random.normal(0, shared, 10)[groups]
        found = power_law(np.log(1.7) + 0.6 * X + noise, groups).estimates()
        hits += [
            found[name].lower < x < found[name].upper
            for name, x in (("scale", 1.7), ("power", 0.6))
        ]
    assert 0.9 <= np.mean(hits) < 1


def test_a_few_wild_cases_do_not_steer_it():
    observed = np.log(1.7) + 0.6 * X
    observed[[3, 27, 29]] += 2.0
    assert power_law(observed).estimates()["power"].value == pytest.approx(0.6, abs=0.03)


def test_it_says_what_the_data_cannot_decide():
    constants = dict.fromkeys(("a", "b", "power", "idle"), Constant(0.25, 4.0, 1.0))
    truth = {"a": 2.0, "b": 1.125, "power": 0.5, "idle": 3.0}
    found = of(constants, lambda a, b, power, idle: np.log(a * b) + power * X, truth)
    assert found["a"].value * found["b"].value == pytest.approx(2.25, rel=2e-3)
    assert [found[name].findings[0]["others"] for name in "ab"] == [("b",), ("a",)]
    assert found["a"][1:3] == found["idle"][1:3] == pytest.approx((0.25, 4.0))
    assert (found["idle"].value, codes(found["idle"])) == (pytest.approx(1.0), ["constant-idle"])
    assert found["power"][:3] == pytest.approx([0.5] * 3, abs=2e-3) and not codes(found["power"])


def test_a_truth_beyond_a_bound_stops_there_and_says_so():
    found = power_law(np.log(9.0) + 0.6 * X).estimates()["scale"]
    assert found.value == pytest.approx(5.0, rel=5e-3) and found.findings[0]["side"] == "upper"


def test_it_leaves_a_default_round_which_nothing_changes():
    found = of({"a": Constant(0.0, 4.0, 0.5)}, lambda a: max(a, 2.0) * X, {"a": 3.3})
    assert found["a"].value == pytest.approx(3.3, rel=1e-3)


def test_held_out_cases_have_no_say_in_their_own_constants():
    held_out, observed = X > 1.5, np.log(1.7) + 0.6 * X
    fitted = power_law(observed + 0.3 * held_out).without(held_out)
    assert fitted == pytest.approx({"scale": 1.7, "power": 0.6}, rel=2e-3)

    # Only the held-out cases feel this one.
    def errors(values, rows):
        return (np.log(values["scale"]) + (values["power"] - 0.9) * held_out)[rows]

    fit = Estimation(BOUNDS, errors, np.arange(len(X)))
    assert fit.estimates()["power"].value == pytest.approx(0.9, rel=2e-3)
    assert fit.without(held_out)["power"] == pytest.approx(0.0, abs=1e-3)
