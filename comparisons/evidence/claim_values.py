"""The values that a claim is about, and its metric on them.

The values are computed now, or read from a sweep, from the stored tests or from a user's table.
"""

import glob
from pathlib import Path

import numpy as np
import pandas as pd

from comparisons.calibration.training_set import HELD_OUT, TrainingSet
from comparisons.commands.inputs import log
from comparisons.commands.outside_values import Outside, read_outside
from comparisons.evidence.claim_file import Claim
from comparisons.evidence.predictions import set_rows
from comparisons.evidence.stored_validation import stored_rows
from comparisons.evidence.validation_statistics import judged
from comparisons.kinds import analyses_for, kind_named
from comparisons.measured.measured_sets import find_sets, shipped_sets
from comparisons.methods.method import Analyses, Options
from comparisons.methods.user_method import UserMethod
from comparisons.papers import PAPERS, paper_module
from comparisons.report import agreement
from comparisons.runner.cases import Outcome
from comparisons.runner.plan import Plan, make_plan
from comparisons.runner.rows import ResultRow, results_table
from comparisons.runner.sweep_files import Sweep, read_sweep, saved_plan
from comparisons.runner.workers import run_all
from comparisons.studies import STUDIES
from workbench.errors import InputError
from workbench.hints import spelt_as, suggest
from workbench.schema.case import Case
from workbench.source import CaseSource, fingerprint

_VALUES = ["value", "lower", "upper"]
_OF_RATIOS: dict[str, agreement.Metric] = {
    "mean-abs-error": lambda ratios: np.abs(ratios - 1).mean(),
    "max-abs-error": lambda ratios: np.abs(ratios - 1).max(),
    "min-abs-error": lambda ratios: np.abs(ratios - 1).min(),
    "min-ratio": np.min,
    "max-ratio": np.max,
    "bias": agreement.bias,
    "scatter": agreement.scatter,
    "share-conservative": lambda ratios: 1 - agreement.share_unconservative(ratios),
}


def _read_values(path: Path, sweep: Sweep, method: str, quantity: str, unit: str) -> pd.Series:
    """Read a table's values, in ``unit``, for the sweep's cases. It warns if some cases have none."""
    tables = read_outside(path, quantity, unit, only=method) or [Outside(method, str(path), {})]
    found, warnings = tables[0].matched(list(sweep.cases.case))
    # One table may serve many claims, so its extra names are worth a warning only if others are missing.
    for warning in warnings if len(found.values) < len(sweep.cases) else ():
        log.warning(warning)
    return pd.Series(found.numbers(quantity), dtype=float).reindex(sweep.cases.case)


def _refusal(claim: Claim, file: Path, field: str, problem: str) -> InputError:
    return InputError(problem, str(file), f"claim {claim.name!r}, {field}")


def _of_series(claim: Claim, file: Path) -> pd.DataFrame:
    """Return the pairs that a paper's reproduction offers under the name ``paper:name``."""
    paper, _, name = str(claim.series).partition(":")
    known = paper_module(paper).SERIES if paper in PAPERS else {}
    if name not in known:
        raise _refusal(claim, file, "series", f"is not known; {suggest(name, known or PAPERS)}")
    return known[name]().assign(answered=True)


def _cases_of(plan: Plan) -> list[Case]:
    return [plan.case(index) for index in range(len(plan.rows))]


def _folder_of(claim: Claim, file: Path) -> Path | None:
    """Find the folder of the sweep or shipped study that a claim names, if it names one."""
    if claim.sweep is None:
        return None
    own = file.parent / claim.sweep
    return STUDIES[claim.sweep].folder if claim.sweep in STUDIES and not own.exists() else own


