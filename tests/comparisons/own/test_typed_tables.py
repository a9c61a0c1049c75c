"""A sweep's table and a set of tests as people type them."""

import io

import pytest
from openpyxl import Workbook

from comparisons.cli.printing import show_run
from comparisons.commands.run import examine
from comparisons.measured.measured_sets import find_sets, read_set
from comparisons.runner.plan import make_plan
from workbench.errors import InputError

STRIPS = """
format = 1
title = "Strips"
credit = "Made up."
failure = "{failed}"
table = "strips.csv"

[[measure]]
quantity = "peak_displacement"
value = "{measured_peak}"

[[doubt]]
name = "other"
CHANGES

[case]
kind = "member"
member = { span = "2 m", supports = "{'fixed' if ends == 'held' else 'simple'}" }
concrete = { strength = "{fc} MPa", tensile_strength = "{fctm(fc)} MPa" }
steel = { yield_strength = "500 MPa" }
load = { shape = "triangular", peak = "{peak}", duration = "10 ms" }

[case.section]
width = "0.5 m"
depth = "150 mm"
bars = [{ area = "450 mm^2", depth = "120 mm" }]
"""
PLAIN = """name,fc,peak [kPa],measured_peak [mm],ends,failed
A,32,1250,25.4,held,
B,35,260,,free,shear
"""


@pytest.fixture
def strips(tmp_path):
    def write(table=PLAIN, changes='changes = { "member.span" = "3 m" }', name="strips.csv"):
        (tmp_path / name).write_text(table, encoding="utf-8")
        (tmp_path / "set.toml").write_text(STRIPS.replace("CHANGES", changes))
        return read_set(tmp_path / "set.toml")

    return write


@pytest.mark.parametrize(
    "table",
    [
        PLAIN,
        "NAME,FC,Peak [kPa],Measured Peak [mm],Ends,Failed\nA,32,1250,25.4,Held,-\nB,35,260,n/a,Free,Shear\n",
        "name,fc,peak [kPa],measured_peak [mm],ends,failed\n"
        "A,32 MPa,1.25 MPa,1 in,held\nB,350 bar,260 kPa,,free,shear\n",
        "name;fc;peak;measured_peak;ends;failed\nA;32;1,250 MPa;25,4 mm;held\nB;35;260 kPa;;free;shear\n",
        "name;fc;peak [kPa];measured_peak [mm];ends;failed;notes\n"
        'A;32;1250;25,4;held;;1.200\nB;35;260;;free;shear;"a\nb"\n',
    ],
)
def test_a_sets_table_takes_any_capitals_and_units_in_its_cells(strips, table):
    first, second = strips(table, name="Strips.CSV").tests()
    assert (first.name, first.failure, second.failure) == ("A", "", "shear")
    assert (first.case.member.supports, second.case.member.supports) == ("fixed", "simple")
    assert (first.case.load.pulse().peak, first.readings[0].value) == pytest.approx(
        (1.25e6, 0.0254)
    )
    assert [each.case.concrete.strength for each in (first, second)] == pytest.approx([32e6, 35e6])
    assert first.case.concrete.tensile_strength == pytest.approx(0.3 * (32 - 8) ** (2 / 3) * 1e6)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name;fc;peak [kPa]\nA;32,5;150\nB;35;1.200\n", "line 3: peak: 1.200 could hold"),
        ("name,FC,Fc\nA,32,35\n", "fc: heads two columns"),
    ],
)
def test_a_table_in_doubt_is_refused(strips, table, message):
    with pytest.raises(InputError, match=message):
        strips(table)


