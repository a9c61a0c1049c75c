"""Fragility against closed forms. An energy balance stands in for a method whose answer must be known."""

import io
import math
from dataclasses import replace

import blastbench
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from comparisons.commands import fragility_search
from comparisons.commands.fragility_estimates import interval
from comparisons.kinds.oscillator import KIND
from comparisons.methods import direct_method
from comparisons.runner.plan import make_plan
from workbench.errors import AnalysisError, InputError
from workbench.findings import Finding
from workbench.results import Result, collapsed, measures

MASS, STIFFNESS, DURATION, DUCTILITY = 1000.0, 4e6, 1e-4, 3.0
PERIOD = 2 * math.pi * math.sqrt(MASS / STIFFNESS)
RESISTANCE, COV = 90e3, 0.2
SPREAD = math.sqrt(math.log1p(COV**2))
# An impulse I takes an elastic-plastic oscillator to a ductility mu if I = R sqrt((2 mu - 1) m / k). This
# peak does that to the median resistance, in a pulse that lasts a thousandth of the period.
MEDIAN = RESISTANCE / math.sqrt(1 + COV**2)
PEAK = 2 * MEDIAN * math.sqrt((2 * DUCTILITY - 1) * MASS / STIFFNESS) / DURATION
FACTORS = np.array([0.7, 0.85, 1.0, 1.2, 1.4])


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


def oscillator(samples, method="monte-carlo", **vary):
    vary = {"oscillator.resistance": lognormal("90 kN", COV)} | vary
    spring = {"mass": f"{MASS} kg", "stiffness": f"{STIFFNESS} N/m", "resistance": "90 kN"}
    return {
        "format": 1,
        "kind": "oscillator",
        "oscillator": spring,
        "load": {"shape": "triangular", "peak": f"{PEAK} N", "duration": f"{DURATION} s"},
        "design": {"ductility": DUCTILITY},
        "sweep": {"method": method, "samples": samples, "seed": 4, "vary": vary},
    }


def drawn(case, field="oscillator.resistance"):
    plan = make_plan(blastbench.CaseSource.of(case), None)
    return np.array([float(str(row[plan.fields.index(field)]).split()[0]) for row in plan.rows])


def energy_balance(case, strength=1.0):
    """The exact answer to an impulse, for a resistance this many times the case's."""
    resistance, impulse = strength * case.oscillator.resistance, case.load.pulse().impulse
    ratio = impulse * math.sqrt(STIFFNESS / MASS) / resistance
    ductility = ratio if ratio < 1 else (ratio**2 + 1) / 2
    peak = ductility * resistance / STIFFNESS
    return Result("ok", measures(peak_displacement=peak, ductility=ductility))


@pytest.fixture
def use(monkeypatch):
    """Puts a function in place of one of the oscillator's methods."""
    return lambda name, solve: monkeypatch.setitem(KIND.methods, name, direct_method("", solve))


@pytest.fixture
def small_pilot(monkeypatch):
    monkeypatch.setattr(fragility_search, "PILOT", 40)


@pytest.mark.parametrize(
    "given, exact",
    [
        (lognormal("90 kN", "20%"), stats.lognorm(SPREAD, scale=MEDIAN / 1e3)),
        (
            {"distribution": "Log-normal", "median": "90 kN", "cov": COV},
            stats.lognorm(SPREAD, scale=90),
        ),
        ({"distribution": "normal", "mean": "90 kN", "std": "9000 N"}, stats.norm(90, 9)),
        (
            {"distribution": "normal", "mean": "90 kN", "cov": 0.5, "from": "45 kN"},
            stats.truncnorm(-1, np.inf, 90, 45),
        ),
        ({"distribution": "uniform", "from": "60 kN", "to": "0.1 MN"}, stats.uniform(60, 40)),
        ({"distribution": "uniform", "mean": "90 kN", "cov": 12**-0.5}, stats.uniform(45, 90)),
    ],
)
def test_a_distribution_is_the_one_that_is_named(given, exact):
    vary = {"oscillator.resistance": given}
    assert stats.kstest(drawn(oscillator(2000, **vary)), exact.cdf).pvalue > 0.01
    strata = np.floor(50 * exact.cdf(drawn(oscillator(50, "latin-hypercube", **vary))))
    assert sorted(strata) == list(range(50))


def test_samples_are_seeded_and_independent():
    mass = {"oscillator.mass": lognormal("1000 kg", COV)}
    few, more = drawn(oscillator(20)), oscillator(2000, **mass)
    assert (drawn(more)[:20] == few).all()
    assert abs(np.corrcoef(drawn(more), drawn(more, "oscillator.mass"))[0, 1]) < 0.07
    more["sweep"]["seed"] = 5
    assert (drawn(more)[:20] != few).all()


