"""Values from a spreadsheet or another FE program, joined to a sweep."""

import math

import blastbench
import pandas as pd
import pytest
from blastbench import InputError
from openpyxl import Workbook

from comparisons.runner.sweep_files import read_sweep

NAMES = [f"ufc-3a-5-{number}" for number in range(1, 15)]


@pytest.fixture
def case(source):
    peaks = {"from": "500 kip", "to": "1100 kip", "steps": len(NAMES)}
    return source("oscillator", {"sweep": {"vary": {"load.peak": peaks}}})


@pytest.fixture
def peaks(case):
    """By sdof, in m."""
    rows = blastbench.sweep(case, methods="sdof")
    return rows[rows.quantity == "peak_displacement"].set_index("case").value


@pytest.fixture
def table(tmp_path):
    def write(name, header, rows):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / name).write_text("\n".join(lines))
        return tmp_path / name

    return write


def summary(results):
    return pd.DataFrame(results.attrs["summary"]).set_index("method")


def test_a_method_and_a_reference_join_by_name_in_their_own_units(case, peaks, table, tmp_path):
    hand = table("hand.csv", "Case,Peak [in]", (1.32 * peaks / 0.0254)[::-1].items())
    dyna = table(
        "dyna.csv", "name,value [mm]", ((name.upper(), 1100 * x) for name, x in peaks.items())
    )
    out = tmp_path / "study"
    found = summary(
        blastbench.sweep(case, methods="sdof", predictions=hand, reference=dyna, out=out)
    )
    assert found.bias[["sdof", "hand"]].tolist() == pytest.approx([-math.log(1.1), math.log(1.2)])
    assert (read_sweep(out).reference, read_sweep(out).outside) == ("dyna", ("hand", "dyna"))
    assert "ln(method / dyna)" in (out / "report.html").read_text()
    fitted = blastbench.calibrate(out, method="hand")
    assert fitted.attrs["formula"][0].startswith(f"ln(dyna / hand) = {-math.log(1.2):.3g},")
    (tmp_path / "claims.toml").write_text(
        'format = 1\n[[claim]]\nname = "hand"\nsweep = "study"\nmethod = "hand"\nat_most = 0.1\n'
        'verdict = "fails"\nvalue = 0.2\n'
    )
    assert blastbench.check(tmp_path / "claims.toml").drifted.tolist() == [False, False]
    later = table("abaqus.csv", "case,value [m]", (2 * peaks).items())
    assert (
        "ln(abaqus / sdof) = +0.693,"
        in blastbench.calibrate(out, reference=str(later)).attrs["formula"][0]
    )


def test_names_that_do_not_match_and_runs_that_did_not_end_are_reported(case, peaks, table, caplog):
    rows = [*list((1e3 * peaks).items())[:10], ("ufc-3a5-11", 5), (NAMES[11], "collapse")]
    rows += [(NAMES[12], "Error termination"), (NAMES[13], "n/a")]
    results = blastbench.sweep(
        case, methods="sdof", reference=table("dyna.csv", "case,value [mm]", rows)
    )
    assert summary(results).loc["dyna", ["ok", "collapsed", "failed", "declined"]].tolist() == [
        10,
        1,
        1,
        2,
    ]
    assert summary(results).compared["sdof"] == 10
    assert (
        "1 of its names match no case: 'ufc-3a5-11'; for the first, did you mean 'ufc-3a-5-11'"
        in caplog.text
    )
    assert "2 of 14 cases have no value of dyna: 'ufc-3a-5-11', 'ufc-3a-5-14'" in caplog.text


def test_columns_of_one_workbook_and_methods_of_one_long_table(case, peaks, table, tmp_path):
    book = Workbook()
    for row in (
        ["Case", "Span [m]", "Sheet [mm]", "Solid (mm)"],
        *([n, 4, 1e3 * x, 2e3 * x] for n, x in peaks.items()),
    ):
        book.active.append(row)
    book.save(file := tmp_path / "book.xlsx")
    with pytest.raises(InputError, match=r"choose among Span \[m\], Sheet \[mm\], Solid \[mm\]"):
        blastbench.sweep(case, methods="sdof", predictions=file)
    wide = blastbench.sweep(
        case, methods="sdof", predictions=f"{file}:sheet", reference=f"{file}:solid"
    )
    rows = wide[wide.method != "sdof"][["case", "method", "quantity", "value", "unit"]]
    long = table("long.csv", ",".join(rows), rows.itertuples(index=False))
    again = blastbench.sweep(case, methods="sdof", predictions=long, reference="solid")
    assert summary(wide).bias["Sheet"] == pytest.approx(math.log(0.5))
    pd.testing.assert_frame_equal(summary(wide), summary(again))


@pytest.mark.parametrize(
    ("name", "header", "rows", "message"),
    [
        ("a.csv", "case,value", [(NAMES[0], 3)], "line 2: value: has no unit"),
        ("a.csv", "case,rebound displacement [mm]", [(NAMES[0], 3)], "value: is missing"),
        ("a.csv", "case,value [kN]", [(NAMES[0], 3)], "wrong dimension"),
        ("a.csv", "case,value [mm]", [(NAMES[0], -3)], "is negative"),
        ("a.csv", "case,value [mm]", [(NAMES[0], 3), (NAMES[0], 4)], "line 3: case: .*twice"),
        (
            "a.csv",
            "case,value [mm]",
            [("run 1", 3)],
            "name them as the sweep does, like 'ufc-3a-5-1'",
        ),
        ("FE.csv", "case,value [mm]", [(NAMES[0], 3)], "is a method already"),
    ],
)
def test_a_bad_table_is_refused_before_any_case_is_run(
    case, table, tmp_path, name, header, rows, message
):
    with pytest.raises(InputError, match=message):
        blastbench.sweep(case, predictions=table(name, header, rows), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_reference_must_be_among_the_methods(case):
    with pytest.raises(
        InputError, match="--reference: 'fe' is no file, and no method of this sweep"
    ):
        blastbench.sweep(case, methods="sdof", reference="fe")
