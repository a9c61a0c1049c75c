"""``pushover``, against beam theory."""

import math

import blastbench
import numpy as np
import pandas as pd
import pytest

from workbench.materials.section_moduli import plastic_modulus

BOTH = ("sdof", "fe")


def curve(table, method):
    rows = table[table.method == method]
    return rows.displacement.to_numpy(), rows.resistance.to_numpy()


def event(table, method, name):
    return table[(table.method == method) & table.event.str.contains(name)].squeeze()


@pytest.mark.parametrize(
    ("supports", "loading", "stiffness", "first_yield", "collapse"),
    [
        ("simple", "uniform", 384 / 5, 8, 8),
        ("simple", "third-points", 1296 / 23, 6, 6),
        ("fixed", "uniform", 384, 12, 16),
        ("cantilever", "tip", 3, 1, 1),
    ],
)
def test_a_steel_beam_at_static_strength(
    member, supports, loading, stiffness, first_yield, collapse
):
    source = member("5 m", supports, "IPE 300", ("1 kN", "1 ms"), loading=loading, rate="ufc-close")
    section, table = source.parse().section, blastbench.pushover(source, "400 mm")
    for method in BOTH:
        travel, load = curve(table, method)
        assert (travel[0], travel[-1]) == (0, 0.4) and (np.diff(travel) > 0).all()
        assert load[1] / travel[1] == pytest.approx(
            stiffness * 200e9 * section.inertia / 125, rel=0.01
        )
        yielding = first_yield * 355e6 / 0.15 * 25 / (stiffness * 200e9)
        assert event(table, method, "yield").displacement == pytest.approx(yielding, rel=0.02)
        plateau = np.interp(0.25, travel, load)  # Beyond, the ends' sliding shortens the span.
        assert plateau == pytest.approx(collapse * 355e6 * plastic_modulus(section) / 5, rel=0.04)


def test_an_rc_beam_cracks_yields_and_crushes_where_hand_methods_say(member, rectangle):
    section = rectangle(300, 500, (1200, 450))
    source = member("6 m", "simple", section, None, concrete="30 MPa", steel="500 MPa")
    source = source.with_values({"load": None, "concrete.tensile_strength": "3 MPa"})
    bars = 1200e-6 * 200e9 / (4.7e6 * math.sqrt(30e6))
    axis = (0.15 * 0.25 + bars * 0.45) / (0.15 + bars)
    inertia = 0.3 * 0.5**3 / 12 + 0.15 * (axis - 0.25) ** 2 + bars * (0.45 - axis) ** 2
    ratio = bars / (0.3 * 0.45)
    moments = {
        "cracking": 3e6 * inertia / (0.5 - axis),
        "yield": 600e3 * 0.45 * (1 - (math.sqrt(ratio**2 + 2 * ratio) - ratio) / 3),
        "crushing": 600e3 * (0.45 - 600e3 / (1.7 * 30e6 * 0.3)),
    }
    table = blastbench.pushover(source, "150 mm")
    for method in BOTH:
        for name, moment in moments.items():
            assert event(table, method, name).resistance == pytest.approx(8 * moment / 6, rel=0.04)


def test_a_columns_curve_is_net_of_p_delta_and_ends_with_its_strength(member):
    held = {"loading": "tip", "axial_load": "300 kN"}
    source = member("3 m", "cantilever", "HEB 200", ("1 kN", "1 ms"), **held)
    moment, table = (
        355e6 * plastic_modulus(source.parse().section),
        blastbench.pushover(source, "250 mm"),
    )
    for method in BOTH:
        assert curve(table, method)[1][-1] == pytest.approx((moment - 300e3 * 0.25) / 3, rel=0.05)
    last = blastbench.pushover(source, "1.2 m", "sdof").iloc[-1]
    assert last.displacement == pytest.approx(moment / 300e3, rel=0.05)
    assert last.findings == "curve-ends" and last.resistance == pytest.approx(0, abs=1e-3)
    assert "loses all resistance" in last.note  # As the command prints it.


def test_the_command_gives_rows_a_plot_and_the_events(cli, case_path, tmp_path):
    done = cli("pushover", case_path("rc_beam"), "--to", "2 in", "--out", "curve")
    assert done.returncode == 0 and "yield" in done.stdout and "[kip]" in done.stdout
    rows = pd.read_csv(tmp_path / "curve" / "results.csv")
    assert list(rows)[:3] == ["method", "displacement", "resistance"]
    assert rows.groupby("method").displacement.max().to_dict() == pytest.approx(
        dict.fromkeys(BOTH, 0.0508)
    )
    assert (tmp_path / "curve" / "figures" / "pushover.png").exists()


def test_a_frames_curve_is_that_which_its_oscillator_stands_on(source, results):
    (own,) = results(source("frame"), "sdof")
    table = blastbench.pushover(source("frame"), "0.5 m")
    reach = own["peak_displacement"] / own["ductility"]
    assert event(table, "fe", "yield").displacement == pytest.approx(reach)


@pytest.mark.parametrize(
    ("name", "to", "said"),
    [
        ("rc_beam", "50", "unit"),
        ("rc_beam", "-5 mm", "above zero"),
        ("rc_beam", "50 m", "30 degrees"),
        ("roof", "5 mm", "kind"),
    ],
)
def test_what_has_no_curve_is_refused(case_path, name, to, said):
    with pytest.raises(blastbench.InputError, match=said):
        blastbench.pushover(case_path(name), to)
