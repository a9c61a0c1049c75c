"""The values that a claim is about, and its metric on them.

The values are computed now, or read from a sweep, from the stored tests or from a user's table.
"""

import glob
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from comparisons.calibration.sweep_parameters import training_set
from comparisons.calibration.training_set import TrainingSet
from comparisons.commands.inputs import check_calibration, log
from comparisons.commands.outside_values import Outside, read_outside
from comparisons.evidence.claim_file import Claim
from comparisons.evidence.predictions import set_rows
from comparisons.evidence.stored_validation import stored_rows
from comparisons.evidence.validation_statistics import judged
from comparisons.kinds import analyses_for, kind_named, kind_of
from comparisons.measured.measured_sets import find_sets, shipped_sets
from comparisons.methods.calibrated import fitted_to
from comparisons.methods.calibration_file import CALIBRATED, Calibration, read_calibration
from comparisons.methods.method import Analyses, Options
from comparisons.methods.own_parameters import input_of
from comparisons.methods.user_method import UserMethod
from comparisons.papers import PAPERS, paper_module
from comparisons.report import agreement
from comparisons.runner.cases import Outcome
from comparisons.runner.plan import Plan, make_plan
from comparisons.runner.rows import ResultRow, has_finding, results_table
from comparisons.runner.sweep_files import Sweep, read_sweep, saved_cases
from comparisons.runner.workers import run_all
from comparisons.studies import STUDIES
from workbench.errors import InputError
from workbench.findings import Finding
from workbench.hints import spelt_as, suggest
from workbench.io.frames import TableSource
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


