import pytest

from tests.findings import codes

BOTH = ("sdof", "fe")
SPRING = {"mass": "1000 kg", "stiffness": "10 MN/m", "resistance": "100 kN"}


def under(points):
    return {
        "oscillator": SPRING,
        "load": {"shape": "history", "units": ["ms", "kN"], "points": points},
    }


def test_a_late_load_that_is_faint_beside_the_shock_still_acts(analyse):
    late = [[200, 0], [210, 120], [400, 120], [410, 0]]
    for shock in ([[0, 3000], [0.3, 0]], [[0, 2000], [0.45, 0]]):
        for result in analyse("oscillator", under(shock + late), *BOTH):
            assert result["peak_displacement"] == pytest.approx(0.581, rel=0.005)


def test_the_sudden_end_of_a_long_load_gives_the_rebound(analyse):
    """Released at a crest after 30.5 periods, it swings as far back as it went."""
    end = 30.5 * 62.831853
    for result in analyse("oscillator", under([[0, 40], [end, 40]]), *BOTH):
        assert result["rebound_displacement"] == pytest.approx(-0.008, rel=0.01)


def test_a_slow_ramp_is_static_however_finely_it_is_sampled(analyse):
    points = [[2 * n, 80 * (1 - abs(n / 628 - 1))] for n in range(1257)]
    for result in analyse("oscillator", under(points), *BOTH):
        assert result["peak_displacement"] == pytest.approx(0.008, rel=0.003)


def test_a_swing_out_before_the_peak_is_the_rebound(analyse):
    points = [[0, 5], [5, -150], [40, -150], [45, 0], [200, 0], [205, 260], [260, 260], [265, 0]]
    own, other = analyse("oscillator", under(points), *BOTH)
    assert own["rebound_ductility"] > 3 and own["time_of_peak"] > 0.2
    assert other["rebound_displacement"] == pytest.approx(own["rebound_displacement"], rel=0.01)


def test_an_endless_record_is_refused_at_once(analyse):
    for result in analyse("oscillator", under([[0, 0], [1, 20], [1e6, 0], [1e8, 25]]), *BOTH):
        assert result.status == "failed" and codes(result) == ["history-too-long"]
