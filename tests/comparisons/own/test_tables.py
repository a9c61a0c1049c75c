"""A calibration of a user's own table, and the forms in which it is stated."""

import json
import math
import re

import blastbench
import numpy as np
import pandas as pd
import pytest
from blastbench import InputError
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from comparisons.calibration import formula_export as stating
from comparisons.calibration import regression as fitting
from comparisons.calibration.user_table import identifier
from comparisons.methods.calibration_file import Calibration, Column, Factor, Term, correction
from docs.generate.markdown import ROOT

COLUMNS = {"predicted": "hand", "reference": "solver"}
FIGURES = ["bias", "scatter", "within_5", "within_10", "coverage"]


def made_up(count=90, seed=0, noise=0.02):
    """The solver is the hand method times 0.7 (span / 1 m)^0.25 exp(strength / 500 MPa)."""
    random = np.random.default_rng(seed)
    span, strength = 10 ** random.uniform(0, 1, count), random.uniform(25, 90, count)
    hand = random.uniform(10, 200, count)
    solver = hand * 0.7 * span**0.25 * np.exp(strength / 500 + random.normal(0, noise, count))
    columns = {"span [m]": span, "f'c [MPa]": strength, "hand [mm]": hand, "solver [mm]": solver}
    return pd.DataFrame({"ID": np.arange(count) + 100, **columns})


def in_us_units(table):
    sizes = {"m": ("ft", 0.3048), "MPa": ("ksi", 6.894757293168), "mm": ("in", 25.4)}
    changed = {}
    for header, values in table.items():
        name, _, unit = header.rstrip("]").partition(" [")
        changed |= (
            {f"{name} ({sizes[unit][0]})": values / sizes[unit][1]} if unit else {name: values}
        )
    return pd.DataFrame(changed)


@pytest.fixture
def saved(tmp_path):
    def save(table, name="table.csv"):
        write = table.to_excel if name.endswith("xlsx") else table.to_csv
        write(tmp_path / name, index=False)
        return tmp_path / name

    return save


def in_a_spreadsheet(formula, cells):
    """A formula's value by Python's own arithmetic, with None for #N/A."""
    test, value = re.fullmatch(
        r"=IF\(AND\(COUNT\(\w+:\w+\)=\d+,?(.*?)\),(B\d+\*EXP.*),NA\(\)\)", formula
    ).groups()
    names = {"EXP": math.exp, "LN": math.log, "MAX": max, **cells}
    return eval(value, names) if all(eval(f"[{test}]", names)) else None


def test_a_planted_law_is_recovered_on_a_new_table_in_other_units(saved, tmp_path):
    found = blastbench.calibrate(saved(made_up(200)), **COLUMNS).set_index("method")
    assert found.scatter["hand-calibrated"] < 0.03 < 0.15 < found.scatter["hand"]
    (tmp_path / "fit.json").write_text(found.attrs["calibration"])
    fresh = made_up(40, seed=1, noise=0).query("1.1 < `span [m]` < 9 and 28 < `f'c [MPa]` < 87")
    fresh.loc[fresh.index[0], "span [m]"] = 30
    new = in_us_units(fresh.drop(columns="solver [mm]")).iloc[:, ::-1]
    rows = blastbench.correct(saved(new, "new.xlsx"), tmp_path / "fit.json")
    assert rows.corrected[1:].to_numpy() == pytest.approx(fresh["solver [mm]"][1:] / 1e3, rel=0.03)
    assert math.isnan(rows.corrected[0]) and rows.note[0].startswith("span 30 is outside")
    with pytest.raises(InputError, match="span: is missing"):
        blastbench.correct(saved(new.drop(columns="span (ft)")), tmp_path / "fit.json")


def test_the_units_of_a_table_change_nothing(saved):
    metric = blastbench.calibrate(saved(made_up()), **COLUMNS)
    mixed = (
        in_us_units(made_up())
        .drop(columns="hand (in)")
        .assign(**{"Hand [cm]": made_up()["hand [mm]"] / 10})
    )
    other = blastbench.calibrate(saved(mixed, "us.xlsx"), **COLUMNS)
    pd.testing.assert_frame_equal(metric[FIGURES], other[FIGURES])


