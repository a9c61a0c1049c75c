"""The rebound by ``sdof`` against that by ``fe``, over the members to which nothing was fitted."""

import pandas as pd
import pytest

from comparisons.evidence.freshness import TOLERANCE
from comparisons.runner.cases import run_methods
from comparisons.studies import STUDIES, stored_study

SAMPLES = ("rc-members-second", "steel-members-second")


def swings(name):
    """By case, in m: the two rebounds, and the peak by ``fe``.

    Only under a spread load. Under a sharp point load the peak itself is often a quarter out.
    """
    study = stored_study(name)
    found = pd.DataFrame(
        {each: study.column(each, "rebound_displacement") for each in ("sdof", "fe")}
    )
    found["peak"] = study.column("fe", "peak_displacement")
    return found[study.parameters.point_load == 0].dropna(subset=["sdof", "peak"])


def test_the_rebound_by_sdof_is_near_that_by_fe_on_nine_members_in_ten():
    found = pd.concat(map(swings, SAMPLES))
    gaps = (found.sdof - found.fe).abs() / found.peak
    assert len(gaps) >= 30 and (gaps <= 0.25).mean() >= 0.9


@pytest.mark.parametrize("name", SAMPLES)
def test_the_stored_rebounds_still_follow_from_the_code(name):
    """``check`` repeats only peaks. These are the first forty rebounds by sdof, and two by fe."""
    plan, stored = STUDIES[name].plan(), swings(name)
    names = plan.names()
    for method, count in (("sdof", 40), ("fe", 2)):
        for case, row in stored.head(count).iterrows():
            now = run_methods(plan.case(names.index(case))).result(method)["rebound_displacement"]
            assert now == pytest.approx(row[method], abs=TOLERANCE * row.peak), (case, method)
