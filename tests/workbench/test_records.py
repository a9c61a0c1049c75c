import hashlib
import tracemalloc

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

import comparisons
from workbench import InputError
from workbench.loads.records import read_record
from workbench.source import fingerprint

TIMES, LOADS = [0.0, 2.5, 10.0, 60.0], [6.118, 31.25, 17.485, 0.0]


def table(delimiter=",", decimal=".", header=("time [ms]", "pressure [psi]")):
    rows = [
        [f"{value:g}".replace(".", decimal) for value in row]
        for row in zip(TIMES, LOADS, strict=True)
    ]
    return "\n".join(delimiter.join(row) for row in [header, *rows]) + "\n"


FORMS = {
    "clean": table().encode(),
    "bom and crlf": table().replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 tabs": table("\t").encode("utf-16"),
    "semicolons and decimal commas": table(";", ",").encode(),
    "spaces and decimal commas": table("   ", ",").encode(),
    "comma and space": table(", ").encode(),
    "title and blanks": ("Shot 3, gauge 2\n\n" + table().replace("\n", "\n\n,\n")).encode(),
    "units row": table(header=("Time", "Pressure\nmsec", "PSI")).encode(),
    "suffixed units": table(header=("time_ms", "pressure_psi")).encode(),
    "remarks": table(header=("t [ms]", "p [psi]", "remark")).replace("25", "25,peak").encode(),
    "remark on every row": table().replace("\n", ",gauge A\n").encode(),
    "persian": table(";").translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")).encode(),
}


@pytest.fixture
def recorded(source, tmp_path):
    def load(content, name="gauge.csv", **more):
        (tmp_path / name).write_bytes(content)
        return source("slab", {"load": {"shape": "history", "file": str(tmp_path / name), **more}})

    return load


@pytest.mark.parametrize("form", FORMS)
def test_records_as_people_save_them(recorded, form):
    times, loads = recorded(FORMS[form]).parse().load.pulse().points
    assert times == pytest.approx(np.array(TIMES) / 1e3)
    assert loads == pytest.approx(np.array(LOADS) * 6894.757293)


def test_xlsx(tmp_path):
    book = Workbook()
    for row in [["Shot 3"], [], ["p (psi)", "t (ms)"], *zip(LOADS, TIMES, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "gauge.xlsx")
    record = read_record(tmp_path / "gauge.xlsx")
    found = [(each.values.tolist(), each.heading.unit) for each in (record.time, record.load)]
    assert found == [(TIMES, "ms"), (LOADS, "psi")]


@pytest.mark.parametrize(
    ("content", "more", "message"),
    [
        ("t [ms],p [kPa]\n0,1\n2,1\n1,0\n", {}, "line 4: time runs backwards"),
        ("t [ms],p [kPa]\n0,1\n2,NaN\n", {}, "line 3: 'NaN' is not a finite number"),
        ("t [ms],p [kPa]\n0,1\n2\n", {}, "line 3: has 1 cells"),
        ("t [ms],p [kPa]\n0,#DIV/0!\n1,5\n2,0\n", {}, "line 2: '#DIV/0!' is not"),
        ("0,\n1,5\n2,0\n", {"units": ["ms", "kPa"]}, "line 1: has 1 cells"),
        ("t [ms],p [kPa]\n0,1\n1,5,5\n2,0\n", {}, "line 3: has 3 cells"),
        ("t [ms],a [kPa],b [kPa]\n0,1,2\n2,0,0\n", {}, "load.column"),
        ("0,1\n2,0\n", {}, "load.units: are not known"),
        ("t [s],p [kPa]\n0,1\n2,0\n", {"units": ["ms", "kPa"]}, "contradicts"),
        ("t [ms];p [kPa]\n0;1,250\n2;0\n", {}, "thousands separator"),
        ("", {}, "no rows of numbers"),
    ],
)
def test_bad_records_name_the_cause(recorded, content, more, message):
    with pytest.raises(InputError, match=message):
        recorded(content.encode(), **more).parse()


def test_a_million_noisy_samples_with_pre_trigger_and_a_negative_phase(recorded, analyse):
    times = np.linspace(-20, 80, 1_000_001)
    clean = np.where(times >= 0, 30 * (1 - times / 25) * np.exp(-times / 15), 0.0)
    noisy = clean + np.random.default_rng(1).normal(0, 0.2, times.size)
    lines = "\n".join(
        f"{time:.3f},{load:.3f}" for time, load in zip(times.tolist(), noisy.tolist(), strict=True)
    )
    gauge = recorded(f"t [ms],p [psi]\n{lines}".encode()).data["load"]
    points = np.column_stack((times, clean))[200_000::500].tolist()
    (measured,) = analyse("slab", {"load": gauge}, "sdof")
    (ideal,) = analyse("slab", {"load.points": points}, "sdof")
    for quantity in ("peak_displacement", "time_of_peak"):
        assert measured[quantity] == pytest.approx(ideal[quantity], rel=0.005)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.floats(0.0001, 900), min_size=2, max_size=8),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), (" ", "."), (" ", ",")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_any_record_survives_any_dialect(tmp_path_factory, loads, dialect, encoding):
    rows = (
        f"{time}{dialect[0]}{f'{load:.4f}'.replace('.', dialect[1])}"
        for time, load in enumerate(loads)
    )
    path = tmp_path_factory.mktemp("record") / "gauge.txt"
    path.write_bytes("\r\n".join(rows).encode(encoding))
    assert read_record(path).load.values == pytest.approx(loads, abs=1e-4)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.binary(max_size=60) | st.text('01.,;"\n\t e-', max_size=60).map(str.encode))
def test_any_bytes_give_a_record_or_an_input_error(recorded, content):
    name = f"{hashlib.sha256(content).hexdigest()}.csv"
    try:
        times, loads = recorded(content, name, units=["ms", "kPa"]).parse().load.pulse().points
    except InputError:
        return
    assert np.isfinite(loads).all() and (np.diff(times) >= 0).all()


def test_too_many_rows_are_refused_before_any_is_parsed(recorded):
    case = recorded(b"0,1\n" * 5_100_000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="over 5,000,000 rows"):
            case.parse()
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


def test_a_run_says_what_it_read(cli, tmp_path):
    (tmp_path / "gauge.csv").write_text("n,t [ms],p [kPa]\n1,0,50\n2,8,0\n")
    case = comparisons.new("oscillator").split("[load]")[0] + "loaded_area = '2 m2'\n"
    (tmp_path / "case.toml").write_text(case + "[load]\nshape = 'history'\nfile = 'gauge.csv'\n")
    said = "'p [kPa]' against 't [ms]', 2 samples: peak 50 kPa, impulse 200 kPa·ms, duration 8 ms"
    done = cli("run", "case.toml", "--methods", "sdof", "--units", "si", "--out", "out")
    assert said in " ".join(done.stdout.split())
    assert said.replace("'", "&#39;") in (tmp_path / "out" / "report.html").read_text()


def test_a_case_counts_by_its_history_however_that_was_mended(source):
    mended = {"load.points": [[0, -4], [9, 1]], "load.baseline": "1 N", "load.scale": -1}
    plain, other = (
        source("slab", {"load.units": ["s", "N"], "load.points": [[0, 5], [9, 0]]} | changes)
        for changes in ({}, mended)
    )
    assert fingerprint(plain.parse()) == fingerprint(other.parse())
