import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import comparisons
from comparisons.calibration import interval
from comparisons.calibration import regression as fitting
from comparisons.calibration.forms import fit_power_law, fit_quadratic
from comparisons.calibration.region import fit_region
from comparisons.commands.run import examine
from comparisons.methods.calibration_file import correction, half_widths, read_calibration
from tests.findings import row_codes
from workbench import InputError
from workbench.resources import data_path
from workbench.source import CaseSource


def made_up(count, signal, seed=0):
    random = np.random.default_rng(seed)
    parameters = pd.DataFrame({"a": 10 ** random.uniform(0, 2, count), "b": random.random(count)})
    truth = signal * np.log(parameters.a).to_numpy()
    return parameters, truth, truth + random.normal(0, 0.03, count)


def test_finds_a_planted_law_and_invents_none_in_noise():
    parameters, truth, target = made_up(400, 0.05)
    assert correction(
        fitting.fit_terms(parameters, target), parameters
    ).to_numpy() == pytest.approx(truth, abs=0.01)
    parameters, _, noise = made_up(400, 0.0)
    assert len(fitting.fit_terms(parameters, noise)) == 1


def test_the_interval_covers_nine_in_ten_fresh_cases():
    parameters, _, target = made_up(1000, 0.05)
    width = interval.conformal_width(
        target - fitting.held_out_corrections(parameters, target, np.arange(1000))
    )
    fresh, _, observed = made_up(5000, 0.05, seed=1)
    errors = observed - correction(fitting.fit_terms(parameters, target), fresh)
    assert (errors.abs() <= width).mean() == pytest.approx(0.9, abs=0.025)


def test_the_interval_holds_in_each_group_and_widens_with_the_scatter():
    def sample(count, seed):
        random = np.random.default_rng(seed)
        given = pd.DataFrame(
            {"a": 10 ** random.uniform(0, 2, count), "held": 1.0 * (random.random(count) < 0.2)}
        )
        return given, (
            random.normal(size=count) * 0.01 * given.a**0.4 * (1 + 2 * given.held)
        ).to_numpy()

    found, (fresh, errors) = interval.fit_interval(*sample(1500, 0)), sample(20_000, 1)
    covered = np.abs(errors) <= half_widths(*found, fresh)
    for group in (fresh.held == 1, fresh.held == 0, fresh.a < 3, fresh.a > 30):
        assert covered[group].mean() == pytest.approx(0.9, abs=0.035)


def test_a_corner_of_the_ranges_that_no_case_was_near_is_outside():
    random = np.random.default_rng(0)
    span = random.uniform(3, 9, 100)
    region = fit_region(
        pd.DataFrame({"span": span, "depth": span / 15 * random.uniform(0.9, 1.1, 100)})
    )
    assert not region.outside({"span": 8.5, "depth": 0.55})
    reason = region.outside({"span": 8.5, "depth": 0.25})
    assert dict(reason["parameters"]) == {"span": 8.5, "depth": 0.25}


def test_a_group_has_no_say_in_its_own_prediction():
    parameters, _, target = made_up(200, 0.05)
    groups = np.arange(200) % 10
    before = fitting.held_out_corrections(parameters, target, groups)
    after = fitting.held_out_corrections(parameters, target + (groups == 3), groups)
    assert (before == after)[groups == 3].all() and (before != after).any()


def test_the_papers_forms_agree_with_scipy_and_numpy():
    parameters, _, target = made_up(30, 0.5)
    fit, line = (
        fit_power_law(parameters.a, np.exp(target)),
        stats.linregress(np.log(parameters.a), target),
    )
    assert (fit.coefficients[1], fit.r_squared) == pytest.approx((line.slope, line.rvalue**2))
    assert np.ptp(fit.intervals[1]) == pytest.approx(2 * stats.t.ppf(0.975, 28) * line.stderr)
    assert fit_quadratic(parameters.a, target).coefficients == pytest.approx(
        np.polyfit(parameters.a, target, 2)
    )


def test_from_a_sweep_to_a_calibrated_run_and_no_further(source, tmp_path):
    comparisons.sweep(
        source("sweep", {"sweep.samples": 20}), methods="sdof,fe", out=tmp_path / "sweep", jobs=1
    )
    table = comparisons.calibrate(tmp_path / "sweep", out=tmp_path / "fit").set_index("method")
    assert table.compared["sdof-calibrated"] == table.ok["fe"] == 20
    file = tmp_path / "fit" / "calibration.json"
    inside = comparisons.run(source("sweep", {"load.peak": "150 kPa"}), "sdof,fe", calibration=file)
    inside = inside.drop_duplicates("method").set_index("method")
    assert inside.value["sdof-calibrated"] == pytest.approx(inside.value["fe"], rel=0.1)
    outside = comparisons.run(
        source("sweep", {"member.span": "12 m", "load.peak": "9 kPa"}), "sdof", calibration=file
    )
    assert set(outside.method) == {"sdof"}
    assert {"not-calibrated", "parameter-range"} <= set(row_codes(outside)[0])
    with pytest.raises(InputError, match="steel-member, but the case is rc-member"):
        comparisons.run(source("rc_beam"), calibration=file)
    (tmp_path / "later.json").write_text(json.dumps(json.loads(file.read_text()) | {"format": 2}))
    with pytest.raises(InputError, match="upgrade"):
        read_calibration(tmp_path / "later.json")


