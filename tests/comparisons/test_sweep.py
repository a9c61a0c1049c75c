import errno
import os
import signal
import sqlite3
import subprocess
import threading
import time
from contextlib import closing, suppress
from functools import partial

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

import comparisons
from comparisons.methods.method import Options
from comparisons.provenance import solver_digest
from comparisons.report.folder import OutputFolder
from comparisons.runner.batches import Batch
from comparisons.runner.plan import make_plan
from comparisons.runner.store import Store
from comparisons.runner.stored_cases import lost_batch, run_batch
from comparisons.runner.workers import run_batches, workers_for
from workbench import AnalysisError, InputError

CLEAN = "name,load.peak [kip],load.duration [ms]\na,1000.5,100\nb,800,12.25\n"
FORMS = {
    "utf-16 tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "european": "Name;Load.Peak (kip);load.duration [msec]\na;1.000,5;100\nb;800;12,25\n".encode(
        "utf-8-sig"
    ),
    "title, blanks, units row": (
        b"Study 4, rev. 2\n\nname,load.peak,load.duration\n,kip,ms\n,,\na,1000.5,100\n\nb,800,12.25"
    ),
    "spaces": CLEAN.replace(",", "   ").encode(),
    "units in cells": b'name,load.peak,load.duration\na,"1,000.5 kip",100 ms\nb,800 kips,12.25ms\n',
    "arabic digits": CLEAN.replace("800", "٨٠٠").encode(),
}


@pytest.fixture
def sweep_table(source, tmp_path):
    def run(content, name="table.csv"):
        (tmp_path / name).write_bytes(content)
        return comparisons.sweep(source("oscillator"), tmp_path / name, "sdof")

    return run


def stored(path):
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as store,
    ):
        return store.execute("SELECT count(*) FROM results").fetchone()[0]
    return 0


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize("form", FORMS)
def test_tables_as_people_save_them(sweep_table, form):
    pd.testing.assert_frame_equal(sweep_table(FORMS[form]), sweep_table(CLEAN.encode()))


@pytest.mark.parametrize(
    "footer",
    [
        "Total,1800.5,112.25",
        "TOTAL:,,",
        "合计,1800.5,112.25",
        ",1800.5,112.25",
        "Average,900.25,56.1",
        "\nNote: peaks are reflected",
        "* from shot 3, gauge 2, front face, unfiltered",
        "\nAll peaks are reflected, not incident",
        "Peaks scaled from the second shot",
        "Sum,1800.5,\n\nSource: range log\nunchecked",
    ],
)
def test_totals_and_footnotes_are_not_cases(sweep_table, caplog, footer):
    assert list(sweep_table((CLEAN + footer).encode()).case.unique()) == ["a", "b"]
    assert "is left out as" in caplog.text


@pytest.mark.parametrize("content", ["load.peak,name\n1 kN,a\n1 kN,Total", "load.peak\n1 kN\nSum"])
def test_a_total_is_found_wherever_its_label_stands(sweep_table, content):
    assert sweep_table(content.encode()).case.nunique() == 1


@pytest.mark.parametrize("row", ["max,2000,100", "as built", "total loss,5,5", "*c,5,5"])
def test_cases_that_only_look_like_footers_are_run(sweep_table, row):
    assert sweep_table((CLEAN + row).encode()).case.iloc[-1] == row.split(",")[0]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("gbk", ["梁", "柱"]),
        ("gbk", ["近场1", "远场2"]),
        ("cp1256", ["تير", "سقف"]),
        ("cp1256", ["جدار قريب", "پل بزرگ"]),
        ("cp1251", ["Балка", "Плита"]),
        ("cp1252", ["Träger", "Größe à 5°"]),
        ("cp932", ["ケース1", "ケース2"]),
    ],
)
def test_names_in_a_code_page_come_out_right_with_a_warning(sweep_table, caplog, page, names):
    table = "name,load.peak [kip]\n" + "".join(f"{name},900\n" for name in names)
    assert list(sweep_table(table.encode(page)).case.unique()) == names
    assert "code page was guessed" in caplog.text


