import math
import os
import sqlite3
import time

import pytest

from comparisons.methods.child_process import ChildProcess
from comparisons.runner.store import Store
from workbench import AnalysisError, InputError
from workbench.errors import InternalError


@pytest.mark.parametrize(
    ("target", "arguments", "code"),
    [
        (os._exit, (0,), "fe-crashed"),
        (os.abort, (), "fe-crashed"),
        (time.sleep, (60,), "time-limit"),
    ],
)
def test_anything_short_of_a_value_is_an_error_and_the_next_call_works(target, arguments, code):
    child = ChildProcess()
    with pytest.raises(AnalysisError) as caught:
        child.call(target, *arguments, time_limit=1.0 if target is time.sleep else 60)
    assert caught.value.finding.code == code
    if target is os._exit:
        assert caught.value.finding["status"] == 0
    assert child.call(math.sqrt, 4) == 2


def test_an_unexpected_error_is_a_fault_of_ours_and_the_next_call_works():
    child = ChildProcess()
    with pytest.raises(InternalError, match="ValueError"):
        child.call(math.sqrt, -1)
    assert child.call(math.sqrt, 4) == 2


def test_what_the_child_prints_reaches_neither_the_answer_nor_the_terminal(capfd):
    child = ChildProcess()
    assert [child.call(os.write, stream, b"noise") for stream in (1, 2)] == [5, 5]
    child.close()
    assert capfd.readouterr() == ("", "")


def test_the_child_is_recycled():
    child = ChildProcess()
    assert len({child.call(os.getpid) for _ in range(60)}) == 2


def test_a_full_disk_loses_only_the_write_that_meets_it(tmp_path):
    store = Store(tmp_path / "store")
    store.put([("first", b"[1.5]")])
    store.connection.execute("PRAGMA max_page_count = 4")
    with pytest.raises(OSError, match=r"full.*finished cases are kept"):
        store.put([("second", b"2"), ("third", b"x" * 100_000)])
    reopened = Store(tmp_path / "store")
    assert [reopened.get(key) for key in ("first", "second", "third")] == [b"[1.5]", None, None]


def test_somebody_elses_database_is_left_alone(tmp_path):
    sqlite3.connect(tmp_path / "store").execute("CREATE TABLE theirs (x)")
    before = (tmp_path / "store").read_bytes()
    with pytest.raises(InputError, match="not a blastbench store"):
        Store(tmp_path / "store")
    assert (tmp_path / "store").read_bytes() == before
