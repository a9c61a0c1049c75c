"""The ledger: published values beside computed ones, with verdicts that follow from stated tolerances."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Literal, NamedTuple, get_args

import pandas as pd

from comparisons.measured.readings import AS_GIVEN, Combination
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
    """A published value in SI (NaN if illegible), with the text as printed and how legible it was."""

    item: str
    case: str
    quantity: str
    value: float
    unit: str
    form: str = ""
    reading: str = "legible"
    note: str = ""


class Tolerance(NamedTuple):
    """The allowed difference, as a share of the published value, and the reason for allowing it.

    A fixed ``amount`` in the value's SI unit takes the place of the share, for example near zero.
    """

    share: float
    reason: str
    amount: float = 0.0

    def describe(self, unit: str) -> str:
        """Put the tolerance in words, for the note of an entry in this SI unit."""
        size = with_unit(self.amount, unit, "si") if self.amount else f"{100 * self.share:.3g}%"
        return f"tolerance {size}: {self.reason}".removesuffix(": ")


class Entry(NamedTuple):
    """A line of the ledger.

    Its ``evidence`` is ``analysis`` if a solver gave our value, ``arithmetic`` if a formula on printed
    numbers did, and ``none`` if it has no verdict. ``reading`` names the reading of the paper's doubtful
    inputs under which our value was computed.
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
    reading: str = AS_GIVEN


@dataclass
class Trial:
    """Some of a paper's items under each reading of the doubtful inputs that they share.

    ``misfits`` has every reading that was tried, with its misfit on the values that ``chosen_on`` names.
    ``series`` has the pairs of each claim that depends on the reading. ``unexplained`` names, by input, any
    factor with no physical explanation that the paper has even as given.
    """

    subject: str
    misfits: dict[Combination, float]
    chosen: Combination
    chosen_on: str
    entries: dict[Combination, list[Entry]]
    series: dict[str, dict[Combination, pd.DataFrame]] = field(default_factory=dict)
    unexplained: dict[str, str] = field(default_factory=dict)

    @property
    def is_whole(self) -> bool:
        """Whether every value was judged under every reading."""
        return len(self.entries) == len(self.misfits)

    def describe(self) -> str:
        """Say how many readings were tried, and how one was chosen."""
        if not (self.is_whole or self.chosen_on):
            return (
                f"{self.subject}: of its {len(self.misfits)} readings, only {AS_GIVEN!r} was run."
            )
        tried = f"{self.subject}: {len(self.misfits)} readings were tried."
        if not self.chosen_on:
            return f"{tried} No published value is set aside to choose one, so the ledger's is as given."
        marked = self.chosen.unexplained(self.unexplained)
        doubt = f" There is no physical explanation for: {', '.join(marked)}." if marked else ""
        return (
            f'{tried} The ledger\'s is "{self.chosen.name}". It comes closest on {self.chosen_on}, '
            f"which therefore get no verdict.{doubt}"
        )


@dataclass
class Reproduction:
    """A paper's ledger entries, its figures, and further tables (each with its caption) by name.

    An *item* is a numbered table or figure of the paper, and each figure here is named after its item.
    ``shows`` describes every item, in the paper's order.
    """

    entries: list[Entry] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    tables: dict[str, tuple[str, pd.DataFrame]] = field(default_factory=dict)
    citation: str = ""
    shows: dict[str, str] = field(default_factory=dict)
    inputs_hash: str = ""
    trials: list[Trial] = field(default_factory=list)

    def __add__(self, other: "Reproduction") -> "Reproduction":
        parts = self.entries + other.entries, self.charts + other.charts, self.tables | other.tables
        return Reproduction(*parts, trials=self.trials + other.trials)

    def under_other_readings(self) -> list[Entry]:
        """The entries under every reading that was judged but not chosen."""
        return [
            entry
            for trial in self.trials
            for reading, entries in trial.entries.items()
            if reading != trial.chosen
            for entry in entries
        ]


def si_unit_of(written: str) -> str:
    """Return the SI unit for a value printed in this unit. Per cent is taken to be a drift."""
    return {"": "1", "%": "m/m"}.get(written) or conversion(written, _SI_UNITS)[1]


def factor_to(written: str, unit: str) -> float:
    """Return the factor from a unit as printed to this SI unit. Raises ValueError if they do not match."""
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
    """Return one quantity of a published table, for each of its cases."""
    values = published(paper).values()
    return [each for each in values if (each.item, each.quantity) == (item, quantity)]


def row_of(paper: str, item: str, case: str) -> dict[str, Printed]:
    """Return one case of a published table, by quantity."""
    return {p.quantity: p for p in published(paper).values() if (p.item, p.case) == (item, case)}


def compare(
    printed: Printed,
    computed: float,
    tolerance: Tolerance,
    inputs: Inputs = "stated",
    note: str = "",
    misprint: str = "",
    evidence: Evidence = "analysis",
) -> Entry:
    """Judge a computed value against a published one.

    A value out of tolerance is a misprint if ``misprint`` gives the evidence for that, and otherwise it
    differs. It also differs if the paper has a number and our analysis gave none.
    """
    if math.isnan(printed.value):
        return beside(printed, computed, note, inputs)
    allowed = tolerance.amount or tolerance.share * abs(printed.value)
    is_within = abs(computed - printed.value) <= allowed
    verdict = "reproduced" if is_within else "misprint" if misprint else "differs"
    slip = misprint if verdict == "misprint" else ""
    notes = in_words(slip, note, tolerance.describe(printed.unit))
    return beside(printed, computed, notes, inputs)._replace(verdict=verdict, evidence=evidence)


# The verdict on a value that a formula gives from printed numbers, with no solver.
recompute = partial(compare, evidence="arithmetic")


def beside(printed: Printed, computed: float, why: str, inputs: Inputs = "assumed") -> Entry:
    """List a published value beside ours with no verdict. ``why`` says why none can fairly be given."""
    item, case, quantity, value, unit, form, reading, note = printed
    note = in_words(why, note, "" if reading == "legible" else f"printed {form!r}, {reading}")
    return Entry(item, case, quantity, value, float(computed), unit, inputs, "not-comparable", note)


def ours(item: str, case: str, quantity: str, computed: float, unit: str, why: str) -> Entry:
    """List a value, computed on assumed inputs, for which the paper has no number."""
    return beside(Printed(item, case, quantity, math.nan, unit), computed, why)


def slip_in_formula(item: str, case: str, quantity: str, unit: str, evidence: str) -> Entry:
    """Record a misprint in a formula, which has no number to compare."""
    entry = beside(Printed(item, case, quantity, math.nan, unit), math.nan, evidence, "stated")
    return entry._replace(verdict="misprint", evidence="arithmetic")


def without_peak(result: Result) -> str:
    """Why an analysis has no number, for the note of its entry; empty if it has one."""
    return "" if result.status == "ok" else f"{result.status}: {in_words(*result.findings)}"


def ratios(pairs: Iterable[tuple[str, float, float]]) -> pd.DataFrame:
    """Make the table that a claim is checked on, from triples of case, value and reference value."""
    return pd.DataFrame(pairs, columns=["case", "value", "reference"]).set_index("case")


def printed_series(paper: str, item: str, quantity: str, reference: str) -> pd.DataFrame:
    """Pair one printed column of a table with another, for a claim."""
    pairs = zip(column_of(paper, item, quantity), column_of(paper, item, reference), strict=True)
    return ratios((f"{item} {own.case}", own.value, other.value) for own, other in pairs)
