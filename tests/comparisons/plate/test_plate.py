"""A plate is a kind like any other."""

import math
import tomllib

import blastbench
import pytest

from comparisons.kinds import analyses_for
from tests.findings import finding, warnings
from workbench.errors import InputError
from workbench.results import Result

QUICK = "sdof,sdof-ufc"
OVERSTATED = {"impulse-overstated", "peak-overstated"}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            {"plate.edges": dict.fromkeys(("left", "right", "bottom", "top"), "free")},
            "plate.edges: cannot",
        ),
        (
            {"plate.edges": {"left": "simple", "right": "free", "bottom": "free", "top": "free"}},
            "plate.edges: cannot hold",
        ),
        ({"plate.edges.top": "pinned"}, "plate.edges.top"),
        ({"plate.bars.2.depth": "13 in"}, "plate.bars.2.depth: lies outside"),
        ({"plate.bars.1.area": "0.24 in^2"}, "plate.bars.1.area"),
        ({"plate.bars.1.along": "length", "plate.bars.4.along": "length"}, "none along the height"),
        ({"plate.thickness": "12 ft"}, "plate.thickness"),
        ({"concrete": None}, "concrete: is missing"),
        ({"plate.bars": None}, "plate.bars: is missing"),
        ({"load.peak": "5 kip/ft"}, "load: is a force per length"),
        ({"load": {"shape": "striker", "mass": "1 kg", "speed": "1 m/s"}}, "load"),
    ],
)
def test_bad_input_names_its_field(source, changes, said):
    with pytest.raises(InputError, match=f"plate.toml.*{said}"):
        source("plate", changes).parse()


def test_bars_by_diameter_and_a_total_force_mean_the_same(source, results):
    diameter = math.sqrt(4 * 0.24 / math.pi)
    changes = {
        "plate.bars.4": {
            "along": "height",
            "diameter": f"{diameter} in",
            "spacing": "1 ft",
            "depth": "11 in",
        },
        "load.peak": f"{35 * 180 * 144} lbf",
    }
    methods = QUICK.split(",")
    for own, other in zip(
        results(source("plate"), *methods), results(source("plate", changes), *methods), strict=True
    ):
        for name in ("peak_displacement", "shear_utilisation"):
            assert own[name] == pytest.approx(other[name], rel=1e-3)


def test_holding_the_edges_arches_a_slab_and_stretches_a_plate(plate, results):
    for case in (
        plate(4, 3, 0.2, "FFFF", ("600 kPa", "5 ms"), bars=500),
        plate(2, 1, 0.008, "SSSS", ("400 kPa", "3 ms")),
    ):
        free, by_manual = results(case, "sdof", "sdof-ufc")
        held, unchanged = results(case.with_values({"plate.in_plane": "held"}), "sdof", "sdof-ufc")
        assert held["peak_displacement"] < 0.7 * free["peak_displacement"]
        assert unchanged["peak_displacement"] == by_manual["peak_displacement"]
        assert "membrane action" in finding(unchanged, "ignores")["settings"]


def test_shear_fails_a_slab_until_it_has_ties_and_diagonal_bars(plate):
    slab = plate(4, 3, 0.25, "FFFF", ("2500 kPa", "5 ms"), bars=1800, design={"rotation": "6 deg"})
    bare = blastbench.run(slab, "sdof")
    needed = dict(zip(bare.quantity, bare.value, strict=True))
    assert (
        needed["flexure_utilisation"] < 1 < needed["shear_utilisation"] and not bare.attrs["passes"]
    )
    assert "diagonal-bars-needed" in warnings(slab)
    diameter = 80 * math.sqrt(4 * needed["tie_ratio_required"] / math.pi)
    added = {
        "plate.ties": {"diameter": f"{1.01 * diameter} mm", "spacing": "80 mm"},
        "plate.diagonal_bars": f"{1.02 * needed['diagonal_steel_required']} m^2/m",
    }
    mended = blastbench.run(slab.with_values(added), "sdof")
    assert mended.attrs["passes"]
    assert mended.set_index("quantity").value["utilisation"] == pytest.approx(0.98, abs=0.015)


