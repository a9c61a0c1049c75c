"""A sweep as the evidence for a calibration."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from comparisons.calibration import regression as fitting
from comparisons.calibration.interval import fit_interval, held_out_widths
from comparisons.calibration.region import fit_region
from comparisons.methods.calibration_file import NEAR_COLLAPSE, Calibration
from comparisons.report.agreement import statistics
from comparisons.runner.sweep_files import Sweep
from workbench.curves import Array
from workbench.errors import InputError

HELD_OUT = "sdof-calibrated"
LEAST_CASES = 10
LEAST_GROUPS = 3  # One is held out, and its interval comes from the errors of the rest.
_MARGIN = 1e-3  # Of a range's ends, so that its own extreme cases are still inside once rounded.


@dataclass(frozen=True)
class TrainingSet:
    """The cases of a sweep in which ``method`` and the reference both gave the headline quantity."""

    sweep: Sweep
    method: str = "sdof"
    label: str = "sweep"

    def __post_init__(self) -> None:
        needed = {self.method, self.sweep.reference}
        if len(needed) == 1:
            raise InputError(
                f"{self.method!r} is the reference; correct another", self.label, "method"
            )
        if not self.sweep.headline:  # A table's parameters are its columns.
            needed |= {"sdof"} if self.sweep.parameters.columns.empty else set()
            if missing := ", ".join(sorted(needed - set(self.sweep.methods))):
                problem = f"has no rows of {missing}; sweep again with it among the methods"
                raise InputError(
                    f"{problem}, which are {', '.join(self.sweep.methods)}", self.label
                )
        if self.sweep.cases.family.nunique() > 1:
            raise InputError("mixes families of cases; sweep each by itself", self.label)
        if self.usable.sum() < LEAST_CASES:
            problem = (
                f"has {self.usable.sum()} cases with both answers; give at least {LEAST_CASES}"
            )
            raise InputError(problem, self.label)

    @property
    def quantity(self) -> str:
        """What is corrected."""
        return self.sweep.quantity

    @cached_property
    def usable(self) -> pd.Series:
        """By case, whether it has both answers and is not near collapse."""
        return self.answered & (self.sweep.parameters.get(NEAR_COLLAPSE, 0) != 1)

    @cached_property
    def answered(self) -> pd.Series:
        """By case, whether it has both answers and its parameters."""
        own, other = (
            self.sweep.column(name, self.quantity) for name in (self.method, self.sweep.reference)
        )
        return (own > 0) & (other > 0) & self.sweep.parameters.notna().all(axis=1)

    @cached_property
    def reference(self) -> pd.Series:
        """The reference's answers for the usable cases."""
        return self.values(self.sweep.reference)

    def values(self, method: str) -> pd.Series:
        """One method's answers for the usable cases."""
        return self.sweep.column(method, self.quantity)[self.usable]

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """Of those cases."""
        return (
            self.sweep.parameters[self.usable]
            .drop(columns=NEAR_COLLAPSE, errors="ignore")
            .astype(float)
        )

    @cached_property
    def groups(self) -> int:
        """How many groups are held out whole; none if a kind's own are too few to go by."""
        count = int(self.sweep.cases.group[self.usable.to_numpy()].nunique())
        if self.sweep.headline and self.sweep.cases.group.iloc[0] and count < LEAST_GROUPS:
            problem = f"has {count} groups with both answers; holding out needs {LEAST_GROUPS}"
            raise InputError(problem, self.label, "--group")
        return count if count >= (LEAST_GROUPS if self.sweep.headline else LEAST_CASES) else 0

    @cached_property
    def _problem(self) -> tuple[pd.DataFrame, Array, fitting.Groups]:
        """Cases are held out by group where there are enough groups, and else one by one."""
        groups = self.sweep.cases.group[self.usable.to_numpy()]
        labels = groups.to_numpy(str) if self.groups else np.arange(len(groups))
        return (
            self.parameters,
            np.log(self.reference / self.values(self.method)).to_numpy(),
            labels,
        )

    @cached_property
    def held_out(self) -> pd.DataFrame:
        """Each case's calibrated value and interval, from a calibration that did not see it."""
        value = self.values(self.method) * np.exp(fitting.held_out_corrections(*self._problem))
        errors = np.log(value / self.reference).to_numpy()
        spread = np.exp(held_out_widths(self.parameters, errors, self._problem[2]))
        return pd.DataFrame({"value": value, "lower": value / spread, "upper": value * spread})

    @property
    def coverage(self) -> float:
        """The share of the reference's answers inside their held-out intervals."""
        return float(self.reference.between(self.held_out.lower, self.held_out.upper).mean())

    def calibration(self) -> Calibration:
        """Fitted to every case, with the interval of the held-out errors."""
        parameters, target, _ = self._problem
        ratios = (self.held_out.value / self.reference).to_numpy()
        judged = statistics(ratios) | {"coverage": self.coverage}
        interval = fit_interval(parameters, np.log(ratios))
        ranges = {
            str(name): tuple(
                float(f"{end + sign * _MARGIN * abs(end):.5g}")
                for end, sign in ((values.min(), -1), (values.max(), 1))
            )
            for name, values in parameters.items()
        }
        return Calibration(
            format=1,
            family=self.sweep.cases.family.iloc[0],
            method=self.method,
            quantity=self.quantity,
            terms=fitting.fit_terms(parameters, target),
            half_width=interval.half_width,
            width_terms=interval.terms,
            region=fit_region(parameters),
            ranges=ranges,
            held_out={name: round(value, 4) for name, value in judged.items()},
            provenance=self.sweep.provenance,
            reference=self.sweep.reference,
            columns=dict(self.sweep.columns),
        )
