"""DataFrames where tables are taken, parsed cases where files are, and figures on a user's axes."""

import json

import blastbench
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from comparisons.papers.digitised_curves import read_digitised
from comparisons.report.chart_file import charts_to_json, read_charts
from comparisons.report.charts import Chart, Equation
from comparisons.report.panels import Axis, Line, Panel, Shading
from workbench.errors import InputError
from workbench.io.frames import table_source
from workbench.resources import data_path
from workbench.schema.written import written_form
from workbench.source import CaseSource, fingerprint

LOADS = pd.DataFrame(
    {
        "name": ["near", "007", "total"],
        "load.peak [kPa]": [220, 1.125, 221.125],
        "member.supports": ["fixed", None, "propped"],
        "analysis.elements": pd.array([8, None, 8], "Int64"),
        "analysis.shear_deformation": [True, False, True],
    }
)


def peaks(table):
    return table[table.quantity == "peak_displacement"].set_index(["method", "case"]).value


def test_a_dataframe_gives_what_its_rows_give_one_by_one(source):
    case, before = source("sweep"), LOADS.copy()
    swept = peaks(blastbench.sweep(case, LOADS, "sdof", jobs=1))
    for row in LOADS.to_dict("records"):
        changes = {key: value for key, value in row.items() if pd.notna(value)}
        changes["load.peak"] = f"{changes.pop('load.peak [kPa]')} kPa"
        alone = peaks(blastbench.run(blastbench.load_case(case, changes), "sdof"))
        assert alone.iloc[0] == swept["sdof", row["name"]]
    named = LOADS.set_index("name")
    levels = named.set_axis(pd.MultiIndex.from_tuples((*c.split(), "")[:2] for c in named), axis=1)
    for table in (named, named.rename_axis(None), levels):
        assert peaks(blastbench.sweep(case, table, "sdof", jobs=1)).equals(swept)
    assert LOADS.equals(before)


@pytest.mark.parametrize(
    "table, words",
    [
        (LOADS.assign(**{"load.peak [kPa]": [1, -1, 1]}), "DataFrame 'table' line 2: load.peak"),
        (LOADS.rename(columns={"load.peak [kPa]": "load.peak"}), "with a unit"),
        (LOADS.rename(columns={"member.supports": "supports"}), "supports: must name one field"),
        (LOADS[:0], "has no rows"),
        (pd.DataFrame([[1, 2]]), "has no known column"),
        ([1, 2], "is a list; give a DataFrame"),
    ],
)
def test_a_bad_dataframe_is_refused_by_its_row_or_column(source, table, words):
    with pytest.raises(InputError, match=words):
        blastbench.sweep(source("sweep"), table, "sdof", jobs=1)


def test_values_from_elsewhere_may_be_dataframes(source):
    theirs = pd.DataFrame({"peak [mm]": [40, np.nan, 30]}, index=LOADS.name)
    earlier = blastbench.sweep(source("sweep"), LOADS, "sdof", jobs=1).assign(method="before")
    table = blastbench.sweep(
        source("sweep"), LOADS, "sdof", jobs=1, predictions=earlier, reference=theirs
    )
    assert peaks(table)["reference"].to_dict() == {"near": 0.04, "total": 0.03}
    assert peaks(table)["before"].equals(peaks(table)["sdof"])
    assert table.attrs["reference"] == "reference"


def test_a_calibration_is_fitted_to_a_dataframe_and_applied_to_one(tmp_path):
    random = np.random.default_rng(1)
    slenderness, own = random.uniform(5, 20, 60), random.uniform(10, 90, 60)
    truth = own * 0.5 * slenderness**0.3
    noisy = truth * random.lognormal(0, 0.005, 60)
    table = pd.DataFrame({"slenderness": slenderness, "sdof [mm]": own, "dyna [mm]": noisy})
    fitted = blastbench.calibrate(table, predicted="sdof", reference="dyna")
    (tmp_path / "calibration.json").write_text(fitted.attrs["calibration"], encoding="utf-8")
    rows = blastbench.correct(table.drop(columns="dyna [mm]"), tmp_path / "calibration.json")
    assert rows.corrected.tolist() == pytest.approx(truth / 1e3, rel=0.01)


def test_a_vent_a_digitised_curve_and_a_load_may_be_dataframes(source):
    durations = {"vent_area [m^2]": [40, 40], "weight [kPa]": [1, 2], "gas_duration [ms]": [60, 70]}
    rows = blastbench.design_vent(source("roof"), pd.DataFrame(durations), "1 GPa", area="40 m^2")
    assert rows.gas_duration.tolist() == pytest.approx([0.06, 0.07])
    points = pd.DataFrame({"time [ms]": [0, 1.5, 6], "pressure [kPa]": [0, 80.125, 0]})
    curve = read_digitised(table_source(points))
    assert curve.units == ("ms", "kPa") and curve.points.y.max() == 80.125
    case = blastbench.load_case(source("sweep"), {"load": {"shape": "history", "points": points}})
    assert case.parse().load.pulse().impulse == pytest.approx(80.125 * 3)


