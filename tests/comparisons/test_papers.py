import math
import re
from dataclasses import replace

import pytest

import comparisons
from comparisons.papers import bridge
from comparisons.papers.ledger import Printed, Reproduction, Tolerance, compare
from comparisons.studies import STUDIES, Study, stored_study
from docs.generate import findings
from docs.generate.markdown import out_of_date
from workbench.resources import data_rows

# Tables and figures, counted in the papers themselves.
NUMBERED = {"beam": (3, 14), "column": (0, 10), "frame": (4, 3), "roof": (3, 9), "bridge": (4, 16)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("papers")


@pytest.fixture(scope="module")
def ledger(folder):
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


def test_every_shipped_claim_is_as_recorded():
    """Here, since the papers' claims use analyses that the ledger has already run."""
    table = comparisons.check()
    assert not table.drifted.any(), table[table.drifted].note.tolist()
    assert {f"{name}-sample" for name in STUDIES} <= set(table.claim)


def test_full_runs_the_study_in_place_of_its_stored_results(monkeypatch):
    whole, stored, given = STUDIES["decks"].plan(), stored_study("decks"), []
    one = next(row for row in whole.rows if row[0].startswith("l25-g20-"))
    monkeypatch.setattr(Study, "plan", lambda study: replace(whole, rows=[one]))
    monkeypatch.setattr(bridge, "reproduce", lambda study: given.append(study) or Reproduction([]))
    comparisons.reproduce("bridge", full=True)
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
    assert rows(ledger, "bridge", "table-4", "dynamic_displacement").computed.notna().sum() == 8


def test_verdicts_follow_from_the_tolerance():
    printed, tolerance = Printed("table-1", "a", "b", 100.0, "m"), Tolerance(0.01, "why")
    verdicts = [compare(printed, value, tolerance).verdict for value in (100.9, 101.1, math.nan)]
    assert verdicts == ["reproduced", "differs", "differs"]
    assert compare(printed, 100, tolerance, misprint="evidence").verdict == "reproduced"
    assert compare(printed._replace(value=math.nan), 1, tolerance).verdict == "not-comparable"


@pytest.mark.parametrize(
    ("name", "count"),
    [("rc-members", 1200), ("steel-members", 1200), ("frames", 525), ("decks", 240)],
)
def test_each_stored_study_has_every_case_of_its_table(name, count):
    assert len(STUDIES[name].plan().rows) == len(stored_study(name).cases) == count