def test_a_sweep_and_its_table_give_the_same_figures(saved):
    folder = ROOT / "tests/product/format-1/sweep"
    rows, cases = (pd.read_csv(folder / name) for name in ("results.csv", "cases.csv"))
    peaks = rows[rows.quantity == "peak_displacement"].pivot(
        index="case", columns="method", values="value"
    )
    table = (
        cases.filter(regex=r"^[^.]*$")
        .drop(columns=["family", "group"])
        .join(peaks[["sdof", "fe"]], on="case")
    )
    of_table = blastbench.calibrate(saved(table), predicted="sdof", reference="fe")
    of_sweep = blastbench.calibrate(folder)
    assert of_table[FIGURES].iloc[-1].tolist() == pytest.approx(of_sweep[FIGURES].iloc[-1].tolist())
    assert of_table.attrs["formula"][:2] == of_sweep.attrs["formula"][:2]


def test_groups_are_held_out_whole(saved):
    """Each rig has an error of its own, which its height betrays only to a fit that has seen it."""
    table, rig = made_up(120, noise=0.005), np.arange(120) % 4
    table["solver [mm]"] = table["hand [mm]"] * np.where(rig == 3, 1.4, 1.0)
    table = table.assign(**{"rig": [f"rig {each}" for each in rig], "height [m]": 1.0 * (rig == 3)})
    alone, grouped = (
        blastbench.calibrate(saved(table), **COLUMNS, group=by) for by in (None, "Rig")
    )
    assert alone.within_5.iloc[-1] == 1 and grouped.within_5.iloc[-1] == 0.75
    with pytest.raises(InputError, match="has 2 groups"):
        blastbench.calibrate(saved(table), **COLUMNS, group="height")


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("ratio", lambda own, other: (own / other).round(2)),
        ("error [%]", lambda own, other: (100 * (own - other) / other).round()),
        ("difference", lambda own, other: (other - own).round(1)),
        ("copy [in]", lambda own, other: other / 25.4),
        ("solver rotation [deg]", lambda own, other: other**0.5),
    ],
)
def test_a_column_that_gives_the_reference_away_is_left_out(saved, caplog, name, form):
    table = made_up(30)
    table[name] = form(table["hand [mm]"], table["solver [mm]"])
    found = blastbench.calibrate(saved(table), **COLUMNS)
    assert list(json.loads(found.attrs["calibration"])["ranges"]) == ["span", "f_c"]
    assert "seems to come from the reference" in caplog.text


def test_rows_with_no_answer_are_counted_and_named(saved, caplog):
    table = made_up(30).astype(object)
    table.loc[:3, "solver [mm]"] = ["#DIV/0!", "collapsed", "", 0]
    table.loc[4, "span [m]"] = "n/a"
    found = blastbench.calibrate(saved(table), **COLUMNS).set_index("method")
    assert found.loc["solver", ["ok", "collapsed", "failed", "declined"]].tolist() == [26, 1, 1, 2]
    assert found.compared["hand-calibrated"] == 25 and "line 2, 3, 4, 5, 6" in caplog.text


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda t: t, {"reference": "solvr"}, "--reference: .*did you mean 'solver'"),
        (
            lambda t: t,
            {"predicted": "a", "reference": "b"},
            "'a' is no column; use one of ID, span",
        ),
        (lambda t: t, {"reference": None}, "--predicted and --reference"),
        (lambda t: t, {"parameters": "span,solver"}, "cannot be the answers"),
        (lambda t: t.rename(columns={"solver [mm]": "solver"}), {}, "--reference: has no unit"),
        (lambda t: t.rename(columns={"solver [mm]": "solver [kN]"}), {}, "wrong dimension"),
        (
            lambda t: t.astype(str).replace({"span [m]": {str(t["span [m]"][3]): "4,5,x"}}),
            {},
            "line 5: span",
        ),
        (lambda t: t[:9], {}, "has 9 cases with both answers"),
    ],
)
def test_bad_tables(saved, change, options, message):
    with pytest.raises(InputError, match=message):
        blastbench.calibrate(saved(change(made_up(20))), **(COLUMNS | options))


def test_a_zero_that_a_fold_has_not_seen_is_judged_and_not_dropped():
    values = np.append(0.0, np.geomspace(1, 100, 59))
    target = 0.1 * np.log(np.maximum(values, 1))
    assert np.isfinite(
        fitting.held_out_corrections(pd.DataFrame({"a": values}), target, np.arange(60))
    ).all()


