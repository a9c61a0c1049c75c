import pytest

STEEL = {"yield_strength": "345 MPa", "ultimate_strength": "450 MPa", "ultimate_strain": 0.15}


@pytest.mark.parametrize("changes", [{}, {"leaf.relief_angle": "45 deg", "leaf.stop_position": 1}])
def test_a_rigid_leaf_strikes_as_the_rigid_body_does(analyse, changes):
    own, other = analyse("roof", changes, "sdof", "fe")
    for name in ("time_of_impact", "impact_velocity", "impact_force"):
        assert other[name] == pytest.approx(own[name], rel=0.01)


def test_a_leaf_that_falls_back(analyse):
    own, other = analyse(
        "roof", {"load.peak": "20 psi", "load.gas_pressure": "0.3 psi"}, "sdof", "fe"
    )
    for name in ("peak_angle", "time_of_closing"):
        assert other[name] == pytest.approx(own[name], rel=0.01)


def test_yielding_ribs_soften_the_blow_or_fold(analyse):
    rigid, stout = analyse(
        "roof", {"section.name": "W12x26", "steel": STEEL, "leaf.ribs": 24}, "sdof", "fe"
    )
    assert stout["impact_velocity"] == pytest.approx(rigid["impact_velocity"], rel=0.01)
    assert stout["impact_force"] < 0.5 * rigid["impact_force"]
    (slight,) = analyse("roof", {"section.name": "W6x15", "steel": STEEL, "leaf.ribs": 8}, "fe")
    assert slight.status == "collapsed"