VARIANTS = [
    ("sweep", {"member.axial_restraint": "500 kN/mm", "member.rotational_stiffness": "1 MN*m/rad"}),
    ("sweep", {"section": "SHS 200x200x8", "analysis.strain_rate": {"steel_yield": 1.2}}),
    ("rc_beam", {"section.bars.1": {"size": "#8", "count": 3, "depth": "3 in"}}),
    (
        "oscillator",
        {"oscillator": {"mass": "1 t", "backbone": [["1 mm", "1 kN"], ["9 mm", "2 kN"]]}},
    ),
    (
        "oscillator",
        {"load": {"shape": "history", "units": ["ms", "kN"], "points": [[0, 5], [2, 0]]}},
    ),
]


@pytest.mark.parametrize(
    "name, changes",
    [*((path.stem, {}) for path in sorted(data_path("cases").glob("*.toml"))), *VARIANTS],
)
def test_a_parsed_case_is_written_back_to_the_same_case(source, name, changes):
    parsed = source(name, changes).parse()
    written = json.loads(json.dumps(written_form(parsed)))
    assert fingerprint(CaseSource.of(written).parse()) == fingerprint(parsed)


def test_a_parsed_case_is_taken_and_changed_like_its_file(case_path, tmp_path):
    path = case_path("design_check")
    loaded = blastbench.load_case(path)
    assert blastbench.run(loaded.parse(), "sdof").equals(blastbench.run(path, "sdof"))
    assert blastbench.member_properties(path) == blastbench.member_properties(loaded.parse())
    changes = {"section.bars.2.area": "3 in^2", "Section.Ties.Legs": np.int64(4)}
    changed = [blastbench.load_case(each, changes) for each in (path, loaded, loaded.parse())]
    assert len({fingerprint(each.parse()) for each in changed}) == 1
    assert (loaded["section.bars.2.area"], changed[1]["section.bars.2.area"]) == (
        "2.20 in^2",
        "3 in^2",
    )
    with pytest.raises(InputError, match=r"load\.peek"):
        blastbench.load_case(loaded, {"load.peek": "9 psi"})
    with pytest.raises(InputError, match="is a DataFrame; give a path"):
        blastbench.run(LOADS)

    # It keeps what it has read, wherever its files were.
    (tmp_path / "gauge.csv").write_text("time [ms],load [psi]\n0,0\n1,7\n60,0\n", encoding="utf-8")
    gauge = {"shape": "history", "file": tmp_path / "gauge.csv"}
    parsed = blastbench.load_case(loaded, {"load": gauge}).parse()
    (tmp_path / "gauge.csv").unlink()
    assert "gauge.csv" in blastbench.run(parsed, "sdof").attrs["read"][0]


def test_a_figure_is_drawn_on_the_axes_that_are_given(source):
    table, figure = blastbench.histories(source("rc_beam"), "sdof,sdof-ufc"), Figure()
    ax, other = figure.subplots(1, 2)
    assert blastbench.figures(table)["displacement"].plot(ax, units="us") is ax
    assert [line.get_label() for line in ax.lines] == ["sdof", "sdof-ufc"] and not other.lines
    assert ax.lines[0].get_ydata().max() == pytest.approx(table.displacement.max() / 0.0254)
    assert ax.get_ylabel() == "Displacement [in]" and ax.get_legend() and len(figure.axes) == 2
    motion = blastbench.figures(source("roof"), "sdof")["motion"]
    with pytest.raises(InputError, match="has 2 panels"):
        motion.plot(other)
    assert "velocity" in motion.plot(other, panel=1).get_ylabel()
    assert blastbench.figures(blastbench.pushover(source("rc_beam"), "1 in", "sdof"))["pushover"]


def test_a_reports_figures_come_back_from_their_file(tmp_path):
    line = Line("$1 to $2", pd.Series([0, 1, np.nan]), np.array([1.0, 2.0, 3.0]), "points", 2)
    shading = Shading(
        Axis("Pressure", "Pa", True), [0, 1], [0, 1], np.array([[1.0, 2.0], [3.0, 4.0]])
    )
    panel = Panel(Axis("Time", "s"), Axis("Load", "N"), [line], "title", shading)
    charts = [Chart("a", "First.", [panel, panel]), Equation("b", "Second.", lines=["x^2"])]
    (tmp_path / "figures.json").write_text(charts_to_json(charts), encoding="utf-8")
    assert charts_to_json(read_charts(tmp_path)) == charts_to_json(charts)
    found, axes = blastbench.figures(tmp_path), Figure().subplots(1, 3)
    drawn = found["a"].plot(axes[:2])[1].lines[0]
    np.testing.assert_array_equal(drawn.get_xdata(), [0, 1000, np.nan])
    assert found["b"].plot(axes[2]).texts[0].get_text() == "$x^2$"
    (tmp_path / "figures.json").write_text("{", encoding="utf-8")
    with pytest.raises(InputError, match="repeat the command"):
        blastbench.figures(tmp_path)