@pytest.mark.parametrize(
    "changes",
    [
        'changes = { "concrete.strength" = "40 MPa", "section.bars.1.depth" = "110 mm" }',
        'changes = { concrete.strength = "40 MPa", section.bars.1.depth = "110 mm" }',
        '[doubt.changes]\nconcrete.strength = "40 MPa"\nsection."bars.1.depth" = "110 mm"',
    ],
)
def test_a_doubt_keeps_the_rest_of_a_block(strips, changes):
    found = strips(changes=changes)
    before, after = (found.tests(doubt)[0].case for doubt in (None, found.doubts[0]))
    assert (after.concrete.strength, after.section.bars[0].depth) == pytest.approx((40e6, 0.11))
    assert after.concrete.tensile_strength == before.concrete.tensile_strength > 0


@pytest.mark.parametrize(
    ("changes", "peak"),
    [
        ('load.shape = "friedlander"', 1.25e6),
        ('load = { shape = "friedlander", peak = "9 kPa", impulse = "50 kPa*ms" }', 9e3),
    ],
)
def test_a_doubt_may_give_another_shape(strips, changes, peak):
    found = strips(changes=f"changes = {{ {changes} }}")
    load = found.tests(found.doubts[0])[0].case.load
    assert (load.shape, load.pulse().peak) == ("friedlander", pytest.approx(peak))


def test_a_table_with_no_names_calls_each_test_after_its_line(strips):
    unnamed = "\n".join(line.partition(",")[2] for line in PLAIN.splitlines())
    assert [each.name for each in strips(unnamed).tests()] == ["line 2", "line 3"]


def test_csv_is_printed_as_utf_8_whatever_the_code_page(source, monkeypatch):
    monkeypatch.setattr("sys.stdout", stream := io.TextIOWrapper(io.BytesIO(), "ascii", "replace"))
    show_run(examine(source("oscillator", {"name": "دیوار"}), "sdof"), "csv", None, None)
    stream.flush()
    assert "دیوار,sdof" in stream.buffer.getvalue().decode()


def test_when_cannot_leave_out_a_whole_test(strips, tmp_path):
    text = strips().path.read_text().replace("[case]\n", '[case]\nwhen = "{fc > 33}"\n')
    (tmp_path / "set.toml").rename(tmp_path / "SET.TOML").write_text(text)
    with pytest.raises(InputError, match=r"case\.when: cannot leave out"):
        find_sets(tmp_path)[0].tests()


def names_and_peaks(base, table):
    plan = make_plan(base, table)
    return {case.name: case.load.pulse().peak for case in map(plan.case, range(len(plan.rows)))}


@pytest.mark.parametrize(
    "table",
    [
        'name,load.peak [N],Remarks\n"north\nwall",1.5,"see 4.2,\r\nand 5"\nroof,2\n',
        'Design notes,name,"load.peak\n[N]",comment 2\n* governs,north wall,1.5\n,roof,2,"1,5 x"\n',
        "name;load.peak [kN];Bemerkung\nnorth wall;0,0015;4.2 of the report\nroof;0,002;\n",
    ],
)
def test_a_sweep_passes_over_remarks_and_line_breaks(source, tmp_path, table):
    (tmp_path / "t.csv").write_text(table, newline="")
    found = names_and_peaks(source("oscillator"), tmp_path / "t.csv")
    assert found == pytest.approx({"north wall": 1.5, "roof": 2})


def test_a_line_break_in_a_workbook_is_a_space(source, tmp_path):
    book = Workbook()
    for row in (["name", "load.peak\n[N]", "Notes"], ["north\nwall", 1.5, "a\nb"]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    assert names_and_peaks(source("oscillator"), tmp_path / "t.xlsx") == {"north wall": 1.5}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('name,load.peak [N],notes\na,1,"as built\nb,2,\nc,3,\n', "quote .* is not closed"),
        ('name,load.peak [N],notes\na,1,"\nb,2,"\nc,3,\n', "quote .* is not closed"),
        ("name;load.peak [N];notes\na;1,250;4.2 of the report\n", "1,250 could hold"),
    ],
)
def test_a_remark_never_changes_a_case_or_hides_one(source, tmp_path, table, message):
    (tmp_path / "t.csv").write_text(table)
    with pytest.raises(InputError, match=message):
        make_plan(source("oscillator"), tmp_path / "t.csv")
