"""Runs each page's commands and snippets in order, in an empty folder of its own."""

import contextlib
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from docs.generate import (
    accuracy,
    buildings,
    interface,
    measured,
    plates,
    schema,
    three_uses,
    tutorial,
    walls,
)
from docs.generate.markdown import ROOT, out_of_date, pages, written_blocks
from tests.commands import run_blastbench

FENCE = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


# One plain command, perhaps with its output sent to a file. Any other line needs a shell.
PLAIN = re.compile(r"blastbench ([-\w ,.:/=\"]+?)(?: > ([-\w./]+))?")
FIRST_PAGES = ("README.md", "install.md")  # Their commands start from nothing, as a new user's do.


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return str(server.getsockname()[1])


def as_tested(line, port):
    """``make demo`` uses this environment. The other targets would run the tests, or take minutes."""
    if line.startswith("make "):
        flags = "" if line.startswith("make demo") else "--dry-run"
        tools = Path(sys.executable).parent
        return f"make -f {ROOT}/Makefile -o .venv/installed BIN={tools} {flags} {line[5:]}"
    return line.replace("8786", port)


@pytest.mark.parametrize(
    "page", [p for p in pages() if "```" in p.read_text()], ids=lambda p: p.name
)
def test_every_command_and_snippet_runs(page, tmp_path):
    (tmp_path / "data").symlink_to(ROOT / "data")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    where, port = {"cwd": tmp_path, "env": os.environ | {"PATH": path}}, free_port()

    def run(*line):
        done = subprocess.run(line, capture_output=True, text=True, timeout=300, **where)
        assert done.returncode == 0, f"{line[-1]}\n{done.stdout}\n{done.stderr}"

    def run_plain(arguments, output):
        done = run_blastbench(shlex.split(arguments), tmp_path)
        assert done.returncode == 0, f"{arguments}\n{done.stdout}\n{done.stderr}"
        if output:
            (tmp_path / output).write_text(done.stdout, encoding="utf-8")

    with contextlib.ExitStack() as servers:
        for language, file, text in FENCE.findall(page.read_text()):
            if file:
                (tmp_path / file).write_text(text)
            elif language == "python":
                run(sys.executable, "-c", text)
            elif language == "sh":
                for line in (as_tested(each, port) for each in text.splitlines()):
                    if line.endswith("&"):
                        started = subprocess.Popen(
                            line[:-1].split(), start_new_session=True, **where
                        )
                        servers.enter_context(started)
                        servers.callback(os.killpg, started.pid, signal.SIGKILL)
                    elif page.name not in FIRST_PAGES and (plain := PLAIN.fullmatch(line)):
                        run_plain(*plain.groups())
                    elif "pip install" not in line:  # test_install.py runs that one.
                        run("bash", "-c", line)
            else:
                assert language == "text", "a block that no test would run"


@pytest.mark.parametrize("page", pages(), ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, _, anchor in (
        link.partition("#") for link in re.findall(r"]\((.*?)\)", page.read_text())
    ):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [heading.replace(" ", "-") for heading in headings]


def test_the_modules_that_make_runs_exist():
    """Its slow targets are only dry-run, which would not notice a module that has moved."""
    names = re.findall(r"\$\(BIN\)/python -m (\S+)", (ROOT / "Makefile").read_text())
    assert names
    assert [name for name in names if not find_spec(name)] == []


def test_reference_tables_follow_the_code():
    fresh = schema.blocks() | interface.blocks()
    assert fresh == {name: written_blocks().get(name) for name in fresh}, "run make docs"


def test_accuracy_tables_follow_the_results():
    fresh = accuracy.recorded_blocks() | accuracy.computed_blocks() | buildings.blocks()
    fresh |= walls.blocks()
    assert not out_of_date(fresh | plates.blocks() | measured.blocks() | tutorial.blocks()), (
        "run make docs"
    )


def test_the_readme_shows_what_its_commands_give():
    assert not out_of_date(three_uses.blocks()), "run make docs"


def test_a_changed_figure_is_seen_to_be_out_of_date():
    table = written_blocks()["demonstration"]
    assert not out_of_date({"demonstration": table})
    moved = re.sub(r"\d\.\d+", lambda found: f"{1.05 * float(found[0]):.3f}", table, count=1)
    assert out_of_date({"demonstration": moved}) == ["demonstration"]
