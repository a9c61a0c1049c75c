"""Published values beside computed ones, with verdicts that follow from stated tolerances."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Literal, NamedTuple, get_args

import pandas as pd

from comparisons.report.charts import Chart
from comparisons.report.display import shown, with_unit
from workbench.findings import in_words
from workbench.resources import data_rows
from workbench.results import Result
from workbench.units import conversion

Inputs = Literal["stated", "inferred", "assumed"]
Evidence = Literal["analysis", "arithmetic", "none"]
EVIDENCE = get_args(Evidence)
VERDICTS = ("reproduced", "differs", "misprint", "not-comparable")
_SI_UNITS: tuple[str, ...] = ("m", "m^2", "s", "kg", "N", "Pa", "N*s/m", "rad", "rad/s", "rad/s^2")
_SI_UNITS += ("Pa*s", "N*s", "N/m", "N*m", "m/s", "1/m")


class Printed(NamedTuple):
    """A published value in SI (NaN if illegible), with its printed form and how it was read."""

    item: str
    case: str
    quantity: str
    value: float
    unit: str
    form: str = ""
    reading: str = "legible"
    note: str = ""


class Tolerance(NamedTuple):
    """A share of the published value, and why that much is allowed.

    An ``amount`` in the value's SI unit serves where a share cannot, as it cannot near zero.
    """

    share: float
    reason: str
    amount: float = 0.0

    def describe(self, unit: str) -> str:
        """For the note of an entry in this SI unit."""
        size = with_unit(self.amount, unit, "si") if self.amount else f"{100 * self.share:.3g}%"
        return f"tolerance {size}: {self.reason}".removesuffix(": ")


class Entry(NamedTuple):
    """A line of the ledger.

    Its ``evidence`` is ``analysis`` if a solver gave our value, ``arithmetic`` if a formula on printed
    numbers did, and ``none`` if it has no verdict.
    """

    item: str
    case: str
    quantity: str
    published: float
    computed: float
    unit: str
    inputs: Inputs
    verdict: str
    note: str
    evidence: Evidence = "none"


@dataclass
class Reproduction:
    """A paper's entries, its figures named after their items, and further tables by name.

    The rest describes the whole paper: ``shows`` says what each of its items shows, in their order.
    """

    entries: list[Entry] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    tables: dict[str, tuple[str, pd.DataFrame]] = field(default_factory=dict)
    citation: str = ""
    shows: dict[str, str] = field(default_factory=dict)
    inputs_hash: str = ""

    def __add__(self, other: "Reproduction") -> "Reproduction":
        return Reproduction(
            self.entries + other.entries, self.charts + other.charts, self.tables | other.tables
        )


def si_unit_of(written: str) -> str:
    """The ledger's unit for a value printed in this one. Per cent is taken as a drift."""
    return {"": "1", "%": "m/m"}.get(written) or conversion(written, _SI_UNITS)[1]


def factor_to(written: str, unit: str) -> float:
    """From a unit as a paper prints it to this SI one; a ValueError if they do not match."""
    is_bare = written.strip() in ("", "-", "1")
    if unit in ("1", "m/m") and (is_bare or written == "%"):
        return 1.0 if is_bare else 0.01
    if is_bare or written == "%":
        example = shown(1.0, unit, "si")[1]
        raise ValueError(
            f"{written or 'a bare number'} will not do here; give a unit, like {example}"
        )
    return conversion(written, ("m/m" if unit == "1" else unit,))[0]


@cache
def published(paper: str) -> dict[tuple[str, str, str], Printed]:
    """A paper's transcribed values, by item, case and quantity."""
    values = {}
    for row in data_rows("papers", paper, "values.csv"):
        key, unit = (row["item"], row["case"], row["quantity"]), si_unit_of(row["unit"])
        value = float(row["value"] or "nan") * factor_to(row["unit"], unit)
        values[key] = Printed(*key, value, unit, row["printed"], row["reading"], row["note"])
    return values


def column_of(paper: str, item: str, quantity: str) -> list[Printed]:
    """One quantity of an item, for each of its cases."""
    return [
        each for each in published(paper).values() if (each.item, each.quantity) == (item, quantity)
    ]


def compare(
    printed: Printed,
    computed: float,
    tolerance: Tolerance,
    inputs: Inputs = "stated",
    note: str = "",
    misprint: str = "",
    evidence: Evidence = "analysis",
) -> Entry:
    """The verdict on one value. If it differs, ``misprint`` is the evidence that it is a slip.

    An analysis that gave no number, where the paper has one, differs.
    """
    if math.isnan(printed.value):
        return beside(printed, computed, inputs, note)
    allowed = tolerance.amount or tolerance.share * abs(printed.value)
    is_within = abs(computed - printed.value) <= allowed
    verdict = "reproduced" if is_within else "misprint" if misprint else "differs"
    notes = in_words(
        misprint if verdict == "misprint" else "", note, tolerance.describe(printed.unit)
    )
    return beside(printed, computed, inputs, notes)._replace(verdict=verdict, evidence=evidence)


# The verdict on a value that a formula gives from printed numbers, with no solver.
recompute = partial(compare, evidence="arithmetic")


def beside(printed: Printed, computed: float, inputs: Inputs, why: str) -> Entry:
    """A value set beside ours where no verdict can fairly be given."""
    read = "" if printed.reading == "legible" else f"printed {printed.form!r}, {printed.reading}"
    note = in_words(why, printed.note, read)
    return Entry(
        *printed[:3], printed.value, float(computed), printed.unit, inputs, "not-comparable", note
    )


def ours(
    item: str, case: str, quantity: str, computed: float, unit: str, inputs: Inputs, why: str
) -> Entry:
    """A computed value for which the paper has no number."""
    return beside(Printed(item, case, quantity, math.nan, unit), computed, inputs, why)


def without_peak(result: Result) -> str:
    """Why an analysis has no number, for the note of its entry; empty if it has one."""
    return "" if result.status == "ok" else f"{result.status}: {in_words(*result.findings)}"


def ratios(pairs: Iterable[tuple[str, float, float]]) -> pd.DataFrame:
    """A series for a claim: each case with its value and its reference."""
    return pd.DataFrame(pairs, columns=["case", "value", "reference"]).set_index("case")


def printed_series(paper: str, item: str, quantity: str, reference: str) -> pd.DataFrame:
    """One printed column of a table against another."""
    pairs = zip(column_of(paper, item, quantity), column_of(paper, item, reference), strict=True)
    return ratios((f"{item} {own.case}", own.value, other.value) for own, other in pairs)
