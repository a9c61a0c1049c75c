"""That nbval, as the notebooks set it up, fails on a changed number."""

import re
import shutil
import subprocess
import sys

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output

from docs.generate.markdown import ROOT

# What the notebook holds, what the cell prints now, and the outcome.
CELLS = [
    ("fe 132 11.1", "fe 131   11", "PASSED"),
    ("fe 132", "fe 130", "FAILED"),
    ("reproduced 5", "reproduced 6", "FAILED"),
    ("bias 0.2", "bias -0.2", "FAILED"),
    ("failed 0", "failed 1", "FAILED"),
    ("0.83 holds", "0.83 fails", "FAILED"),
]


def test_only_a_tipped_rounding_is_forgiven(tmp_path):
    shutil.copy(ROOT / "notebooks" / "conftest.py", tmp_path)
    cells = [
        new_code_cell(
            f"print({now!r})", outputs=[new_output("stream", text=f"{held}\n")], execution_count=1
        )
        for held, now, _ in CELLS
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "sample.ipynb")
    line = [sys.executable, "-m", "pytest", "--nbval", "-v", "-rN", "--tb=no", "--color=no"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert re.findall("PASSED|FAILED", done.stdout) == [outcome for *_, outcome in CELLS]
