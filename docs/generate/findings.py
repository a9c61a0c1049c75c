"""Tables about the five papers, from a folder that ``reproduce --out`` wrote."""

from pathlib import Path

import pandas as pd

from comparisons.papers import PAPERS
from comparisons.papers.layout import by_reading, scoreboard, shortlist
from comparisons.report.tables import from_csv
from docs.generate.markdown import frame_table

_BEST = 3
_FURTHER = (
    "column-gap",
    "frame-trends",
    "frame-profiles",
    "bridge-capacity",
    "roof-flexibility",
)


def _best_readings(folder: Path, paper: str) -> pd.DataFrame:
    """The scores of a paper's first subject: as given, as chosen, and under its best readings."""
    scores = from_csv(folder / f"{paper}-readings.csv", ("unexplained",))
    own = scores[scores.subject == scores.subject[0]].astype({"reproduced": "Int64"})
    return by_reading(shortlist(own, _BEST))


def _robustness(folder: Path) -> pd.DataFrame:
    """The tables and claims that have more than one reading."""
    tables = {paper: pd.read_csv(folder / f"{paper}-robustness.csv") for paper in PAPERS}
    rows = pd.concat(tables, names=["paper"]).reset_index("paper").query("readings > 1")
    return rows.drop(columns=["subject", "which"])


def blocks(folder: Path) -> dict[str, str]:
    """By name."""
    ledger = pd.read_csv(folder / "results.csv")
    tables = {
        name: pd.read_csv(folder / f"{name}.csv").drop(columns="note", errors="ignore")
        for name in _FURTHER
    }
    for paper in ("beam", "column", "frame", "bridge"):
        tables[f"{paper}-readings"] = _best_readings(folder, paper)
    tables |= {
        "robustness": _robustness(folder),
        "scoreboard": scoreboard(ledger),
        "use-reproduce": scoreboard(ledger[ledger.paper == "roof"]),
    }
    return {name: frame_table(each) for name, each in tables.items()}
