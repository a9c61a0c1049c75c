"""The values that a claim is about: computed now, read from a sweep, or read from a user's table."""

import glob
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from comparisons.calibration.training_set import HELD_OUT, TrainingSet
from comparisons.commands.inputs import log
from comparisons.commands.outside_values import Outside, read_outside
from comparisons.evidence.claim_file import Claim
from comparisons.evidence.measured_claims import MeasuredValues, is_shipped
from comparisons.kinds import analyses_for, kind_named
from comparisons.methods.method import Analyses, Options
from comparisons.methods.user_method import UserMethod
from comparisons.papers import PAPERS, paper_module
from comparisons.runner.cases import Outcome
from comparisons.runner.plan import make_plan
from comparisons.runner.rows import ResultRow, results_table
from comparisons.runner.sweep_files import Sweep, read_sweep, saved_plan
from comparisons.runner.workers import run_all
from comparisons.studies import STUDIES
from workbench.errors import InputError
from workbench.hints import spelt_as, suggest
from workbench.schema.case import Case
from workbench.source import CaseSource, fingerprint

_VALUES = ["value", "lower", "upper"]


def read_values(path: Path, sweep: Sweep, method: str, quantity: str, unit: str) -> pd.Series:
    """A table's values in ``unit`` for the sweep's cases, with a warning if some of those are lacking."""
    tables = read_outside(path, quantity, unit, only=method) or [Outside(method, str(path), {})]
    found, warnings = tables[0].matched(list(sweep.cases.case))
    # One table may serve many claims, so names that are to spare are news only beside missing ones.
    for warning in warnings if len(found.values) < len(sweep.cases) else ():
        log.warning(warning)
    values = pd.Series(found.numbers(quantity), dtype=float)
    return values.reindex(sweep.cases.case)


def _refusal(claim: Claim, file: Path, field: str, problem: str) -> InputError:
    return InputError(problem, str(file), f"claim {claim.name!r}, {field}")


