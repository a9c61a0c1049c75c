"""A fault in our own code never looks like an analysis that failed, and no code reads a note."""

import operator
import subprocess
import sys

import blastbench
import numpy as np
import pytest

from comparisons.kinds.oscillator import KIND
from comparisons.methods import direct_method
from comparisons.methods.child_process import child_process
from comparisons.runner.sweep_files import read_sweep
from comparisons.runner.workers import run_all
from docs.generate.markdown import ROOT
from workbench.errors import AnalysisError, InternalError
from workbench.response.peaks import peak_values
from workbench.results import Result, measures


@pytest.fixture
def adding(monkeypatch):
    """Adds a function to the oscillator's methods, as one of ours."""
    return lambda solve: monkeypatch.setitem(KIND.methods, "added", direct_method("", solve))


@pytest.mark.parametrize("error", [KeyError, IndexError, ValueError, ZeroDivisionError, TypeError])
def test_run_and_pi_raise_it(source, adding, error):
    def solve(case):
        raise error("a slip")

    adding(solve)
    with pytest.raises(error, match="a slip"):
        blastbench.run(source("oscillator"), "added")
    with pytest.raises(error, match="a slip"):
        blastbench.pi(source("oscillator"), 2.0, points=2, methods="added")


def test_a_singular_matrix_is_a_failed_analysis(source, adding):
    adding(lambda case: np.linalg.inv(np.zeros((2, 2))))
    (row,) = blastbench.run(source("oscillator"), "added").itertuples()
    assert (row.status, row.findings) == ("failed", "solver-error")


def test_the_child_process_tells_it_from_a_failure():
    with pytest.raises(InternalError, match="KeyError") as caught:
        child_process().call(operator.getitem, {}, "peak")
    assert not isinstance(caught.value, AnalysisError)
    assert child_process().call(operator.add, 1, 2) == 3


def test_many_jobs_keep_their_order_and_raise_it():
    assert run_all(lambda number: 2 * number, range(20)) == list(range(0, 40, 2))
    with pytest.raises(InternalError, match="ZeroDivisionError"):
        run_all(lambda number: 1 / number, [1, 0, 2])


def test_a_sweep_stores_its_other_cases_and_then_raises_it(source, adding, tmp_path):
    table, seen, faulty = tmp_path / "cases.csv", [], {"b"}
    table.write_text("name,oscillator.damping_ratio\na,0.01\nb,0.02\nc,0.03\n")

    def solve(case):
        seen.append(case.name)
        return {}["peak"] if case.name in faulty else Result(values=measures(peak_displacement=0.1))

    def sweep():
        return blastbench.sweep(
            source("oscillator"), table, "added", jobs=1, store=tmp_path / "store"
        )

    adding(solve)
    with pytest.raises(InternalError, match=r"(?s)in b:.*KeyError"):
        sweep()
    faulty.clear()
    assert list(sweep().case) == ["a", "b", "c"] and seen == ["a", "b", "c", "b"]


def test_the_command_exits_with_a_status_of_its_own(case_path):
    code = (
        "import sys, comparisons.cli as cli, comparisons.kinds.oscillator as kind\n"
        "kind.KIND.methods['sdof'] = kind.direct_method('', lambda case: {}['peak'])\n"
        f"sys.argv = ['', 'run', {str(case_path('oscillator'))!r}]\ncli.main()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 3 and "KeyError" in done.stderr and not done.stdout


def test_a_deck_that_is_a_mechanism_before_the_blast_has_no_ductility():
    with pytest.raises(AnalysisError) as caught:
        peak_values(0.1, 0.1, 1.0, yield_displacement=0.0)
    assert caught.value.finding.code == "no-yield-point"


@pytest.mark.parametrize(
    "words", ["does not apply: no", "passes the design check; rebound governs; warning: x"]
)
def test_a_users_words_decide_nothing(source, adding, tmp_path, words):
    adding(lambda case: Result("failed", note=words))
    case = source(
        "oscillator",
        {"design": {"ductility": 3}, "sweep": {"vary": {"oscillator.damping_ratio": [0.1]}}},
    )
    table = blastbench.sweep(case, methods="added", jobs=1)
    assert (table.note[0], table.findings[0]) == (words, "remark")
    assert (table.attrs["summary"]["failed"], table.attrs["summary"]["declined"]) == ([1], [0])
    assert blastbench.run(case, "added").attrs["passes"] is False


def test_a_sweep_counts_each_case_once_for_each_warning(source):
    """Each of these fixed beams has two warnings that begin alike: of its ties, and of direct shear."""
    peaks = {"load.peak": ["40 psi", "41 psi", "42 psi"]}
    changes = {"design": {"rotation": "2 deg"}, "section.ties": None, "sweep": {"vary": peaks}}
    table = blastbench.sweep(
        source("rc_beam", changes | {"load.duration": "10 ms"}), methods="sdof", jobs=1
    )
    codes = [set(each.split()) for each in table.findings.unique()]
    assert all({"too-few-ties", "diagonal-bars-needed"} <= each for each in codes)
    assert all(line.startswith("3 of 3 cases") for line in table.attrs["warnings"])
    assert list(table)[-1] == "findings"


def test_a_sweep_with_no_findings_column_still_tells_declined_from_failed():
    results = read_sweep(ROOT / "data" / "studies" / "frames").results
    unanswered = results[results.status == "failed"].findings
    assert set(results.findings) == {"", "declined"} and (unanswered == "declined").sum() > 100
    assert not results.findings[results.status != "failed"].any()
