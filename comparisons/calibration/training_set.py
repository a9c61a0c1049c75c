"""The cases of a sweep that a calibration is fitted to, and its cross-validation on them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from comparisons.calibration.interval import fit_interval, held_out_widths
from comparisons.calibration.ranges import split_ranges, varies
from comparisons.calibration.region import fit_region
from comparisons.calibration.regression import fit_terms, held_out_corrections
from comparisons.methods.calibration_file import NEAR_COLLAPSE, Calibration, Column
from comparisons.report.agreement import statistics
from comparisons.runner.sweep_files import Sweep
from workbench.curves import Array
from workbench.errors import InputError

LEAST_CASES = 10
LEAST_GROUPS = 3  # One is held out, and its interval comes from the errors of the rest.


@dataclass(frozen=True)
class TrainingSet:
    """The cases of a sweep in which ``method`` and the reference both gave the headline quantity.

    The correction uses the ``chosen`` parameters, or any. The last two fields are as in a ``Calibration``.
    """

    sweep: Sweep
    method: str = "sdof"
    label: str = "sweep"
    chosen: Sequence[str] = ()
    most_terms: int | None = None
    own_parameters: bool = False
    inputs: Mapping[str, Column] = field(default_factory=dict)

    def __post_init__(self) -> None:
        needed = {self.method, self.sweep.reference}
        if len(needed) == 1:
            problem = f"{self.method!r} is the reference; correct another"
            raise InputError(problem, self.label, "method")
        if self.sweep.quantities:
            problem = "has no parameters to fit to; sweep again without --quantities"
            raise InputError(problem, self.label)
        if not self.sweep.headline:  # A table's parameters are its columns.
            if self.sweep.parameters.columns.empty and not self.own_parameters:
                needed.add("sdof")
            if missing := ", ".join(sorted(needed - set(self.sweep.methods))):
                mend = f"sweep again with it among the methods, which are {', '.join(self.sweep.methods)}"
                raise InputError(f"has no rows of {missing}; {mend}", self.label)
        if self.sweep.cases.family.nunique() > 1:
            raise InputError("mixes families of cases; sweep each by itself", self.label)
        if (count := self.usable.sum()) < LEAST_CASES:
            problem = f"has {count} cases with both answers; give at least {LEAST_CASES}"
            raise InputError(problem, self.label)

    def _answers(self, method: str) -> pd.Series:
        return self.sweep.column(method, self.sweep.quantity)

    @cached_property
    def usable(self) -> pd.Series:
        """By case, whether it has both answers and is not near collapse."""
        return self.answered & (self.sweep.parameters.get(NEAR_COLLAPSE, 0) != 1)

    @cached_property
    def answered(self) -> pd.Series:
        """By case, whether it has both answers and its parameters."""
        own, other = self._answers(self.method), self._answers(self.sweep.reference)
        return (own > 0) & (other > 0) & self.sweep.parameters.notna().all(axis=1)

    @cached_property
    def reference(self) -> pd.Series:
        """The reference's answers for the usable cases."""
        return self._answers(self.sweep.reference)[self.usable]

    @cached_property
    def predicted(self) -> pd.Series:
        """The uncorrected method's answers for the usable cases."""
        return self._answers(self.method)[self.usable]

    @cached_property
    def _every_parameter(self) -> pd.DataFrame:
        usable = self.sweep.parameters[self.usable]
        return usable.drop(columns=NEAR_COLLAPSE, errors="ignore").astype(float)

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """Of the usable cases, those that vary and that the correction may use."""
        every = self._every_parameter
        return every[
            [name for name in every if name in (self.chosen or every) and varies(every[name])]
        ]

    @cached_property
    def groups(self) -> int:
        """The number of groups that are held out whole, or zero if there are too few to use."""
        count = int(self.sweep.cases.group[self.usable.to_numpy()].nunique())
        if self.sweep.headline and self.sweep.cases.group.iloc[0] and count < LEAST_GROUPS:
            problem = f"has {count} groups with both answers; holding out needs {LEAST_GROUPS}"
            raise InputError(problem, self.label, "--group")
        return count if count >= (LEAST_GROUPS if self.sweep.headline else LEAST_CASES) else 0

    @property
    def _log_ratios(self) -> Array:
        """What the correction is fitted to: ln(reference / predicted)."""
        return np.log(self.reference / self.predicted).to_numpy()

    @cached_property
    def held_out(self) -> pd.DataFrame:
        """Each case's calibrated value and interval, from a calibration that was fitted without it.

        Cases are held out by group if there are enough groups, and otherwise one by one.
        """
        groups = self.sweep.cases.group[self.usable.to_numpy()]
        labels = groups.to_numpy(str) if self.groups else np.arange(len(groups))
        value = self.predicted * np.exp(
            held_out_corrections(self.parameters, self._log_ratios, labels, self.most_terms)
        )
        errors = np.log(value / self.reference).to_numpy()
        spread = np.exp(held_out_widths(self.parameters, errors, labels, self.most_terms))
        return pd.DataFrame({"value": value, "lower": value / spread, "upper": value * spread})

    @property
    def coverage(self) -> float:
        """The share of the reference's answers inside their held-out intervals."""
        return float(self.reference.between(self.held_out.lower, self.held_out.upper).mean())

    def calibration(self) -> Calibration:
        """Fit the correction to every usable case, and its interval to the held-out errors."""
        parameters = self.parameters
        ratios = (self.held_out.value / self.reference).to_numpy()
        judged = statistics(ratios) | {"coverage": self.coverage}
        interval = fit_interval(parameters, np.log(ratios), self.most_terms)
        ranges, others = split_ranges(self._every_parameter, parameters.columns)
        return Calibration(
            format=1,
            family=self.sweep.cases.family.iloc[0],
            method=self.method,
            quantity=self.sweep.quantity,
            terms=fit_terms(parameters, self._log_ratios, self.most_terms),
            half_width=interval.half_width,
            width_terms=interval.terms,
            region=fit_region(parameters),
            ranges=ranges,
            held_out={name: round(value, 4) for name, value in judged.items()},
            provenance=self.sweep.provenance,
            reference=self.sweep.reference,
            columns=dict(self.sweep.columns),
            own_parameters=self.own_parameters,
            inputs=dict(self.inputs),
            other_ranges=others,
        )
