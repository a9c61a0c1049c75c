"""Whether stored results still follow from the code."""

import math
from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd

from comparisons.calibration.training_set import TrainingSet
from comparisons.evidence.predictions import set_rows
from comparisons.evidence.stored_validation import stored_rows
from comparisons.kinds import analyses_for
from comparisons.measured.measured_sets import read_set, shipped_sets
from comparisons.methods.calibrated import shipped_calibration
from comparisons.methods.calibration_file import CALIBRATED, correction
from comparisons.methods.method import Options
from comparisons.methods.user_method import STAMP, UserMethod
from comparisons.papers.stored_runs import StoredRuns
from comparisons.runner.sweep_files import Sweep, saved_plan
from comparisons.runner.workers import run_all
from workbench.results import value_of

TOLERANCE = 0.01  # Releases of OpenSees and kinds of processor differ by less.
SAMPLE = 4  # The cases of each stored sweep that are run again.
_MEASURED_SAMPLE = 4  # The sets of tests, from each of which one test is run again.


def _greatest_change(old: pd.Series, new: pd.Series) -> float:
    """The greatest relative change. It is infinite if a value has been gained or lost."""
    is_same = (new == old) | (new.isna() & old.isna())
    return float((new / old - 1).abs().fillna(np.inf).mask(is_same, 0.0).to_numpy().max(initial=0))


def sample_change(folder: Path, sweep: Sweep, seed: int, own: tuple[UserMethod, ...] = ()) -> float:
    """Run a seeded sample of a sweep's cases again, and return the greatest change in a headline value.

    Tables that were joined to the sweep cannot be computed again, and nor can a plug-in that is not among
    the user's ``own``.
    """
    quantity, count, plan = sweep.quantity, len(sweep.cases), saved_plan(folder, sweep)
    stored = {name: sweep.column(name, quantity) for name in sweep.results.method.unique()}
    stored.pop(CALIBRATED, None)  # It may have come from a calibration that is not at hand.
    plugged = {name for name in stored if STAMP + name in sweep.provenance}
    for name in {*sweep.outside, *plugged - {each.name for each in own}}:
        del stored[name]

    def change(index: int) -> float:
        analyses = analyses_for(plan.source(index).parse(), Options(user_methods=own))
        old = [values.get(analyses.case.name, math.nan) for values in stored.values()]
        new = [value_of(analyses.result(method), quantity) for method in stored]
        return _greatest_change(pd.Series(old, dtype=float), pd.Series(new, dtype=float))

    chosen = np.random.default_rng(seed).choice(count, min(SAMPLE, count), replace=False)
    return max(run_all(change, chosen.tolist()))


def measured_change(names: Collection[str], seed: int) -> tuple[int, float]:
    """Run ``fe`` again on a sample of these shipped sets' tests.

    Returns how many, and the greatest change.
    """
    sets = [read_set(shipped_sets()[name]) for name in sorted(names)]
    keys, changes = ["set", "test", "method", "quantity"], []
    stored, random = stored_rows().set_index(keys).predicted, np.random.default_rng(seed)
    for index in random.choice(len(sets), min(_MEASURED_SAMPLE, len(sets)), replace=False):
        tests = sets[index].tests()
        case = tests[random.integers(len(tests))].case
        new = set_rows(sets[index], [each for each in tests if each.case is case], ["fe"])
        now = new.set_index(keys).predicted
        changes.append(_greatest_change(stored.reindex(now.index), now))
    return len(changes), max(changes)


def runs_change(runs: StoredRuns, seed: int) -> tuple[int, float]:
    """Run a sample of a paper's stored analyses again, and return how many, and the greatest change.

    The change is infinite if the paper's readings call for a case that is not stored.
    """
    stored, keys = runs.read(), list(runs.cases)
    if not stored.keys() >= set(keys):
        return 0, math.inf

    def change(key: str) -> float:
        new = pd.Series(runs.work(runs.cases[key])).drop("note", errors="ignore").astype(float)
        return _greatest_change(pd.Series(stored[key]).reindex(new.index).astype(float), new)

    chosen = np.random.default_rng(seed).choice(keys, min(SAMPLE, len(keys)), replace=False)
    return len(chosen), max(run_all(change, chosen.tolist()))


def calibration_change(training: TrainingSet) -> float:
    """The greatest relative difference between the shipped calibration and one fitted afresh."""
    fresh, parameters = training.calibration(), training.parameters
    shipped = shipped_calibration(fresh.family)
    if shipped is None:
        return math.inf
    gaps = correction(fresh.terms, parameters) - correction(shipped.terms, parameters)
    spreads = fresh.spread(parameters) / shipped.spread(parameters)
    return float(max(np.abs(gaps).max(), np.abs(np.log(spreads)).max()))
