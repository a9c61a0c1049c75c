"""Curves as WebPlotDigitizer saves them, and the verdict on them."""

import math
import re

import numpy as np
import pytest
from typer.testing import CliRunner

import comparisons
from comparisons.cli.commands import app
from comparisons.papers import roof
from comparisons.papers.curve_verdict import judge
from comparisons.papers.digitised_curves import read_digitised
from comparisons.papers.ledger import Printed, Tolerance
from comparisons.report.panels import Axis, Line, Panel
from workbench import InputError
from workbench.curves import Curve

POINTS = [[0.5, 1.25, 2.0], [-0.001, 12.5, 1250.0]]
FORMS = {
    "plain": "0.5, -0.001\n1.25, 12.5\n2, 1250\n",
    "decimal commas": "0,5; -0,001\r\n1,250; 12,5\r\n2; 1250\r\n",
    "decimal commas, comma between": "0,5, -0,001\n1,25, 12,5\n2, 1250\n",
    "tabs and exponents": "5.0e-1\t-1.0e-3\n1.25e+0\t1.25e+1\n2.0e+0\t1.25e+3",
    "spaces": "# figure 9\n 0.5  -0.001\n 1.25 12.5\n\n 2    1250\n",
    "all datasets": "Default Dataset,\nX,Y\n0.5,-0.001\n1.25,12.5\n2,1250\n",
    "quoted": '\ufeff"x","y"\n"0.5","-0.001"\n"1.25","12.5"\n"2","1250"\n',
}


def saved(folder, text, name="curve.csv"):
    (folder / name).write_bytes(text.encode())
    return folder / name


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_points(tmp_path, form):
    points, units = read_digitised(saved(tmp_path, FORMS[form]))
    assert (np.array(points).tolist(), units) == (POINTS, None)


def test_a_header_gives_units_and_a_name_picks_a_dataset(tmp_path):
    assert read_digitised(saved(tmp_path, "t (s),u [cm]\n" + FORMS["plain"])).units == ("s", "cm")
    both = saved(tmp_path, "Test,,FE,\nX,Y,X,Y\n0,0,1,5\n1,1,2,6\n2,2,3,7\n,,4,8\n")
    assert read_digitised(both, "FE").points.y.tolist() == [5, 6, 7, 8]
    assert read_digitised(both, "Test").points.y.tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Bar0, 3\nBar1, 4\n", "no row of two numbers"),
        ("0, 1\n1, 2\n", "fewer than 3"),
        ("0, 0\n1, 0\n2, 0\n", "one y throughout"),
        ("0, 1\n1, 2\n2, oops\n", "line 3"),
        ("A,,B,\nX,Y,X,Y\n0,0,1,5\n", "has 4 columns"),
    ],
)
def test_a_file_that_is_no_curve_is_refused(tmp_path, text, said):
    with pytest.raises(InputError, match=f"curve.csv.*{said}"):
        read_digitised(saved(tmp_path, text))


def verdicts(panel, ours, theirs):
    label, points = Printed("figure", "", "", math.nan, ""), Curve(*map(np.asarray, theirs))
    found = judge(label, panel, Line("fe", *ours), points, Tolerance(0.1, ""), "stated")
    return [entry.verdict for entry in found]


HISTORY = Panel(Axis("Time", "s"), Axis("Displacement", "m"))
T = np.linspace(0, 1, 41)


@pytest.mark.parametrize(
    ("theirs", "due"),
    [
        ((T, 1.09 * np.sin(6 * T)), ["reproduced", "reproduced"]),
        ((T, 1.13 * np.sin(6 * T)), ["differs", "differs"]),
        ((T, np.sin(7 * T)), ["differs", "reproduced"]),
        ((2 * T, np.sin(12 * T)), ["not-comparable", "reproduced"]),
        ((T + 5, np.sin(6 * T)), ["not-comparable"]),
    ],
    ids=["near", "too high", "out of phase", "mostly beyond ours", "elsewhere"],
)
def test_a_history_is_judged_by_its_shape_and_by_its_peak(theirs, due):
    assert verdicts(HISTORY, (T, np.sin(6 * T)), theirs) == due


@pytest.mark.parametrize(("factor", "due"), [(1.08, "reproduced"), (1.15, "differs")])
def test_a_pressure_impulse_curve_is_judged_as_a_factor_on_the_load(factor, due):
    """Near its impulse asymptote, pressure against impulse would magnify any gap without bound."""
    panel, durations = (
        Panel(Axis("Impulse", "Pa*s", True), Axis("Pressure", "Pa", True)),
        np.geomspace(1e-3, 1e3, 200),
    )
    peaks = 1 + 2 / durations
    ours = np.array([peaks * durations / 2, peaks])
    assert verdicts(panel, ours, factor * ours[:, 5:-5:10]) == [due]


@pytest.fixture
def loads_only(monkeypatch):
    """The roof paper with just its figures of load, which need no analysis."""
    monkeypatch.setattr(roof, "reproduce", lambda study: roof.design._loads())


def test_a_curve_is_drawn_and_judged_on_a_shipped_figure(tmp_path, loads_only):
    """By hand: 550 psi falls to the gas pressure's line at 2.87 ms, which is at zero at 130.54 ms."""
    file = saved(tmp_path, "0.04, 4.3\n0.065, 3.1\n0.1, 1.45\n0.00143, 22\n", "gauge.csv")
    given = ["--curve", f"Figure 8={file}", "--curve-units", "s,bar", "--curve-tolerance", "3%"]
    done = CliRunner().invoke(app, ["reproduce", "roof", *given, "--out", str(tmp_path / "out")])
    said = " ".join(done.stdout.split())
    assert re.search(r"gauge.csv: pressure curve \S+ \S+ kPa assumed reproduced analysis", said)
    assert "read in s and bar" in said
    assert "digitised: gauge.csv" in (tmp_path / "out/figures/roof-figure-8.svg").read_text()


@pytest.mark.parametrize(
    ("papers", "place", "options", "said"),
    [
        ("column", "figure-8", {}, "is not drawn"),
        (None, "figure-9", {}, "just one"),
        ("column", "figure-9", {"curve_units": "ms"}, "x and y"),
        ("column", "figure-9", {"curve_tolerance": "10"}, "like 10%"),
        ("roof", "figure-8: sdof", {}, "whose lines are: pressure"),
        ("roof", "figure-8", {"curve_units": "ms,mm"}, "Pressure: 'mm' has the wrong dimension"),
    ],
)
def test_a_misplaced_curve_is_refused(tmp_path, loads_only, papers, place, options, said):
    with pytest.raises(InputError, match=said):
        comparisons.reproduce(papers, curves={place: saved(tmp_path, FORMS["plain"])}, **options)
