"""A store, a kernel's cache or a saved sweep that is damaged or out of date never gives a wrong number."""

import shutil
import sqlite3
import struct
import threading
from contextlib import closing
from pathlib import Path

import blastbench
import pandas as pd
import pytest
from blastbench import InputError

from comparisons.runner.store import Store
from comparisons.runner.sweep_files import read_sweep
from sdof import kernel_cache
from workbench.resources import data_path
from workbench.source import CaseSource

LOADS = {"sweep": {"vary": {"load.peak": ["500 kip", "600 kip", "700 kip"]}}}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """A case, the folder of its sweep, and its rows."""
    case = CaseSource.of(data_path("cases", "oscillator.toml")).with_values(LOADS)
    folder = tmp_path_factory.mktemp("finished")
    return case, folder, blastbench.sweep(case, methods="sdof", out=folder, jobs=1)


def with_a_digit_changed(content):
    at = content.index(struct.pack("<d", 750 * 4448.2216152605)[2:])  # The yield resistance.
    return content[:at] + b"7" + content[at + 1 :]


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"no database at all" * 99,
        lambda content: content[:5000],
        lambda content: content[:4096] + b"\xff" * (len(content) - 4096),
        lambda content: content.replace(b"CREATE TABLE", b"CREATE \xff\xfeBLE"),
        lambda content: content.replace(b"ductility", b"ducti\xffity"),
        with_a_digit_changed,
    ],
)
def test_a_damaged_store_is_set_aside_and_rebuilt(finished, tmp_path, caplog, damage):
    case, folder, rows = finished
    damaged, store = damage((folder / "store.sqlite").read_bytes()), tmp_path / "store.sqlite"
    store.write_bytes(damaged)
    for _ in range(2):
        pd.testing.assert_frame_equal(blastbench.sweep(case, methods="sdof", store=store), rows)
    assert caplog.text.count("set aside as store.sqlite.damaged and rebuilt") == 1
    assert (tmp_path / "store.sqlite.damaged").read_bytes() == damaged


def test_its_sound_entries_are_kept(tmp_path):
    with closing(Store(tmp_path / "s")) as store:
        store.put([("first", b"1.5"), ("second", b"2.5")])
    with closing(sqlite3.connect(tmp_path / "s")) as other, other:
        other.execute("UPDATE results SET value = NULL WHERE key = 'first'")
    with closing(Store(tmp_path / "s")) as store:
        with pytest.raises(OSError, match="rebuilt"):
            store.get("first")
        assert [store.get("first"), store.get("second")] == [None, b"2.5"]


def test_a_file_that_never_was_a_store_is_not_moved(tmp_path):
    (tmp_path / "notes.txt").write_text("Shot 3 was late. " * 99)
    with pytest.raises(InputError, match="not a blastbench store"):
        Store(tmp_path / "notes.txt")
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def test_a_damaged_kernel_is_compiled_again(tmp_path, caplog, monkeypatch):
    (file := tmp_path / "double.py").write_text("def double(x):\n    return 2 * x\n")

    def is_cached():
        found = {"__name__": "builtins"}
        exec(compile(file.read_text(), str(file), "exec"), found)
        double = kernel_cache.kernel(found["double"])
        assert double(21) == 42
        return bool(double.stats.cache_hits), Path(double.stats.cache_path)

    folder = is_cached()[1]
    # The second leaves a sound pickle, with other machine code in it.
    for suffix, damage in (
        ("nbi", lambda old: b""),
        ("nbc", lambda old: old.replace(b"numba", b"nunba", 1)),
    ):
        monkeypatch.setattr(kernel_cache._Cache, "has_warned", False)
        (path,) = folder.glob(f"double.*.{suffix}")
        path.write_bytes(damage(path.read_bytes()))
        assert [is_cached()[0], is_cached()[0]] == [False, True]
    assert caplog.text.count("is damaged, so it is set aside and rebuilt") == 2


