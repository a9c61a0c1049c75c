import dataclasses
import shutil
from xml.etree import ElementTree

import pandas as pd
import pytest
from typer.testing import CliRunner

import comparisons
from comparisons.cli.commands import app
from comparisons.kinds import kind_named
from workbench import InputError
from workbench.results import Measure

HEAD = 'format = 1\n[[claim]]\nname = "mine"\n'
AGAINST_FE = HEAD + 'cases = "case.toml"\nat_most = 0.1\nverdict = "holds"\nvalue = 0.0\n'


@pytest.fixture
def claims(case_path, tmp_path):
    shutil.copy(case_path("oscillator"), tmp_path / "case.toml")

    def write(text):
        (tmp_path / "claims.toml").write_text(text)
        return tmp_path / "claims.toml"

    return write


@pytest.fixture
def perturb(monkeypatch):
    def by(factor):
        methods = kind_named("oscillator").methods
        solve = methods["sdof"].solve

        def scaled(analyses):
            peak = Measure(factor * solve(analyses)["peak_displacement"], "m")
            return dataclasses.replace(
                solve(analyses), values={**solve(analyses).values, "peak_displacement": peak}
            )

        monkeypatch.setitem(methods, "sdof", dataclasses.replace(methods["sdof"], solve=scaled))

    return by


@pytest.mark.parametrize(("factor", "status"), [(1.0, 0), (1.05, 1), (0.95, 1)])
def test_a_method_perturbed_by_five_per_cent_exits_with_1(
    claims, perturb, tmp_path, factor, status
):
    perturb(factor)
    done = CliRunner().invoke(
        app, ["check", str(claims(AGAINST_FE)), "--junit", str(tmp_path / "junit.xml")]
    )
    assert done.exit_code == status
    assert len(ElementTree.parse(tmp_path / "junit.xml").findall("testcase/failure")) == status


def test_a_claim_that_starts_to_hold_has_drifted_too(claims):
    row = comparisons.check(claims(AGAINST_FE.replace("holds", "fails"))).iloc[0]
    assert row.drifted and "recorded as fails, now holds" in row.note


def test_a_users_own_predictions_against_their_own_measurements(claims, tmp_path):
    (tmp_path / "mine.csv").write_text("Case;Value [mm]\nufc-3a-5;110,0\n")
    (tmp_path / "seen.csv").write_text("case,value,unit\nufc-3a-5,0.1,m\n")
    text = HEAD + 'cases = "*se.toml"\nmethod = "My Method"\nreference = "measured"\n'
    text += 'values = "seen.csv"\nat_most = "5%"\nverdict = "fails"\n'
    row = comparisons.check(claims(text), predictions=tmp_path / "mine.csv").iloc[0]
    assert row.value == pytest.approx(0.1) and not row.drifted
    with pytest.raises(InputError, match="give its predictions"):
        comparisons.check(claims(text))


def test_stale_stored_results_are_found(claims, source, perturb, tmp_path):
    swept = source("oscillator", {"sweep": {"vary": {"load.peak": ["900 kip", "1100 kip"]}}})
    comparisons.sweep(swept, methods="sdof,fe", out=tmp_path / "study", jobs=1)
    file = claims(AGAINST_FE.replace('cases = "case.toml"', 'sweep = "study"'))
    assert not comparisons.check(file).drifted.any()
    perturb(1.05)
    table = comparisons.check(file).set_index("claim")
    pd.testing.assert_series_equal(
        table.drifted, pd.Series({"mine": False, "study-sample": True}), check_names=False
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("at_most", "at_mots", "claim.1.at_mots: .*did you mean 'at_most'"),
        ("case.toml", "absent.toml", "absent.toml: cannot be read"),
        ("value = 0.0", 'reference = "measured"', "claim.1.values"),
        ("value = 0.0", 'quantity = "ductilty"', "did you mean 'ductility'"),
        ("format = 1", "format = 7", "upgrade"),
    ],
)
def test_bad_claims(claims, old, new, message):
    with pytest.raises(InputError, match=message):
        comparisons.check(claims(AGAINST_FE.replace(old, new)))


def test_a_method_is_judged_inside_its_range_and_on_the_inputs_asked_for(source, tmp_path):
    """Past 15% of the squash load, which is about 290 kN here, the manual's procedure is out of range."""
    vary = {"member.axial_load": ["0 kN", "100 kN", "200 kN", "900 kN"]}
    case = source("sweep", {"sweep": {"vary": vary}})
    rows = comparisons.sweep(case, methods="sdof", out=tmp_path / "sweep", jobs=1)
    common = (
        'sweep = "sweep"\nmethod = "sdof-ufc"\nreference = "sdof"\nat_least = 0\nverdict = "holds"'
    )
    within = 'metric = "share-of-all-within"\ntolerance = 9'
    keys = (
        'metric = "share-in-range"',
        f"{within}\nin_range = true",
        f'{within}\nwhere = {{ "member.axial_load" = [5e4, 2.5e5] }}',
    )
    claims = "".join(f'[[claim]]\nname = "{n}"\n{common}\n{each}\n' for n, each in enumerate(keys))
    (tmp_path / "claims.toml").write_text(f"format = 1\n{claims}")
    table = comparisons.check(tmp_path / "claims.toml")[:3]
    assert set(rows.status) == {"ok"}
    assert (list(table.value), list(table.compared)) == ([0.75, 1, 1], [4, 3, 2])
