"""A batch gives what its cases would give one by one: the same errors, hashes and rows."""

import blastbench
import numpy as np
import pandas as pd
import pytest
from blastbench import InputError

from comparisons.methods.method import Options
from comparisons.runner.batches import Hashes
from comparisons.runner.blocks import Block
from comparisons.runner.cases import analyse
from comparisons.runner.plan import make_plan
from comparisons.runner.rows import results_table
from comparisons.runner.sweep_files import read_sweep
from sdof.member import first_crest
from workbench.schema.columns import CaseColumns
from workbench.source import fingerprint

PULSES = {"load.peak [kip]": (50, 5000), "load.duration [ms]": (0.5, 30_000)}
BEAMS = {"member.span [in]": (150, 400), "load.peak [psi]": (1, 80), "load.duration [ms]": (5, 200)}
BY_IMPULSE = {"load.shape": "friedlander", "load.duration": None, "load.impulse": "50 kip*s"}
CREST = "peak_displacement,time_of_peak,natural_period,support_rotation"


@pytest.fixture
def table(tmp_path):
    """A seeded table. A pair is a range, and a list is drawn from. ``cells`` then replace single ones."""

    def write(columns, count=60, cells=()):
        random, drawn = np.random.default_rng(1), {}
        for name, given in columns.items():
            if isinstance(given, tuple):
                drawn[name] = np.exp(random.uniform(*np.log(given), count)).round(4).tolist()
            else:
                drawn[name] = [given[each] for each in random.integers(len(given), size=count)]
        for row, name, cell in cells:
            drawn[name][row] = cell
        pd.DataFrame(drawn).to_csv(tmp_path / "table.csv", index=False)
        return tmp_path / "table.csv"

    return write


def one_by_one(plan):
    return [plan.source(place).parse() for place in range(len(plan.rows))]


@pytest.mark.parametrize(
    ("name", "changes", "columns", "by_column"),
    [
        ("oscillator", {}, PULSES | {"oscillator.mass [kip]": (5, 200)}, True),
        ("oscillator", {}, PULSES | {"oscillator.damping_ratio": ["", 0.0, 0.05]}, True),
        ("oscillator", {}, {"load.peak": ["3 kN", "700 kN", "5 kip", "80 kip"]}, True),
        ("rc_beam", {}, BEAMS | {"member.supports": ["fixed", "simple"]}, True),
        (
            "rc_beam",
            {},
            {"section.bars.2.area [in^2]": (1, 5), "section.depth [in]": (30, 40)},
            True,
        ),
        # In these, another field is worked out from the one that varies.
        (
            "rc_beam",
            {"member.added_mass": "18 lb/ft^2"},
            {"member.loaded_width [in]": (9, 99)},
            False,
        ),
        ("rc_beam", {}, {"member.added_mass [lb/ft^2]": (5, 50)}, False),
        (
            "rc_beam",
            {"section.bars.1": {"diameter": "1 in", "spacing": "6 in", "depth": "3 in"}},
            {"section.width [in]": (15, 30)},
            False,
        ),
    ],
)
def test_columns_hold_the_cases_that_parsing_gives(
    source, table, name, changes, columns, by_column
):
    plan = make_plan(source(name, changes), table(columns, 80))
    hashes, parsed = Hashes(plan), one_by_one(plan)
    assert hashes.of_all == fingerprint([fingerprint(case) for case in parsed])
    batches = hashes.batches(list(range(80)))
    assert any(isinstance(each.cases, CaseColumns) for each in batches) == by_column
    found = {place: case for each in batches for place, case in zip(*each, strict=True)}
    assert found == dict(enumerate(parsed))


@pytest.mark.parametrize(
    "cells",
    [
        [(57, "load.peak [psi]", -2)],
        [(57, "load.peak [psi]", 1e-40)],
        [(57, "load.peak [psi]", "3 ft")],
        [(57, "member.span [in]", 1e40)],
        [(57, "name", "x" * 201)],
        # The span is too short for this depth, though neither is the extreme of its column.
        [(5, "member.span [in]", 33), (9, "section.depth [in]", 90), (57, "member.span [in]", 50)],
        [(58, "load.duration [ms]", -9), (57, "load.duration [ms]", 0)],
    ],
)
def test_a_bad_row_gets_the_error_that_its_file_would(source, table, monkeypatch, cells):
    monkeypatch.setattr("comparisons.runner.batches._CHECKED_AT_ONCE", 30)
    depths = [(row, "section.depth [in]", depth) for row, depth in ((5, 30), (40, 99), (57, 60))]
    cells = [*depths, (35, "member.span [in]", 45), *cells]
    columns = BEAMS | {"section.depth [in]": (30, 32), "name": [""]}
    plan = make_plan(source("rc_beam"), table(columns, cells=cells))
    with pytest.raises(InputError, match="line 59") as alone:
        one_by_one(plan)
    with pytest.raises(InputError) as together:
        Hashes(plan)
    assert str(together.value) == str(alone.value)