def test_a_sweep_without_fe_cannot_be_calibrated(source, tmp_path):
    comparisons.sweep(source("sweep"), methods="sdof", out=tmp_path)
    with pytest.raises(InputError, match="no rows of fe"):
        comparisons.calibrate(tmp_path)


@pytest.fixture(scope="module")
def hand_study(tmp_path_factory):
    """A sweep of the manual's procedure alone, whose reference is that times 1.2 ductility^0.2."""
    folder = tmp_path_factory.mktemp("hand")
    case = CaseSource.of(data_path("cases", "sweep.toml")).with_values({"sweep.samples": 32})
    rows = comparisons.sweep(case, methods="sdof-ufc", out=folder / "sweep", jobs=1)
    own = rows.pivot_table("value", "case", "quantity")
    planted = 1.2 * own.peak_displacement * own.ductility**0.2
    planted.rename("value [m]").to_csv(folder / "solver.csv")
    own.peak_displacement.rename("value [m]").to_csv(folder / "sheet.csv")

    def fit(**options):
        given = {"method": "sdof-ufc", "reference": str(folder / "solver.csv")} | options
        table = comparisons.calibrate(folder / "sweep", **given)
        (folder / "fit.json").write_text(table.attrs["calibration"])
        return table, folder / "fit.json"

    return fit


def test_a_correction_is_in_the_methods_own_outputs(hand_study, source):
    table, file = hand_study()
    fitted = read_calibration(file)
    assert fitted.used == ["ductility"] and table.method.iloc[-1] == "sdof-calibrated"
    assert not {"suddenness", "sensitivity", "softening"} & {*fitted.ranges, *fitted.other_ranges}
    run = comparisons.run(source("sweep"), "sdof-ufc", calibration=file)
    values = run.pivot_table("value", "quantity", "method")
    peak, ductility = values["sdof-ufc"][["peak_displacement", "ductility"]]
    corrected = values["sdof-calibrated"]["peak_displacement"]
    assert corrected == pytest.approx(1.2 * peak * ductility**0.2, rel=2e-3)
    assert run.attrs["shown_as"]["sdof-calibrated"].startswith("sdof-ufc-")


def test_a_parameter_that_never_varied_is_not_listed_but_still_bounds_it(hand_study, source):
    table, file = hand_study()
    assert "damping_ratio" not in table.attrs["python"] and "ductility" in table.attrs["python"]
    damped = comparisons.run(
        source("sweep", {"member.damping_ratio": 0.05}), "sdof-ufc", calibration=file
    )
    assert set(damped.method) == {"sdof-ufc"} and "parameter-range" in row_codes(damped)[0]


def test_a_sweeps_parameters_can_be_named_and_its_terms_capped(hand_study, source):
    _, file = hand_study(parameters="load.peak,pulse_to_period", max_terms=1)
    fitted = read_calibration(file)
    assert set(fitted.ranges) == {"load_peak", "pulse_to_period"} and len(fitted.terms) == 2
    assert fitted.inputs["load_peak"].unit == "Pa" and fitted.ranges["load_peak"][0] > 1e4
    assert "sdof-calibrated" in set(
        comparisons.run(source("sweep"), "sdof-ufc", calibration=file).method
    )
    assert len(read_calibration(hand_study(max_terms=0)[1]).terms) == 1
    for options, message in (
        ({"parameters": "suddenness"}, "'suddenness' is no parameter of sdof-ufc"),
        ({"parameters": "member.supports"}, "is no number of the cases"),
        ({"max_terms": -1}, "--max-terms"),
    ):
        with pytest.raises(InputError, match=message):
            hand_study(**options)


def test_a_method_that_gives_only_a_peak_has_the_manuals_ductility(hand_study):
    sheet = hand_study()[1].with_name("sheet.csv")
    table, file = hand_study(predicted=str(sheet), parameters="ductility")
    assert read_calibration(file).used == ["ductility"] and table.within_5.iloc[-1] == 1


def test_a_calibration_of_an_earlier_release_keeps_its_parameters_by_sdof(source, tmp_path):
    terms = [
        {"coefficient": 0.1, "factors": [{"parameter": name}]}
        for name in ("ductility", "suddenness")
    ]
    saved = {"format": 1, "family": "steel-member", "method": "sdof-ufc", "half_width": 0.1}
    saved |= {"quantity": "peak_displacement", "terms": terms}
    saved["ranges"] = {"ductility": [0, 99], "suddenness": [0, 1]}
    (file := tmp_path / "old.json").write_text(json.dumps(saved))
    results = examine(source("sweep"), "sdof,sdof-ufc", calibration=file).outcome.results
    sdof, ufc, corrected = results.values()
    assert sdof["ductility"] != pytest.approx(ufc["ductility"], rel=0.01)
    assert corrected["peak_displacement"] / ufc["peak_displacement"] == pytest.approx(
        np.exp(0.1 * sdof["ductility"] + 0.1 * sdof.details["suddenness"])
    )
