"""A method's own constants: recovered from made-up answers, and applied by each command."""

import json
import math

import blastbench
import numpy as np
import pandas as pd
import pytest
from blastbench import InputError, Measure, Result
from typer.testing import CliRunner

from comparisons.cli.commands import app
from comparisons.kinds.member import KIND as MEMBER
from comparisons.kinds.oscillator import KIND
from comparisons.methods import Constant, direct_method
from tests.findings import row_codes

PLUGIN = """\
import blastbench


@blastbench.method("oscillator", "mine", constants={"stiffness": (0.1, 2.0), "strength": (0.5, 2)})
def mine(case, stiffness=1.0, strength=1.0):
    spring = case.oscillator
    k, r = stiffness * spring.stiffness, strength * spring.resistance
    energy = case.load.pulse().impulse ** 2 / (2 * spring.mass)
    return (2 * energy / k) ** 0.5 if energy < r * r / (2 * k) else energy / r + r / (2 * k)
"""
CASE = """\
format = 1
name = "spring"
kind = "oscillator"
oscillator = { mass = "100 kg", stiffness = "1000 kN/m", resistance = "10 kN" }
load = { shape = "triangular", peak = "200 kN", duration = "1 ms" }
sweep.vary."load.peak" = { from = "100 kN", to = "650 kN", steps = 12 }
"""
PEAKS = np.linspace(100, 650, 12)  # kN
TRUTH = {"stiffness": 0.6, "strength": 1.3}


