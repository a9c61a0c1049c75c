"""Results as the notebooks show them."""

import textwrap
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from comparisons.evidence.check import check_paper
from comparisons.evidence.reproduce import paper_claims, paper_items, reproduction
from comparisons.evidence.robustness import robustness_table, score_table, with_robustness
from comparisons.kinds.frame_charts import STOREY
from comparisons.papers.layout import (
    beside_published,
    by_reading,
    ledger_table,
    scoreboard,
    shortlist,
    title_of,
    with_inputs,
)
from comparisons.report.charts import Chart
from comparisons.report.display import number, shown
from comparisons.report.panels import Line, Panel
from comparisons.report.tables import aligned_lines, in_shown_units
from workbench.errors import InputError
from workbench.hints import suggest

_DIGITS = 3  # Releases of OpenSees differ in the fourth.
_MOST_POINTS = 9  # A line with no more has each of its values listed.


def show(table: pd.DataFrame) -> None:
    """Print every row and column of a table, with numbers to three significant figures.

    Parameters
    ----------
    table : pandas.DataFrame
        Any table, such as one that a command returns. Its units are left as they are.

    Returns
    -------
    None
    """
    print(*aligned_lines(table, _DIGITS), sep="\n")


def _key_values(panel: Panel, line: Line) -> str:
    """A line in numbers: its few points, its span on logarithmic axes, or else its greatest value."""
    (x, x_unit), (y, y_unit) = (
        shown(np.asarray(values, float), axis.unit, "si")
        for values, axis in ((line.x, panel.x), (line.y, panel.y))
    )

    def listed(values: Iterable[float], unit: str) -> str:
        return f"{', '.join(number(float(f'{v:.{_DIGITS}g}'), 6) for v in values)} {unit}".strip()

    if panel.y == STOREY:
        return listed(x, x_unit)
    if len(y) == 1:
        return f"{listed(y, y_unit)} at {listed(x, x_unit)}"
    if len(y) <= _MOST_POINTS:
        return listed(y[:1] if np.ptp(y) == 0 else y, y_unit)
    if not (panel.x.log and panel.y.log):
        return f"greatest {listed([float(np.nanmax(y))], y_unit)}"
    across, up = (
        f"{listed([float(np.nanmin(v))], '')} to {listed([float(np.nanmax(v))], unit)}"
        for v, unit in ((x, x_unit), (y, y_unit))
    )
    return f"{up}, over {across}"


def key_numbers(chart: Chart) -> Iterator[str]:
    """A line of text for each labelled line of a figure. A notebook's check reads text, and not pictures."""
    for panel in chart.panels:
        for line in (each for each in panel.lines if each.label):
            yield f"{', '.join(filter(None, (panel.title, line.label)))}: {_key_values(panel, line)}"


class PaperView:
    """One of the five source papers, reproduced once, for use in a notebook.

    Parameters
    ----------
    paper : {"beam", "column", "frame", "roof", "bridge"}
        The paper to reproduce.

    Attributes
    ----------
    entries : pandas.DataFrame
        Its ledger, in display units such as mm and kPa.
    tables : dict of str to pandas.DataFrame
        Its further tables, by name.
    """

    def __init__(self, paper: str) -> None:
        self.paper, self.found = paper, reproduction(paper)
        entries = ledger_table({paper: self.found})
        self.entries = in_shown_units(entries, ["published", "computed"], "si")
        self.tables = {name: rows for name, (_, rows) in self.found.tables.items()}

    def beside(self, *items: str) -> pd.DataFrame:
        """Tabulate items such as ``"table-2"``, with a row for each case and published values beside ours."""
        rows = self.entries
        return beside_published(rows[rows["item"].isin(items) & (rows.quantity != "")])

    def scoreboard(self) -> pd.DataFrame:
        """Each item's entries, counted by evidence and verdict."""
        return scoreboard(self.entries, "item")

    def checked_claims(self) -> pd.DataFrame:
        """The paper's claims, computed now, with the readings under which each holds."""
        claims = with_robustness(check_paper(self.paper), self.robustness())
        return with_inputs(claims).drop(columns="note")

    def readings(self, subject: str | None = None, best: int | None = None) -> pd.DataFrame:
        """The score under each reading of a subject such as ``"Table 2"``, or else of the paper's first.

        With ``best``, only that many are kept, besides the reading as given and the chosen one.
        """
        scores = score_table(self.found, paper_claims(self.paper))
        subjects = scores.subject.unique().tolist()
        if subject and subject not in subjects:
            raise InputError(
                f"{subject!r} is not known; {suggest(subject, subjects)}", field="subject"
            )
        own = scores[scores.subject == (subject or subjects[0])]
        return by_reading(own if best is None else shortlist(own, best)).set_index("reading")

    def robustness(self) -> pd.DataFrame:
        """Whether each table and claim holds under every reading, under some, or under none."""
        return robustness_table(self.found, paper_claims(self.paper))

    def figure(self, name: str) -> Chart:
        """The figure of an item, in the paper's units, or a further one."""
        units = paper_items(self.paper).get(name, {}).get("units", "")
        return {chart.name: chart for chart in self.found.charts}[name].in_units(*units.split())

    def display(self, name: str) -> None:
        """Show a figure in a notebook, over its number, its caption and its key numbers."""
        from IPython.display import Image, Markdown, display

        chart, shows = self.figure(name), self.found.shows.get(name)
        title = f"{title_of(name)}. {shows.rstrip('.')}." if shows else f"{title_of(name)}."
        image = Image(chart._repr_png_(), retina=True, alt=title)
        display(image, Markdown(f"**{title}** {chart.caption}"))
        print(*key_numbers(chart), sep="\n")

    def verdicts(self) -> None:
        """Prints the scoreboard."""
        show(self.scoreboard())

    def ledger(self, *items: str) -> None:
        """Prints these items' entries."""
        show(
            self.entries[self.entries["item"].isin(items)].drop(
                columns=["paper", "note", "reading"]
            )
        )

    def reasons(self, item: str) -> None:
        """Prints why an item's values differ or are misprints."""
        rows = self.entries[self.entries["item"] == item]
        for row in rows[rows.verdict.isin(["differs", "misprint"])].itertuples():
            reason = f"{row.case}, {row.quantity}: {row.note}"
            print(textwrap.fill(reason, 100, subsequent_indent="  "))

    def table(self, name: str) -> None:
        """Prints a further table under its caption."""
        caption, rows = self.found.tables[name]
        print(textwrap.fill(caption, 100), end="\n\n")
        show(rows.drop(columns="note", errors="ignore"))

    def claims(self) -> None:
        """Prints the claims."""
        show(self.checked_claims())