def test_an_overload_collapses_and_fails(plate):
    slab = plate(4, 3, 0.15, "SSSS", ("3000 kPa", "50 ms"), bars=400, design={"rotation": "2 deg"})
    table = blastbench.run(slab, QUICK)
    assert set(table.status) == {"collapsed"} and not table.attrs["passes"]


def test_one_mat_of_bars_has_no_rebound_and_says_so(source, results):
    mat = source("plate", {"plate.bars.1": None}).with_values({"plate.bars.1": None})
    assert "rebound_displacement" not in results(mat, "sdof")[0].values
    assert "one-face-rebound" in warnings(mat)


def test_a_far_burst_is_uniform_and_a_near_one_is_not(source, results):
    def ratio(charge, standoff):
        load = {"shape": "airblast", "charge": charge, "standoff": standoff}
        uniform, real = (
            results(source("plate", {"load": load | {"distribution": each}}), "sdof")[0]
            for each in ("uniform", "by-range")
        )
        return real["peak_displacement"] / uniform["peak_displacement"], warnings(
            source("plate", {"load": load})
        )

    far, near = ratio("2000 kg", "60 m"), ratio("20 kg", "2 m")
    assert far[0] == pytest.approx(1, abs=0.01) and not OVERSTATED & set(far[1])
    assert near[0] < 0.7 and OVERSTATED & set(near[1])


def test_a_point_of_its_pi_curve_reaches_the_limit(source, results):
    point = blastbench.pi(source("plate"), rotation="2 deg", points=3).iloc[1]
    load = {"load.peak": f"{point.peak} Pa", "load.duration": f"{point.duration} s"}
    assert results(source("plate", load), "sdof")[0]["support_rotation"] == pytest.approx(
        math.radians(2)
    )


def test_a_pushover_needs_no_load_and_the_pipelines_agree(plate):
    slab = plate(4, 3, 0.2, "SSSS", bars=600).with_values({"load": None})
    table = blastbench.pushover(slab, "60 mm", "sdof,sdof-ufc,fe")
    ends = table.groupby("method").resistance.last()
    assert set(table.status) == {"ok"} and "yield" in set(table.event)
    assert ends["sdof"] == pytest.approx(ends["fe"], rel=0.04) and ends["sdof-ufc"] < ends["fe"]


def test_a_sweep_can_vary_an_edge():
    case = tomllib.loads(blastbench.new("plate"))
    case["sweep"] = {"vary": {"plate.edges.top": ["fixed", "simple", "free"]}}
    table = blastbench.sweep(case, methods="sdof", jobs=1)
    assert table[table.quantity == "peak_displacement"].value.is_monotonic_increasing


def test_the_report_draws_the_yield_lines(source, tmp_path):
    blastbench.run(source("plate"), QUICK, out=tmp_path)
    assert "The yield lines" in (tmp_path / "report.html").read_text()
    assert (tmp_path / "figures" / "shape.png").exists()


def test_a_method_with_only_a_peak_has_the_shear_of_the_hardened_curve(plate, results):
    hardening = {"steel__ultimate_strength": "500 MPa", "steel__ultimate_strain": 0.05}
    source = plate(1, 1, 0.03, "SSSS", ("9 MPa", "1 ms"), **hardening)
    own, manual = results(source, "sdof", "sdof-ufc")
    run = analyses_for(source.parse())
    peak = Result("ok", {"peak_displacement": own.values["peak_displacement"]})
    bare = run.kind.assess(run, peak.with_values(run.kind.implied(run.case, peak)))
    assert bare["support_shear_left"] == pytest.approx(own["support_shear_left"], rel=0.01)
    assert bare["support_shear_left"] > 1.2 * manual["support_shear_left"]
