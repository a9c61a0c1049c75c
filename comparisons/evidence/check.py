"""``check``: recomputes claims, and reports any that has drifted from its record."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import pandas as pd

from comparisons.commands.inputs import PathName
from comparisons.evidence import freshness
from comparisons.evidence.claim_file import Claim, read_claims
from comparisons.evidence.claim_values import ClaimValues, measure
from comparisons.methods.calibration_file import CALIBRATED
from comparisons.methods.user_method import stamps
from comparisons.papers import paper_module
from comparisons.plugins.decorator import as_list
from comparisons.plugins.loader import Plugins, user_methods
from comparisons.provenance import provenance
from comparisons.report.folder import OutputFolder, write_atomically
from comparisons.report.page import Section, write_report
from comparisons.report.progress import progress
from comparisons.report.tables import printable
from comparisons.studies import STUDIES
from workbench.errors import InputError
from workbench.findings import in_words
from workbench.io.frames import TableLike, table_source
from workbench.resources import data_path
from workbench.source import fingerprint


def _judge(claim: Claim, file: Path, values: ClaimValues) -> dict[str, object]:
    """Compute a claim's metric and verdict, and note how they have drifted from its record."""
    value, compared, total = math.nan, 0, 0
    if claim.cases or claim.sweep or claim.series or claim.tests:
        pairs = values.pairs(claim, file)
        (value, compared), total = measure(claim, pairs), len(pairs)
    verdict = "untestable" if math.isnan(value) else "holds" if claim.is_met_by(value) else "fails"
    drifts = []
    if verdict != claim.verdict:
        drifts.append(f"recorded as {claim.verdict}, now {verdict}")
    if claim.value is not None and not abs(value - claim.value) <= claim.drift:
        drifts.append(f"moved from {claim.value:g} by more than {claim.drift:g}")
    expected = total if claim.compared is None else claim.compared
    if compared and compared != expected:
        drifts.append(f"{compared} cases have both values, where {expected} are due")
    left_out = f"{total - compared} of {total} cases lack a value" if compared < total else ""
    return {
        "claim": claim.name,
        "statement": claim.statement,
        "basis": "stored" if values.is_stored(claim, file) else "computed" if total else "none",
        "metric": claim.metric if total else "",
        "bound": claim.bound,
        "compared": compared,
        "value": value,
        "recorded_value": claim.value,
        "verdict": verdict,
        "inputs": claim.inputs,
        "recorded_verdict": claim.verdict,
        "drifted": bool(drifts),
        "note": in_words(*drifts, left_out, *values.remarks(claim, file), claim.reason),
    }


def _freshness(values: ClaimValues, seed: int) -> Iterator[dict[str, object]]:
    """Check that the stored results which the claims used, and their calibrations, are current."""
    shipped = {study.folder for study in STUDIES.values() if study.role == "fit"}
    follow = "still follow from the code"
    for folder, sweep in values.sweeps.items():
        count = len(sweep.cases)
        change = freshness.sample_change(folder, sweep, seed, values.user_methods)
        yield _stale_row(f"{folder.name}-sample", follow, min(freshness.SAMPLE, count), change)
        if folder in shipped and folder in values.calibrated:
            change = freshness.calibration_change(values.calibrated[folder])
            yield _stale_row(
                f"{folder.name}-calibration", "give the shipped calibration", count, change
            )
    if values.stored_sets:
        count, change = freshness.measured_change(values.stored_sets, seed)
        yield _stale_row("measured-sample", follow, count, change, "the tests")
    for runs in (each for paper in sorted(values.papers) for each in paper_module(paper).STORED):
        name, mend = (
            f"{runs.paper}-{runs.name}-sample",
            f"python -m comparisons.papers {runs.paper}",
        )
        yield _stale_row(name, follow, *freshness.runs_change(runs, seed), mend)


def _stale_row(
    name: str, statement: str, count: int, change: float, what: str = "the sweep"
) -> dict[str, object]:
    stale = change > freshness.TOLERANCE
    return {
        "claim": name,
        "statement": f"The stored results {statement}",
        "basis": "computed",
        "metric": "max-abs-error",
        "bound": f"at most {freshness.TOLERANCE:g}",
        "compared": count,
        "value": change if change < 1e300 else None,
        "recorded_value": None,
        "verdict": "fails" if stale else "holds",
        "inputs": "stated",
        "recorded_verdict": "holds",
        "drifted": stale,
        "note": f"stale: run {what} again" if stale else "",
    }


