"""Results as the rows of the table that every command returns. Findings become words here."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from comparisons.provenance import provenance
from workbench.findings import Finding, codes_of, in_words
from workbench.quantities import quantity_named
from workbench.results import Result

if TYPE_CHECKING:
    import pandas as pd


class ResultRow(NamedTuple):
    """One quantity by one method, in SI. Where a DataFrame has NaN, it has None."""

    case: str
    method: str
    quantity: str
    value: float | None
    unit: str
    status: str
    note: str = ""
    lower: float | None = None
    upper: float | None = None
    findings: str = ""


def note_and_codes(
    findings: Sequence[Finding], warnings: Sequence[Finding] = ()
) -> tuple[str, str]:
    """The columns ``note`` and ``findings``. The case's warnings come last in each."""
    note = in_words(*findings, *(f"warning: {each}" for each in warnings))
    return note, " ".join(codes_of((*findings, *warnings)))


def result_rows(
    case: str, method: str, result: Result, headline: str, warnings: Sequence[Finding] = ()
) -> list[ResultRow]:
    """A result with no value of the headline quantity still has that row, empty, to carry its status."""
    status, (note, codes) = result.status, note_and_codes(result.findings, warnings)
    rows = [
        ResultRow(case, method, quantity, float(value), unit, status, note, lower, upper, codes)
        for quantity, (value, unit, lower, upper) in result.values.items()
    ]
    if headline not in result:
        rows.insert(
            0,
            ResultRow(
                case,
                method,
                headline,
                None,
                quantity_named(headline).unit,
                status,
                note,
                findings=codes,
            ),
        )
    return rows


def results_table(rows: Sequence[ResultRow], input_hash: str = "") -> pd.DataFrame:
    """Rows as a DataFrame that knows where it came from."""
    import pandas as pd

    table = pd.DataFrame(rows, columns=ResultRow._fields).astype(
        dict.fromkeys(("value", "lower", "upper"), float)
    )
    table.attrs["provenance"] = provenance(input_hash)
    return table


def has_finding(findings: pd.Series, code: str) -> pd.Series:
    """For each cell of the column ``findings``, whether it has this code."""
    return findings.fillna("").str.contains(f"(?:^| ){code}(?: |$)")