def test_a_record_that_is_edited_in_a_sweep_is_not_stored_under_its_old_hash(
    source, tmp_path, monkeypatch, caplog
):
    record, text = tmp_path / "gauge.csv", "time [ms],force [kip]\n0,{}\n50,50\n100,0\n"
    load = {"shape": "history", "file": str(record)}
    case = source(
        "oscillator", {"load": load, "sweep": {"vary": {"load.scale": ["1", "1.5", "2"]}}}
    )

    def peaks(store):
        rows = blastbench.sweep(case, methods="sdof", store=store, jobs=1)
        return rows[rows.quantity == "peak_displacement"].value.tolist()

    def put_and_edit(store, entries, put=Store.put):
        put(store, entries)
        record.write_text(text.format(1000))

    record.write_text(text.format(100))
    before = peaks(None)
    with monkeypatch.context() as patch:
        patch.setattr("comparisons.runner.stored_cases._QUICK_BATCH", 1)
        patch.setattr(Store, "put", put_and_edit)
        during = peaks(tmp_path / "store")
    assert during == peaks(None) != before and "has been edited" in caplog.text
    record.write_text(text.format(100))
    assert peaks(tmp_path / "store") == before


@pytest.mark.parametrize(
    ("name", "edit", "message"),
    [
        (
            "results",
            lambda lines: [*lines[:4], b"\n", lines[2], *lines[4:]],
            "line 6: repeats line 3",
        ),
        (
            "results",
            lambda lines: lines[:1] + lines[2:],
            "line 2: the peak_displacement of .*-1' by sdof",
        ),
        (
            "results",
            lambda lines: lines[:2] + lines[3:],
            "line 2: 1 of the rows of .*-1' is missing",
        ),
        (
            "results",
            lambda lines: [each for each in lines if b"-1," not in each],
            "line 2: every row of",
        ),
        ("results", lambda lines: [*lines[:2], lines[2][:20]], "line 3: is cut short"),
        ("cases", lambda lines: [*lines, lines[1]], "line 5: repeats line 2"),
        (
            "cases",
            lambda lines: lines[:2] + lines[3:],
            "line 3: the row of the case .*-2' is missing",
        ),
    ],
)
def test_a_repeated_or_missing_row_is_refused_by_line(finished, tmp_path, name, edit, message):
    path = shutil.copytree(finished[1], tmp_path / "copy") / f"{name}.csv"
    path.write_bytes(b"".join(edit(path.read_bytes().splitlines(keepends=True))))
    with pytest.raises(InputError, match=f"{name}.csv {message}"):
        read_sweep(path.parent)


def test_rows_that_have_only_been_sorted_are_read(finished, tmp_path):
    path = shutil.copytree(finished[1], tmp_path / "copy") / "results.csv"
    header, *lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join([header, *reversed(lines)]))
    assert len(read_sweep(path.parent).results) == len(finished[2])


def test_no_other_command_replaces_a_sweeps_results(finished):
    case, folder, _ = finished
    before = (folder / "results.csv").read_bytes()
    for command in (blastbench.run, lambda case, **given: blastbench.pi(case, 3, **given)):
        with pytest.raises(InputError, match="--out: holds a sweep"):
            command(case, methods="sdof", out=folder)
    assert (folder / "results.csv").read_bytes() == before


def test_a_scheduler_with_no_workers_says_so_and_waits_for_one(finished, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr("comparisons.runner.workers._WATCH_EVERY", 0.05)
    where = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, threads_per_worker=1, processes=False, **where) as cluster:
        said = []

        def warning(line):
            said.append(line)
            cluster.scale(1)

        monkeypatch.setattr("comparisons.runner.workers.log.warning", warning)
        (rescue := threading.Timer(30, cluster.scale, [1])).start()
        rows = blastbench.sweep(finished[0], methods="sdof", scheduler=cluster.scheduler_address)
        rescue.cancel()
    assert len(said) == 1 and "has no workers" in said[0]
    pd.testing.assert_frame_equal(rows, finished[2])
