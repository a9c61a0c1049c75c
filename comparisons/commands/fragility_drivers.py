"""Which of the varied inputs decide how soon a sample fails."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from comparisons.commands.fragility_trials import PASS, Samples, Trials
from comparisons.runner.distributions import amount
from workbench.units import convert

COLUMNS = ["method", "input", "correlation", "share"]


def sampled_inputs(samples: Samples) -> pd.DataFrame:
    """A column for each input that varies: numbers in one unit, or else text. It has the valid samples."""
    plan, given, columns = samples.plan, dict(samples.plan.base.fields()), {}
    rows = [plan.rows[index] for index in samples.loads]
    for place, field in enumerate(plan.fields):
        values = [given.get(field) if row[place] is None else row[place] for row in rows]
        column = pd.Series(_as_numbers(values, plan.base.decimal), index=list(samples.loads))
        if field != "name" and column.nunique() > 1:
            columns[field] = column
    return pd.DataFrame(columns, index=list(samples.loads))


def _as_numbers(values: Sequence[Any], decimal: str) -> list[float] | list[str]:
    try:
        amounts = [amount(each, decimal) for each in values]
        unit = amounts[0][1]
        return [value if own == unit else convert(value, own, unit) for value, own in amounts]
    except (ValueError, TypeError):
        return list(map(str, values))


def drivers(method: str, inputs: pd.DataFrame, trials: Trials) -> pd.DataFrame:
    """Each input's rank correlation with weakness, and the share of the scatter in rank that it explains.

    Samples are ranked by the first load factor under which they do not pass, and then by their utilisation
    there. The correlation is Spearman's, and the share its square. An input that is no number has only a
    share, which is the variance between its values over the whole, less what chance would give.
    """
    endings, usages = trials.endings[inputs.index], trials.utilisations[inputs.index]
    passed = np.cumprod(endings == PASS, axis=1).sum(axis=1)
    usage = usages[np.arange(len(passed)), np.minimum(passed, endings.shape[1] - 1)]
    # An analysis that failed says nothing of its sample's strength.
    weakness = pd.Series(usage / (1 + usage) - passed, index=inputs.index).dropna().rank()
    rows = []
    for name, values in inputs.loc[weakness.index].items() if weakness.nunique() > 1 else ():
        if not (levels := values.nunique()) > 1:
            continue
        if values.dtype.kind == "f":
            correlation = weakness.corr(values.rank())
            rows.append((method, name, correlation, correlation**2))
        elif levels < len(values):
            within = ((weakness - weakness.groupby(values).transform("mean")) ** 2).sum()
            share = 1 - within / (len(values) - levels) / weakness.var()
            rows.append((method, name, np.nan, max(share, 0.0)))
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.sort_values("share", ascending=False, ignore_index=True)
