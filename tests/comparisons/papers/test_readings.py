"""Readings of doubtful inputs, on an elastic oscillator whose peak is 2 F / k by hand."""

import io
import math
import random
from dataclasses import replace

import pandas as pd
import pytest

import comparisons
from comparisons.evidence import freshness
from comparisons.evidence.claim_file import Claim
from comparisons.evidence.robustness import robustness_table, score_table
from comparisons.measured.readings import Reading, combinations
from comparisons.notebook import key_numbers
from comparisons.papers import user_paper
from comparisons.papers.ledger import Entry, ratios
from comparisons.papers.stored_runs import StoredRuns
from comparisons.papers.trials import misfit, try_readings
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench import InputError
from workbench.source import CaseSource

# A step of 1 kN on 100 kN/m and 1000 kg gives 20 mm, and the period is 628 ms.
CASE = """format = 1
kind = "oscillator"
oscillator = { mass = "1000 kg", stiffness = "100 kN/m", resistance = "100 kN" }
load = { shape = "history", units = ["s", "kN"], points = [[0, 1], [1.5, 1]] }
"""
READINGS = """
[[reading]]
name = "stiff"
changes = { oscillator.stiffness = "400 kN/m" }
[[reading]]
name = "soft"
changes = { "oscillator.stiffness" = "50 kN/m" }
[[reading]]
name = "heavy"
unexplained = true
changes = { oscillator.mass = "4000 kg" }
"""
NAMES = ["as given", "stiff", "soft", "heavy", "stiff + heavy", "soft + heavy"]
HEAD = "item,case,method,quantity,value,chooses\n"
PEAK, PERIOD = "step,sdof,peak_displacement", "step,sdof,natural_period"


