"""Workbooks as other programs write them, wherever a table or a record is read."""

import io
import re
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from comparisons.commands.outside_values import is_table, read_outside
from comparisons.measured.measured_sets import read_set
from comparisons.papers.digitised_curves import read_digitised
from comparisons.runner.plan import make_plan
from workbench import InputError
from workbench.io.tables import read_table

RECORD = [["time [ms]", "pressure [kPa]"], [0, 0], [1, 80], [5.5, 40], [10, 0]]  # 400 kPa·ms.
SUMMARY = [["Shot", "Arrival (ms)", "Peak (kPa)"], [1, 4.1, 30], [2, 5.3, 22], [3, 7.9, 14]]
NOTES = [["Test of a wall"], ["Charge", 10, "kg"], ["Stand-off", 5, "m"]]
CASES = [["name", "load.peak [kPa]"], ["a", 10], ["b", 20], ["c", 30]]


def workbook(sheets, corner=(1, 1), dimension="", active=0, title=""):
    """Each table starts at the row and column ``corner``. ``dimension`` replaces the true tag."""
    book, saved, changed = Workbook(), io.BytesIO(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet["A1"] = title or None
        for down, row in enumerate(rows, start=corner[0]):
            for across, value in enumerate(row, start=corner[1]):
                sheet.cell(down, across, value)
    book.active = active
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w") as new:
        for part in old.namelist():
            tag = rf'\1"{dimension}"'.encode() if dimension else rb"\g<0>"
            new.writestr(part, re.sub(rb'(<dimension ref=)"[^"]*"', tag, old.read(part)))
    return changed.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(*args, **keys):
        (tmp_path / "book.xlsx").write_bytes(workbook(*args, **keys))
        return tmp_path / "book.xlsx"

    return save


def cases_in(path):
    table = read_table(path, lambda name: name in ("name", "load.peak"), "name")
    assert [each.name for each in table.headers] == ["name", "load.peak"]
    return [cells for _, cells in table.rows], " ".join(table.warnings)


@pytest.mark.parametrize(
    "layout",
    [
        {"dimension": "A1"},
        {"dimension": "A1:B3"},
        {"dimension": "A1:A9"},
        {"dimension": "B2:Z999"},
        {"corner": (4, 3), "title": "Shot 3"},
        {"corner": (300, 2), "dimension": "A1"},
    ],
    ids=str,
)
def test_a_sheet_is_read_whole_from_any_cell(read, saved, layout):
    assert read(workbook({"S": RECORD}, **layout)).pulse().impulse == pytest.approx(400)
    assert read_digitised(saved({"S": RECORD}, **layout)).points.y.tolist() == [0, 80, 40, 0]
    assert cases_in(saved({"S": CASES}, **layout)) == ([["a", "10"], ["b", "20"], ["c", "30"]], "")


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        ([["p [kPa]"], [0], [80], [0]], {"interval": "5 ms"}),
        (RECORD[1:], {"units": ["ms", "kPa"], "column": 2}),
        ([["t", "p", "remark"], ["ms", "kPa"], [0, 0], [1, 80, "peak"], [10, 0]], {}),
        (
            [["a", None, "b"], list("XYXY"), [0, 0, 0, 0], [1, 9, 1, 80], [2, 0, 10, 0]],
            {"units": ["ms", "kPa"], "column": "b"},
        ),
    ],
)
def test_other_records_start_at_any_cell(read, rows, keys):
    for corner in ((1, 1), (3, 2), (3, 4)):
        assert read(workbook({"S": rows}, corner), **keys).pulse().impulse == pytest.approx(400)


def test_a_table_saved_as_text_keeps_clear_of_its_margin(tmp_path):
    (tmp_path / "cases.csv").write_text("Loads,,,\n,,name,load.peak\nchecked,,a,10\n,,b,20\n")
    rows, warnings = cases_in(tmp_path / "cases.csv")
    assert rows == [["a", "10"], ["b", "20"]] and "left of the table, from line 3" in warnings


def test_a_record_among_several_sheets_is_named_or_asked_for(read):
    load = read(workbook({"Notes": NOTES, "Shot #3": RECORD, "Empty": []}))
    assert load.pulse().impulse == pytest.approx(400) and "sheet 'Shot #3'" in load.description
    both = workbook({"Summary": SUMMARY, "Record": RECORD})
    with pytest.raises(InputError, match=r"sheet: .*'Summary', 'Record'"):
        read(both)
    for sheet in ("Record", "record", 2):
        load = read(both, sheet=sheet)
        assert load.pulse().impulse == pytest.approx(400) and "sheet 'Record'" in load.description
    with pytest.raises(InputError, match="'Gauge' is none of the sheets 'Summary', 'Record'"):
        read(both, sheet="Gauge")
    with pytest.raises(InputError, match="sheet: is for a workbook"):
        read("t [ms],p [kPa]\n0,80\n10,0\n", sheet="Record")


def test_a_table_among_several_sheets_is_named_or_asked_for(saved):
    rows, warnings = cases_in(saved({"Notes": NOTES, "Cases": CASES}))
    assert len(rows) == 3 and "sheet 'Cases' was read" in warnings
    rows, warnings = cases_in(saved({"Old": CASES[:2], "New": CASES}))
    assert len(rows) == 1 and "sheet 'Old' was read, and not 'New'" in warnings
    with pytest.raises(InputError, match="sheets 'Cover', 'New'"):
        cases_in(saved({"Cover": [["name", "A. Smith"], ["job", 7]], "New": CASES}))
    with pytest.raises(InputError, match=r"sheets 'Old', 'New #2'.* book\.xlsx#New #2"):
        cases_in(path := saved({"Old": CASES[:2], "New #2": CASES}, active=1))
    rows, warnings = cases_in(Path(f"{path}#New #2"))
    assert len(rows) == 3 and not warnings


def test_a_sweep_names_its_sheet_and_may_vary_that_of_its_record(saved, source):
    halved = [RECORD[0], *([time, load / 2] for time, load in RECORD[1:])]
    path = saved({"1": RECORD, "02": halved, "Shots": [["load.sheet"], ["1"], ["02"]]}, (2, 2))
    base = source("slab", {"load": {"shape": "history", "file": str(path)}})
    plan = make_plan(base, Path(f"{path}#Shots"))
    assert [plan.case(n).load.pulse().impulse for n in (0, 1)] == pytest.approx([400, 200])


def test_predictions_name_their_sheet_and_their_column(saved):
    rows = [["case", "mine [mm]", "theirs [mm]"], ["a", 5, 7]]
    named = f"{saved({'One': [rows[0], ['a', 1, 2]], 'Two': rows})}#Two:theirs"
    (found,) = read_outside(named, "peak_displacement", "m")
    assert is_table(named)
    assert found.values["a"]["peak_displacement"] == pytest.approx(0.007)


def test_a_set_of_tests_names_its_sheet(saved, tmp_path):
    saved({"One": [["name", "peak"], ["a", 1]], "Two": [["name", "peak"], ["b", 2]]}, (2, 3))
    (tmp_path / "set.toml").write_text(
        'format = 1\ntitle = "Slabs"\ncredit = "Ours"\ntable = "book.xlsx"\nsheet = "Two"\n'
        'measure = [{ quantity = "peak_displacement", value = "{peak} mm" }]\ncase = {}\n'
    )
    assert read_set(tmp_path / "set.toml").rows == [{"name": "b", "peak": 2}]
