"""The ledger as tables, and as the sections of the report that ``reproduce`` writes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from comparisons.measured.readings import AS_GIVEN
from comparisons.papers.ledger import EVIDENCE, VERDICTS, Entry, Reproduction
from comparisons.report.display import number
from comparisons.report.page import Section
from comparisons.report.tables import in_shown_units

MOST_LISTED = 60  # An item or a table with more rows is left to its CSV file.
# The order of the columns in a report.
READING_ORDER = ["published", "computed", "unit", "inputs", "verdict", "evidence"]
_LONGEST_STEM = 60
_SHORTLISTED = 12
ROBUST_KEY = (
    "A table holds under a reading if all its judged values reproduce. Only what holds under none is "
    "a finding against the paper. The counts are of values that reproduce always, sometimes and "
    "never, and of the most that do under one reading."
)
_KEY = (
    "Each published value has a verdict, from a tolerance whose reason is in its note. The evidence "
    "is analysis if a solver gave our value, and arithmetic if a formula on printed numbers did. "
    "A difference on assumed inputs may be ours."
)


def ledger_table(
    reproductions: Mapping[str, Reproduction], every_reading: bool = False
) -> pd.DataFrame:
    """The entries as one table, in SI. With ``every_reading``, a paper's other readings follow its own."""
    rows = [
        (paper, *entry)
        for paper, found in reproductions.items()
        for entry in found.entries + (found.under_other_readings() if every_reading else [])
    ]
    return pd.DataFrame(rows, columns=["paper", *Entry._fields])


def scoreboard(table: pd.DataFrame, by: str = "paper") -> pd.DataFrame:
    """Count the entries by verdict, for each paper or item and each kind of evidence."""
    counts = pd.crosstab([table[by], table.evidence], table.verdict)
    order = pd.MultiIndex.from_product([table[by].unique(), EVIDENCE], names=[by, "evidence"])
    counts = counts.reindex(order[order.isin(counts.index)], columns=VERDICTS, fill_value=0)
    return counts.rename_axis(columns=None).reset_index()


def beside_published(rows: pd.DataFrame) -> pd.DataFrame:
    """Lay out a row for each case, with the published value, ours and the verdict for each quantity.

    Entries that would fill at most half of that grid are listed one to a row instead.
    """
    if len(rows) <= rows.case.nunique() * rows.quantity.nunique() / 2:
        listed = rows.set_index(["case", "quantity"])[["published", "computed", "unit", "verdict"]]
        return listed.rename(columns={"computed": "ours"})
    columns = {}
    for (quantity, unit), own in rows.groupby(["quantity", "unit"], sort=False):
        heading, by_case = f"{quantity} [{unit}]" if unit else quantity, own.set_index("case")
        for name, column in (("published", "published"), ("ours", "computed")):
            if by_case[column].notna().any():
                columns[heading, name] = by_case[column]
        if (by_case.evidence != "none").any():
            columns[heading, "verdict"] = by_case.verdict
    return pd.DataFrame(columns).reindex(rows.case.unique()).rename_axis(None)


def by_reading(scores: pd.DataFrame) -> pd.DataFrame:
    """Lay out one subject's scores with a row for each reading, and a column for each table and claim."""
    is_claim = scores.metric.notna().groupby(scores["item"]).transform("any")
    verdicts = scores.reproduced.map({0: "fails", 1: "holds"}).fillna("")
    cells = scores.reproduced.astype(str) + " of " + scores.judged.astype(str)
    cells = cells.mask(is_claim, verdicts + " " + scores.metric.map(partial(number, digits=3)))
    cells = cells.mask(scores.reproduced.isna(), "not run")
    table = scores.assign(cell=cells).pivot(index="reading", columns="item", values="cell")
    about = scores.drop_duplicates("reading").set_index("reading")
    table = table.loc[about.index, scores["item"].unique()]
    extras = {"chosen": about.chosen.map({True: "yes", False: ""})}
    extras |= {"misfit": about.misfit} if about.misfit.notna().any() else {}
    extras |= {"unexplained": about.unexplained} if about.unexplained.any() else {}
    return pd.concat([table, pd.DataFrame(extras)], axis=1).rename_axis("reading").reset_index()


def shortlist(scores: pd.DataFrame, count: int) -> pd.DataFrame:
    """Keep one subject's scores as given, as chosen, and under the readings that score best."""
    totals = scores.groupby("reading", sort=False).reproduced.sum()
    best = totals.sort_values(ascending=False, kind="stable").index[:count]
    return scores[scores.chosen | scores.reading.isin([AS_GIVEN, *best])]


