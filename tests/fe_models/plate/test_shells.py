"""The shell model against plate theory, limit analysis and the member's fibre model."""

import numpy as np
import pytest

from fe_models.member.analysis import static_curve as member_curve
from fe_models.plate.analysis import ShellAnalysis, static_curve
from fe_models.plate.mesh import plate_stations
from fe_models.plate.model import PlateModel
from tests.fe_models.plate.elastic_check import elastic_response
from tests.plate_series import levy, navier
from workbench.results import STATIC

SERIES = [(1, 1, "SS"), (2, 1, "SS"), (1, 1, "FF"), (1.5, 1, "FS"), (1, 1, "S-"), (1.5, 1, "F-")]


def errors(fe, case, ends, fineness=1.0):
    """Of the deflection and the period."""
    plate, poisson = case.plate, case.poisson_ratio
    modulus = case.concrete.elastic_modulus if case.concrete else case.steel.modulus
    rigidity = modulus * plate.thickness**3 / (12 * (1 - poisson**2))
    sizes = plate.length, plate.height
    deflection, pace = navier(*sizes) if ends == "SS" else levy(*sizes, ends, poisson)
    flexibility, period = fe(elastic_response, case, fineness)
    theory = 2 * np.pi / pace * np.sqrt(case.area_mass / rigidity)
    return np.array([flexibility * plate.area * rigidity / deflection - 1, period / theory - 1])


def test_the_two_series_agree():
    assert levy(1.5, 1, "SS", 0.3) == pytest.approx(navier(1.5, 1), rel=1e-4)


@pytest.mark.parametrize(("length", "height", "ends"), SERIES)
def test_a_steel_plate_is_within_two_per_cent_of_the_series(fe, plate, length, height, ends):
    found = errors(fe, plate(length, height, 0.02, f"SS{ends}").parse(), ends)
    assert np.abs(found).max() < 0.02


@pytest.mark.parametrize("ends", ["SS", "FF"])
def test_so_is_an_uncracked_slab(fe, plate, ends):
    slab = plate(4, 3, 0.3, f"SS{ends}", bars=1, concrete__tensile_strength="3 MPa").parse()
    found = errors(fe, slab, ends)
    assert np.abs(found).max() < 0.02


@pytest.mark.parametrize(
    ("length", "ends", "pace"), [(30, "SS", np.pi**2), (10, "FF", 22.373), (20, "F-", 3.516)]
)
def test_a_long_plate_has_the_period_of_a_strip(plate, length, ends, pace):
    """Neither that of a false mode of long elements, nor that of swaying in its plane."""
    case = plate(length, 1, 0.02, f"SS{ends}").parse()
    rigidity = case.steel.modulus * 0.02**3 / (12 * (1 - case.poisson_ratio**2))
    theory = 2 * np.pi / pace * np.sqrt(case.area_mass / rigidity)
    assert ShellAnalysis(case, STATIC).period == pytest.approx(theory, rel=0.03)


def test_the_error_falls_as_the_square_of_the_elements(fe, plate):
    case = plate(1, 1, 0.005, "SSSS", analysis__elements=4).parse()
    coarse, fine = (errors(fe, case, "SS", fineness)[0] for fineness in (1.0, 2.0))
    assert 3 < coarse / fine < 6


@pytest.mark.parametrize(("edges", "low", "high"), [("SSSS", 24.86, 26.54), ("FFFF", 42.86, 49.25)])
def test_a_square_steel_plate_collapses_within_the_bounds_for_von_mises(
    fe, plate, edges, low, high
):
    """Hodge and Belytschko's (1968), in Mp, with no change of geometry."""
    pushed = fe(static_curve, plate(1, 1, 0.05, edges).parse(), 0.05, True)
    found = pushed.curve.y[-1] / (300e6 * 0.05**2 / 4)
    assert low < found < high


