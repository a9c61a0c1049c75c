import json
import os
import sys

import pytest

import comparisons
from comparisons.commands.new import TEMPLATES
from comparisons.methods.child_process import ChildProcess
from tests.findings import finding, row_codes, warnings
from workbench import InputError


def peaks(table):
    return table.drop_duplicates("method").set_index("method")


# A building runs only sdof unless it is told otherwise. tests/fe_models/building has its other pipeline.
@pytest.mark.parametrize(
    "kind", sorted(set(TEMPLATES) - {"rc-beam", "sweep", "fragility", "building"})
)
def test_each_new_case_runs_through_both_pipelines(cli, tmp_path, kind):
    (tmp_path / "case.toml").write_text(comparisons.new(kind))
    done = cli("run", "case.toml", "--format", "json")
    rows = json.loads(done.stdout)
    first = {row["method"]: row for row in reversed(rows)}
    assert done.returncode == 0
    assert first["sdof"]["value"] == pytest.approx(first["fe"]["value"], rel=0.15)
    assert list(rows[0]) == [
        "case",
        "method",
        "quantity",
        "value",
        "unit",
        "status",
        "note",
        "findings",
    ]
    # The manual passes its Example 6A-1a, but with too stiff an inertia for bars at mid-depth.
    verdict = "FAIL " if kind == "reinforced-masonry" else "PASS "
    assert all(
        line.startswith(("warning: ", "compiling", "Read ", verdict))
        for line in done.stderr.splitlines()
    )
    if kind in ("member", "steel-column", "frame", "bridge"):
        assert (
            first["sdof-calibrated"]["lower"]
            < first["sdof-calibrated"]["value"]
            < first["sdof-calibrated"]["upper"]
        )


def test_a_killed_fe_process_is_a_failed_row_beside_an_intact_one(source, monkeypatch):
    case = source("rc_beam", {"analysis.elements": 200})
    alone = peaks(comparisons.run(case, "sdof"))
    receive = ChildProcess._receive

    def killed_at_work(self, process, time_limit):
        process.kill()
        return receive(self, process, time_limit)

    monkeypatch.setattr(ChildProcess, "_receive", killed_at_work)
    table = peaks(comparisons.run(case, "sdof,fe"))
    assert table.status.to_dict() == {"sdof": "ok", "fe": "failed"}
    assert table.value.sdof == alone.value.sdof and table.value.isna().fe
    assert table.findings.fe == "fe-crashed"


def test_a_time_limit_gives_exit_status_1(cli, case_path):
    done = cli(
        "run", case_path("rc_beam"), "--methods", "fe", "--time-limit", 0.01, "--format", "csv"
    )
    assert done.returncode == 1 and "time limit" in done.stdout


def test_without_opensees_the_simplified_methods_work_and_fe_says_why(cli, case_path, tmp_path):
    (tmp_path / "hidden" / "openseespy").mkdir(parents=True)
    (tmp_path / "hidden" / "openseespy" / "__init__.py").write_text("raise ImportError('no build')")
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path / "hidden"), *sys.path])}
    assert cli("pi", case_path("rc_beam"), "--ductility", 3, "--points", 3, env=env).returncode == 0
    rows = {
        row["method"]: row
        for row in json.loads(cli("run", case_path("rc_beam"), "--format", "json", env=env).stdout)
    }
    assert (
        rows["sdof"]["status"] == "ok"
        and "OpenSees cannot load here (no build)" in rows["fe"]["note"]
    )


def test_bad_input_is_one_line_and_exit_status_2(cli, case_path, tmp_path):
    (tmp_path / "case.toml").write_text(case_path("rc_beam").read_text().replace('"240 in"', "240"))
    for arguments in (["case.toml"], ["absent.toml"], [case_path("roof"), "--methods", "sdoff"]):
        done = cli("run", *arguments)
        assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_the_error_splits_into_its_two_parts_and_refine_estimates_fes(source):
    values = (
        comparisons.run(source("steel_column"), refine=True).set_index(["method", "quantity"]).value
    )
    parts = (1 + values["sdof-fe-resistance"][["resistance_error", "single_mode_error"]]).prod()
    assert parts == pytest.approx(
        values["sdof", "peak_displacement"] / values["fe", "peak_displacement"]
    )
    assert 0 < values["fe", "discretisation_error"] < 0.02


@pytest.mark.parametrize(
    ("name", "changes", "warning"),
    [
        ("steel_column", {"load.standoff": "1 m", "load.charge": "1 kg"}, "close-in"),
        ("rc_beam", {"member.span": "100 in"}, "deep-member"),
        ("rc_beam", {"section.ties": None}, "diagonal-tension"),
    ],
)
def test_warns_where_the_method_does_not_apply(source, name, changes, warning):
    assert warning not in warnings(source(name))
    table, found = comparisons.run(source(name, changes), "sdof"), warnings(source(name, changes))
    assert warning in row_codes(table)[0] and str(found[warning]) in table.attrs["warnings"]


def test_a_method_that_declines_fails_only_if_it_was_asked_for(source):
    asked = comparisons.run(source("frame"), "sdof-frame-paper")
    assert asked.status.tolist() == ["failed"] and "outside-tables" in row_codes(asked)[0]
    with pytest.raises(InputError, match="did you mean 'sdof-ufc'"):
        comparisons.run(source("rc_beam"), "sdof-ufx")


def test_response_limits(analyse):
    loads = ("1.5 psi", "7.2 psi", "11 psi")
    results = [analyse("rc_beam", {"load.peak": load}, "sdof")[0] for load in loads]
    assert [result["response_limit"] for result in results] == [0, 1, 2]
    assert finding(results[2], "within-limit")["limit"] == "heavy damage"
