"""The samples on which ``sdof-ufc-calibrated`` is judged.

Each is drawn as the study that it was fitted to is, from another seed, and keeps the cases that are within
its range. That is decided before ``fe`` is run. If the method or its constants are changed in the light of
these results, they need a new seed.
"""

from collections.abc import Callable
from functools import partial

import pandas as pd

from comparisons.kinds import analyses_for
from comparisons.studies import members, plates
from comparisons.studies.sampling import with_row
from workbench.schema.component import ComponentCase
from workbench.source import CaseSource

Designer = Callable[[CaseSource, int, int], pd.DataFrame]


def _is_within_range(case: ComponentCase) -> bool:
    result = analyses_for(case).with_constants("sdof-ufc-calibrated", {})
    return result.status == "ok" and not result.has("outside-range")


def _within_range(
    designer: Designer,
    draws_each: float,
    needs_tension: bool,
    base: CaseSource,
    count: int,
    seed: int,
) -> pd.DataFrame:
    """The first ``count`` cases in range, from ``draws_each`` times as many."""
    table, kept = designer(base, round(draws_each * count), seed), []
    for index, row in table.iterrows():
        case = with_row(base, row.dropna().to_dict()).parse()
        assert isinstance(case, ComponentCase)
        if (case.material.tensile_strength or not needs_tension) and _is_within_range(case):
            kept.append(index)
    if len(kept) < count:
        raise ValueError(f"only {len(kept)} of {len(table)} cases are in range; draw more")
    return table.loc[kept[:count]].dropna(axis=1, how="all")


rc_sample = partial(_within_range, members.rc_study, 6, True)
steel_sample = partial(_within_range, members.steel_study, 2, False)
plate_sample = partial(_within_range, plates.plate_study, 1.6, False)
