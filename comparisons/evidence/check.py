"""``check``: recomputes claims, and reports any that has drifted from its record."""

import math
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path

import pandas as pd

from comparisons.commands.inputs import PathName
from comparisons.evidence import freshness
from comparisons.evidence.claim_file import Claim, read_claims
from comparisons.evidence.claim_metrics import measure
from comparisons.evidence.claim_values import ClaimValues
from comparisons.evidence.junit import check_replaceable, junit_report
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins, user_methods
from comparisons.provenance import provenance
from comparisons.report.folder import OutputFolder, write_atomically
from comparisons.report.page import Section, write_report
from comparisons.report.progress import progress
from comparisons.studies import STUDIES
from workbench.errors import InputError
from workbench.findings import in_words
from workbench.resources import data_path
from workbench.source import fingerprint


def _judge(claim: Claim, file: Path, values: ClaimValues) -> dict[str, object]:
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
        "note": in_words(*drifts, left_out, claim.reason),
    }


def _freshness(values: ClaimValues, seed: int) -> Iterator[dict[str, object]]:
    """A row for each stored sweep that was used, and for each shipped calibration fitted to one."""
    shipped = {study.folder for study in STUDIES.values() if study.role == "fit"}
    for folder, sweep in values.sweeps.items():
        sampled = min(freshness.SAMPLE, len(sweep.cases))
        changes = {
            "sample": (
                "still follow from the code",
                sampled,
                freshness.sample_change(folder, sweep, seed, values.user_methods),
            )
        }
        if folder in shipped and folder in values.calibrated:
            change = freshness.calibration_change(values.calibrated[folder])
            changes["calibration"] = ("give the shipped calibration", len(sweep.cases), change)
        for name, (statement, count, change) in changes.items():
            yield _stale_row(f"{folder.name}-{name}", statement, count, change, "the sweep")
    if values.measured.stored:
        count, change = freshness.measured_change(values.measured.stored, seed)
        yield _stale_row(
            "measured-sample", "still follow from the code", count, change, "the tests"
        )


def _stale_row(
    name: str, statement: str, count: int, change: float, what: str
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
    """One paper's claims, with no sampling of stored results."""
    return pd.DataFrame(_rows([data_path("claims", f"{paper}.toml")], ClaimValues())[0])


def check(
    claims: PathName | Sequence[PathName] | None = None,
    *,
    junit: PathName | None = None,
    predictions: PathName | None = None,
    seed: int = 0,
    out: PathName | None = None,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Checks files of claims, or folders of them; by default those that ship with blastbench.

    Returns a row for each claim, in which ``drifted`` says that it no longer matches its record.
    ``predictions`` is a table for methods that are not ours. ``seed`` picks the stored cases that
    are computed again. ``plugins`` are Python files with methods of your own.
    """
    given = [claims] if isinstance(claims, str | PathLike) else claims or [data_path("claims")]
    files = [
        file
        for path in map(Path, given)
        for file in (sorted(path.glob("*.toml")) if path.is_dir() else [path])
    ]
    if not files:
        raise InputError("holds no .toml files; give a claims file", str(given[0]))
    if seed < 0:
        raise InputError("must be zero or more; correct it", field="seed")
    if junit:
        check_replaceable(Path(junit))
    folder = None if out is None else OutputFolder(out)
    values = ClaimValues(Path(predictions) if predictions else None, user_methods(plugins))
    rows, input_hash = _rows(files, values)
    table = pd.DataFrame([*rows, *_freshness(values, seed)]).astype(
        {"value": float, "recorded_value": float}
    )
    table.attrs["provenance"] = provenance(input_hash) | stamps(values.user_methods)
    if junit:
        write_atomically(Path(junit), junit_report(table))
    if folder:
        text = f"{int(table.drifted.sum())} of {len(table)} claims have drifted from their record."
        write_report(folder, "Accuracy claims", [Section("Claims", [text], table)], table, "si")
    return table