def _rows(files: Sequence[Path], values: ClaimValues) -> tuple[list[dict[str, object]], str]:
    claims, rows = [(claim, file) for file in files for claim in read_claims(file)], []
    with progress("claims", len(claims)) as advance:
        for claim, file in claims:
            rows.append(_judge(claim, file, values))
            advance(1)
    return rows, fingerprint([claim.model_dump() for claim, _ in claims])


def check_paper(paper: str) -> pd.DataFrame:
    """Check one paper's claims, without running a sample of the stored results again."""
    return pd.DataFrame(_rows([data_path("claims", f"{paper}.toml")], ClaimValues())[0])


def check(
    claims: PathName | Sequence[PathName] | None = None,
    *,
    junit: PathName | None = None,
    predictions: "TableLike | None" = None,
    seed: int = 0,
    out: PathName | None = None,
    plugins: Plugins = None,
    calibration: PathName | None = None,
) -> pd.DataFrame:
    """Recompute recorded claims of accuracy, and report any that has drifted from its record.

    Parameters
    ----------
    claims : str, path or a sequence of them, optional
        Files of claims, or folders of them. Default: those that ship with blastbench.
    junit : str or path, optional
        A file for a JUnit XML report, in which each drift is a failure.
    predictions : DataFrame or path, optional
        A table of values, for methods that are not ours.
    seed : int, default 0
        Picks the stored cases that are computed again. It must be zero or more.
    out : str or path, optional
        A folder for the report.
    plugins : str, path or a sequence of them, optional
        Python files with methods of your own.
    calibration : str or path, optional
        A file or folder that ``calibrate`` wrote, for the claims on ``sdof-calibrated`` that name none.

    Returns
    -------
    pandas.DataFrame
        A row for each claim, in which ``drifted`` says that it no longer matches its record.
    """
    given = as_list(claims) or [data_path("claims")]
    files = [
        file
        for path in map(Path, given)
        for file in (sorted(path.glob("*.toml")) if path.is_dir() else [path])
    ]
    if not files:
        raise InputError("holds no .toml files; give a claims file", str(given[0]))
    if seed < 0:
        raise InputError("must be zero or more; correct it", field="seed")
    if junit and (path := Path(junit)).exists() and not _is_junit_report(path):
        problem = "is there already and is no JUnit report; choose another name"
        raise InputError(problem, str(path), "--junit")
    folder = None if out is None else OutputFolder(out)
    theirs = None if predictions is None else table_source(predictions, "predictions")
    values = ClaimValues(
        theirs,
        user_methods(plugins),
        Path(calibration) if calibration else None,
    )
    rows, input_hash = _rows(files, values)
    if calibration and Path(calibration) not in values.applied.values():
        mend = f'give a claim method = "{CALIBRATED}", or the key calibration'
        raise InputError(f"applies to no claim; {mend}", str(calibration))
    rows += _freshness(values, seed)
    table = pd.DataFrame(rows).astype({"value": float, "recorded_value": float})
    table.attrs["provenance"] = provenance(input_hash) | stamps(values.user_methods)
    table.attrs["calibrated"] = list(values.applied)
    if junit:
        write_atomically(Path(junit), _junit_report(table))
    if folder:
        text = f"{int(table.drifted.sum())} of {len(table)} claims have drifted from their record."
        write_report(folder, "Accuracy claims", [Section("Claims", [text], table)], table, "si")
    return table


def _is_junit_report(path: Path) -> bool:
    return path.is_file() and b"<testsuite" in path.read_bytes()[:500]


def _junit_report(table: pd.DataFrame) -> bytes:
    """Write checked claims as JUnit XML. Only drift is a failed test, whatever a claim's verdict."""
    skipped = (table.verdict == "untestable") & ~table.drifted
    counts = {"tests": len(table), "failures": table.drifted.sum(), "skipped": skipped.sum()}
    suite = Element("testsuite", name="blastbench")
    suite.attrib |= {key: str(count) for key, count in counts.items()} | {"errors": "0"}
    properties = SubElement(suite, "properties")
    for name, value in table.attrs["provenance"].items():
        SubElement(properties, "property", name=name, value=value)
    for row, skip in zip(table.itertuples(), skipped, strict=True):
        case = SubElement(suite, "testcase", classname="claims", name=printable(row.claim))
        if row.drifted or skip:
            SubElement(case, "failure" if row.drifted else "skipped", message=printable(row.note))
        SubElement(case, "system-out").text = printable(
            f"{row.verdict}: {row.metric} {row.value:g}"
        )
    return tostring(suite, encoding="utf-8", xml_declaration=True)
