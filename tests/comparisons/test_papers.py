import math
import re
from dataclasses import replace

import pandas as pd
import pytest

import comparisons
from comparisons.evidence import freshness
from comparisons.measured.readings import Combination
from comparisons.papers import PAPERS, bridge, paper_module
from comparisons.papers.column import search as column_search
from comparisons.papers.column.pair import pairs
from comparisons.papers.frame.designs import SEARCHED, example_frame, under_impulse
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import SCALE_ROWS, impulse_scale
from comparisons.papers.frame.search import BY_FE
from comparisons.papers.ledger import Printed, Reproduction, Tolerance, compare
from comparisons.runner.cases import run_methods
from comparisons.studies import STUDIES, Study, stored_study
from docs.generate import findings
from docs.generate.markdown import out_of_date
from tests.shared_papers import keep_what_is_reproduced
from workbench.resources import data_rows

# Tables and figures, counted in the papers themselves.
NUMBERED = {"beam": (3, 14), "column": (0, 10), "frame": (4, 3), "roof": (3, 9), "bridge": (4, 16)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("papers")


@pytest.fixture(scope="module")
def ledger(folder):
    with pytest.MonkeyPatch.context() as patch:
        keep_what_is_reproduced(patch)
        return comparisons.reproduce(out=folder)


def rows(ledger, paper, item, quantity):
    return ledger[
        (ledger.paper == paper) & (ledger["item"] == item) & (ledger.quantity == quantity)
    ]


@pytest.mark.parametrize("paper", NUMBERED)
def test_every_numbered_table_and_figure_has_an_entry(ledger, folder, paper):
    counts = zip(("table", "figure"), NUMBERED[paper], strict=True)
    due = {f"{kind}-{number}" for kind, count in counts for number in range(1, count + 1)}
    assert due <= set(ledger[ledger.paper == paper]["item"])
    for row in data_rows("papers", paper, "items.csv"):
        if row["computed"] == "yes" and row["item"].startswith("figure"):
            assert (folder / "figures" / f"{paper}-{row['item']}.png").exists()


def test_the_page_opens_with_the_scoreboard_and_its_links_lead_somewhere(ledger, folder):
    page = (folder / "report.html").read_text()
    assert re.search("<h2>(.*?)</h2>", page)[1] == "Scoreboard"
    assert (
        set(re.findall('href="#(.*?)"', page))
        == set(re.findall(' id="(.*?)"', page))
        >= set(NUMBERED)
    )


def test_the_manual_gives_these_findings(ledger, folder):
    assert not out_of_date(findings.blocks(folder)), "run make docs"


def test_every_shipped_claim_is_as_recorded(monkeypatch):
    """Here, since the papers' claims use analyses that the ledger has already run.

    One case of each stored study is run again. ``blastbench check`` runs four, which takes minutes.
    The hand method's samples skip ``fe`` here, since other studies run the same models.
    """
    fresh, change = (
        {each.folder for each in STUDIES.values() if each.role == "fresh"},
        freshness.sample_change,
    )

    def quicker(folder, sweep, *rest):
        rows = sweep.results.query("method != 'fe'") if folder in fresh else sweep.results
        return change(folder, sweep._replace(results=rows), *rest)

    monkeypatch.setattr(freshness, "SAMPLE", 1)
    monkeypatch.setattr(freshness, "sample_change", quicker)
    table = comparisons.check()
    assert not table.drifted.any(), table[table.drifted].note.tolist()
    assert {f"{name}-sample" for name in STUDIES} <= set(table.claim)
    stored = [runs for paper in PAPERS for runs in paper_module(paper).STORED]
    assert {f"{runs.paper}-{runs.name}-sample" for runs in stored} <= set(table.claim)


def test_full_runs_the_study_in_place_of_its_stored_results(monkeypatch):
    whole, stored, given = STUDIES["decks"].plan(), stored_study("decks"), []
    one = next(row for row in whole.rows if row[0].startswith("l25-g20-"))
    monkeypatch.setattr(Study, "plan", lambda study: replace(whole, rows=[one]))
    monkeypatch.setattr(bridge, "reproduce", lambda study: given.append(study) or Reproduction([]))
    runs = replace(bridge.examples.PEAKS, work=lambda case: {"peak": 0.0})
    monkeypatch.setattr(bridge, "STORED", [runs])
    comparisons.reproduce("bridge", full=True)
    assert {runs.of(case)["peak"] for case in runs.cases.values()} == {0.0}
    for column in (("fe", "girder_period"), ("fe-pushover", "equivalent_pressure")):
        due = {one[0]: stored.column(*column)[one[0]]}
        assert given[0].column(*column).to_dict() == pytest.approx(due, rel=0.01)


def test_the_worked_example(ledger):
    row = rows(ledger, "beam", "worked-example", "peak_displacement").iloc[0]
    assert (row.published, row.computed) == pytest.approx((0.0285, 0.02029), rel=1e-3)
    assert row.verdict == "differs" and "2.25 cm" in row.note and "2.42 cm" in row.note


def test_the_roof_tables_reproduce_but_for_one_misprint(ledger):
    roof = ledger[(ledger.paper == "roof") & ledger["item"].isin(["table-2", "table-3"])]
    assert roof.verdict.value_counts().to_dict() == {"reproduced": 14 * 3 + 6 - 1, "misprint": 1}
    slip = roof[roof.verdict == "misprint"].iloc[0]
    assert (slip.case, slip.quantity, round(slip.computed, 5)) == (
        "20 psf, row 2",
        "velocity",
        121.47286,
    )


def test_the_bridge_examples(ledger):
    assert (
        rows(ledger, "bridge", "table-4", "equivalent_pressure").verdict.tolist()
        == ["reproduced"] * 8
    )
    periods = rows(ledger, "bridge", "table-4", "girder_period")
    assert periods[periods.verdict != "reproduced"].case.tolist() == ["example 2"]
    (slip,) = rows(ledger, "bridge", "table-3", "depth").query("verdict == 'misprint'").itertuples()
    assert (slip.case, slip.published, slip.computed) == (
        "example 2",
        0.5,
        pytest.approx(1, abs=0.01),
    )
    assert rows(ledger, "bridge", "table-4", "dynamic_displacement").computed.notna().sum() == 8


def test_each_verdict_says_what_it_rests_on(ledger):
    assert ((ledger.evidence == "none") == (ledger.verdict == "not-comparable")).all()
    due = {
        ("frame", "table-4", "difference"): "arithmetic",
        ("frame", "table-4", "proposed_drift"): "analysis",
        ("column", "figure-9", "axial_stress"): "arithmetic",
        ("column", "figure-1", "force_asymptote"): "arithmetic",
        ("bridge", "table-4", "equivalent_pressure"): "arithmetic",
        ("roof", "table-2", "angle"): "analysis",
    }
    assert {key: set(rows(ledger, *key).evidence) for key in due} == {
        key: {evidence} for key, evidence in due.items()
    }
    peaks = rows(ledger, "bridge", "table-4", "dynamic_displacement")
    assert peaks.evidence.tolist() == ["none"] + ["analysis"] * 7  # The first chooses the reading.


def test_a_claim_that_fails_on_our_assumptions_says_so(ledger, folder):
    page = (folder / "report.html").read_text()
    assert re.search("Axial load moves the P-I.*>fails on assumed inputs<", page)
    assert re.search("The equivalent static load is conservative.*>fails<", page)


def test_every_parabola_has_a_verdict_or_a_reason(ledger):
    first, second = (
        rows(ledger, "frame", "table-1", "overall_drift"),
        rows(ledger, "frame", "table-2", "storey_drift"),
    )
    assert (first.case.nunique(), second.case.nunique()) == (9 * 5 * 3, 30 * 5 * 3)
    unjudged = pd.concat([first, second]).query("evidence == 'none'").set_index("case").note
    reasons = (
        "used to choose|garbled|missing from the copy|barely reach|fitted to others|cannot refute"
    )
    assert unjudged.str.contains(reasons).all() and set(second.evidence) == {"none"}
    assert set(unjudged[unjudged.str.contains("choose")].index) == {key.label for key in SCALE_ROWS}


def test_the_study_foretells_the_example_from_its_period():
    """The example is none of the study's designs, so this tests reading them by period and impulse."""
    frames = OurFrames(stored_study("frames"))
    fe = BY_FE.of(under_impulse(example_frame(), Combination(), 56 * impulse_scale(frames)))
    period = pd.Series([SEARCHED.of(example_frame())["period"]])
    (drift,) = frames.at(6, 3, frames.drifts(6, 3, 56 * impulse_scale(frames)), period)
    assert drift == pytest.approx(100 * fe["overall_drift"], rel=0.08)


def test_fe_confirms_the_search_among_frames(ledger, folder):
    quick_over_fe = pd.read_csv(folder / "frame-confirmation.csv").iloc[0]
    assert quick_over_fe.frames >= 20 and quick_over_fe["median"] == pytest.approx(1, abs=0.05)
    assert (
        0.8 < quick_over_fe.least < quick_over_fe.greatest < 1.2
    )  # The tolerance of the verdicts.


def test_one_reading_serves_each_table_and_is_the_closest_on_the_named_values(ledger):
    scores = pd.DataFrame(ledger.attrs["readings"])
    for (paper, item), own in scores.groupby(["paper", "item"]):
        for _, tried in own.groupby("subject"):
            (chosen,) = tried[tried.chosen].itertuples()
            assert "as given" in set(tried.reading)
            if tried.misfit.notna().any():
                assert chosen.misfit == pytest.approx(tried.misfit.min(), abs=1e-6)
            else:
                assert chosen.reading == "as given"
        judged = ledger[(ledger.paper == paper) & (ledger["item"] == item)]
        assert set(judged.reading) <= {"as given", *own.reading[own.chosen]}
        assert (judged.verdict == "reproduced").sum() == own.reproduced[
            own.chosen
        ].sum() or judged.empty


def test_the_column_has_rows_for_every_reading_and_the_stored_ones_agree_with_the_ledger(ledger):
    (trial,) = column_search.reproduce().trials
    assert [len(own) for own in trial.entries.values()] == [12] * 64
    keys = ["case", "quantity"]
    stored = pd.DataFrame(trial.entries[trial.chosen]).set_index(keys).computed
    fresh = ledger.query("paper == 'column' and item == 'figure-7'").set_index(keys).computed
    assert stored.to_dict() == pytest.approx(fresh.to_dict(), rel=0.01)


def test_the_slips_in_formulas_are_recorded(ledger):
    slips = ledger[(ledger.verdict == "misprint") & ledger["item"].str.startswith("equation")]
    assert slips.set_index("paper")["item"].to_dict() == {
        "beam": "equation-13",
        "column": "equation-20",
    }


def test_the_factors_with_no_explanation_are_marked(ledger):
    scores = pd.DataFrame(ledger.attrs["readings"]).query("paper == 'frame' and item == 'table-1'")
    marks = scores.set_index("reading").unexplained
    assert marks[["as given", "newtons for kgf", "shorter periods + newtons for kgf"]].tolist() == [
        "fitted scale of impulse",
        "",
        "shorter periods",
    ]


def test_the_frame_methods_error_is_split_from_the_recorded_figure(ledger, folder):
    study, split = stored_study("frames"), pd.read_csv(folder / "frame-error-split.csv")
    ratios = study.column("sdof-frame-paper", "overall_drift") / study.column("fe", "overall_drift")
    assert split.frames[0] == ratios.count()
    assert split["mean error [%]"][0] == pytest.approx(100 * (ratios - 1).abs().mean(), abs=0.06)


def test_the_column_gap_closes_before_fe_is_reached(ledger, folder):
    """An oscillator on FE's static curve shares no dynamics with FE, so nothing forces this."""
    errors = pd.read_csv(folder / "column-gap.csv").set_index("step")["mean error, Z > 1 [%]"]
    assert errors["FE's static curve for the bilinear one"] < 5 < errors.iloc[:5].min()


def test_the_gap_ends_at_the_public_method():
    (pair,) = pairs([(0.2, 1.1)]).values()
    whole = run_methods(pair.case).result("fe-column-paper")
    assert pair.fe["peak_displacement"] == pytest.approx(whole["peak_displacement"], rel=0.01)


def test_verdicts_follow_from_the_tolerance():
    printed, tolerance = Printed("table-1", "a", "b", 100.0, "m"), Tolerance(0.01, "why")
    verdicts = [compare(printed, value, tolerance).verdict for value in (100.9, 101.1, math.nan)]
    assert verdicts == ["reproduced", "differs", "differs"]
    assert compare(printed, 100, tolerance, misprint="evidence").verdict == "reproduced"
    assert compare(printed._replace(value=math.nan), 1, tolerance).verdict == "not-comparable"


@pytest.mark.parametrize(
    ("name", "count"),
    [("rc-members", 900), ("steel-members", 500), ("frames", 525), ("decks", 240)],
)
def test_each_stored_study_has_every_case_of_its_table(name, count):
    assert len(STUDIES[name].plan().rows) == len(stored_study(name).cases) == count