@pytest.fixture
def paper(tmp_path):
    def write(*rows, readings=READINGS, head=HEAD):
        files = {"step.toml": CASE, "other.toml": CASE, "values.csv": head + "\n".join(rows)}
        files["paper.toml"] = f'format = 1\ntolerance = "2%"\n{readings}'
        (folder := tmp_path / "smith").mkdir(exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        return folder

    return write


def test_the_flag_gives_rows_for_every_combination(paper, cli):
    folder = paper(f"A,{PEAK},5 mm,", f"A,{PERIOD},628 ms,")
    rows = pd.read_csv(
        io.StringIO(cli("reproduce", folder, "--readings", "--format", "csv").stdout)
    )
    assert rows.columns[-1] == "reading" and rows.reading.unique().tolist() == NAMES
    found = rows.pivot(index="reading", columns="quantity", values="computed").loc[NAMES]
    assert (1e3 * found.peak_displacement).tolist() == pytest.approx([20, 5, 40] * 2, rel=1e-3)
    assert (found.natural_period * 10 / (2 * math.pi)).tolist() == pytest.approx(
        [1, 0.5, 2**0.5, 2, 1, 8**0.5]
    )
    said = " ".join(cli("reproduce", folder, "--readings").stdout.split())
    assert "6 readings were tried" in said and "stiff + heavy 2 of 2 heavy" in said


def test_with_nothing_to_choose_on_the_paper_stays_as_given_and_no_other_is_run(paper, monkeypatch):
    analysed, analyse = [], user_paper.analyse
    monkeypatch.setattr(user_paper, "analyse", lambda *given: analysed.append(1) or analyse(*given))
    ledger = comparisons.reproduce(paper(f"A,{PEAK},5 mm,"))
    assert (ledger.reading.tolist(), ledger.verdict.tolist(), analysed) == (
        ["as given"],
        ["differs"],
        [1],
    )
    assert not ledger.attrs["robustness"]["item"]  # What was not run is no finding.


def test_a_reading_is_chosen_on_the_named_values_alone_and_serves_for_all(paper):
    """Two values would reproduce if the spring were soft, and the period if the mass were heavy too."""
    rows = f"A,{PEAK},5 mm,yes", f"A,{PEAK},40 mm,", f"A,{PEAK},40 mm,", f"B,{PERIOD},628 ms,"
    ledger = comparisons.reproduce(paper(*rows))
    assert set(ledger.reading) == {"stiff"}
    assert ledger.verdict.tolist() == ["not-comparable", "differs", "differs", "differs"]
    assert ledger.note[0].startswith("used to choose")
    scores = pd.DataFrame(ledger.attrs["readings"]).query("item == 'A'").set_index("reading")
    assert scores.misfit[NAMES[:3]].tolist() == pytest.approx([0.75, 0, 0.875], abs=1e-3)
    assert scores.reproduced.notna().sum() == 1 and not ledger.attrs["robustness"]["item"]


def test_the_report_says_what_holds_under_every_reading_some_or_none(paper, tmp_path):
    rows = [
        f"Some,{PEAK},5 mm,",
        f"Split,{PEAK},5 mm,",
        f"Split,{PEAK},40 mm,",
        f"Never,{PEAK},1 mm,",
        "Always,other,sdof,,20 mm,",
    ]
    scoped = READINGS.replace("changes", 'cases = "step"\nchanges').replace('"stiff"', '"<i>stiff"')
    comparisons.reproduce(paper(*rows, readings=scoped), readings=True, out=tmp_path / "out")
    found = pd.read_csv(tmp_path / "out" / "smith-robustness.csv").set_index("item")
    assert found["holds under"].to_dict() == {
        "Some": "some",
        "Split": "none",
        "Never": "none",
        "Always": "every reading",
    }
    assert found.which["Some"] == "<i>stiff; <i>stiff + heavy"
    assert found.loc["Split", ["always", "sometimes", "never", "best"]].tolist() == [0, 2, 0, 1]
    page = (tmp_path / "out" / "report.html").read_text()
    assert "6 readings were tried" in page and "&lt;i&gt;stiff" in page and "<i>" not in page


def test_what_a_row_states_is_not_read_another_way(paper):
    head = "case,method,oscillator.stiffness [kN/m],value [mm]\n"
    ledger = comparisons.reproduce(
        paper("step,sdof,200,10", "step,sdof,,10", head=head), readings=True
    )
    stiff = ledger[ledger.reading == "stiff"]
    assert stiff.computed.tolist() == pytest.approx([0.01, 0.005], rel=1e-3)


def test_a_reading_may_replace_a_block_and_bears_on_curves(paper):
    """A triangle that lasts far beyond the period is a step."""
    settings = (
        '[[reading]]\nname = "twice"\n'
        'changes = { load = { shape = "triangular", peak = "2 kN", duration = "500 s" } }\n'
        '[[curve]]\nitem = "F"\nfile = "c.csv"\ncase = "step"\nmethod = "sdof"\nunits = ["s", "cm"]'
    )
    folder = paper(f"A,{PEAK},40 mm,", readings=settings)
    (folder / "c.csv").write_text(
        "".join(f"{t / 20}, {2 - 2 * math.cos(t / 2)}\n" for t in range(7))
    )
    verdicts = comparisons.reproduce(folder, readings=True).groupby("reading").verdict.agg(list)
    assert verdicts.to_dict() == {"as given": ["differs"] * 3, "twice": ["reproduced"] * 3}


@pytest.mark.parametrize(
    ("reading", "said"),
    [
        ('name = "a"\nchanges = { oscillator.mas = "1 kg" }', "reading 'a': oscillator.mas"),
        ('name = "a"\nchanges = { oscillator.mass = "1 m" }', "reading 'a'.* wrong dimension"),
        ('name = "a"\nchanges = {}', "changes"),
        ('name = "stiff"\nchanges = { oscillator.mass = "1 kg" }', "reading 4: name: .* differ"),
        ('name = "as given"\nchanges = { oscillator.mass = "1 kg" }', "reading 4: name"),
        ('name = "a"\ncases = "stpe"\nchanges = { name = "b" }', "cases: .* did you mean 'step'"),
    ],
)
def test_a_mistake_in_a_reading_is_refused_even_without_the_flag(paper, reading, said):
    with pytest.raises(InputError, match=f"paper.toml.*{said}"):
        comparisons.reproduce(
            paper(f"A,{PEAK},5 mm,", readings=f"{READINGS}[[reading]]\n{reading}")
        )


def test_the_combinations_are_the_product_of_each_inputs_candidates():
    chance = random.Random(1)
    for _ in range(20):
        counts = [chance.randint(1, 3) for _ in range(chance.randint(1, 4))]
        readings = [
            Reading(
                name=f"{i}{n}",
                **{"changes": {f"a.f{i}": n}}
                if i % 2
                else {"changes": {f"b{n}.g{i}": 1}, "input": str(i)},
            )
            for i, count in enumerate(counts)
            for n in range(count)
        ]
        chance.shuffle(readings)
        found = {frozenset(part.name for part in each.parts) for each in combinations(readings)}
        assert len(found) == math.prod(count + 1 for count in counts)
        assert all(len({name[0] for name in each}) == len(each) for each in found)
    with pytest.raises(InputError, match="over 512 combinations"):
        combinations([Reading(name=str(n), changes={f"f{n}": 1}) for n in range(10)])


def entry(case, published, computed, verdict="not-comparable"):
    return Entry("table", case, "peak", published, computed, "m", "stated", verdict, "")


def test_a_reading_gains_nothing_by_leaving_a_value_unanswered():
    assert misfit([entry("a", 2.0, math.nan), entry("b", 0.0, 0.0)]) == pytest.approx(0.5**0.5)
    given, other = readings = combinations([Reading(name="other", changes={"a": 1})])
    second = {given: entry("b", 1, 2, "differs"), other: entry("b", 1, math.nan)}
    found, _ = try_readings("it", readings, lambda r: [entry("a", 1, 1, "reproduced"), second[r]])
    found.trials[0].series["p:s"] = {
        given: ratios([("a", 1.0, 1.0), ("b", 2.0, 1.0)]),
        other: ratios([("a", 1.0, 1.0), ("b", math.nan, 1.0)]),
    }
    claims = [Claim(name="near", series="p:s", at_most=0.1, verdict="fails")]
    assert (
        score_table(found, claims)[["reproduced", "judged"]].to_numpy().tolist()
        == [[1, 2]] * 2 + [[0, 1]] * 2
    )
    assert robustness_table(found, claims)["holds under"].tolist() == ["none", "none"]


def test_stored_runs_are_read_back_and_are_stale_once_the_code_or_a_reading_changes(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(StoredRuns, "path", tmp_path / "runs.csv.gz")
    cases = [CaseSource({"size": size}) for size in (1, 2, 3)]

    def work(factor):
        return lambda case: {"peak": factor * case.data["size"], "lost": math.nan, "note": "=why"}

    runs = StoredRuns("p", "runs", lambda: cases[:2], work(1.0))
    runs.run_again()
    runs.save()
    assert freshness.runs_change(runs, 0) == (2, 0)
    changed = replace(runs, work=work(1.5))
    assert [changed.of(each)["peak"] for each in cases] == [1, 2, 4.5]
    assert changed.of(cases[0])["note"] == "=why"
    assert freshness.runs_change(changed, 0) == (2, pytest.approx(0.5))
    assert freshness.runs_change(replace(runs, list_cases=lambda: cases), 0)[1] == math.inf
    changed.run_again()
    assert changed.of(cases[0])["peak"] == 1.5


def test_a_figure_takes_the_papers_units_and_its_key_numbers_follow():
    lines = [Line("peaks", [0.001, 0.002], [0.0254, 0.127]), Line("", [0], [0])]
    chart = Chart("it", "", [Panel(Axis("Time", "s"), Axis("Deflection", "m"), lines, "left")])
    assert list(key_numbers(chart)) == ["left, peaks: 25.4, 127 mm"]
    assert list(key_numbers(chart.in_units("psi", "in"))) == ["left, peaks: 1, 5 in"]
    axes = chart.in_units("in").figure().axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Time [ms]", "Deflection [in]")