def test_a_folder_in_use_is_refused_before_any_work(source, tmp_path):
    case = source("oscillator", {"sweep": {"vary": {"load.peak": ["1 kN"]}}})
    out = tmp_path / "out"
    with OutputFolder(out).locked():
        for command in (comparisons.sweep, comparisons.run):
            with pytest.raises(InputError, match="--out: is in use by another sweep"):
                command(case, methods="sdof", out=out)
    assert not list(OutputFolder(out).path.iterdir())


def test_a_read_only_folder_is_refused_before_any_work(source, tmp_path, monkeypatch):
    def denied(**_):
        raise PermissionError(errno.EACCES, "Permission denied")

    out = tmp_path / "out"
    out.mkdir(0o555)
    if os.access(out, os.W_OK):  # No mode stops root.
        monkeypatch.setattr("tempfile.TemporaryFile", denied)
    with pytest.raises(InputError, match="--out: is read-only"):
        comparisons.sweep(source("sweep"), methods="sdof", out=out)
    assert not list(out.iterdir())


def test_xlsx_and_a_row_is_the_same_as_a_run(sweep_table, source, tmp_path):
    book = Workbook()
    for row in (["Title"], CLEAN.split("\n")[0].split(","), ["a", 1000.5, 100], ["b", 800, 12.25]):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    table = sweep_table((tmp_path / "book.xlsx").read_bytes(), "table.xlsx")
    pd.testing.assert_frame_equal(table, sweep_table(CLEAN.encode()))
    alone = comparisons.run(source("oscillator", {"name": "a", "load.peak": "1000.5 kip"}), "sdof")
    pd.testing.assert_frame_equal(table[table.case == "a"], alone)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("load.peak [kip]\n1\n-2\n", "line 3: load.peak: .*above zero"),
        ("load.peek [kip]\n1\n", "did you mean 'peak'"),
        ("load.peak\n1\n", "with a unit"),
        ("name,load.peak [kip]\na,1\na,2\n", "line 3: name: 'a' is used twice"),
        ("name,load.peak [kip]\na,1,5\n", "line 2: has 3 cells"),
        ("name,supports\na,b\n", "supports: must name one field"),
        ("peak\n1\n", "no header row"),
    ],
)
def test_every_row_is_validated_before_any_is_run(source, tmp_path, content, message):
    (tmp_path / "table.csv").write_text(content)
    with pytest.raises(InputError, match=message):
        comparisons.sweep(source("oscillator"), tmp_path / "table.csv", out=tmp_path / "out")
    assert stored(tmp_path / "out" / "store.sqlite") == 0


def test_a_latin_hypercube_is_seeded_and_stratified(source):
    def spans(seed):
        plan = make_plan(source("sweep", {"sweep.seed": seed}), None)
        return np.array([plan.source(index).parse().member.span for index in range(40)])

    assert sorted(((spans(1) - 3) / 2 * 40).astype(int)) == list(range(40))
    assert (spans(1) == spans(1)).all() and (spans(1) != spans(2)).all()


def test_a_grid(source):
    vary = {
        "load.peak": {"from": "1 kN", "to": "0.1 MN", "steps": 3, "scale": "log"},
        "load": {"decay": [0, 0.0]},
    }
    plan = make_plan(source("oscillator", {"sweep": {"vary": vary}}), None)
    assert [plan.source(index).parse().load.peak.value for index in range(6)] == pytest.approx(
        np.repeat([1e3, 1e4, 1e5], 2)
    )
    with pytest.raises(InputError, match="1,000,000"):
        make_plan(source("sweep", {"sweep.samples": 10**9}), None)
    wide = {field: {"from": 1, "to": 2, "steps": 10**6} for field in "abcdefgh"}
    with pytest.raises(InputError, match="1,000,000"):
        make_plan(source("oscillator", {"sweep": {"vary": wide}}), None)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """A small sweep's file, and its table from an uninterrupted run."""
    path = tmp_path_factory.mktemp("study") / "study.toml"
    path.write_text(comparisons.new("sweep").replace("samples = 40", "samples = 16"))
    return path, comparisons.sweep(path, methods="sdof,fe", jobs=1)


