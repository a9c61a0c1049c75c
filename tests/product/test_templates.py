"""What the comments of each template offer, taken up as a user would."""

import re
import tomllib

import blastbench
import pytest

from comparisons.commands.new import TEMPLATES
from comparisons.papers.paper_file import read_paper
from comparisons.papers.user_paper import reproduce_folder
from workbench.source import CaseSource

COMMENTED = re.compile(r"^# (?=\[|\w+ = )", re.M)
CHOICES = re.compile(
    r'^(?P<key>.*= )"[\w-]+"(?P<rest>[ }]*)# (?P<words>[\w-]+(?: \| [\w-]+)+)', re.M
)
# The lines that a comment says its own line stands in place of.
REPLACES = {"backbone": "stiffness|resistance", "strain_rate": "strain_rate"}


def offers(text):
    """The text with each run of commented lines in force, and with each word that a comment lists."""
    for run in re.finditer(rf"(?:{COMMENTED.pattern}.*\n)+", text, re.M):
        before = text[: run.start()]
        if replaced := REPLACES.get(run[0].split()[1]):
            before = re.sub(rf"^(?:{replaced}) = .*\n", "", before, flags=re.M)
        yield before + COMMENTED.sub("", run[0]) + text[run.end() :]
    for line in CHOICES.finditer(text):
        for word in line["words"].split(" | "):
            yield text.replace(line[0], f'{line["key"]}"{word}"{line["rest"]}#')


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_offer_makes_a_case(name):
    text = blastbench.new(name)
    offered = list(offers(text))
    assert len(offered) >= text.count(" | ") + bool(COMMENTED.search(text))
    for each in (text, *offered):
        assert CaseSource.of(tomllib.loads(each)).parse().kind == tomllib.loads(text)["kind"]


def test_the_papers_curve_is_laid_over_the_motion(tmp_path):
    text = blastbench.new("paper")
    with_curve, with_reading, *with_inputs = offers(text)
    (tmp_path / "paper.toml").write_text(with_reading)
    assert [each.name for each in read_paper(tmp_path / "paper.toml").reading] == [
        "simple supports"
    ]
    assert len(with_inputs) == 3
    for each in with_inputs:
        (tmp_path / "paper.toml").write_text(each)
        assert (
            read_paper(tmp_path / "paper.toml").value[0].inputs
            == tomllib.loads(each)["value"][0]["inputs"]
        )
    # The folder is as Windows may leave it. The curve's peak is the example's.
    (tmp_path / "paper.toml").rename(tmp_path / "Paper.TOML").write_text(with_curve)
    (tmp_path / "Figure-5.CSV").write_text("0,0\n10,0.4\n25,1.29\n30,1.25\n")
    (tmp_path / "values.CSV").write_text(
        "item,case,method,value,tolerance\nT1,beam,sdof-ufc,1.29 in,7%\n"
    )
    found = reproduce_folder(tmp_path, "us")
    entries = {(each.item, each.quantity): each for each in found.entries}
    assert entries["T1", "peak_displacement"].verdict == "reproduced"
    assert entries["Figure 5", "peak"].published == pytest.approx(1.29 * 0.0254)
    assert entries["Figure 5", "peak"].computed == pytest.approx(1.29 * 0.0254, rel=0.3)
    for chart in found.charts:
        if chart.name in ("Figure 5", "responses"):
            assert (chart.panels[0].x.unit, chart.panels[0].y.unit) == ("s", "m")
