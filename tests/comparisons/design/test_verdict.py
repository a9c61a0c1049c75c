"""Limits, pass or fail, and where the verdict is said."""

import math

import blastbench
import pandas as pd
import pytest

from tests.findings import check, outcome, row_codes
from workbench import InputError
from workbench.findings import Finding


def values(table, method):
    return table[table.method == method].set_index("quantity").value


def test_shear_is_given_without_a_design_block_and_a_verdict_is_not(source):
    table = blastbench.run(source("rc_beam"), "sdof")
    assert {"shear_utilisation", "direct_shear_utilisation"} <= set(table.quantity)
    assert "utilisation" not in set(table.quantity) and "verdict" not in table.attrs


def test_the_greatest_utilisation_governs(source):
    own = {"design": {"rotation": "2 deg", "ductility": 4}}
    table = blastbench.run(source("rc_beam", own), "sdof")
    found = values(table, "sdof")
    assert found.utilisation == found.flexure_utilisation == pytest.approx(found.ductility / 4)
    assert found.passes == 0 and row_codes(table)[0][0] == "fails"
    leading = outcome(source("rc_beam", own), "sdof").results["sdof"].findings[0]
    assert leading == Finding("fails", mode="flexure")
    assert table.attrs["verdict"].startswith("FAIL by sdof: flexure governs")


def test_shear_alone_fails_a_member(source):
    table = blastbench.run(source("design_check", {"section.ties": None}), "sdof")
    assert values(table, "sdof").flexure_utilisation < 1 and not table.attrs["passes"]
    assert "shear governs" in table.attrs["verdict"]


def test_rebound_counts(source):
    suction = {
        "shape": "history",
        "units": ["ms", "psi"],
        "points": [[0, 1], [5, 0], [10, -8], [60, 0]],
    }
    found = values(blastbench.run(source("design_check", {"load": suction}), "sdof"), "sdof")
    assert found.flexure_utilisation == pytest.approx(found.rebound_rotation / math.radians(2))
    assert found.rebound_reaction > found.dynamic_reaction and found.shear_utilisation > 0.9


def test_it_is_said_plainly_when_only_the_quick_method_passes(source):
    table = blastbench.run(source("rc_beam", {"design": {"rotation": "0.75 deg"}}), "sdof-ufc,fe")
    assert table.attrs["verdict"].startswith("FAIL by fe")
    assert "It would pass by sdof-ufc" in table.attrs["verdict"]


def test_a_collapse_fails(source):
    table = blastbench.run(source("design_check", {"load.peak": "700 psi"}), "sdof")
    assert table.status[0] == "collapsed" and "fails" in row_codes(table)[0]
    assert table.attrs["verdict"] == "FAIL by sdof: it collapses."


def test_an_analysis_that_failed_passes_nothing(source):
    table = blastbench.run(source("design_check"), "sdof,fe", time_limit=1e-4)
    assert not table.attrs["passes"] and table.attrs["verdict"].startswith("NO VERDICT: fe")


@pytest.mark.parametrize(
    ("changes", "degrees"),
    [
        ({}, 4),
        ({"section.ties": None}, 2),
        ({"section.bars.1.area": "1 in^2"}, 2),
        ({"section.width": "60 in", "section.ties.legs": 6}, 6),
        # Av / (b s) is 0.0007, and the manual's least is 0.0015.
        ({"section.width": "60 in"}, 2),
        # Heavy enough, but further apart than d / 2 = 13.6 in.
        ({"section.ties.spacing": "14 in", "section.ties.legs": 6}, 2),
        ({"design.component": "slab"}, 6),
        ({"section.width": "60 in", "section.ties": None}, 2),
        ({"design.rotation": "3 deg"}, 3),
    ],
)
def test_a_named_limit_goes_by_the_component(source, changes, degrees):
    limit = source("design_check", {"design.limit": "Category 2"} | changes).parse().design_limit
    assert (
        limit.bounds == {"rotation": pytest.approx(math.radians(degrees))} and "UFC" in limit.source
    )


