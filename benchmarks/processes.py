"""Whole commands, each in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

# Runs a command, and prints its CPU seconds and peak kB. It is a small process of its own, since a child's
# peak starts from that of the process which made it.
_MEASURE = """
import os, subprocess, sys
_, status, used = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""
_COMMAND = Path(sys.executable).with_name("blastbench")


class Used(NamedTuple):
    """CPU seconds, and peak bytes."""

    seconds: float
    memory: int


def blastbench(*arguments: object, code: Path | None = None, cold: bool = False) -> Used:
    """Runs the command with no stored result; if ``cold``, with no compiled kernel either.

    ``code`` is a folder with another release, which then runs on the same libraries. A run that had to
    compile, and was not meant to, is repeated.
    """
    with TemporaryDirectory() as folder:
        settings = {"XDG_CACHE_HOME": folder} | ({"NUMBA_CACHE_DIR": folder} if cold else {})
        settings |= {"PYTHONPATH": str(code)} if code else {}
        line = [sys.executable, "-I", "-c", _MEASURE, *map(str, (_COMMAND, *arguments))]
        done = subprocess.run(
            line, capture_output=True, text=True, cwd=folder, env=os.environ | settings
        )
    if done.returncode:
        sys.exit(done.stderr)
    if "compiling" in done.stderr and not cold:
        return blastbench(*arguments, code=code)
    seconds, kilobytes = done.stdout.split()
    return Used(float(seconds), 1024 * int(kilobytes))