def test_the_files_of_a_note_give_our_numbers_and_keep_text_as_text(saved, tmp_path):
    table = in_us_units(made_up()).rename(columns={"span (ft)": '=SUM(A1) """<b> $x$ (ft)'})
    table["ID"] = [f"=1+{n}" for n in range(len(table))]
    file, out = saved(table), tmp_path / "fit"
    blastbench.calibrate(file, **COLUMNS, out=out)
    ours = blastbench.correct(file, out).corrected.to_numpy()
    names: dict = {}
    exec((out / "correction.py").read_text(), names)
    cases = (
        pd.read_csv(out / "corrected.csv").drop(columns=["case", "corrected"]).to_dict("records")
    )
    assert [names["corrected"](**case) for case in cases] == pytest.approx(ours, rel=1e-9)
    sheet = load_workbook(out / "correction.xlsx").active
    rows = list(sheet.iter_rows(min_row=2))
    by_sheet = [
        in_a_spreadsheet(row[4].value, {c.coordinate: c.value for c in row}) for row in rows
    ]
    assert np.multiply(by_sheet, 0.0254) == pytest.approx(ours, rel=1e-9)
    assert {cell.data_type for cell in (*sheet[1], *sheet["A"])} == {"s"}
    page = (out / "report.html").read_text()
    assert "<b>" not in page and "Range of validity" in page and "=IF(AND(" in page
    assert {path.stem for path in out.glob("figures/*.png")} == {"correction", "parity", "errors"}


SIZES = st.floats(0.1, 9).map(lambda value: float(f"{value:.2g}"))
FACTORS = st.one_of(
    st.builds(
        Factor,
        parameter=st.just("a"),
        log=st.booleans(),
        knot=st.none() | SIZES,
        side=st.sampled_from(["above", "below"]),
    ),
    st.builds(
        Factor,
        parameter=st.just("b"),
        knot=st.none() | SIZES.map(lambda x: -x),
        side=st.sampled_from(["above", "below"]),
    ),
)
TERMS = st.builds(
    Term, coefficient=st.floats(-0.05, 0.05), factors=st.lists(FACTORS, max_size=2).map(tuple)
)


@given(st.lists(TERMS, min_size=1, max_size=5), st.floats(0.2, 12), st.floats(-8, 8))
def test_any_correction_is_the_same_in_each_language(terms, a, b):
    fitted = Calibration(
        format=1,
        family="table",
        method="m",
        quantity="value",
        terms=terms,
        half_width=0.1,
        ranges={"a": (0.1, 10), "b": (-9, 9)},
        columns={"a": Column(name="a", written="mm", unit="m")},
    )
    names: dict = {}
    exec(stating.python_function(fitted), names)
    order = [*dict.fromkeys([*fitted.used, "a", "b"])]
    cells = {
        "B2": 3.0,
        **dict(zip(("C2", "D2"), map({"a": 1e3 * a, "b": b}.get, order), strict=True)),
    }
    by_sheet = in_a_spreadsheet(stating.spreadsheet_formula(fitted), cells)
    if a > 10.001:
        with pytest.raises(ValueError, match="outside"):
            names["corrected"](3.0, a=a, b=b)
        assert by_sheet is None
    elif a < 9.999:
        ours = 3 * math.exp(correction(fitted.terms, {"a": a, "b": b}))
        assert [names["corrected"](3.0, a=a, b=b), by_sheet] == pytest.approx([ours] * 2, rel=1e-9)


@pytest.mark.parametrize(("a", "widening"), [(1.0, math.e), (9.0, 20)])
def test_the_stated_interval_is_capped_as_the_applied_one_is(a, widening):
    term = Term(coefficient=1.0, factors=(Factor(parameter="a"),))
    named = {"format": 1, "family": "table", "method": "m", "quantity": "value"}
    fitted = Calibration(
        **named, terms=[term], width_terms=[term], half_width=0.1, ranges={"a": (0, 10)}
    )
    names: dict = {}
    exec(stating.python_function(fitted), names)
    by_sheet = eval(stating._spreadsheet_spread(fitted, 2), {"EXP": math.exp, "MIN": min, "C2": a})
    found = [fitted.spread({"a": a}), names["interval"](a=a), by_sheet]
    assert found == pytest.approx([math.exp(0.1 * widening)] * 3)


@given(
    st.text("aZ_9 /(²ρ梁ﬁ·İ-", max_size=6)
    | st.sampled_from(["lambda", "Math", "2 L", "group", "predicted"])
)
def test_any_header_can_be_an_argument(header):
    name = identifier(header)
    assert eval(f"lambda predicted, math, max, {name}: {name}")(0, 0, 0, 7) == 7