def energy_balance(peak, stiffness, strength):
    """The peak in m of that case under a load in kN."""
    energy, k, r = (peak / 2) ** 2 / 200, 1e6 * stiffness, 1e4 * strength
    return math.sqrt(2 * energy / k) if energy < r**2 / (2 * k) else energy / r + r / (2 * k)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The plug-in, a sweep whose reference follows the true constants, and their fit."""
    path = tmp_path_factory.mktemp("constants")
    (path / "mine.py").write_text(PLUGIN)
    (path / "case.toml").write_text(CASE)
    rows = "".join(f"spring-{n},{energy_balance(x, **TRUTH)}\n" for n, x in enumerate(PEAKS, 1))
    (path / "solver.csv").write_text(f"case,value [m]\n{rows}")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(path)
        for line in (
            "sweep case.toml --methods sdof --reference solver.csv --jobs 1 --out sweep",
            "calibrate sweep --method mine --plugin mine.py --fit-constants --out fit",
        ):
            done = CliRunner().invoke(app, line.split())
            assert done.exit_code == 0, done.output
    assert "mine-fitted" in done.output and "fitted value" in done.output
    return path


@pytest.fixture
def built_in(monkeypatch):
    """The same method among ours. Its range ends at 600 kN."""

    def solve(case, **constants):
        peak = energy_balance(case.load.pulse().peak / 1e3, **constants)
        return Result("ok", {"peak_displacement": Measure(peak, "m")})

    bounds = {"stiffness": Constant(0.1, 2.0, 1.0), "strength": Constant(0.5, 2.0, 1.0)}
    method = direct_method(
        "An energy balance",
        solve,
        outside=lambda case: "too great" if case.load.pulse().peak > 6e5 else None,
        constants=lambda case: bounds,
    )
    monkeypatch.setitem(KIND.methods, "ours", method)
    return {"method": "ours", "fit_constants": True}


def fitted(table):
    return dict(zip(*(table.attrs["constants"][key] for key in ("constant", "value")), strict=True))


def peaks(table):
    return table[table.quantity == "peak_displacement"].set_index("method")


def test_a_plug_ins_known_constants_are_recovered(folder):
    constants = pd.read_csv(folder / "fit" / "constants.csv")
    assert list(constants)[:4] == ["constant", "value", "lower", "upper"]
    for row in constants.itertuples():
        assert row.value == pytest.approx(TRUTH[row.constant], rel=1e-3) and row.basis == "fitted"
        assert row.lower < TRUTH[row.constant] < row.upper < 1.01 * row.lower
    before, after = pd.read_csv(folder / "fit" / "results.csv").itertuples()
    assert before.within_5 < 0.5 and (after.within_5, after.compared) == (1, 12)


def test_run_and_sweep_apply_them_and_say_that_they_are_fitted(folder):
    given = {"methods": "mine", "plugins": folder / "mine.py", "calibration": folder / "fit"}
    rows = peaks(blastbench.run(folder / "case.toml", **given))
    assert rows.value["mine"] == pytest.approx(energy_balance(200, 1, 1))
    calibrated = rows.loc["sdof-calibrated"]
    assert calibrated.value == pytest.approx(energy_balance(200, **TRUTH), rel=1e-3)
    assert calibrated.lower <= calibrated.value <= calibrated.upper
    assert "fitted-constants" in calibrated.findings and "stiffness = 0.6" in calibrated.note
    swept = peaks(blastbench.sweep(folder / "case.toml", jobs=1, **given)).value["sdof-calibrated"]
    assert list(swept) == pytest.approx([energy_balance(x, **TRUTH) for x in PEAKS], rel=1e-3)
    options = ("--plugin", given["plugins"], "--calibration", given["calibration"])
    line = ["run", folder / "case.toml", "--methods", "mine", *options]
    printed = CliRunner().invoke(app, list(map(str, line))).stdout
    assert "mine-fitted" in printed and "sdof-calibrated" not in printed


def test_outside_the_fit_they_give_a_peak_with_no_interval_and_no_pass(folder, tmp_path):
    (case := tmp_path / "far.toml").write_text(
        CASE.replace("200 kN", "2000 kN") + "design.ductility = 100\n"
    )
    table = blastbench.run(
        case, "sdof-calibrated", plugins=folder / "mine.py", calibration=folder / "fit"
    )
    row = peaks(table).loc["sdof-calibrated"]
    assert row.value == pytest.approx(energy_balance(2000, **TRUTH), rel=1e-3)
    assert math.isnan(row.upper) and "outside-range" in row_codes(table)[0]
    assert not table.attrs["passes"]


def test_check_applies_them_by_a_key_or_by_its_option(folder, tmp_path):
    def check(keys, **options):
        common = f'sweep = "{folder}/sweep"\nat_most = 0.01\nverdict = "holds"'
        (file := tmp_path / "claims.toml").write_text(
            f'format = 1\n[[claim]]\nname = "a"\n{common}\n{keys}'
        )
        return blastbench.check(file, plugins=folder / "mine.py", **options).iloc[0]

    assert check('method = "mine"').drifted
    by_key = check(f'method = "mine"\ncalibration = "{folder}/fit"')
    by_option = check('method = "sdof-calibrated"', calibration=folder / "fit")
    assert by_key.value == by_option.value < 1e-3 and not by_key.drifted
    assert "strength = 1.3" in by_key.note and "not blind" in by_key.note
    with pytest.raises(InputError, match="applies to no claim"):
        check('method = "sdof"', calibration=folder / "fit")
    with pytest.raises(InputError, match="is of mine, and not of sdof"):
        check(f'method = "sdof"\ncalibration = "{folder}/fit"')


def test_one_of_ours_is_fitted_within_its_range_and_in_the_constants_named(folder, built_in):
    table = blastbench.calibrate(folder / "sweep", **built_in)
    assert fitted(table) == pytest.approx(TRUTH, rel=1e-3)
    assert table[["ok", "declined"]].to_numpy().tolist() == [[11, 1], [11, 1]]
    assert list(
        fitted(blastbench.calibrate(folder / "sweep", constants="strength", **built_in))
    ) == ["strength"]


def test_they_are_fitted_to_a_table_of_cases(folder, built_in, tmp_path):
    rows = "".join(f"T{n},{x},{1e3 * energy_balance(x, **TRUTH)}\n" for n, x in enumerate(PEAKS))
    rows += "lost,500,collapsed\nbeyond,900,collapsed\n"
    (file := tmp_path / "runs.csv").write_text(f"run,load.peak [kN],solver [mm]\n{rows}")
    table = blastbench.calibrate(file, case=folder / "case.toml", reference="solver", **built_in)
    assert fitted(table) == pytest.approx(TRUTH, rel=1e-3)
    assert list(table.missed_collapses) == [1, 1]
    with pytest.raises(InputError, match="--case"):
        blastbench.calibrate(file, reference="solver", **built_in)


def test_they_are_fitted_to_the_measured_tests_that_stood(built_in, tmp_path):
    rows = [[f"T{n}", x, energy_balance(x, **TRUTH), ""] for n, x in enumerate(PEAKS)]
    (file := tmp_path / "rig.toml").write_text(f"""\
