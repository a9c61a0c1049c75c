"""Runs ``blastbench`` in a process of its own, without importing its libraries each time.

Those imports are most of a short command. So one server makes them, and each command is a fork of it.
A test of the start itself, or one that changes what can be imported, must run the installed command.
"""

import multiprocessing
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

_PRELOADED = [
    "comparisons.cli",
    "comparisons.commands.run_report",
    "comparisons.commands.sweep",
    "comparisons.report.plots",
    *(f"comparisons.kinds.{kind}" for kind in ("oscillator", "member", "plate", "frame", "bridge")),
    "jinja2",
    "scipy.optimize",
    "scipy.stats",
]


def _command(arguments, folder, environment, streams):
    from comparisons.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    for number, path in enumerate(streams, start=1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    sys.argv = ["blastbench", *arguments]
    main()


def run_blastbench(arguments, folder, timeout=300):
    """The finished process, as ``subprocess.run`` gives it."""
    arguments, context = list(map(str, arguments)), multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    with TemporaryDirectory() as scratch:
        streams = [Path(scratch, name) for name in ("stdout", "stderr")]
        process = context.Process(
            target=_command, args=(arguments, folder, dict(os.environ), streams)
        )
        process.start()
        process.join(timeout)
        if process.is_alive():
            process.kill()
            raise subprocess.TimeoutExpired(arguments, timeout)
        printed = (path.read_text(encoding="utf-8") for path in streams)
        return subprocess.CompletedProcess(arguments, process.exitcode, *printed)