@pytest.mark.parametrize(
    "given, words",
    [
        ({"distribution": "lognorml", "mean": "9 kN", "cov": 0.1}, "lognormal"),
        ({"mean": "9 kN", "cov": 0.1}, "names no distribution"),
        ({"distribution": "normal", "mean": "9 kN"}, "one of cov and std"),
        ({"distribution": "normal", "mean": "9 kN", "sd": "1 kN"}, "std"),
        ({"distribution": "normal", "mean": "9 kN", "std": 1}, "std has no unit"),
        ({"distribution": "normal", "mean": "9 kN", "cov": -0.1}, "negative"),
        ({"distribution": "normal", "mean": "9 kN", "cov": 0.1, "to": "9 N"}, "next to nothing"),
        (lognormal("-9 kN", 0.1), "above zero"),
    ],
)
def test_a_bad_distribution_is_refused_by_its_field(given, words):
    with pytest.raises(InputError, match=f"sweep.vary.oscillator.resistance: .*{words}"):
        drawn(oscillator(5, **{"oscillator.resistance": given}))


def test_the_interval_is_the_exact_binomial_one():
    for count in (0, 1, 17, 60):
        exact = stats.binomtest(count, 60).proportion_ci()
        assert interval(count, count, 60) == pytest.approx((exact.low, exact.high), abs=1e-9)


def test_the_curve_is_the_lognormal_of_the_closed_form(small_pilot):
    case = oscillator(200)
    rows = blastbench.fragility(case, FACTORS, jobs=1)
    exact = stats.norm.cdf(np.log(FACTORS) / SPREAD)
    assert list(rows)[:5] == ["method", "load_factor", "probability", "lower", "upper"]
    assert ((rows.lower < exact) & (exact < rows.upper)).all()
    # Sample by sample, and so with no sampling error, although most trials were never run.
    assert rows.fails.tolist() == [(1e3 * drawn(case) < each * MEDIAN).sum() for each in FACTORS]
    assert rows.attrs["inferred"]["sdof"] > 200
    assert set(rows.governs) == {"ductility"}


def test_the_drivers_share_the_scatter_as_their_variances_do(use):
    use("sdof", energy_balance)
    vary = {"load.peak": lognormal(f"{PEAK} N", 0.1), "oscillator.damping_ratio": [0.0, 1e-9]}
    rows = blastbench.fragility(oscillator(400, **vary), 1, jobs=1)
    found = pd.DataFrame(rows.attrs["drivers"])
    share = SPREAD**2 / (SPREAD**2 + math.log1p(0.01))
    assert found.input.tolist() == [
        "oscillator.resistance",
        "load.peak",
        "oscillator.damping_ratio",
    ]
    assert found.share.tolist() == pytest.approx([share, 1 - share, 0], abs=0.07)
    assert found.correlation[0] < 0 < found.correlation[1]


def test_no_pass_is_inferred_if_a_lighter_load_can_be_worse(use, small_pilot):
    def worse_when_light(case):
        is_weak = case.oscillator.resistance < MEDIAN and case.load.peak.value < 0.3 * PEAK
        return energy_balance(case, 0.01 if is_weak else 1.0)

    use("sdof", worse_when_light)
    case = oscillator(80)
    rows = blastbench.fragility(case, [0.2, 0.4], jobs=1)
    assert not rows.attrs["inferred"]
    assert rows.fails.tolist() == [(1e3 * drawn(case) < MEDIAN).sum()] * 2


def test_a_failed_analysis_or_an_invalid_sample_never_passes(use, small_pilot):
    def gives_up(case):
        if case.oscillator.resistance > 110e3:
            raise AnalysisError("it did not converge")
        return energy_balance(case)

    use("sdof", gives_up)
    damping = {"oscillator.damping_ratio": {"distribution": "normal", "mean": 1e-9, "cov": 1}}
    case = oscillator(100, **damping)
    rows = blastbench.fragility(case, [0.1, 0.2], jobs=1)
    lost = ((drawn(case) > 110) | (drawn(case, "oscillator.damping_ratio") < 0)).sum()
    assert rows.failed_analyses.tolist() == [lost, lost] and not rows.fails.any()
    assert (rows.probability == lost / 100).all() and (rows.lower == 0).all()
    invalid, failed = rows.attrs["failures"]
    assert "oscillator.damping_ratio" in invalid and "did not converge" in failed


def test_no_verdict_never_passes_however_light_a_burst_is_made(source):
    burst = {"shape": "airblast", "charge": "1 kg", "standoff": "1 m"}
    case = source("design_check", {"load": burst})
    samples = pd.DataFrame({"concrete.strength [MPa]": [28, 30, 32]})
    row = blastbench.fragility(case, 0.001, table=samples).iloc[0]
    assert (row.probability, row.lower, row.no_verdict, row.governs) == (1, 0, 3, "close-in")


