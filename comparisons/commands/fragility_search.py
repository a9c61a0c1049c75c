"""Which trials to run. Most samples need only the two load factors between which they first fail."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from comparisons.commands.fragility_trials import FAIL, PASS, TrialRunner, Trials

# Our choice of how many samples are run under every load factor, to see if a lighter load is ever worse.
PILOT = 500
_MOST_LEVELS = (
    20  # Of an input that is no number, if it is to help in guessing where a sample fails.
)


class Search(NamedTuple):
    """Each method's trials, and how many of its passes were inferred from a pass under a heavier load."""

    trials: dict[str, Trials]
    inferred: dict[str, int]


def run_trials(
    runner: TrialRunner,
    methods: Sequence[str],
    inputs: pd.DataFrame,
    every: bool,
    with_checks: bool,
) -> Search:
    """The first samples are run under every load factor, and so are the rest if ``every`` asks.

    A lighter load can be the worse, as when it leaves less permanent set and rebounds further. If any of the
    first samples shows that, the rest are run in full too.
    """
    shape, valid = (runner.samples.count, len(runner.factors)), list(runner.samples.loads)
    trials, inferred = {name: Trials.blank(shape, with_checks) for name in methods}, {}
    pilot, rest = valid[:PILOT], valid[PILOT:]

    def in_full(samples: list[int]) -> list[tuple[int, int]]:
        return [(sample, column) for sample in samples for column in range(shape[1])]

    runner.run(in_full(pilot), trials, warns=True)
    for name, each in trials.items() if rest else ():
        passes = each.endings[pilot] == PASS
        if every or (passes[:, 1:] & ~passes[:, :-1]).any():
            runner.run(in_full(rest), {name: each})
        else:
            starts = _guesses(inputs, pilot, passes.sum(axis=1), rest).clip(0, shape[1] - 1)
            inferred[name] = _walk(runner, name, each, np.array(rest), starts)
    return Search(trials, inferred)


def _guesses(
    inputs: pd.DataFrame, pilot: list[int], passed: NDArray[np.intp], rest: list[int]
) -> NDArray[np.intp]:
    """The place of the load factor at which to start each sample, by a linear fit to the first ones.

    A poor guess costs more trials, and changes no result.
    """
    terms = [pd.Series(1.0, inputs.index)]
    for _, values in inputs.items():
        if values.dtype.kind == "f":
            terms.append((values - values.mean()) / values.std())
        elif values.nunique() <= _MOST_LEVELS:
            terms += [values == level for level in values.unique()]
    table = pd.concat(terms, axis=1).astype(float).fillna(0.0)
    weights = np.linalg.lstsq(table.loc[pilot].to_numpy(), passed)[0]
    return np.floor(table.loc[rest].to_numpy() @ weights).astype(np.intp)


def _walk(
    runner: TrialRunner,
    method: str,
    trials: Trials,
    samples: NDArray[np.intp],
    starts: NDArray[np.intp],
) -> int:
    """Goes up from each start until the sample fails, and down until it passes.

    The loads below that pass are counted as passed. Returns how many trials that spared.
    """
    low, high, last = starts.copy(), starts.copy(), len(runner.factors) - 1
    places = list(zip(samples.tolist(), starts.tolist(), strict=True))
    while places:
        runner.run(places, {method: trials})
        down = (low > 0) & (trials.endings[samples, low] != PASS)
        up = (high < last) & (trials.endings[samples, high] != FAIL)
        low, high = low - down, high + up
        places = [
            place
            for moved, column in ((down, low), (up, high))
            for place in zip(samples[moved].tolist(), column[moved].tolist(), strict=True)
        ]
    for column in range(last):
        trials.endings[samples[low > column], column] = PASS
    return int(low.sum())