class ClaimValues:
    """Gathers the values for claims. Each case is analysed, and each sweep or set is read, only once."""

    def __init__(
        self, predictions: Path | None = None, user_methods: tuple[UserMethod, ...] = ()
    ) -> None:
        self.predictions, self.user_methods = predictions, user_methods
        self.sweeps: dict[Path, Sweep] = {}
        self.calibrated: dict[Path, TrainingSet] = {}
        self.stored_sets: set[str] = set()  # The shipped sets whose results by ``fe`` were read.
        self._analyses: dict[str, Analyses[Case]] = {}
        self._set_rows: dict[tuple[Path, str], pd.DataFrame] = {}

    @staticmethod
    def is_stored(claim: Claim, file: Path) -> bool:
        """Whether its values are read, and not computed now."""
        return bool(claim.sweep) or (_is_shipped(claim, file) and claim.method == "fe")

    def pairs(self, claim: Claim, file: Path) -> pd.DataFrame:
        """Return by case ``value``, ``reference``, ``answered``, and any ``lower`` and ``upper``."""
        if not (claim.tests or claim.series):
            return self._of_cases(claim, file)
        pairs = self._of_tests(claim, file) if claim.tests else _of_series(claim, file)
        return pairs.assign(lower=np.nan, upper=np.nan)

    def _of_tests(self, claim: Claim, file: Path) -> pd.DataFrame:
        """Pair each prediction for a set of tests with its measurement."""
        name, where = claim.tests or "", f"claim {claim.name!r}"
        path = shipped_sets()[name] if _is_shipped(claim, file) else file.parent / name
        if not path.is_file():
            raise _refusal(
                claim, file, "tests", f"is no file or shipped set; {suggest(name, shipped_sets())}"
            )
        own, known = self.user_methods, self._set_rows
        (measured,), method = find_sets(path), spelt_as(claim.method, [each.name for each in own])
        if _is_shipped(claim, file) and method == "fe":
            self.stored_sets.add(name)
            known[path, method] = stored_rows().query("set == @name and method == 'fe'")
        elif (path, method) not in known:
            known[path, method] = set_rows(measured, measured.tests(), [method], own=own)
        quantity = claim.quantity or measured.quantity
        rows = known[path, method].query("quantity == @quantity")
        if rows.empty:
            mend = "correct the method or the quantity"
            raise InputError(
                f"{method!r} gives no {quantity} in this set; {mend}", str(file), where
            )
        rows = judged(rows).set_index("test")
        pairs = pd.DataFrame({"value": rows.predicted, "reference": rows.measured})
        return pairs.assign(answered=rows.status != "failed")

    def _of_cases(self, claim: Claim, file: Path) -> pd.DataFrame:
        """Pair a method with its reference, over a stored sweep or over case files that are analysed now."""
        folder = _folder_of(claim, file)
        sweep = self._stored(folder, claim) if folder else self._computed(claim, file)
        quantity = claim.quantity or sweep.quantity
        units = sweep.results.unit[sweep.results.quantity == quantity]
        if units.empty and quantity != sweep.quantity:
            hint = suggest(quantity, sweep.results.quantity.unique())
            raise _refusal(claim, file, "quantity", f"is not among the results; {hint}")
        unit = sweep.unit if units.empty else units.iloc[0]
        methods = [*self._computable(sweep.kind), *sweep.outside]

        def named(key: str, given: str) -> str:
            """Resolve a method's name. A plug-in must be loaded, since its stored rows may be out of date."""
            if (name := spelt_as(given, methods)) not in methods:
                problem = "is not ours, so give its predictions, or its file with --plugin; or "
                raise _refusal(claim, file, key, problem + suggest(name, methods))
            return name

        # The reference comes from a table, or from another method.
        if claim.values:
            table = file.parent / claim.values
            reference = _read_values(table, sweep, claim.reference, quantity, unit)
        else:
            if "reference" in claim.model_fields_set or not folder:
                sweep = sweep._replace(reference=claim.reference)
            sweep = sweep._replace(reference=named("reference", sweep.reference))
            reference = sweep.column(sweep.reference, quantity)

        # The values come from the sweep's rows, unless a table or a cross-validated fit replaces them.
        method = spelt_as(claim.method, methods)
        own = file.parent / claim.predictions if claim.predictions else None
        own = own or (None if method in methods else self.predictions)
        pairs = pd.DataFrame({name: sweep.column(method, quantity, name) for name in _VALUES})
        pairs["answered"] = sweep.column(method, sweep.quantity, "status").isin(["ok", "collapsed"])
        if own:
            pairs["value"] = _read_values(own, sweep, method, quantity, unit)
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

        # Keep the cases whose parameters are in the claim's ranges.
        for name, (low, high) in claim.where.items():
            if name not in sweep.parameters:
                problem = (
                    f"{name!r} is no parameter of the sweep; {suggest(name, sweep.parameters)}"
                )
                raise _refusal(claim, file, "where", problem)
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

    def _stored(self, folder: Path, claim: Claim) -> Sweep:
        """Read a sweep. Any plug-in that the claim names is run now, on every case."""
        if folder not in self.sweeps:
            shipped = {study.folder: study for study in STUDIES.values()}.get(folder)
            self.sweeps[folder] = shipped.stored() if shipped else read_sweep(folder)
        sweep = self.sweeps[folder]
        own = [each.name for each in self.user_methods if each.kind == sweep.kind]
        asked = (claim.method, claim.corrects, claim.reference, sweep.reference)
        if not (wanted := sorted({spelt_as(name, own) for name in asked} & set(own))):
            return sweep
        others = sweep.results[~sweep.results.method.isin(wanted)]
        fresh = self._rows(_cases_of(saved_plan(folder, sweep)), wanted)
        return sweep._replace(results=pd.concat([others, fresh]))

    def _computed(self, claim: Claim, file: Path) -> Sweep:
        """Analyse the claim's case files, and return the results as a sweep."""
        cases: list[Case] = []
        for pattern in claim.cases:
            matches = sorted(glob.glob(pattern, root_dir=file.parent))  # noqa: PTH207 - takes absolute ones too
            for source in (CaseSource.of(file.parent / match) for match in matches or [pattern]):
                if "sweep" in source.data:
                    cases += _cases_of(make_plan(source, None))
                else:
                    cases.append(source.parse())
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


def _is_shipped(claim: Claim, file: Path) -> bool:
    """Whether a claim names a shipped set of tests. A file of that name beside the claims comes first."""
    return claim.tests in shipped_sets() and not (file.parent / claim.tests).is_file()


def measure(claim: Claim, pairs: pd.DataFrame) -> tuple[float, int]:
    """Return a claim's metric (NaN if no case can be compared) and the number of cases that it covers."""
    both = pairs.dropna(subset=["value", "reference"])
    ratios, referenced = (both.value / both.reference).to_numpy(), pairs.reference.count()
    match claim.metric:
        case "share-answered":
            return pairs.answered.mean(), len(pairs)
        case "share-applied":
            return pairs.value[pairs.reference.notna()].notna().mean(), referenced
        case "share-missed-collapses":
            return (pairs.value.notna() & pairs.reference_collapsed).mean(), len(pairs)
        case _ if both.empty:
            return np.nan, 0
        case "share-of-all-within":
            value = (np.abs(ratios - 1) <= claim.tolerance).sum() / referenced
        case "share-within":
            value = agreement.share_within(claim.tolerance)(ratios)
        case "max-abs-difference":
            value = (both.value - both.reference).abs().max()
        case "coverage":
            value = both.reference.between(both.lower, both.upper).mean()
        case _:
            value = _OF_RATIOS[claim.metric](ratios)
    return value, len(both)