def test_a_few_fe_runs_take_out_a_bias(use):
    runs = []
    use("sdof", energy_balance)
    use("fe", lambda case: runs.append(case) or energy_balance(case, 0.85))
    case = oscillator(200, "latin-hypercube")
    rows = blastbench.fragility(case, FACTORS, "sdof,fe", fe_runs=16, jobs=1)
    quick, corrected = (rows[rows.method == name].reset_index() for name in ("sdof", "fe"))
    exact = stats.norm.cdf(np.log(FACTORS / 0.85) / SPREAD)
    assert len(runs) == corrected.fe_runs.sum() == 16
    assert corrected.probability.tolist() == pytest.approx(exact, abs=0.01)
    assert ((corrected.lower < exact) & (exact < corrected.upper)).all()
    assert corrected["shift"].tolist() == pytest.approx(corrected.probability - quick.probability)
    assert corrected["shift"].max() > 0.25
    # After the first few, the runs are at the limit by FE, and not at that by the quick method.
    later = pd.DataFrame(rows.attrs["fe_runs"])[4:]
    assert later.fe_utilisation.tolist() == pytest.approx([1] * 12, abs=0.05)


def test_no_ratio_passes_a_sample_that_is_not_covered(use):
    def out_of_range_if_weak(case):
        weak = [Finding("outside-range", reason="it is weak")] * (
            case.oscillator.resistance < MEDIAN
        )
        return energy_balance(case).with_findings(*weak)

    use("sdof", out_of_range_if_weak)
    use("fe", lambda case: energy_balance(case, 10))
    rows = blastbench.fragility(
        oscillator(40, "latin-hypercube"), [1], "sdof,fe", fe_runs=2, jobs=1
    )
    assert rows.fails.iloc[0] == 20 and rows.no_verdict.iloc[1] >= 18


@pytest.mark.parametrize("ending", ["failed", "collapsed"])
def test_an_fe_run_with_no_peak_makes_the_estimate_no_better(use, ending):
    runs = []

    def sometimes(case):
        runs.append(case)
        lost = replace(collapsed(Finding("no-peak")), status=ending)
        return lost if len(runs) % 2 else energy_balance(case)

    use("sdof", energy_balance)
    use("fe", sometimes)
    rows = blastbench.fragility(oscillator(40), [0.3, 1], "fe", fe_runs=6, jobs=1)
    corrected = rows[rows.method == "fe"]
    assert (corrected["shift"] >= 0).all() and corrected.upper.iloc[0] > 0.5
    assert corrected.failed_analyses.sum() == (3 if ending == "failed" else 0)


def test_the_command_with_real_fe_and_with_none_that_answers(cli, tmp_path):
    text = blastbench.new("oscillator") + (
        '[design]\nductility = 3\n[sweep]\nmethod = "monte-carlo"\nsamples = 20\n[sweep.vary]\n'
        '"oscillator.resistance" = { distribution = "lognormal", mean = "750 kip", cov = 0.2 }\n'
    )
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    blastbench.fragility(tmp_path / "case.toml", 1, "fe", fe_runs=2, jobs=1, out=tmp_path / "out")
    assert "fe was run 2 times" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    runs = pd.read_csv(tmp_path / "out" / "fe-runs.csv")
    assert runs.fe_utilisation.tolist() == pytest.approx(runs.quick_utilisation, rel=0.005)
    assert set(blastbench.figures(tmp_path / "out")) == {"fragility", "drivers"}

    options = "--factors=0.8,1,1.2 --methods=fe --fe-runs=2 --jobs=1 --time-limit=1e-9 --format=csv"
    done = cli("fragility", "case.toml", *options.split())
    rows = pd.read_csv(io.StringIO(done.stdout)).set_index("method")
    assert done.returncode == 1 and rows.probability["fe"].isna().all()
    assert rows.failed_analyses["fe"].sum() > 0 and "2 analyses by fe failed" in done.stderr


@pytest.mark.parametrize(
    "changes, arguments, words",
    [
        ({"design": None}, {}, r"\[design\]: is missing"),
        ({"sweep": None}, {}, "monte-carlo"),
        ({"sweep.method": "grid"}, {}, "monte-carlo"),
        ({"oscillator.mass": "3 m"}, {}, "oscillator.mass"),
        ({}, {"factors": "1,x"}, "factors"),
        ({}, {"factors": [0, 1]}, "factors"),
        ({}, {"fe_runs": 0}, "fe runs"),
    ],
)
def test_bad_input_is_refused(changes, arguments, words):
    with pytest.raises(InputError, match=words):
        blastbench.fragility(
            blastbench.CaseSource.of(oscillator(5)).with_values(changes), **arguments
        )