@pytest.mark.parametrize(
    ("changes", "columns"),
    [
        ({}, PULSES),
        (BY_IMPULSE, {"load.impulse [kip*s]": (1, 3000), "load.decay": (0.01, 30)}),
        ({"load.peak": "9 psi"}, {"oscillator.loaded_area [m^2]": (1, 200)}),
        (
            {"oscillator.loaded_area": "1 m^2"},
            PULSES | {"oscillator.damping_ratio": [0.0, 0.0, 0.1]},
        ),
    ],
)
def test_oscillators_solved_together_agree_with_their_histories(
    source, table, tmp_path, changes, columns
):
    case, path = source("oscillator", changes), table(columns, 40)
    rows = blastbench.sweep(case, path, "sdof", jobs=1)
    outcomes = [analyse(each, Options(("sdof",)))[1] for each in one_by_one(make_plan(case, path))]
    alone = results_table([row for each in outcomes for row in each.rows()])
    pd.testing.assert_frame_equal(rows, alone, check_exact=True)
    for result in (each.results["sdof"] for each in outcomes):
        history = result.curves["displacement"]
        after = history.y[history.x >= result["time_of_peak"]]
        found = result["peak_displacement"], result["rebound_displacement"]
        assert found == pytest.approx((history.y.max(), after.min()), rel=1e-8)


def test_oscillators_solved_together_have_their_parameters(source, table):
    from comparisons.runner.store import Store
    from comparisons.runner.stored_cases import run_plan

    plan, options = make_plan(source("oscillator"), table(PULSES, 30)), Options(("sdof",))
    (piece,) = run_plan(plan, options, Store(None), 1).pieces()
    assert [each for _, each in piece][-1].description == analyse(plan.case(29), options)[
        1
    ].description


def test_a_block_keeps_all_but_the_curves(source):
    options = Options(("sdof", "sdof-calibrated", "sdof-impulsive"))
    loads = ("3 psi", "7.2 psi", "900 psi")
    cases = [source("design_check", {"load.peak": each, "name": each}).parse() for each in loads]
    outcomes = [analyse(case, options)[1] for case in cases]
    parts = [Block.from_bytes(Block.of(each).to_bytes()) for each in (outcomes[:1], outcomes[1:])]
    block, outcomes = (
        Block.joined(parts).take(np.array([2, 0, 1])),
        [outcomes[n] for n in (2, 0, 1)],
    )
    rows = results_table([row for each in outcomes for row in each.rows()])
    assert rows.lower.notna().any() and (rows.status == "collapsed").any()
    pd.testing.assert_frame_equal(block.table(), rows, check_exact=True)
    for row, outcome in enumerate(outcomes):
        back = block.outcome(row)
        assert (back.rows(), back.verdict) == (outcome.rows(), outcome.verdict)
        assert back.description == outcome.description


def test_an_edited_and_sorted_table_repeats_only_its_new_rows(
    source, table, tmp_path, caplog, monkeypatch
):
    monkeypatch.setattr("comparisons.runner.stored_cases._COLUMN_BATCH", 25)
    case, path = source("oscillator"), table(PULSES)
    named = pd.read_csv(path).assign(name=[f"wall {n}" for n in range(60)])
    named.to_csv(path, index=False)
    blastbench.sweep(case, path, "sdof", store=tmp_path / "store", jobs=1)
    named.iloc[31, 0] = 123.0
    named.sort_values("load.peak [kip]").to_csv(path, index=False)
    caplog.set_level("INFO", "blastbench")
    again = blastbench.sweep(case, path, "sdof", store=tmp_path / "store", jobs=1)
    assert "59 of 60 cases are already stored" in caplog.text
    pd.testing.assert_frame_equal(again, blastbench.sweep(case, path, "sdof", jobs=1))