def reading_sections(
    stem: str, found: Reproduction, scores: pd.DataFrame, robustness: pd.DataFrame
) -> list[Section]:
    """Say what holds under which readings, and give the score under each."""
    sections = (
        [Section("What is robust", [ROBUST_KEY], robustness, level=3)] if len(robustness) else []
    )
    for trial in found.trials:
        own, text = scores[scores.subject == trial.subject], [trial.describe()]
        if len(trial.misfits) > MOST_LISTED:
            own = shortlist(own, _SHORTLISTED)
            text.append(f"These are the best. All are in {stem}-readings.csv.")
        table = by_reading(own) if len(own) else None
        sections.append(Section(f"Readings of {trial.subject}", text, table, level=3))
    return sections


def stems(names: Iterable[str]) -> dict[str, str]:
    """Map each name to a distinct stem that is safe in a file name or an HTML anchor."""
    found: dict[str, str] = {}
    for name in dict.fromkeys(names):
        stem = re.sub(r"[\W_]+", "-", name.lower()).strip("-")[:_LONGEST_STEM] or "item"
        while stem in found.values():
            stem += f"-{len(found)}"
        found[name] = stem
    return found


def opening(table: pd.DataFrame, claims: Mapping[str, pd.DataFrame]) -> list[Section]:
    """The scoreboard, and each paper's claims counted by verdict."""
    links = stems(table.paper)
    sections = [Section("Scoreboard", [_KEY], scoreboard(table), links=links)]
    if claims:
        rows = pd.concat(claims, names=["paper"]).reset_index()
        counts = pd.crosstab(rows.paper, with_inputs(rows).verdict).reindex(list(claims))
        sections.append(Section("Claims", table=counts.reset_index(), links=links, level=3))
    return sections


def with_inputs(claims: pd.DataFrame) -> pd.DataFrame:
    """Prepare claims for display, marking each failure that rests on inferred or assumed inputs."""
    doubtful = (claims.verdict == "fails") & (claims.inputs != "stated")
    listed = claims[["statement", "metric", "bound", "value", "verdict", "holds under", "note"]]
    return listed.assign(
        verdict=claims.verdict.mask(doubtful, "fails on " + claims.inputs + " inputs")
    )


def title_of(name: str) -> str:
    """An item's name as a heading has it."""
    words = name.replace("-", " ")
    return words[:1].upper() + words[1:]


def paper_sections(
    paper: str,
    stem: str,
    found: Reproduction,
    claims: pd.DataFrame | None,
    readings: Sequence[Section],
    system: str,
) -> list[Section]:
    """Write one paper's sections: an index, its claims and readings, each item, and our further tables."""
    table = in_shown_units(ledger_table({paper: found}), ["published", "computed"], system)
    names = stems([*found.shows, *(chart.name for chart in found.charts)])
    names = {name: f"{stem}-{own}" for name, own in names.items()}
    charts = {c.name: replace(c, name=names[c.name]) for c in found.charts if not c.is_empty}
    valued = table[table.quantity != ""]
    links = {item: names[item] for item in found.shows if item in {*charts, *valued["item"]}}
    index = scoreboard(table, "item")
    if any(found.shows.values()):
        index.insert(1, "shows", index["item"].map(found.shows))
    title = paper if claims is None else f"The {paper} paper"
    citation = [found.citation] if found.citation else []
    sections = [Section(title, citation, index, (), stem, 2, links)]
    if claims is not None:
        sections.append(Section("Claims", table=with_inputs(claims), level=3))
    sections += readings
    for item, anchor in links.items():
        rows = valued.loc[valued["item"] == item, ["case", "quantity", *READING_ORDER, "note"]]
        is_long = len(rows) > MOST_LISTED
        text = [f"Its {len(rows)} entries are in results.csv."] if is_long else []
        under = valued.reading[(valued["item"] == item) & (valued.reading != AS_GIVEN)].unique()
        text += [f'Under the reading "{name}".' for name in under]
        heading = ": ".join(filter(None, (title_of(item), found.shows[item])))
        drawn = [charts.pop(item)] if item in charts else []
        sections.append(Section(heading, text, None if is_long else rows, drawn, anchor, 3))
    for key, (caption, rows) in found.tables.items():
        short = rows if len(rows) <= MOST_LISTED else None
        sections.append(
            Section(title_of(key), [f"{caption} See {stem}-{key}.csv."], short, level=3)
        )
    if charts:
        sections.append(Section("Beyond the paper", charts=list(charts.values()), level=3))
    return sections