format = 1
title = "Made up"
credit = "Made up"
failure = "{{failure}}"
columns = ["name", "force", "peak", "failure"]
rows = {json.dumps([*rows, ["broke", 300, 9.0, "fracture"]])}
measure = [{{ quantity = "peak_displacement", value = "{{peak}} m" }}]
[case]
kind = "oscillator"
oscillator = {{ mass = "100 kg", stiffness = "1000 kN/m", resistance = "10 kN" }}
load = {{ shape = "triangular", peak = "{{force}} kN", duration = "1 ms" }}
""")
    table = blastbench.calibrate(file, **built_in)
    assert fitted(table) == pytest.approx(TRUTH, rel=1e-3) and table.ok[1] == 11
    (saved := tmp_path / "fit.json").write_text(table.attrs["calibration"])
    (claims := tmp_path / "claims.toml").write_text(
        f'format = 1\n[[claim]]\nname = "a"\ntests = "rig.toml"\ncalibration = "{saved.name}"\n'
        'at_most = 0.01\nverdict = "holds"\n'
    )
    (row,) = blastbench.check(claims).itertuples()
    assert not row.drifted and "fitted to measured" in row.note


def test_cases_that_it_fails_on_are_counted_and_warned_of(folder, tmp_path):
    fault = "    1 / (case.name != 'spring-3')\n    spring ="
    (file := tmp_path / "mine.py").write_text(PLUGIN.replace("    spring =", fault))
    table = blastbench.calibrate(folder / "sweep", method="mine", plugins=file, fit_constants=True)
    assert list(table.failed) == [1, 1] and "spring-3: mine.py line 6" in table.attrs["warnings"][0]


def test_a_calibration_that_no_longer_suits_its_method_is_refused(folder, tmp_path):
    for old, new, message in (
        ("strength", "capacity", "constants.strength: is no constant of mine"),
        ("(0.5, 2)", "(0.5, 1.2)", "outside its bounds"),
    ):
        (file := tmp_path / "mine.py").write_text(PLUGIN.replace(old, new))
        with pytest.raises(InputError, match=message):
            blastbench.run(folder / "case.toml", "mine", plugins=file, calibration=folder / "fit")
    with pytest.raises(InputError, match="holds fitted constants"):
        blastbench.correct(folder / "solver.csv", folder / "fit")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "sdof"}, "has no constants.*or choose ours"),
        ({"method": "mine"}, "--plugin"),
        ({"constants": "strenght"}, "did you mean 'strength'"),
        ({"parameters": "ductility"}, "--parameters: is for a correction"),
        ({"reference": "fe"}, "has no rows of fe"),
        ({"fit_constants": False, "constants": "strength"}, "needs --fit-constants"),
    ],
)
def test_a_fit_that_cannot_be_made_says_why(folder, built_in, options, message):
    with pytest.raises(InputError, match=message):
        blastbench.calibrate(folder / "sweep", **built_in | options)


@pytest.mark.parametrize(
    ("constants", "message"),
    [
        ({"stifness": (0.1, 2)}, "did you mean 'stiffness'"),
        ({"case": (0.1, 2)}, "is no argument"),
        ({"stiffness": (2, 0.1)}, "the lower first"),
        ({"stiffness": (0, math.inf)}, "two finite numbers"),
        ({"stiffness": 1.0}, "two finite numbers"),
        ({"stiffness": (2, 3)}, "its default, 1.0, is no number from 2 to 3"),
        (["stiffness"], "must give each name its bounds"),
    ],
)
def test_constants_that_the_function_cannot_take_are_refused(constants, message):
    with pytest.raises(InputError, match=message):
        blastbench.method("oscillator", "mine", constants=constants)(lambda case, stiffness=1.0: 1)


@pytest.mark.parametrize(
    "change",
    [
        {"member.support_stiffness": "500 kN/m"},
        {"analysis.shear_deformation": True},
        {"analysis.strain_rate": "variable"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_setting_that_no_case_of_the_fit_had_is_outside_it(source, monkeypatch, tmp_path, change):
    def solve(case, factor):
        return Result("ok", {"peak_displacement": Measure(factor * case.load.peak.value, "m")})

    bounds = {"factor": Constant(1e-7, 1e-5, 1e-6)}
    monkeypatch.setitem(
        MEMBER.methods, "ours", direct_method("", solve, constants=lambda _: bounds)
    )
    table = pd.DataFrame({"load.peak [kPa]": range(40, 64, 2)})
    table["solver [mm]"] = [0.8 * each + each % 3 for each in table["load.peak [kPa]"]]
    case = source("rc_beam")
    fit = blastbench.calibrate(
        table, method="ours", fit_constants=True, case=case, reference="solver"
    )
    (saved := tmp_path / "fit.json").write_text(fit.attrs["calibration"])

    def has_interval(changes):
        rows = blastbench.run(case.with_values(changes), "sdof-calibrated", calibration=saved)
        return not math.isnan(peaks(rows).upper["sdof-calibrated"])

    assert has_interval({}) and not has_interval(change)
