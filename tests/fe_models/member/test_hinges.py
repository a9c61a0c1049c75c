"""A concrete member's hinges: their statics, and that neither the mesh nor rounding decides the answer."""

import numpy as np
import pytest

from comparisons.studies import STUDIES
from fe_models.engine.moment_curvature import moment_curvature
from fe_models.member.analysis import MemberAnalysis, analyse_member, static_curve
from fe_models.member.hinges import hinge_length
from workbench.results import STATIC

SECTION = {
    "width": "400 mm",
    "depth": "400 mm",
    "bars": [{"area": "1200 mm^2", "depth": "50 mm"}, {"area": "1200 mm^2", "depth": "350 mm"}],
}


@pytest.fixture
def column(member):
    def case(span, supports, axial, changes=None, **held):
        given = {"concrete": "30 MPa", "steel": "500 MPa", "axial_load": f"{axial} kN", **held}
        source = member(f"{span} m", supports, SECTION, ("1 kN", "1 ms"), **given)
        return source.with_values(changes or {}).parse()

    return case


@pytest.fixture(scope="module")
def study():
    plan = STUDIES["rc-members"].plan()
    return lambda number: plan.source(number - 1)


@pytest.mark.parametrize(
    ("supports", "loading", "coefficient"),
    [("cantilever", "tip", 3), ("simple", "mid-point", 48), ("fixed", "uniform", 384)],
)
def test_hinges_leave_the_elastic_stiffness_as_it_is(column, supports, loading, coefficient):
    case = column(2.4, supports, 0, {"concrete.tensile_strength": "3 MPa"}, loading=loading)
    concrete = case.material.layout(STATIC, 1.0).patches[0][1].modulus * 0.4**4 / 12
    rigidity = concrete + case.steel.modulus * 2400e-6 * 0.15**2
    x, y = static_curve(case, 1e-6).curve
    assert y[-1] / x[-1] == pytest.approx(coefficient * rigidity / 2.4**3, rel=0.01)


def test_a_stocky_column_fails_when_its_root_reaches_the_strength_of_its_section(column):
    case = column(0.8, "cantilever", 1000, loading="tip")
    x, y = static_curve(case, 0.02).curve
    section = moment_curvature(case.material.layout(STATIC, hinge_length(case)), 1000e3, 0.2)
    assert (0.8 * y + 1000e3 * x).max() == pytest.approx(section.moment.max(), rel=0.01)


@pytest.mark.parametrize("supports", ["simple", "fixed", "cantilever"])
def test_a_loaded_columns_strength_does_not_depend_on_the_mesh(column, supports):
    cases = (column(2.4, supports, 1500, {"analysis.elements": count}) for count in (8, 60))
    coarse, fine = (static_curve(case, 0.012 * case.member.arm).curve.y for case in cases)
    assert fine[-1] < fine.max() == pytest.approx(coarse.max(), rel=0.015)


def test_a_column_that_crushes_through_has_no_resistance_left(study):
    curve = static_curve(study(136).parse(), 0.1)
    assert not curve.stalled and curve.curve.y[-1] == 0 and curve.curve.x[-1] < 0.1
    result = analyse_member(study(54).parse())
    assert result.status == "collapsed" and result.has("squashes")


def test_only_a_load_above_what_crushed_concrete_holds_squashes_a_column(column):
    # 0.2 fc A + fy As is 2160 kN.
    for axial, squashes in ((2100, False), (2200, True)):
        analysis = MemberAnalysis(column(2.4, "simple", axial), STATIC, 1.0)
        built = analysis.build()
        intact = np.zeros((3, len(built.stations)))
        crushed = intact.copy()
        crushed[1, -1] = -0.002
        assert not analysis.has_squashed(built, intact.ravel())
        assert analysis.has_squashed(built, crushed.ravel()) == squashes


def test_a_pushover_under_loads_at_the_third_points_ends_at_its_reach(column):
    curve = static_curve(column(4, "simple", 0, loading="third-points"), 0.01)
    assert not curve.stalled and curve.curve.x[-1] == pytest.approx(0.01)


def test_rounding_does_not_move_the_peak_of_a_crushing_column(study):
    source = study(569)
    span = source.parse().member.span
    first, second = (
        analyse_member(source.with_values({"member.span": f"{span * share!r} m"}).parse())
        for share in (1, 1 + 1e-9)
    )
    assert first.has("half-resistance-lost")
    assert first["peak_displacement"] == pytest.approx(second["peak_displacement"], rel=1e-4)
