"""Tables about the five papers, from a folder that ``reproduce --out`` wrote."""

from pathlib import Path

import pandas as pd

from comparisons.papers import PAPERS
from comparisons.papers.layout import by_reading, scoreboard, shortlist
from comparisons.report.tables import from_csv
from docs.generate.markdown import frame_table

_BEST = 3
_FURTHER = (
    "beam-tests",
    "column-gap",
    "frame-trends",
    "frame-profiles",
    "bridge-capacity",
    "roof-flexibility",
)


def _side_by_side(ledger: pd.DataFrame, scales: dict[str, tuple[str, float]]) -> pd.DataFrame:
    """A row for each case, with the printed and our value of each of these quantities."""
    columns = {}
    for quantity, (label, scale) in scales.items():
        rows = ledger[ledger.quantity == quantity].set_index("case")
        columns[f"{label}: printed"] = scale * rows.published
        columns[f"{label}: ours"] = scale * rows.computed
    return pd.DataFrame(columns).reset_index()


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
    bridge = ledger[ledger.paper == "bridge"]
    deflections = {
        "dynamic_displacement": ("dynamic [mm]", 1e3),
        "static_displacement": ("static [mm]", 1e3),
    }
    tables = {
        name: pd.read_csv(folder / f"{name}.csv").drop(columns="note", errors="ignore")
        for name in _FURTHER
    }
    for paper in ("beam", "column", "frame", "bridge"):
        tables[f"{paper}-readings"] = _best_readings(folder, paper)
    tables |= {
        "robustness": _robustness(folder),
        "scoreboard": scoreboard(ledger),
        "bridge-examples": _side_by_side(bridge, deflections),
    }
    return {name: frame_table(each) for name, each in tables.items()}
