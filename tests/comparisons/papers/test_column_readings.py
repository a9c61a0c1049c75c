"""Our reading of the column paper's oscillator, and the departures from it."""

import numpy as np
import pytest

from comparisons.papers.column.pair import reached
from comparisons.papers.column.study_column import readings, study_column
from sdof.member.column_paper import Departures, analyse_column_paper
from workbench.results import RateFactors


def test_its_period_does_not_jump_with_the_axial_load():
    """Aimed at the bars' yield it did, once the concrete peaked first."""

    def greatest_step(departures):
        slender = next(each for each in readings() if each.name == "300 mm")
        columns = (study_column(ratio, 1.4, slender) for ratio in np.arange(0.2, 0.46, 0.01))
        cases = (each.with_values({"analysis.strain_rate": "none"}).parse() for each in columns)
        periods = [analyse_column_paper(case, departures)["natural_period"] for case in cases]
        return np.abs(np.diff(np.log(periods))).max()

    assert greatest_step(Departures()) < 0.02 < 0.1 < greatest_step(Departures(yields_at_bars=True))


def test_static_factors_held_are_no_rate_at_all():
    source = study_column(0.2, 0.8)
    held = analyse_column_paper(source.parse(), Departures(factors=RateFactors()))
    unrated = analyse_column_paper(source.with_values({"analysis.strain_rate": "none"}).parse())
    assert reached(held) == reached(unrated) > reached(analyse_column_paper(source.parse()))


def test_the_cover_crushes_first_and_the_run_can_go_on_past_it():
    case = study_column(0.2, 0.7).parse()
    cover, core, onward = (
        analyse_column_paper(case, each)
        for each in (
            Departures(crushes_at_cover=True),
            Departures(),
            Departures(crushes_at_cover=True, past_crushing=True),
        )
    )
    assert (cover.status, core.status, onward.status) == ("collapsed", "ok", "ok")
    assert reached(cover) < reached(onward) == pytest.approx(reached(core), rel=0.1)
