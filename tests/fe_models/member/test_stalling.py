"""A pushover that can only crawl gives up, and says so."""

from fe_models.member.analysis import MemberAnalysis
from workbench.results import RateFactors


def test_a_pushover_that_lives_on_fallbacks_stalls(monkeypatch, member):
    case = member("4 m", "simple", "IPE 300", ("1 kN", "1 ms")).parse()
    analysis = MemberAnalysis(case, RateFactors(), 1.0)
    monkeypatch.setattr("fe_models.engine.solver._ITERATIONS", 1)  # Newton's method always fails.
    whole = analysis.pushover(0.1)
    monkeypatch.setattr("fe_models.engine.pushover._MOST_FALLBACKS", 5)
    short = analysis.pushover(0.1)
    assert short.stalled and not whole.stalled
    assert short.resistance.x[-1] < 0.1 <= whole.resistance.x[-1]