def _read_values(
    path: TableSource, sweep: Sweep, method: str, quantity: str, unit: str
) -> pd.Series:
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
        self,
        predictions: TableSource | None = None,
        user_methods: tuple[UserMethod, ...] = (),
        calibration: Path | None = None,
    ) -> None:
        """``calibration`` is for the claims on ``sdof-calibrated`` that name none of their own."""
        self.calibration = calibration
        self.applied: dict[str, Path] = {}  # The calibration of each claim that has had one.
        self.predictions, self.user_methods = predictions, user_methods
        self.sweeps: dict[Path, Sweep] = {}
        self.calibrated: dict[Path, TrainingSet] = {}
        self.stored_sets: set[str] = set()  # The shipped sets whose results by ``fe`` were read.
        self.papers: set[str] = set()  # Those whose series were used, and so their stored analyses.
        self._saved: dict[Path, list[Case]] = {}
        self._analyses: dict[str, Analyses[Case]] = {}
        self._set_rows: dict[tuple[Path, str], pd.DataFrame] = {}

    @staticmethod
    def is_stored(claim: Claim, file: Path) -> bool:
        """Whether its values are read, and not computed now."""
        return bool(claim.sweep) or (_is_shipped(claim, file) and claim.method == "fe")

    def calibration_file(self, claim: Claim, file: Path) -> Path | None:
        """That of the calibration with which the claim's method is run, if there is one."""
        if claim.calibration:
            return file.parent / claim.calibration
        takes_any = claim.method == CALIBRATED and "corrects" not in claim.model_fields_set
        return self.calibration if takes_any and not (claim.predictions or claim.series) else None

    def _calibration(self, claim: Claim, file: Path, case: Case) -> Calibration | None:
        """Read it, and check that it is for this case and for the method that the claim names."""
        if not (path := self.calibration_file(claim, file)):
            return None
        calibration, kind = read_calibration(path), kind_of(case, self.user_methods)
        check_calibration(calibration, str(path), case, kind)
        self.applied[claim.name] = path
        names = (CALIBRATED, calibration.method, calibration.shown_name(kind.methods))
        if "method" in claim.model_fields_set and spelt_as(claim.method, names) not in names:
            problem = f"is of {calibration.method}, and not of {claim.method}; correct one"
            raise _refusal(claim, file, "calibration", problem)
        return calibration

    def remarks(self, claim: Claim, file: Path) -> Iterator[Finding | str]:
        """What a reader must know of a claim's calibration: what was fitted, and if to these very cases."""
        if not (path := self.calibration_file(claim, file)):
            return
        calibration, folder = read_calibration(path), _folder_of(claim, file)
        yield fitted_to(calibration, self.user_methods)
        inputs = calibration.provenance.get("input_sha256")
        if folder and inputs == self.sweeps[folder].provenance.get("input_sha256"):
            yield "not blind: it was fitted to these cases"

    def pairs(self, claim: Claim, file: Path) -> pd.DataFrame:
        """Return by case ``value``, ``reference``, ``answered``, and any ``lower`` and ``upper``."""
        if not (claim.tests or claim.series):
            return self._of_cases(claim, file)
        pairs = self._of_tests(claim, file) if claim.tests else _of_series(claim, file)
        if claim.series:
            self.papers.add(claim.series.partition(":")[0])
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
        tests = measured.tests() if self.calibration_file(claim, file) else []
        valid = next((each.case for each in tests if not isinstance(each.case, str)), None)
        if valid and (calibration := self._calibration(claim, file, valid)):
            method = CALIBRATED
            found = set_rows(measured, tests, [method], own=own, calibration=calibration)
        elif _is_shipped(claim, file) and method == "fe":
            self.stored_sets.add(name)
            found = stored_rows().query("set == @name and method == 'fe'")
        elif (found := known.get((path, method))) is None:
            found = known[path, method] = set_rows(measured, measured.tests(), [method], own=own)
        quantity = claim.quantity or measured.quantity
        rows = found.query("quantity == @quantity")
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
        sweep = self._stored(folder, claim, file) if folder else self._computed(claim, file)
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
        is_applied = bool(self.calibration_file(claim, file))
        method = CALIBRATED if is_applied else spelt_as(claim.method, methods)
        own: TableSource | None = file.parent / claim.predictions if claim.predictions else None
        own = own or (None if method in methods else self.predictions)
        pairs = pd.DataFrame({name: sweep.column(method, quantity, name) for name in _VALUES})
        pairs["answered"] = sweep.column(method, sweep.quantity, "status").isin(["ok", "collapsed"])
        pairs["in_range"] = _is_in_range(sweep, method)
        if own:
            pairs["value"] = _read_values(own, sweep, method, quantity, unit)
            pairs["answered"] = pairs["in_range"] = pairs.value.notna()
        elif named("method", method) == CALIBRATED and folder and _is_fitted(claim, sweep):
            training = training_set(sweep, folder, named("corrects", claim.corrects))
            if (training.method, sweep.reference) == ("sdof", "fe"):
                training = self.calibrated.setdefault(folder, training)
            pairs[_VALUES] = training.held_out.reindex(pairs.index)
            is_declined = training.answered & ~training.usable
            pairs["in_range"] = _is_in_range(sweep, training.method) & ~is_declined
        elif claim.corrects != "sdof":
            raise _refusal(claim, file, "corrects", f'needs a sweep, and method = "{CALIBRATED}"')
        lost = sweep.column(sweep.reference, sweep.quantity, "status") == "collapsed"
        pairs = pairs.assign(reference=reference, reference_collapsed=lost)

        # Keep the cases whose parameters are in the claim's ranges.
        for name, (low, high) in claim.where.items():
            if folder and "." in name:
                found = (input_of(case, name) for case in self._cases(folder))
                values = pd.Series([each and each.value for each in found], sweep.cases.case, float)
                if values.isna().all():
                    raise _refusal(
                        claim, file, "where", f"{name!r} is no number of the cases; name another"
                    )
            elif (values := sweep.parameters.get(name)) is None:
                problem = (
                    f"{name!r} is no parameter of the sweep; {suggest(name, sweep.parameters)}"
                )
                raise _refusal(claim, file, "where", problem)
            pairs = pairs[values.between(low, high).reindex(pairs.index)]
        return pairs[pairs.in_range] if claim.in_range else pairs

    def _cases(self, folder: Path) -> list[Case]:
        if folder not in self._saved:
            self._saved[folder] = saved_cases(folder, self.sweeps[folder])
        return self._saved[folder]

    def _computable(self, kind: str) -> list[str]:
        own = (each.name for each in self.user_methods if each.kind == kind)
        return [*kind_named(kind).methods, *own]

    def _rows(
        self, cases: list[Case], methods: list[str], calibration: Calibration | None = None
    ) -> pd.DataFrame:
        """With a ``calibration``, the rows of ``sdof-calibrated`` follow those of the ``methods``."""
        options = Options(user_methods=self.user_methods)

        def rows(case: Case) -> list[ResultRow]:
            analyses = self._analyses.setdefault(fingerprint(case), analyses_for(case, options))
            results = {name: analyses.result(name) for name in methods}
            if calibration:
                applied = analyses_for(case, replace(options, calibration=calibration))
                results[CALIBRATED] = applied.result(CALIBRATED)
            return Outcome(case.name, analyses.kind.headline, results, {}).rows()

        return results_table([row for each in run_all(rows, cases) for row in each])

    def _stored(self, folder: Path, claim: Claim, file: Path) -> Sweep:
        """Read a sweep. A plug-in or a calibration is run now, and so is a quick method that it lacks."""
        if folder not in self.sweeps:
            shipped = {study.folder: study for study in STUDIES.values()}.get(folder)
            self.sweeps[folder] = shipped.stored() if shipped else read_sweep(folder)
        sweep = self.sweeps[folder]
        own = [each.name for each in self.user_methods if each.kind == sweep.kind]
        ours = kind_named(sweep.kind).methods
        absent = ours.keys() - {*sweep.methods, CALIBRATED}
        own += [claim.method] if claim.method in absent and not ours[claim.method].uses_fe else []
        is_applied = bool(self.calibration_file(claim, file))
        asked = [
            claim.corrects,
            claim.reference,
            sweep.reference,
            *([] if is_applied else [claim.method]),
        ]
        wanted = sorted({spelt_as(name, own) for name in asked} & set(own))
        if not (wanted or is_applied):
            return sweep
        cases = self._cases(folder)
        fresh = self._rows(cases, wanted, self._calibration(claim, file, cases[0]))
        others = sweep.results[~sweep.results.method.isin(fresh.method)]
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
        calibration = self._calibration(claim, file, cases[0])
        asked = [] if claim.predictions or calibration else [claim.method]
        asked += [] if claim.values else [claim.reference]
        wanted = dict.fromkeys(name for each in asked if (name := spelt_as(each, known)) in known)
        results = self._rows(cases, [*wanted] or ["sdof"], calibration)
        return Sweep(cases[0].kind, results, pd.DataFrame({"case": names}), {})


def _is_in_range(sweep: Sweep, method: str) -> pd.Series:
    """By case. A sweep has no row for a method that declined a case which it was not asked to take."""
    codes, status = (sweep.column(method, sweep.quantity, name) for name in ("findings", "status"))
    return status.notna() & ~has_finding(codes, "declined") & ~has_finding(codes, "outside-range")


def _is_fitted(claim: Claim, sweep: Sweep) -> bool:
    """Whether ``sdof-calibrated`` means a fit to this sweep, and not its stored rows of that name."""
    return CALIBRATED not in sweep.methods or "corrects" in claim.model_fields_set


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
        case "share-in-range":
            return pairs.in_range[pairs.reference.notna()].mean(), referenced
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
