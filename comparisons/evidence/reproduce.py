"""``reproduce``: published tables and figures beside ours, for the five papers or a user's own."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from comparisons.commands.inputs import PathName, log
from comparisons.evidence.check import check_paper
from comparisons.evidence.claim_file import Claim, read_claims
from comparisons.evidence.robustness import robustness_table, score_table, with_robustness
from comparisons.papers import PAPERS, paper_module
from comparisons.papers.curve_verdict import DEFAULT_SHARE, Tracing, overlaid
from comparisons.papers.digitised_curves import read_digitised
from comparisons.papers.layout import ledger_table, opening, paper_sections, reading_sections, stems
from comparisons.papers.ledger import Printed, Reproduction, Tolerance, beside
from comparisons.papers.paper_file import PAPER_FILE
from comparisons.papers.user_paper import reproduce_folder
from comparisons.plugins.decorator import as_list
from comparisons.plugins.loader import Plugins
from comparisons.provenance import provenance, solver_digest
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import write_report
from comparisons.report.tables import records, to_csv
from comparisons.runner.workshop import default_store
from comparisons.studies import STUDIES, stored_study
from workbench.errors import InputError
from workbench.fields import tidy_keyword
from workbench.hints import suggest
from workbench.io.frames import TableLike, table_source
from workbench.io.numbers import parse_number
from workbench.resources import data_path, data_rows
from workbench.source import fingerprint


def paper_items(paper: str) -> dict[str, dict[str, str]]:
    """The rows that describe one of the five papers' tables and figures, by item."""
    return {row["item"]: row for row in data_rows("papers", paper, "items.csv")}


def paper_claims(paper: str) -> tuple[Claim, ...]:
    """The recorded claims of one of the five papers."""
    return read_claims(data_path("claims", f"{paper}.toml"))


def reproduction(
    paper: str,
    full: bool = False,
    folder: OutputFolder | None = None,
    jobs: int | None = None,
    tracings: Sequence[Tracing] = (),
    system: str = "si",
) -> Reproduction:
    """Reproduce one of the five papers, with its entries in the order of its tables and figures."""
    (citation, name), study = PAPERS[paper], None
    if name and full:
        store = folder.path / "store.sqlite" if folder else default_store()
        study = STUDIES[name].compute(store, jobs)
    elif name:
        study = stored_study(name)
        citation += ". Our long study is read from its stored results."
    module = paper_module(paper)
    for runs in module.STORED if full else ():
        runs.run_again()
    if module.STORED and not full:
        citation = (
            f"{citation.rstrip('.')}. Analyses under other readings are read from stored results."
        )
    found: Reproduction = module.reproduce(study)
    for tracing in tracings:
        found = overlaid(found, tracing, system)
    entries, items, drawn = [], paper_items(paper), {chart.name for chart in found.charts}
    for item, row in items.items():
        own = [entry for entry in found.entries if entry.item == item]
        blank = Printed(item, "", "", math.nan, "")
        if row["computed"] == "no":
            own = [beside(blank, math.nan, f"nothing to compute. {row['shows']}", "stated")]
        elif not own and item in drawn:
            own = [
                beside(blank, math.nan, "redrawn from our models; no published curve to compare")
            ]
        entries += own
    shows = {item: row["shows"] for item, row in items.items()}
    return replace(found, entries=entries, citation=citation, shows=shows)


def _chosen(papers: PathName | Sequence[PathName] | None) -> dict[str, Path | None]:
    """Map each paper's name to its path, or to None for one of the five.

    Their names come before a folder's.
    """
    chosen: dict[str, Path | None] = {}
    for given in as_list(papers) or PAPERS:
        name, path = str(given).strip().lower(), Path(given).expanduser()
        if isinstance(given, str) and name in PAPERS:
            place = None
        elif str(given).strip() and path.exists():
            whole = path.resolve()
            named = whole.parent if whole.name == PAPER_FILE else whole
            name, place = named.name if named.is_dir() else named.stem, path
        else:
            problem = f"{str(given)!r} is neither a folder nor a paper; {suggest(name, PAPERS)}"
            raise InputError(problem, field="paper")
        if chosen.setdefault(name, place) != place:
            raise InputError(f"two are called {name!r}; rename a folder", field="paper")
    return chosen


