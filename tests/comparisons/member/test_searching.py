"""The short cuts of a pressure-impulse search, against whole analyses."""

import math

import numpy as np
import pytest

import comparisons
from sdof.member.analysis import analyse_member
from sdof.member.load_multiples import rebound_is_within, under_multiples
from workbench.response_limits import ResponseLimit

TWO_DEGREES = ResponseLimit("2 degrees", rotation=math.radians(2))
PULSE = {"load": {"shape": "triangular", "peak": "30 psi", "duration": "20 ms"}}
CASES = {
    "RC": ("rc_beam", {}),
    "dead load": ("rc_beam", {"member.dead_load": "1 kip/ft", "member.damping_ratio": 0.02}),
    "tension": ("rc_beam", {"concrete.tensile_strength": "320 psi", "member.supports": "propped"}),
    "variable rate": ("rc_beam", {"analysis.strain_rate": "variable"}),
    "decay": ("rc_beam", {"load.shape": "friedlander", "load.decay": 2}),
    "steel column": ("steel_column", PULSE),
    "one face, dead load": ("slab", PULSE | {"member.dead_load": "2 kN/m"}),
}


def under(case, peak, duration):
    return case.with_values({"load.peak": f"{peak!r} Pa", "load.duration": f"{duration!r} s"})


@pytest.mark.parametrize("name", CASES)
def test_every_point_reaches_its_limit_by_a_whole_analysis(source, name):
    case = source(*CASES[name])
    table = comparisons.pi(case, rotation="2 deg", points=7)
    assert (table.status == "ok").all() and (table.unit == "Pa").all()
    for row in table.itertuples():
        result = analyse_member(under(case, row.peak, row.duration).parse())
        assert TWO_DEGREES.usage(result) == pytest.approx(1, abs=1e-3 if "rate" in name else 1e-5)


def test_a_record_on_one_face_scales_as_a_whole_analysis_does(source):
    lesser = [[time, 0.7 * load] for time, load in source("slab").data["load"]["points"]]
    whole = analyse_member(source("slab", {"load.points": lesser}).parse())
    quick = under_multiples(source("slab").parse(), True)(0.7)
    assert quick["peak_displacement"] == pytest.approx(whole["peak_displacement"], rel=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_no_pulse_passes_a_limit_that_the_energy_bound_rules_out(source, seed):
    random, claims = np.random.default_rng(seed), []
    for _ in range(6):
        case = source(
            "rc_beam",
            {
                "section.bars.1.area": f"{random.uniform(0.3, 3):.2f} in^2",
                "section.bars.2.area": f"{random.uniform(0.3, 6):.2f} in^2",
                "member.supports": random.choice(["simple", "fixed", "propped", "cantilever"]),
                "concrete.tensile_strength": random.choice([None, "320 psi"]),
                "analysis.strain_rate": random.choice(["none", "ufc-far", "variable"]),
            },
        )
        # The tightest limit for which the claim is made.
        limits = (ResponseLimit("", ductility=each) for each in np.geomspace(0.5, 200, 60))
        limit = next((each for each in limits if rebound_is_within(case.parse(), each)), None)
        claims.append(limit)
        for duration in (1e-3, 0.03, 0.5) if limit else ():
            peaks = under_multiples(under(case, 1.0, duration).parse(), True)
            for size in np.geomspace(2e3, 1e5, 9) * (1 + 0.03 / duration):
                if (result := peaks(size)).status != "collapsed":  # A collapse has no rebound.
                    assert limit.usages(result)[1] < 1
    assert any(claims)


def test_a_member_weak_in_rebound_is_not_ruled_out(source):
    weak = {"member.supports": "simple", "section.bars.1.area": "0.1 in^2"}
    assert rebound_is_within(source("rc_beam").parse(), TWO_DEGREES)
    assert not rebound_is_within(source("rc_beam", weak).parse(), TWO_DEGREES)