@pytest.mark.parametrize("interruption", [signal.SIGKILL, signal.SIGINT])
def test_an_interrupted_sweep_goes_on_to_the_same_table(
    study, command, tmp_path, caplog, interruption
):
    line = [*command, "sweep", study[0], "--methods", "sdof,fe", "--jobs", "2", "--out", tmp_path]
    process = subprocess.Popen(
        line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True
    )
    wait_for(lambda: stored(tmp_path / "store.sqlite") >= 2)
    os.killpg(process.pid, interruption)
    assert process.wait(timeout=60) != 0
    caplog.set_level("INFO", "blastbench")
    resumed = comparisons.sweep(
        study[0], methods="sdof,fe", jobs=1, store=tmp_path / "store.sqlite"
    )
    assert 2 <= int(caplog.text.split(" of 16 cases are already stored")[0].split()[-1]) < 16
    pd.testing.assert_frame_equal(resumed, study[1])


def test_dask_gives_the_same_table_with_a_worker_killed(study, tmp_path):
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        victim, killed_at = next(iter(client.run(os.getpid).values())), []

        def kill():
            wait_for(lambda: stored(tmp_path / "store") >= 2)
            os.kill(victim, signal.SIGKILL)
            killed_at.append(stored(tmp_path / "store"))

        threading.Thread(target=kill).start()
        table = comparisons.sweep(
            study[0],
            methods="sdof,fe",
            scheduler=cluster.scheduler_address,
            store=tmp_path / "store",
        )
    assert killed_at[0] < 16
    pd.testing.assert_frame_equal(table, study[1])


def test_a_lost_scheduler_is_named_and_finished_cases_are_kept(source, tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr("comparisons.runner.stored_cases._COLUMN_BATCH", 1)
    peaks = {"from": "1 kN", "to": "2 kN", "steps": 12}
    case = source("oscillator", {"sweep": {"vary": {"load.peak": peaks}}})
    settings = {"methods": "sdof", "store": tmp_path / "store"}
    where = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **where) as cluster:
        put = Store.put

        def put_and_lose(store, entries):
            put(store, entries)
            cluster.close()

        with (
            monkeypatch.context() as patch,
            pytest.raises(AnalysisError, match="was lost; finished"),
        ):
            patch.setattr(Store, "put", put_and_lose)
            comparisons.sweep(case, scheduler=cluster.scheduler_address, **settings)
    assert 0 < stored(tmp_path / "store") < 12
    assert comparisons.sweep(case, jobs=1, **settings).case.nunique() == 12


class Fatal:
    """A case that ends the worker which unpacks it."""

    name, kind, design = "fatal", "oscillator", None

    def __reduce__(self):
        return os._exit, (1,)


def test_a_case_that_kills_its_worker_is_one_failed_row(source):
    good, options, finished = source("oscillator").parse(), Options(("sdof",)), []
    jobs = iter([[Batch([0, 1], [good, Fatal()])], [Batch([2], [good])]])
    with closing(workers_for(2, None, options.time_limit)) as workers:
        work, crashed = partial(run_batch, options, solver_digest()), partial(lost_batch, options)
        run_batches(workers, work, jobs, finished.extend, crashed, Batch.singles)
    outcomes = [block.outcome(0) for _, block in sorted(finished, key=lambda each: each[0])]
    assert [each.has_failed for each in outcomes] == [False, True, False]
    assert outcomes[1].results["sdof"].has("worker-crashed")


def test_a_change_of_input_or_of_solver_is_run_again(source, tmp_path, monkeypatch, caplog):
    def reused(peaks):
        caplog.clear()
        case = source("oscillator", {"sweep": {"vary": {"load.peak": peaks}}})
        table = comparisons.sweep(case, methods="sdof", store=tmp_path / "store")
        pd.testing.assert_frame_equal(table, comparisons.sweep(case, methods="sdof"))
        return [line[:6] for line in caplog.messages if "already stored" in line]

    caplog.set_level("INFO", "blastbench")
    assert [reused(["1 kN", "2 kN"]), reused(["1000 N", "3 kN"])] == [[], ["1 of 2"]]
    monkeypatch.setattr("comparisons.runner.stages.solver_digest", lambda: "another")
    assert reused(["1 kN", "2 kN"]) == []
