"""The FE wall against rigid blocks, against the three-hinged arch, and against itself on a finer mesh."""

import numpy as np
import pytest

from fe_models.member.behaviours import analyse_member, static_curve
from sdof.member.rocking import analyse_rocking
from workbench.units import GRAVITY, INCH, PSI

SOLID = {"section.block": None, "section.depth": "7.625 in", "member.span": "120 in"}
RIGID = {"member.axial_restraint": "rigid", "member.axial_load": None}


@pytest.mark.parametrize("top", [None, "600 lbf"])
def test_it_cracks_and_then_rocks_as_rigid_blocks_do(source, fe, top):
    case = source("masonry", {"member.axial_load": top}).parse()
    depth, span = case.section.depth, case.member.span
    curve, events, stalled = fe(static_curve, case, depth)
    x, thrust = depth * np.array([0.1, 0.3, 0.5]), case.axial_load + GRAVITY * case.own_mass / 2
    assert np.interp(x, *curve) == pytest.approx(8 * (depth - x) * thrust / span, rel=0.03)
    # As its span cracks, the load also balances the thrust on the edge of each end's joint.
    moments = case.material.cracking_moment(thrust) + thrust * depth / 2
    assert curve.greatest_until(events["cracking"]) == pytest.approx(8 * moments / span, rel=0.04)
    assert not stalled


def test_a_stiff_wall_that_does_not_soften_is_a_three_hinged_arch(source, fe):
    """r = 2 f'm (T - x)^2 / L^2 (McDowell, McKee and Sevin). So thin a wall crushes too little to soften."""
    model = {"section.depth": "4 mm", "member.span": "60 mm", "masonry.modulus": "1.4e7 psi"}
    case = source("masonry", SOLID | RIGID | model).parse()
    x = case.section.depth * np.array([0.1, 0.2, 0.3, 0.4])
    plastic = 2 * case.masonry.strength * (case.section.depth - x) ** 2 / case.member.span**2
    found = np.interp(x, *fe(static_curve, case, x[-1]).curve) / case.force_per_load
    assert found == pytest.approx(plastic, rel=0.08)


@pytest.mark.parametrize(("gap", "contact", "peak"), [(0, 0, 8.97), (0.25, 1.058, 5.93)])
def test_a_real_arch_starts_where_the_gap_closes(source, fe, gap, contact, peak):
    """The peaks, in psi, are those of the elastic-plastic arch. Masonry that softens falls short of them."""
    case = source("masonry", SOLID | RIGID | {"member.gap": f"{gap} in"}).parse()
    x, y = fe(static_curve, case, case.section.depth).curve
    x, y = x / INCH, y / case.force_per_load / PSI
    assert 0.6 * peak < y.max() < peak
    if gap:
        assert x[(x > 0.3) & (y > 0.3)][0] == pytest.approx(contact, rel=0.1)


@pytest.mark.parametrize(
    "changes",
    [{}, SOLID | RIGID | {"member.gap": "0.1 in", "load.peak": "9 psi"}],
    ids=["rocking", "arching"],
)
def test_the_peak_does_not_depend_on_the_mesh_or_the_step(source, fe, changes):
    case = source("masonry", changes).parse()
    coarse, fine, own = (
        *(fe(analyse_member, case, each) for each in (1, 2)),
        analyse_rocking(case),
    )
    assert coarse["peak_displacement"] == pytest.approx(fine["peak_displacement"], rel=0.03)
    assert own["peak_displacement"] == pytest.approx(fine["peak_displacement"], rel=0.1)
    shears = [max(each.supports["support"][:2]) for each in (coarse, own)]
    assert shears[0] == pytest.approx(shears[1], rel=0.3)
