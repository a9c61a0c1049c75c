"""A sweep read back in pieces gives what it would give whole, in memory that does not grow."""

import io
import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import comparisons
from comparisons.cli import commands
from comparisons.commands.sweep_summary import agreement_table
from comparisons.report.agreement import pooled, statistics
from comparisons.runner.batches import Hashes
from comparisons.runner.plan import make_plan
from comparisons.runner.sweep_files import read_sweep, saved_plan
from workbench import InputError
from workbench.source import fingerprint


def loads(path, count, names=None):
    random = np.random.default_rng(count)
    table = pd.DataFrame({"load.peak [psi]": np.linspace(60, 1, count).round(3)})
    table["member.span [in]"] = random.uniform(180, 300, count).round(2)
    table.assign(**({"name": names} if names else {})).to_csv(path, index=False)
    return path


@given(st.lists(st.lists(st.floats(0.1, 10) | st.just(np.nan), max_size=6), min_size=1, max_size=5))
def test_pooled_statistics_are_those_of_the_whole(parts):
    whole = statistics(np.concatenate([np.array(each, float) for each in parts]))
    found = pooled([statistics(np.array(each, float)) for each in parts])
    assert found == pytest.approx(whole, abs=1e-9, nan_ok=True)


def test_the_size_of_the_pieces_changes_nothing(source, tmp_path, monkeypatch):
    # The first cases collapse and so lack parameters, and only the last name is not ASCII.
    table = loads(tmp_path / "loads.csv", 11, [*"abcdefghij", "Träger"])
    (tmp_path / "other.csv").write_text("case,peak [mm]\nj,40\nTräger,9\n", encoding="utf-8")
    given = {"reference": "sdof", "predictions": tmp_path / "other.csv", "jobs": 1}
    found = []
    for size in (500, 2):
        monkeypatch.setattr("comparisons.runner.stored_cases._PIECE", size)
        out = tmp_path / str(size)
        found.append(comparisons.sweep(source("rc_beam"), table, "sdof,sdof-ufc", out=out, **given))
    pd.testing.assert_frame_equal(*found)
    assert found[0].status[0] == "collapsed"
    assert found[0].attrs["warnings"] == found[1].attrs["warnings"]
    for name in ("results.csv", "cases.csv", "sweep.json"):
        assert (tmp_path / "2" / name).read_bytes() == (tmp_path / "500" / name).read_bytes()
    assert (out / "results.csv").read_bytes().startswith(b"\xef\xbb\xbfcase,")
    saved = read_sweep(out)
    pd.testing.assert_frame_equal(pd.DataFrame(found[1].attrs["summary"]), agreement_table(saved))
    assert saved_plan(out, saved).case(10).name == "Träger"
    assert not list(out.rglob(".*"))


@pytest.mark.parametrize("form", ["csv", "json"])
def test_the_command_prints_every_piece(case_path, tmp_path, monkeypatch, capsys, form):
    monkeypatch.setattr("comparisons.runner.stored_cases._PIECE", 2)
    table = loads(tmp_path / "loads.csv", 5)
    commands.sweep(case_path("rc_beam"), table, "sdof", jobs=1, form=form)
    text = capsys.readouterr().out
    printed = pd.read_csv(io.StringIO(text)) if form == "csv" else pd.DataFrame(json.loads(text))
    whole = comparisons.sweep(case_path("rc_beam"), table, "sdof", jobs=1)
    assert printed.value.to_numpy() == pytest.approx(whole.value.to_numpy(), nan_ok=True)


def test_a_long_sweep_is_plotted_from_a_sample(source, tmp_path, monkeypatch):
    monkeypatch.setattr("comparisons.runner.stored_cases._PIECE", 4)
    monkeypatch.setattr("comparisons.commands.sweep_summary._MOST_PLOTTED", 4)
    table = loads(tmp_path / "loads.csv", 11)
    comparisons.sweep(
        source("rc_beam"), table, "sdof,sdof-ufc", reference="sdof", out=tmp_path / "o"
    )
    page = (tmp_path / "o" / "report.html").read_text(encoding="utf-8")
    assert "11 cases." in page and "one case in 3" in page


def test_a_plan_holds_a_few_bytes_a_case(source, tmp_path):
    base, table = source("rc_beam"), loads(tmp_path / "loads.csv", 60_000)
    tracemalloc.start()
    plan = make_plan(base, table)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8e6  # As lists, these rows take over 30 MB.
    assert plan.case(59_999).load.peak.value == pytest.approx(6894.757)
    assert plan.label(59_999).endswith("line 60001")


def test_a_name_used_twice_is_found_across_pages(source, tmp_path):
    names = [f"case {number % 1500}" for number in range(1501)]
    with pytest.raises(InputError, match=r"line 1502.*'case 0' is used twice"):
        Hashes(make_plan(source("rc_beam"), loads(tmp_path / "loads.csv", 1501, names)))


@pytest.mark.parametrize(
    "name", ["oscillator", "slab", "steel_column", "plate", "frame", "bridge", "roof"]
)
def test_shared_blocks_give_the_case_that_its_file_would(source, tmp_path, name):
    (tmp_path / "names.csv").write_text("name\nfirst\nsecond\n")
    plan = make_plan(source(name), tmp_path / "names.csv")
    assert fingerprint(plan.case(1)) == fingerprint(plan.source(1).parse())
    assert Hashes(plan).of_all == fingerprint([fingerprint(plan.case(n)) for n in (0, 1)])


def test_a_block_changed_only_in_the_first_row_is_not_shared(source, tmp_path):
    (tmp_path / "rows.csv").write_text("name,member.span [m]\nshort,5\nas drawn,\n")
    assert make_plan(source("rc_beam"), tmp_path / "rows.csv").case(1).member.span == 240 * 0.0254