def test_a_member_in_compression_does_not_get_the_flexural_limits(source):
    column = source("design_check", {"member.axial_load": "400 kip", "load.peak": "11 psi"})
    with pytest.raises(InputError, match=r"design\.limit.*in compression.*column"):
        column.parse()
    table = blastbench.run(column.with_values({"design.limit": "column"}), "sdof")
    found = values(table, "sdof")
    # The manual's XE for this beam is ru / KE = 1236.8 / 8630 in (Example 4A-6).
    assert found.flexure_utilisation == pytest.approx(
        found.peak_displacement / 0.0254 / 0.1433 / 3, rel=0.01
    )
    assert "in-compression" in row_codes(table)[0] and "within-limit" not in row_codes(table)[0]


@pytest.mark.parametrize(
    ("name", "design", "field"),
    [
        ("rc_beam", {}, "design"),
        ("rc_beam", {"limit": "category 3"}, "design.limit"),
        ("rc_beam", {"drift": 0.02}, "design.drift"),
        ("rc_beam", {"rotation": 2}, "design.rotation"),
        ("oscillator", {"rotation": "2 deg"}, "design.rotation"),
        ("roof", {"ductility": 2}, "design"),
    ],
)
def test_a_limit_that_cannot_be_judged_is_refused(source, name, design, field):
    with pytest.raises(InputError, match=f": {field}: "):
        source(name, {"design": design}).parse()


def test_other_kinds_are_judged_too(source):
    (frame,) = outcome(
        source("frame", {"design": {"limit": "category 1"}}), "sdof"
    ).results.values()
    assert check(frame, "drift").utilisation == pytest.approx(25 * frame["max_storey_drift"])
    spring = values(
        blastbench.run(source("oscillator", {"design": {"displacement": "1 cm"}}), "sdof"), "sdof"
    )
    assert spring.utilisation == pytest.approx(100 * spring.peak_displacement)


def test_the_last_line_and_the_exit_status(cli, case_path, tmp_path):
    text = case_path("design_check").read_text()
    (tmp_path / "weak.toml").write_text(text + 'rotation = "0.5 deg"\n')
    strict = ("--methods", "sdof", "--require-pass")
    passing, failing = (
        cli("run", case_path("design_check"), *strict),
        cli("run", "weak.toml", *strict),
    )
    assert passing.returncode == 0 and passing.stdout.splitlines()[-1].startswith("PASS")
    assert failing.returncode == 1 and failing.stdout.splitlines()[-1].startswith("FAIL")
    assert cli("run", "weak.toml", *strict[:2]).returncode == 0
    unchecked = cli("run", case_path("rc_beam"), *strict)
    assert unchecked.returncode == 2 and "[design]" in unchecked.stderr


def test_the_report_opens_with_the_verdict(source, tmp_path):
    table = blastbench.run(source("design_check"), "sdof,sdof-ufc", out=tmp_path)
    page = (tmp_path / "report.html").read_text()
    order = [
        table.attrs["verdict"],
        "Against measured",
        "The checks by sdof",
        "to scale",
        "sdof-ufc",
        "has yielded",
        "do not pass the design check",
        "Calculation sheet",
    ]
    places = [page.index(each) for each in order]
    assert places == sorted(places)
    assert (tmp_path / "reactions.csv").read_text().startswith("method,time,reaction\nsdof,0.0,")
    listed = pd.read_csv(tmp_path / "checks.csv")
    assert ",".join(listed) == "method,check,outcome,demand,capacity,unit,utilisation,source"
    assert listed.check.tolist() == [row["check"] for row in table.attrs["checks"]]
    assert listed.source.notna().all() and set(listed.outcome) == {"pass", "assumed"}
    # A later run with no design check leaves no list of checks behind.
    blastbench.run(source("oscillator"), "sdof", out=tmp_path)
    assert not (tmp_path / "checks.csv").exists()
