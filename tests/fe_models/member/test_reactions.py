"""The reaction, against the same model converged a thousand times as tightly."""

import pytest

from comparisons.studies import STUDIES
from fe_models.member.analysis import MemberAnalysis
from fe_models.member.reactions import support_forces
from workbench.materials.strain_rate import SectionRateLaw


def reactions(case):
    factors = SectionRateLaw(case.steel).tabulated(case.analysis.strain_rate)
    analysis = MemberAnalysis(case, factors, 1.0)
    run = analysis.run_transient()
    forces = support_forces(case.member, run.built, run.history, analysis.blast(run.built))[0]
    return forces.reaction, forces.rebound_reaction


# In each, one step out of balance gives from about 2 to 17 times the true reaction.
@pytest.mark.parametrize("name", ["steel-412", "steel-416", "steel-474"])
def test_a_step_out_of_balance_does_not_set_the_reaction(monkeypatch, name):
    plan = STUDIES["steel-members"].plan()
    case = plan.case(plan.names().index(name))
    found = reactions(case)
    monkeypatch.setattr("fe_models.member.model._TOLERANCE", 1e-8)
    converged = reactions(case)
    assert found == pytest.approx(converged, abs=0.03 * max(converged))
