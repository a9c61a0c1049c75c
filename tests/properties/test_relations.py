"""A few seeds of each kind by each pipeline. wide.py runs the same relations on many more."""

import pytest

from tests.properties import relations
from tests.properties.designs import analyses, draw

SMALL = {"frame": {"most_storeys": 2}, "bridge": {"most_girders": 2}}
RUNS = [
    ("oscillator", "sdof", 40),
    ("oscillator", "fe", 4),
    ("general_oscillator", "sdof", 20),
    ("member", "sdof", 30),
    ("member", "sdof-ufc", 20),
    ("member", "fe", 3),
    ("cracking_member", "sdof", 8),
    ("struck_member", "sdof", 8),
    ("member_near_a_burst", "sdof", 5),
    ("frame", "sdof", 2),
    ("frame", "fe", 1),
    ("bridge", "sdof", 1),
    ("bridge", "fe", 1),
    ("roof", "sdof", 10),
    ("roof", "fe", 1),
]


@pytest.mark.parametrize(("kind", "method", "count"), RUNS)
def test_relations_hold(kind, method, count):
    designs = {seed: draw(kind, seed, **SMALL.get(kind, {})) for seed in range(count)}
    found = {seed: relations.faults(design, method, seed) for seed, design in designs.items()}
    assert not {seed: faults for seed, faults in found.items() if faults}


@pytest.mark.parametrize("seed", range(8))
def test_the_pipelines_agree_on_any_backbone_both_ways(seed):
    run = analyses(draw("general_oscillator", seed))
    own, other = run.result("sdof"), run.result("fe")
    size = max(own["peak_displacement"], -own["rebound_displacement"])
    for name in ("peak_displacement", "rebound_displacement"):
        assert other[name] == pytest.approx(own[name], abs=0.01 * size)


def test_a_wrong_answer_breaks_them(monkeypatch):
    """Here every second run of a pair is given a tenth less load."""
    other = relations.Pair.other
    monkeypatch.setattr(
        relations.Pair, "other", lambda pair, design: other(pair, relations.heavier(design, 0.9))
    )
    assert len(relations.faults(draw("oscillator", 0), "sdof", 0)) >= 5