@pytest.mark.parametrize(("edges", "exact"), [("SSSS", 24.0), ("FFFF", 42.851)])
def test_a_square_slab_collapses_near_the_exact_load(fe, plate, edges, exact):
    """Prager's, and Fox's (1974). They leave out the thrust that a slab sets up within itself."""
    pushed = fe(static_curve, plate(4, 4, 0.2, edges, bars=400).parse(), 0.1, True)
    strip = fe(static_curve, plate(1, 4, 0.2, "--SS", bars=400).parse(), 0.1, True)
    moment = strip.curve.y.max() * 4 / 8
    found = pushed.curve.y.max() / moment
    assert found == pytest.approx(exact, rel=0.07)


def test_a_slab_with_two_free_edges_is_a_member(plate, member, rectangle, results):
    load, bars = ("350 kPa", "8 ms"), ((800, 20), (800, 180))
    beam = member(
        "3 m", "simple", rectangle(1000, 200, *bars), load, concrete="40 MPa", steel="500 MPa"
    )
    [own], [other] = results(plate(1, 3, 0.2, "--SS", load, bars=800), "fe"), results(beam, "fe")
    for name in ("peak_displacement", "natural_period", "yield_resistance"):
        assert own[name] == pytest.approx(other[name], rel=0.05), name
    assert own["ductility"] > 2 and own["energy_error"] < 0.01
    assert own["support_shear_top"] == pytest.approx(other["support_shear"], rel=0.1)


def test_the_middle_of_a_long_plate_is_a_member_in_plane_strain(fe, plate, member):
    """Which is 1 / (1 - nu^2) times as stiff, and by von Mises 2 / sqrt(3) times as strong."""
    steel = {"yield_strength": f"{300 * 2 / 3**0.5} MPa", "modulus": f"{200 / 0.91} GPa"}
    section = {"type": "steel-flat", "width": "30 m", "depth": "50 mm"}
    beam = member("1 m", "simple", section, ("1 kPa", "1 ms"), steel=steel).parse()
    own = fe(static_curve, plate(30, 1, 0.05, "SSSS").parse(), 0.02).curve
    travel = [0.002, 0.01, 0.02]
    assert np.interp(travel, *own) == pytest.approx(
        np.interp(travel, *fe(member_curve, beam, 0.02).curve), rel=0.04
    )


def test_a_taut_plate_carries_what_a_plastic_membrane_does(fe, plate):
    """A long strip at yield has p = 8 N w / L^2, with N = 2 fy t / sqrt(3)."""
    case = plate(20, 1, 0.005, "SSSS", plate__in_plane="held", analysis__elements=4).parse()
    curve = fe(static_curve, case, 0.05).curve
    assert curve.y[-1] / 20 == pytest.approx(8 * 300e6 * 0.005 * 2 / 3**0.5 * 0.05, rel=0.06)


def test_a_taut_plate_has_the_yield_resistance_that_fine_steps_give(plate):
    """Its resistance is still rising steeply there, and a step of 30% across the point can be 5% low."""
    case = plate(1.2, 0.9, 0.006, "SSSS", plate__in_plane="held", analysis__elements=6).parse()

    def resistance(share, growth):
        analysis = ShellAnalysis(case, STATIC)
        analysis.first_step *= share
        return analysis.pushover(analysis.first_step, growth).yield_point.resistance

    found = [resistance(share, 0.3) for share in (1.0, 0.9, 0.8)]
    assert found == pytest.approx([resistance(0.5, 0.04)] * 3, rel=0.015)


@pytest.mark.parametrize(("edges", "share"), [("FFFF", 0.25), ("FFF-", 0.5), ("FSFS", 1.0)])
def test_the_nodes_take_their_share_of_a_near_burst(plate, edges, share):
    burst = {"shape": "airblast", "charge": "5 kg", "standoff": "2 m", "distribution": "by-range"}
    case = plate(3, 2, 0.05, edges).with_values({"load": burst}).parse()
    patches = case.patches()
    built = PlateModel(None, case.plate, *plate_stations(case, 1.0), None)
    taken = built.patch_shares(patches) @ patches.impulses
    assert taken.sum() == pytest.approx(share * 2 * patches.impulses.sum())
