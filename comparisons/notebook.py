"""Results as the notebooks show them."""

import textwrap

import pandas as pd

from comparisons.evidence.check import check_paper
from comparisons.evidence.reproduce import reproduction
from comparisons.papers.layout import beside_published, ledger_table, scoreboard, with_inputs
from comparisons.report.charts import Chart
from comparisons.report.tables import aligned_lines, in_shown_units

_DIGITS = 3  # Releases of OpenSees differ in the fourth.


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
        """The paper's claims, computed now."""
        return with_inputs(check_paper(self.paper)).drop(columns="note")

    def figure(self, name: str) -> Chart:
        """The figure of an item, or a further one."""
        return {chart.name: chart for chart in self.found.charts}[name]

    def verdicts(self) -> None:
        """Prints the scoreboard."""
        show(self.scoreboard())

    def ledger(self, *items: str) -> None:
        """Prints these items' entries."""
        show(self.entries[self.entries["item"].isin(items)].drop(columns=["paper", "note"]))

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
