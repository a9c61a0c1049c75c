"""``fe`` for any member, by the model for the way in which its material resists."""

from fe_models.member import analysis, rocking
from workbench.response.pushover import StaticCurve
from workbench.results import Result
from workbench.schema.member import MemberCase

_ANALYSES = {"yielding": analysis.analyse_member, "rocking": rocking.analyse_rocking}
_STATIC_CURVES = {"yielding": analysis.static_curve, "rocking": rocking.rocking_curve}


def analyse_member(case: MemberCase, fineness: float = 1.0) -> Result:
    """A ``fineness`` of 2 halves the elements and the step."""
    return _ANALYSES[case.material.behaviour](case, fineness)


def static_curve(case: MemberCase, reach: float) -> StaticCurve:
    """At static strength, to ``reach`` m. Raises CollapseError if the member does not stand unloaded."""
    return _STATIC_CURVES[case.material.behaviour](case, reach)