@dataclass
class ClaimValues:
    """Gathers values for claims, analysing each case and reading each sweep only once."""

    predictions: Path | None = None
    user_methods: tuple[UserMethod, ...] = ()
    _analyses: dict[str, Analyses[Case]] = field(default_factory=dict)
    sweeps: dict[Path, Sweep] = field(default_factory=dict)
    calibrated: dict[Path, TrainingSet] = field(default_factory=dict)
    measured: MeasuredValues = field(default_factory=MeasuredValues)

    @staticmethod
    def is_stored(claim: Claim, file: Path) -> bool:
        """Whether its values are read, and not computed now."""
        return bool(claim.sweep) or (is_shipped(claim, file) and claim.method == "fe")

    def pairs(self, claim: Claim, file: Path) -> pd.DataFrame:
        """By case: ``value`` and ``reference``, and where they apply ``lower``, ``upper``, ``answered``."""
        if claim.tests:
            return self.measured.pairs(claim, file, self.user_methods)
        if claim.series:
            paper, _, name = claim.series.partition(":")
            known = paper_module(paper).SERIES if paper in PAPERS else {}
            if name not in known:
                raise _refusal(
                    claim, file, "series", f"is not known; {suggest(name, known or PAPERS)}"
                )
            return known[name]().assign(lower=np.nan, upper=np.nan, answered=True)
        folder = self.folder_of(claim, file)
        sweep = self._stored(folder, claim) if folder else self._computed(claim, file)
        quantity = claim.quantity or sweep.quantity
        units = sweep.results.unit[sweep.results.quantity == quantity]
        if units.empty and quantity != sweep.quantity:
            hint = suggest(quantity, sweep.results.quantity.unique())
            raise _refusal(claim, file, "quantity", f"is not among the results; {hint}")
        unit = sweep.unit if units.empty else units.iloc[0]
        methods = [*self._computable(sweep.kind), *sweep.outside]

        def named(key: str, given: str) -> str:
            """Stored rows of a plug-in are no evidence without its code, which may have changed."""
            if (name := spelt_as(given, methods)) not in methods:
                problem = "is not ours, so give its predictions, or its file with --plugin; or "
                raise _refusal(claim, file, key, problem + suggest(name, methods))
            return name

        if claim.values:
            reference = read_values(
                file.parent / claim.values, sweep, claim.reference, quantity, unit
            )
        else:
            if "reference" in claim.model_fields_set or not folder:
                sweep = sweep._replace(reference=claim.reference)
            sweep = sweep._replace(reference=named("reference", sweep.reference))
            reference = sweep.column(sweep.reference, quantity)
        method = spelt_as(claim.method, methods)
        own = file.parent / claim.predictions if claim.predictions else None
        own = own or (None if method in methods else self.predictions)
        pairs = pd.DataFrame({name: sweep.column(method, quantity, name) for name in _VALUES})
        pairs["answered"] = sweep.column(method, sweep.quantity, "status").isin(["ok", "collapsed"])
        if own:
            pairs["value"] = read_values(own, sweep, method, quantity, unit)
            pairs["answered"] = pairs.value.notna()
        elif named("method", method) == HELD_OUT and folder and _is_fitted(claim, sweep):
            training = TrainingSet(sweep, named("corrects", claim.corrects), str(folder))
            if (training.method, sweep.reference) == ("sdof", "fe"):
                training = self.calibrated.setdefault(folder, training)
            pairs[_VALUES] = training.held_out.reindex(pairs.index)
        elif claim.corrects != "sdof":
            raise _refusal(claim, file, "corrects", f'needs a sweep, and method = "{HELD_OUT}"')
        lost = sweep.column(sweep.reference, sweep.quantity, "status") == "collapsed"
        pairs = pairs.assign(reference=reference, reference_collapsed=lost)
        for name, (low, high) in claim.where.items():
            if name not in sweep.parameters:
                hint = suggest(name, sweep.parameters)
                raise _refusal(
                    claim, file, "where", f"{name!r} is no parameter of the sweep; {hint}"
                )
            pairs = pairs[sweep.parameters[name].between(low, high).reindex(pairs.index)]
        return pairs

    def _computable(self, kind: str) -> list[str]:
        own = (each.name for each in self.user_methods if each.kind == kind)
        return [*kind_named(kind).methods, *own]

    def _rows(self, cases: list[Case], methods: list[str]) -> pd.DataFrame:
        options = Options(user_methods=self.user_methods)

        def rows(case: Case) -> list[ResultRow]:
            analyses = self._analyses.setdefault(fingerprint(case), analyses_for(case, options))
            results = {name: analyses.result(name) for name in methods}
            return Outcome(case.name, analyses.kind.headline, results, {}).rows()

        return results_table([row for each in run_all(rows, cases) for row in each])

    @staticmethod
    def folder_of(claim: Claim, file: Path) -> Path | None:
        """The folder of stored results that a claim stands on, if it does."""
        if claim.sweep is None:
            return None
        own = file.parent / claim.sweep
        return STUDIES[claim.sweep].folder if claim.sweep in STUDIES and not own.exists() else own

    def _stored(self, folder: Path, claim: Claim) -> Sweep:
        """With any plug-in that the claim names computed now, on every case."""
        if folder not in self.sweeps:
            shipped = {study.folder: study for study in STUDIES.values()}.get(folder)
            self.sweeps[folder] = shipped.stored() if shipped else read_sweep(folder)
        sweep = self.sweeps[folder]
        own = [each.name for each in self.user_methods if each.kind == sweep.kind]
        asked = (claim.method, claim.corrects, claim.reference, sweep.reference)
        if not (wanted := sorted({spelt_as(name, own) for name in asked} & set(own))):
            return sweep
        plan, others = saved_plan(folder, sweep), sweep.results[~sweep.results.method.isin(wanted)]
        cases = [plan.case(index) for index in range(len(plan.rows))]
        return sweep._replace(results=pd.concat([others, self._rows(cases, wanted)]))

    def _computed(self, claim: Claim, file: Path) -> Sweep:
        cases: list[Case] = []
        for pattern in claim.cases:
            matches = sorted(glob.glob(pattern, root_dir=file.parent))  # noqa: PTH207 - takes absolute ones too
            for source in (CaseSource.of(file.parent / match) for match in matches or [pattern]):
                plan = make_plan(source, None) if "sweep" in source.data else None
                sources = map(plan.source, range(len(plan.rows))) if plan else [source]
                cases += [each.parse() for each in sources]
        names, kinds = [case.name for case in cases], {case.kind for case in cases}
        if len(set(names)) < len(names) or len(kinds) > 1:
            problem = "must be of one kind, and each have a name of its own; correct them"
            raise _refusal(claim, file, "cases", problem)
        known = self._computable(cases[0].kind)
        asked = [] if claim.predictions else [claim.method]
        asked += [] if claim.values else [claim.reference]
        wanted = dict.fromkeys(name for each in asked if (name := spelt_as(each, known)) in known)
        results = self._rows(cases, [*wanted] or ["sdof"])
        return Sweep(cases[0].kind, results, pd.DataFrame({"case": names}), {})


def _is_fitted(claim: Claim, sweep: Sweep) -> bool:
    """Whether ``sdof-calibrated`` means a fit to this sweep, and not its stored rows of that name."""
    return HELD_OUT not in sweep.methods or "corrects" in claim.model_fields_set
