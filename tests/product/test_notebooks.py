"""That nbval, as the notebooks set it up, fails on a changed number."""

import base64
import io
import re
import shutil
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from PIL import Image

from comparisons.papers import PAPERS
from docs.generate.markdown import ROOT
from workbench.resources import data_rows

# What the notebook holds, what the cell prints now, and the outcome.
CELLS = [
    ("fe 132 11.1", "fe 131   11", "PASSED"),
    ("fe 132", "fe 130", "FAILED"),
    ("reproduced 5", "reproduced 6", "FAILED"),
    ("bias 0.2", "bias -0.2", "FAILED"),
    ("failed 0", "failed 1", "FAILED"),
    ("0.83 holds", "0.83 fails", "FAILED"),
]


# The same for a DataFrame, which is held as text and as HTML: its peak now, and which form is stale.
TABLES = [(20.3, (), "PASSED"), (20.9, ("text/html",), "FAILED"), (20.9, ("text/plain",), "FAILED")]


def table_cell(peak, stale):
    def forms(value):
        table = pd.DataFrame({"peak": [value]})
        return {"text/plain": repr(table), "text/html": table._repr_html_()}

    held = forms(peak) | {form: forms(20.3)[form] for form in stale}
    source = f"import pandas as pd\npd.DataFrame({{'peak': [{peak}]}})"
    output = new_output("execute_result", held, execution_count=1)
    return new_code_cell(source, outputs=[output], execution_count=1)


@pytest.mark.parametrize("paper", PAPERS)
def test_no_number_of_a_paper_is_hidden_from_nbval(paper):
    cells = nbformat.read(ROOT / "notebooks" / f"{paper}.ipynb", 4).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    tables = [
        each.data for cell in code for each in cell.outputs if "text/html" in each.get("data", ())
    ]
    assert tables and not any("..." in table["text/html"] for table in tables)
    assert not any("nbval" in f"{cell.source}{cell.metadata}".lower() for cell in code)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_computed_item_is_shown_in_order_and_each_picture_has_its_numbers(paper):
    cells = nbformat.read(ROOT / "notebooks" / f"{paper}.ipynb", 4).cells
    due = [
        row["item"] for row in data_rows("papers", paper, "items.csv") if row["computed"] == "yes"
    ]
    drawn = []
    for cell in (cell for cell in cells if "image/png" in str(cell.get("outputs"))):
        picture, caption, numbers = cell.outputs
        assert Image.open(io.BytesIO(base64.b64decode(picture.data["image/png"]))).width >= 1200
        assert re.search(r": .*\d", numbers.text)
        drawn += re.findall(r"^\*\*(Figure \d+)\.", caption.data["text/markdown"])
    assert drawn == [
        item.replace("figure-", "Figure ") for item in due if item.startswith("figure")
    ]
    headings = " ".join(
        re.findall("^## .*", "\n".join(cell.source for cell in cells), re.MULTILINE)
    )
    tables = [item.replace("table-", "Table ") for item in due if item.startswith("table")]
    assert re.findall(r"Table \d+", headings) == tables


def test_only_a_tipped_rounding_is_forgiven(tmp_path):
    shutil.copy(ROOT / "notebooks" / "conftest.py", tmp_path)
    cells = [
        new_code_cell(
            f"print({now!r})", outputs=[new_output("stream", text=f"{held}\n")], execution_count=1
        )
        for held, now, _ in CELLS
    ]
    cells += [table_cell(peak, stale) for peak, stale, _ in TABLES]
    nbformat.write(new_notebook(cells=cells), tmp_path / "sample.ipynb")
    line = [sys.executable, "-m", "pytest", "--nbval", "-v", "-rN", "--tb=no", "--color=no"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert re.findall("PASSED|FAILED", done.stdout) == [outcome for *_, outcome in CELLS + TABLES]
