"""A sweep at a glance: each method against the reference."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from comparisons.report.agreement import pooled, statistics
from comparisons.report.charts import Chart
from comparisons.report.page import Section
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.rows import has_finding
from comparisons.runner.sweep_files import Sweep
from workbench.findings import Finding

ENDINGS = ("ok", "collapsed", "failed", "declined")
MOST_SHOWN, _MOST_LISTED, _MOST_PLOTTED = 20, 200, 5000  # On a terminal, in a report, in a plot.
_PLOTTED = ["case", "method", "quantity", "value"]


def headline_values(sweep: Sweep) -> pd.DataFrame:
    """The headline quantity: a row for each case and a column for each method."""
    return pd.DataFrame({name: sweep.column(name, sweep.quantity) for name in sweep.methods})


def reference_name(sweep: Sweep) -> str:
    """As a sentence has it."""
    return "FE" if sweep.reference == "fe" else sweep.reference


def legend(sweep: Sweep) -> str:
    """For :func:`agreement_table`."""
    return (
        f"Bias and scatter are of ln(method / {sweep.reference}). The rest are shares of the cases "
        f"that have both values. A missed collapse is a value where {sweep.reference} collapses."
    )


def agreement_table(sweep: Sweep) -> pd.DataFrame:
    """For each method, how its cases ended and, if the reference ran, how it agrees with that."""
    values, rows = headline_values(sweep), []
    for method in values:
        ended, codes = (sweep.column(method, sweep.quantity, n) for n in ("status", "findings"))
        ended = ended.fillna("declined").mask(has_finding(codes, "declined"), "declined")
        row = {"method": method} | {name: int((ended == name).sum()) for name in ENDINGS}
        if sweep.reference in values and method != sweep.reference:
            row |= statistics((values[method] / values[sweep.reference]).to_numpy())
            lost = sweep.column(sweep.reference, sweep.quantity, "status") == "collapsed"
            row["missed_collapses"] = int((lost & values[method].notna()).sum())
        rows.append(row)
    return pd.DataFrame(rows)


def parity_chart(sweep: Sweep, values: Mapping[str, pd.Series], reference: pd.Series) -> Chart:
    """Each method against the reference, between lines 20% to either side."""
    against, panels = reference_name(sweep), []
    label = against if sweep.headline else f"{against} {sweep.quantity.replace('_', ' ')}"
    for colour, (method, own) in enumerate(values.items()):
        both = (own > 0) & (reference > 0)
        if both.any():
            ends = np.array([reference[both].min() / 1.2, reference[both].max() * 1.2])
            guides = [
                Line("equal, and ±20%", ends, ends * ratio, "guide") for ratio in (0.8, 1, 1.2)
            ]
            points = Line("", reference[both], own[both], "points", colour)
            axes = Axis(label, sweep.unit, True), Axis(method, sweep.unit, True)
            panels.append(Panel(*axes, [points, *guides]))
    caption = f"Each method against {against}. Dashed: equal, and 20% to either side."
    return Chart("parity", caption, panels)


class Overview:
    """What is shown of a sweep of ``count`` cases, gathered from its parts in order.

    Of a long sweep it keeps only a sample, for the plot.
    """

    def __init__(self, count: int) -> None:
        self.count, self._seen, self._every = count, 0, -(-count // _MOST_PLOTTED)
        self._head: Sweep | None = None
        self._sampled_cases: list[str] = []
        self._sampled_rows: list[tuple[object, ...]] = []
        self._agreements: dict[str, list[dict[str, Any]]] = {}
        self._listed: dict[str, list[pd.DataFrame]] = {"first": [], "failed": [], "stopped": []}
        self._stopped = 0
        self._warnings: Counter[tuple[str, str]] = Counter()
        self._examples: dict[tuple[str, str], str] = {}

    def add(self, part: Sweep, warnings: list[list[Finding]]) -> None:
        """The next cases, with the warnings of each."""
        names, rows = part.cases.case, part.results[part.results.quantity == part.quantity]
        self._head = self._head or part
        for row in agreement_table(part._replace(results=rows)).to_dict("records"):
            self._agreements.setdefault(row["method"], []).append(row)
        chosen = names.tolist()[-self._seen % self._every :: self._every]
        self._sampled_cases += chosen
        self._sampled_rows += rows.loc[rows.case.isin(chosen), _PLOTTED].itertuples(False, None)
        self._list("first", rows[rows.case.isin([] if self._seen else names[:MOST_SHOWN])])
        self._list("failed", rows[rows.status == "failed"])
        self._list("stopped", stopped := rows[rows.status != "ok"])
        self._stopped, self._seen = self._stopped + len(stopped), self._seen + len(names)
        for name, said in compress(zip(names.tolist(), warnings, strict=True), warnings):
            # A case counts once for each code; and where methods are omitted, once for each method.
            for sort, warning in {
                (each.code, dict(each.facts).get("method", "")): each for each in said
            }.items():
                self._warnings[sort] += 1
                if sort not in self._examples:
                    self._examples[sort] = f"{name}: {warning}"

    def _list(self, name: str, rows: pd.DataFrame) -> None:
        listed = self._listed[name]
        if not listed or (len(rows) and sum(map(len, listed)) < _MOST_LISTED):
            listed.append(rows)

    @cached_property
    def sample(self) -> Sweep:
        """The headline values of all the cases; or of evenly spaced ones, if they are too many to plot."""
        assert self._head
        results = pd.DataFrame(self._sampled_rows, columns=_PLOTTED)
        return self._head._replace(
            results=results, cases=pd.DataFrame({"case": self._sampled_cases})
        )

    def opening(self) -> pd.DataFrame:
        """The headline rows of the first cases, and then of the first failures."""
        rows = pd.concat([*self._listed["first"], *self._listed["failed"]], ignore_index=True)
        return rows.drop_duplicates(["case", "method"])

    def warnings(self) -> list[str]:
        """One line for each sort of warning, with the first case that has it."""
        return [
            f"{self._warnings[sort]} of {self.count} cases, such as {text}"
            for sort, text in self._examples.items()
        ]

    def agreement(self) -> pd.DataFrame:
        """The :func:`agreement_table` of the whole. A method with no rows in a part declined it."""
        rows, reference = [], self.sample.reference
        for method, parts in self._agreements.items():
            row = {name: sum(each[name] for each in parts) for name in ENDINGS[:-1]}
            row[ENDINGS[-1]] = self.count - sum(row.values())
            if reference in self._agreements and method != reference:
                compared = [each for each in parts if "compared" in each]
                row |= pooled(compared)
                row["missed_collapses"] = int(sum(each["missed_collapses"] for each in compared))
            rows.append({"method": method, **row})
        return pd.DataFrame(rows)

    def sections(self, warnings: list[str], shown_as: dict[str, str]) -> list[Section]:
        """The agreement table, the parity plot, and the cases that gave no answer."""
        sample, charts = self.sample, []
        values, text = headline_values(sample), [f"{self.count} cases. {legend(sample)}"]
        if sample.reference in values:
            others = dict(values.drop(columns=sample.reference).rename(columns=shown_as).items())
            charts.append(parity_chart(sample, others, values[sample.reference]))
            if self._every > 1:
                text.append(f"The plot has one case in {self._every}.")
        stopped = pd.concat(self._listed["stopped"])[["case", "method", "status", "note"]]
        listed = [f"{self._stopped} in all; results.csv has every row."]
        return [
            Section(
                "Agreement",
                text,
                self.agreement().replace({"method": shown_as}),
                charts,
                warnings=warnings,
            ),
            Section(
                "Collapsed and failed", listed, stopped[:_MOST_LISTED].replace({"method": shown_as})
            ),
        ]