@pytest.mark.parametrize(
    "quantities", [CREST, "peak_displacement,rebound_ductility", "support_shear"]
)
def test_quantities_are_those_of_the_whole_analysis(source, table, tmp_path, quantities):
    columns = BEAMS | {
        "member.supports": ["fixed", "simple", "propped", "cantilever"],
        "section.bars.1.area [in^2]": (0.02, 4),
        "analysis.strain_rate": ["none", "ufc-far", "variable"],
    }
    given = (source("rc_beam"), table(columns, 30), "sdof")
    # They share a store, in which neither may take the other's results for its own.
    few = blastbench.sweep(*given, quantities=quantities, store=tmp_path / "store", jobs=1)
    whole = blastbench.sweep(*given, store=tmp_path / "store", jobs=1)
    asked, kept = quantities.split(","), ["case", "quantity", "value"]
    assert set(few.quantity) == set(asked) < set(whole.quantity)
    expected = whole[whole.quantity.isin(asked)].dropna(subset="value")[kept]
    assert few.dropna(subset="value")[kept].to_numpy().tolist() == expected.to_numpy().tolist()
    endings = [dict(zip(each.case, each.status, strict=True)) for each in (few, whole)]
    assert endings[0] == endings[1] and set(endings[0].values()) == {"ok", "collapsed"}
    is_warned = any("only peaks were asked for" in line for line in few.attrs["warnings"])
    assert is_warned == (quantities != "support_shear")


def whole_and_quick(case):
    choices = (Options(("sdof",), quantities=each) for each in ((), ("peak_displacement",)))
    return [analyse(case, options)[1].results["sdof"] for options in choices]


def test_the_rebound_is_followed_where_it_could_be_a_collapse(source, monkeypatch):
    weak = {"section.bars.1": {"area": "0.001 in^2", "depth": "0.3 in"}, "member.span": "1200 in"}
    weak |= {
        "section.bars.2": {"area": "1.6 in^2", "depth": "29.9 in"},
        "member.supports": "simple",
    }
    case = source("rc_beam", weak | {"load.peak": "50 psi", "load.duration": "2 ms"}).parse()
    assert [each.status for each in whole_and_quick(case)] == ["collapsed"] * 2
    monkeypatch.setattr(first_crest, "_stops_in_rebound", lambda response: True)
    assert first_crest.first_crest(case).status == "ok"


def test_a_later_crest_is_found_where_a_support_is_far_weaker_than_the_span(source):
    weak = {"section.bars.1": {"area": "0.0034 in^2", "depth": "1.6 in"}, "member.span": "430 in"}
    weak |= {
        "section.bars.2": {"area": "6.7 in^2", "depth": "29.4 in"},
        "member.supports": "propped",
    }
    case = source("rc_beam", weak | {"load.peak": "1.6 psi", "load.duration": "23 ms"}).parse()
    whole, quick = whole_and_quick(case)
    assert whole["time_of_peak"] > whole["natural_period"]
    assert quick["peak_displacement"] == whole["peak_displacement"]


def test_a_verdict_has_every_check_whatever_is_asked_for(source):
    weak_in_shear = {"section.ties": None, "sweep": {"vary": {"load.peak": ["1 psi", "7.2 psi"]}}}
    case = source("design_check", weak_in_shear)
    few, whole = (
        blastbench.sweep(case, methods="sdof", quantities=each, jobs=1)
        for each in (["Peak displacement"], None)
    )
    assert set(few.quantity) == {"peak_displacement"}
    assert few.attrs["not_passed"] == whole.attrs["not_passed"]
    assert few.attrs["not_passed"][-1]["governs"] == "shear" and not few.attrs["passes"]


def test_a_sweep_of_some_quantities_is_saved_and_is_not_calibrated(source, table, tmp_path):
    given = (source("oscillator"), table(PULSES, 30), "sdof")
    rows = blastbench.sweep(*given, quantities="ductility,overall_drift", out=tmp_path / "out")
    assert rows.attrs["warnings"] == ["no method gave overall_drift for any case"]
    saved = read_sweep(tmp_path / "out")
    assert saved.column("sdof", saved.quantity).tolist() == pytest.approx(rows.value.tolist())
    with pytest.raises(InputError, match="sweep again without --quantities"):
        blastbench.calibrate(tmp_path / "out")
    with pytest.raises(InputError, match="quantities: lack peak_displacement"):
        blastbench.sweep(*given, quantities="ductility", predictions=given[1])
    with pytest.raises(InputError, match=r"quantities: 'ductilty' .* did you mean 'ductility'"):
        blastbench.sweep(*given, quantities="ductilty")
