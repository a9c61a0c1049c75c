"""The tutorial's results, from the files that its page holds."""

import math
import re
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

import comparisons
from comparisons.commands.run import examine
from docs.generate.markdown import ROOT, frame_table, table

_FILE = re.compile(r"^```\w+ (\S+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks() -> dict[str, str]:
    """By name."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in _FILE.findall(
            (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
        ):
            (folder / file).write_text(text, encoding="utf-8")
        run = examine(folder / "wall.toml", "sdof,sdof-ufc,fe")
        options = comparisons.sweep(folder / "wall.toml", folder / "options.csv", "sdof", jobs=1)
    rotations = options[options.quantity == "support_rotation"]
    rows = [
        (row.case, f"{math.degrees(row.value):.2f}", row.note.partition(";")[0])
        for row in rotations.itertuples()
    ]
    return {
        "tutorial-run": frame_table(pd.DataFrame(run.comparison())),
        "tutorial-options": table(("case", "rotation [deg]", "note"), rows),
    }
