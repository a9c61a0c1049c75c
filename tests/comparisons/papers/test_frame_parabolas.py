"""The range of a parabola, and that the comparison with our frames can succeed as well as fail."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from comparisons.papers.frame.our_frames import STUDY_SCALE, OurFrames
from comparisons.papers.frame.parabolas import Key, impulse_scale, overall
from comparisons.runner.sweep_files import Sweep
from comparisons.studies import STUDIES, stored_study
from comparisons.studies.frames import size_frame
from sdof.frame.paper import BAYS, EVEN_STOREYS, IMPULSES, period_range, published_table


def test_frames_that_follow_the_table_give_back_their_scale():
    rows = []
    for storeys, bays, impulse in product(EVEN_STOREYS, BAYS, IMPULSES):
        periods = np.linspace(*period_range(storeys, bays), 7)[::-1]
        for design, period in enumerate(periods, start=1):
            drift = (
                published_table(1)[storeys, bays, 50](period) * impulse / 50 * STUDY_SCALE / 0.12
            )
            name = f"s{storeys}-b{bays}-k{design}-i{impulse}"
            rows += [
                (name, "fe", "natural_period", period),
                (name, "fe", "overall_drift", drift / 100),
            ]
    results = pd.DataFrame(rows, columns=["case", "method", "quantity", "value"])
    frames = OurFrames(Sweep("frame", results, results[["case"]].drop_duplicates(), {}))
    scale = impulse_scale(frames)
    assert scale == pytest.approx(0.12, rel=0.01)
    other = overall(frames, Key(8, 3, 50), scale)
    assert other.ours == pytest.approx(other.published, rel=0.02)


def test_an_odd_frame_lies_between_the_even_ones(results):
    base = STUDIES["frames"].plan().base
    columns, beam = size_frame(base.parse(), 3, 3, 3)
    changes = {"frame.columns": columns, "frame.beams": beam, "load.impulse": "4.8 kgf*s/cm"}
    (fe,) = results(base.with_values(changes), "fe")
    frames = OurFrames(stored_study("frames"))
    (drift,) = frames.at(3, 3, frames.drifts(3, 3, 4.8), np.array([fe["natural_period"]]))
    assert drift == pytest.approx(100 * fe["overall_drift"], rel=0.08)


def test_the_range_starts_near_the_foot_of_the_parabolas_and_holds_the_example():
    assert period_range(8, 3)[0] == pytest.approx(12.023 / (2 * 4.0036), abs=0.01)
    low, high = period_range(6, 3)
    assert low < 1.31 < high < 1.77


def test_the_method_says_when_it_extrapolates(analyse):
    entered = {"analysis.paper_impulse_factor": 10}
    (soft,) = analyse("frame", entered, "sdof-frame-paper")
    (stiff,) = analyse("frame", entered | {"frame.beams": "IPE 270"}, "sdof-frame-paper")
    assert soft.has("extrapolates") and not stiff.has("extrapolates")
