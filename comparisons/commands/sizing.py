"""The lightest design of a sweep that passes its design check."""

import re
from array import array
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from comparisons.report.charts import Chart
from comparisons.report.display import shown, with_unit
from comparisons.report.page import Section
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import Outcome
from comparisons.runner.plan import Plan
from workbench.assessment.design_check import STANDINGS, governing, standing
from workbench.findings import Finding
from workbench.schema.case import Case

# The blocks that say what a structure is asked to do, and not what it is.
_NOT_THE_DESIGN = {"name", "load", "design", "analysis"}
_PASS, _UNKNOWN, _FAIL = range(len(STANDINGS))
_MOST_LISTED, _MOST_PLOTTED, _MOST_USAGE = 12, 5000, 3.0

_FLOAT = re.compile(r"\d+\.\d+(?:e[-+]?\d+)?")
_NAME = re.compile(r'"name":"[^"]*"')

Places = NDArray[np.intp]


def _identity(case: Case, blocks: set[str]) -> int:
    """The same for these blocks however they were written: as 13 ft or 156 in, and IPE 270 or IPE270."""
    values = _NAME.sub("", case.model_dump_json(include=blocks))
    return hash(_FLOAT.sub(lambda number: f"{float(number[0]):.8g}", values))


class Sizing:
    """Gathers a sweep's cases into designs. Cases that differ only in their load are one design.

    A design passes only if it was tried under every load and limit of the sweep, and passed each time. No
    order is assumed among the designs, since a heavier one may fail in shear where a lighter one passes.
    """

    def __init__(self, plan: Plan, system: str) -> None:
        self.plan, self.system = plan, system
        self.fields = [each for each in plan.fields if each.split(".")[0] not in _NOT_THE_DESIGN]
        self.applies = bool(self.fields and plan.first.own_mass) and not plan.is_sampled
        # One entry for each case, in the plan's order.
        self._designs, self._masses, self._usages = array("q"), array("d"), array("d")
        self._standings, self._quick_standings = array("b"), array("b")
        self._demands = array("q")  # Its load and its limit.
        self._methods: set[str] = set()
        self._has_sdof = False

    def add(self, piece: Iterable[tuple[int, Outcome]]) -> None:
        """The next cases. One with no design check has not passed."""
        if not (self.applies and self.plan.first.design):
            return
        for index, outcome in piece:
            case, found = self.plan.case(index), outcome.verdict
            self._designs.append(_identity(case, set(type(case).model_fields) - _NOT_THE_DESIGN))
            self._demands.append(_identity(case, {"load", "design"}))
            self._masses.append(case.own_mass or 0.0)
            self._standings.append(STANDINGS.index(found.standing) if found else _UNKNOWN)
            worst = found and governing(outcome.results[found.method].checks)
            self._usages.append((worst and worst.utilisation) or np.nan)
            quick = outcome.results.get("sdof")
            self._quick_standings.append(STANDINGS.index(standing(quick.checks if quick else ())))
            self._methods |= {found.method} if found else set()
            self._has_sdof = bool(quick)

    def _is_untried(self) -> NDArray[np.bool_]:
        """For each case, whether the sweep has a load or a limit that its design was not tried under."""
        pairs = np.unique(np.column_stack([self._designs, self._demands]), axis=0)
        designs, tried = np.unique(pairs[:, 0], return_counts=True)
        return np.isin(self._designs, designs[tried < len(set(self._demands))])

    def _counted(self, standings: "array[int]") -> Places:
        """The standings, in which a design that was not tried under everything has no pass."""
        return np.maximum(standings, np.where(self._is_untried(), _UNKNOWN, _PASS))

    def _ranked(self, standings: Places) -> Places:
        """The worst case of each design, from the lightest design. Of equal ones, the less used is first."""
        usages = np.nan_to_num(self._usages)
        worst_first = np.lexsort((-usages, -standings))
        worst = worst_first[np.unique(np.asarray(self._designs)[worst_first], return_index=True)[1]]
        # Rounding must not break a tie.
        masses = np.asarray(self._masses)[worst].astype(np.float32)
        return worst[np.lexsort((worst, usages[worst], masses))]

    def _changes(self, index: int) -> dict[str, Any]:
        """The fields that make a case's design, as its row gives them."""
        pairs = zip(self.plan.fields, self.plan.rows[index], strict=False)
        # A plan's exponent is needed only where the case has decimal commas.
        mark = "e0 " if self.plan.base.decimal == "," else " "
        return {
            field: value.replace("e0 ", mark) if isinstance(value, str) else value
            for field, value in pairs
            if field in self.fields and value is not None
        }

    def _name(self, index: int) -> str:
        return str(self.plan.source(index).data["name"])

    def _values(self, index: int) -> str:
        changes = self._changes(index).items()
        written = (f"{field} = {value}" for field, value in changes)
        return ", ".join(written) or "the base case"

    def _in_words(self, index: int) -> str:
        mass = with_unit(self._masses[index], "kg", self.system)
        return f"{self._name(index)} ({self._values(index)}), of {mass}"

    def attrs(self) -> dict[str, object]:
        """``lightest`` is None if no design passes. There is nothing if the sweep does not size."""
        if not self._methods:
            return {}
        ranked = self._ranked(standings := self._counted(self._standings))
        passing = np.flatnonzero(standings[ranked] == _PASS)
        best = int(ranked[passing[0]]) if passing.size else None
        lighter = ranked[: passing[0]] if passing.size else ranked
        method = ", ".join(sorted(self._methods))
        words = Finding(
            "lightest-design",
            design=None if best is None else self._in_words(best),
            designs=len(ranked),
            method=method,
            unknown=int((standings[lighter] == _UNKNOWN).sum()),
            untried=int(self._is_untried()[ranked].sum()),
            heavier=int((standings[ranked[len(lighter) :]] != _PASS).sum()),
            other=self._by_sdof(best) if method == "fe" and self._has_sdof else None,
        )
        lightest = best is not None and {
            "case": self._name(best),
            "changes": self._changes(best),
            "mass": self._masses[best],
            "utilisation": self._usages[best],
            "method": method,
        }
        return {"lightest": lightest or None, "sizing": str(words)}

    def _by_sdof(self, best: int | None) -> Finding | None:
        """What ``sdof`` alone would have chosen, if that is another design."""
        ranked = self._ranked(standings := self._counted(self._quick_standings))
        passing = ranked[standings[ranked] == _PASS]
        if not passing.size or (
            best is not None and self._designs[passing[0]] == self._designs[best]
        ):
            return None
        cases = np.asarray(self._designs) == self._designs[passing[0]]
        by_fe = STANDINGS[np.asarray(self._standings)[cases].max()]
        return Finding("lightest-by-sdof", design=self._in_words(int(passing[0])), standing=by_fe)

    def sections(self) -> list[Section]:
        """For the report: the designs on either side of the lightest, and every design's utilisation."""
        if not (attrs := self.attrs()):
            return []
        ranked = self._ranked(counted := self._counted(self._standings))
        standings = counted[ranked]
        masses, usages = np.asarray(self._masses)[ranked], np.asarray(self._usages)[ranked]
        best = int((standings == _PASS).argmax()) if attrs["lightest"] else len(ranked)
        start = max(min(best - _MOST_LISTED // 2, len(ranked) - _MOST_LISTED), 0)
        near = slice(start, start + _MOST_LISTED)
        in_shown, label = shown(masses[near], "kg", self.system)
        table = {
            "case": map(self._name, ranked[near].tolist()),
            "design": map(self._values, ranked[near].tolist()),
            f"mass [{label}]": in_shown,
            "utilisation": usages[near],
            "verdict": [STANDINGS[each] for each in standings[near]],
        }
        every, usages = -(-len(ranked) // _MOST_PLOTTED), np.minimum(usages, _MOST_USAGE)
        lines = [
            Line(name, masses[at][::every], usages[at][::every], "points", colour)
            for number, (name, colour) in enumerate(zip(STANDINGS, (0, 3, 1), strict=True))
            if (at := standings == number).any()
        ]
        lines.append(Line("limit", masses[[0, -1]], [1.0, 1.0], "guide"))
        if attrs["lightest"]:
            lines.append(Line("lightest", [masses[best]], [usages[best]], "ringed"))
        caption = (
            f"Each design in its worst case. A utilisation above {_MOST_USAGE:g} is drawn at that."
        )
        chart = Chart("sizing", caption, [Panel(Axis("Mass", "kg"), Axis("Utilisation"), lines)])
        listed = pd.DataFrame({name: list(values) for name, values in table.items()})
        return [Section("The lightest design", [str(attrs["sizing"])], listed, [chart])]