def _share(tolerance: str | float) -> float:
    text = str(tolerance).strip()
    try:
        share = parse_number(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        share = math.nan
    if not 0 < share < 1:
        raise InputError("must be between 0 and 100%; write it like 10%", field="curve tolerance")
    return share


def _tracings(
    curves: Mapping[str, TableLike],
    units: str | None,
    tolerance: str | float | None,
    chosen: Mapping[str, Path | None],
) -> list[Tracing]:
    """Read and check the digitised curves, before any time is spent on analysis."""
    if not curves:
        if units or tolerance:
            raise InputError("is missing; give one, like figure-9=test.csv", field="curve")
        return []
    if list(chosen.values()) != [None]:
        problem = "needs just one of the five papers; name it, or list the curve in your paper.toml"
        raise InputError(problem, field="curve")
    x_unit, comma, y_unit = (units or "").partition(",")
    if units and not comma:
        raise InputError("must be those of x and y; write them like ms,mm", field="curve units")
    axes = (x_unit.strip(), y_unit.strip()) if units else None
    allowed = Tolerance(DEFAULT_SHARE if tolerance is None else _share(tolerance), "")
    drawn = [item for item, row in paper_items(*chosen).items() if row["computed"] == "yes"]
    tracings = []
    for place, given in curves.items():
        file = table_source(given, "curve")
        written, _, words = place.partition(":")
        if (item := tidy_keyword(written)) not in drawn:
            problem = f"{written!r} is not drawn; {suggest(item, drawn)}"
            raise InputError(problem, str(file), "curve")
        tracings.append(Tracing(item, words, file, read_digitised(file), axes, allowed))
    return tracings


def _as_columns(by_paper: Mapping[str, pd.DataFrame]) -> dict[str, list[object]]:
    """Join the papers' tables into a dictionary of columns, with None for no value."""
    rows = [{"paper": name} | row for name, table in by_paper.items() for row in records(table)]
    names = ["paper", *next(iter(by_paper.values()))]
    return {name: [row[name] for row in rows] for name in names}


def reproduce(
    papers: PathName | Sequence[PathName] | None = None,
    *,
    full: bool = False,
    out: PathName | None = None,
    jobs: int | None = None,
    units: str | None = None,
    curves: Mapping[str, TableLike] | None = None,
    curve_units: str | None = None,
    curve_tolerance: str | float | None = None,
    plugins: Plugins = None,
    readings: bool = False,
) -> pd.DataFrame:
    """Set a paper's published values beside ours, each with a verdict.

    Parameters
    ----------
    papers : str, path or a sequence of them, optional
        Any of ``beam``, ``column``, ``frame``, ``roof`` and ``bridge``, or the folder of your own paper.
        Default: all five.
    full : bool, default False
        Run the frame and bridge studies, and the analyses under other readings, again. Otherwise they are
        read from their stored results.
    out : str or path, optional
        A folder for the report.
    jobs : int, optional
        The number of worker processes for those studies.
    units : {"si", "us"}, optional
        The units of the report. Default: SI.
    curves : mapping of str to DataFrame or path, optional
        Digitised curves for one of the five papers, by figure, like ``{"figure-9: fe": "test.csv"}``.
    curve_units : str, optional
        The units of their x and y, like ``"ms,mm"``. Default: those in the file's header, or else those
        of our figure.
    curve_tolerance : str or float, optional
        The gap allowed to a curve, like ``"5%"`` or ``0.05``. Default: 10%.
    plugins : str, path or a sequence of them, optional
        Python files with the methods that your paper names.
    readings : bool, default False
        Give rows for every reading of a paper's doubtful inputs, and not only for the chosen one.

    Returns
    -------
    pandas.DataFrame
        The ledger: a row for each published value, with ours and the verdict, in SI. Its ``attrs`` hold two
        tables, each as a dictionary of columns: the score under each of the ``readings``, and the
        ``robustness`` of each table and claim.
    """
    chosen, system = _chosen(papers), unit_choice(units)
    tracings = _tracings(curves or {}, curve_units, curve_tolerance, chosen)
    folder, found = None if out is None else OutputFolder(out), {}
    for name, path in chosen.items():
        log.info(f"reproducing the {name} paper")
        found[name] = (
            reproduce_folder(path, system, plugins, readings)
            if path
            else reproduction(name, full, folder, jobs, tracings, system)
        )
    table = ledger_table(found, readings)
    recorded = {name: () if path else paper_claims(name) for name, path in chosen.items()}
    scores = {name: score_table(each, recorded[name]) for name, each in found.items()}
    robustness = {name: robustness_table(each, recorded[name]) for name, each in found.items()}
    given = [each.inputs_hash for each in found.values() if each.inputs_hash]
    given += [str([axis.tolist() for axis in each.digitised.points]) for each in tracings]
    inputs_hash = fingerprint(list(chosen), full, solver_digest(), *given)
    table.attrs = {"provenance": provenance(inputs_hash), "units": system}
    table.attrs |= {"readings": _as_columns(scores), "robustness": _as_columns(robustness)}
    table.attrs["trials"] = [
        (name, trial.subject, trial.describe())
        for name, each in found.items()
        for trial in each.trials
    ]
    if folder:
        claims = {
            name: with_robustness(check_paper(name), robustness[name])
            for name, path in chosen.items()
            if not path
        }
        sections = opening(ledger_table(found), claims)
        extra: dict[str, str] = {}
        for name, stem in stems(found).items():
            own, tried = found[name], []
            tables = {key: rows for key, (_, rows) in own.tables.items()}
            if own.trials or name in claims:
                tried = reading_sections(stem, own, scores[name], robustness[name])
                tables |= {"readings": scores[name], "robustness": robustness[name]}
            sections += paper_sections(name, stem, own, claims.get(name), tried, system)
            extra |= {f"{stem}-{key}.csv": to_csv(rows) for key, rows in tables.items()}
        title = "The papers, reproduced" if len(found) > 1 else "The paper, reproduced"
        write_report(folder, title, sections, table, system, extra)
    return table
