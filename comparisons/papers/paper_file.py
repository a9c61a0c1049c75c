"""The file ``paper.toml``."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from comparisons.measured.readings import Reading
from comparisons.papers.curve_verdict import DEFAULT_SHARE
from comparisons.papers.ledger import Inputs
from workbench.fields import Block, Keyword, Ratio
from workbench.source import read_file

PAPER_FORMAT = 1
PAPER_FILE = "paper.toml"

Text = Annotated[
    str, BeforeValidator(lambda given: str(given) if type(given) in (int, float) else given)
]


class Value(Block):
    """A published number."""

    item: Text = "values"
    """The table or figure that holds it."""
    case: Text
    """A case file beside this one, or a case's `name`."""
    label: Text = ""
    """What the paper calls it. Default: the case, with any fields that its row changes."""
    method: str = "fe"
    """One of blastbench's or of your plug-in's, or several with commas."""
    quantity: str = ""
    """As `run` names it. Default: the kind's headline quantity."""
    value: Text
    """With its unit. Leave it empty if it is illegible."""
    tolerance: Text = ""
    """A share such as `5%` or `0.05`, or an amount such as `2 mm`. Default: the paper's."""
    reason: Text = ""
    """Why that much is allowed."""
    inputs: Annotated[Inputs, Keyword] = "stated"
    """Whether the paper gives all of the case, or you have inferred or assumed a part."""
    misprint: str = ""
    """Your evidence that the number is a slip, should it differ."""
    note: Text = ""
    """Any other remark."""
    chooses: bool = False
    """Whether it is used to choose among the paper's [readings](#readings). It then gets no verdict."""


class PublishedCurve(Block):
    """A curve digitised from a figure."""

    item: Text
    """The figure."""
    file: str
    """Two columns, x then y."""
    sheet: Text = ""
    """Its name, in a workbook with several."""
    dataset: str = ""
    """Its name, in a file that holds several."""
    units: tuple[str, str] | None = None
    """Of x and y, like `["ms", "mm"]`. Default: those in the file's header, or else those of our figure."""
    case: Text
    """As for a value."""
    method: str = "fe"
    """As for a value."""
    shows: Annotated[str, Keyword] = ""
    """One of the figures of `run`, such as `resistance`. Default: the motion against time."""
    panel: str = ""
    """Its title, or else its y axis, in a figure with several. Default: the first."""
    tolerance: Ratio = Field(DEFAULT_SHARE, gt=0, lt=1)
    """A share of the curve's greatest value."""
    reason: str = ""
    """Why that much is allowed."""
    inputs: Annotated[Inputs, Keyword] = "stated"
    """As for a value."""


class PaperFile(Block):
    """What a folder of case files and a table of values leaves to be said."""

    format: Literal[1]
    """The version of the file format."""
    citation: str = ""
    """Heads the report."""
    tolerance: Text = ""
    """For values that give none."""
    reason: str = ""
    """Why that much is allowed."""
    table: str = ""
    """The table of values. Default: `values.csv` or `values.xlsx`, if there is one."""
    sheet: Text = ""
    """The sheet that holds that table, in a workbook with several."""
    case: tuple[dict[str, Any], ...] = ()
    """Cases written here, each under `[[case]]` with a `name`, in place of files."""
    value: tuple[Value, ...] = ()
    """Values written here, each under `[[value]]`, besides those of the table."""
    curve: tuple[PublishedCurve, ...] = ()
    """Each under `[[curve]]`."""
    reading: tuple[Reading, ...] = ()
    """Each under `[[reading]]`."""


def read_paper(path: Path) -> PaperFile:
    """The validated file, or the defaults if the folder has none."""
    if not path.exists():
        return PaperFile(format=1)
    return read_file(PaperFile, path, PAPER_FORMAT)
