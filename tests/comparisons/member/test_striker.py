"""A falling mass, against Cox's elastic formula and the rigid-plastic balance of energy."""

import math

import blastbench
import pytest

from tests.findings import row_codes
from workbench import InputError
from workbench.materials.section_moduli import plastic_modulus
from workbench.units import GRAVITY

# Stiffness over EI / L^3, the share of the beam's mass that moves, and collapse load over Mp / L.
SYSTEMS = {
    ("simple", "mid-point"): (48, 17 / 35, 4),
    ("fixed", "mid-point"): (192, 13 / 35, 8),
    ("cantilever", "tip"): (3, 33 / 140, 1),
}


@pytest.fixture
def struck(member):
    def case(mass, speed, supports="simple", loading="mid-point", **more):
        load = {"shape": "striker", "mass": f"{mass} kg", "speed": f"{speed} m/s"}
        return member("3 m", supports, "HEB 160", load, loading=loading, **more)

    return case


@pytest.mark.parametrize("system", SYSTEMS)
def test_an_elastic_beam_follows_cox(struck, results, system):
    source = struck(400, 0.4, *system)
    case, (stiffness, moving, _) = source.parse(), SYSTEMS[system]
    static = 400 * GRAVITY * 27 / (stiffness * case.gross_rigidity)
    fall = static * 0.4**2 / GRAVITY / (1 + moving * 3 * case.line_mass / 400)
    for result in results(source, "sdof", "fe"):
        assert result["ductility"] < 1
        assert result["peak_displacement"] == pytest.approx(
            static + math.sqrt(static**2 + fall), rel=0.02
        )


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_heavy_striker_spends_its_energy_in_the_hinges(struck, results, system):
    factor = SYSTEMS[system][2]
    speed = 2.2 * math.sqrt(factor)
    source = (
        struck(1000 * math.sqrt(factor), speed, *system) if factor > 1 else struck(1000, 6, *system)
    )
    case = source.parse()
    mass, speed = case.load.mass, case.load.speed
    resistance = factor * 355e6 * plastic_modulus(case.section) / 3
    elastic = resistance * 27 / (SYSTEMS[system][0] * case.gross_rigidity)
    energy = mass * speed**2 / 2 / (1 + case.line_mass / mass)
    expected = (energy + resistance * elastic / 2) / (resistance - mass * GRAVITY)
    for result in results(source, "sdof", "fe"):
        assert result["ductility"] > 2
        assert result["peak_displacement"] == pytest.approx(expected, rel=0.05)


def test_a_beam_that_cannot_carry_the_strikers_weight_collapses(struck, results):
    assert {each.status for each in results(struck(20_000, 0.5), "sdof", "fe")} == {"collapsed"}


def test_a_striker_on_two_points_moves_less_than_the_middle(struck, results):
    sdof, fe = results(struck(1500, 0.5, loading="third-points"), "sdof", "fe")
    assert sdof["peak_displacement"] == pytest.approx(fe["peak_displacement"], rel=0.02)


def test_methods_for_pulses_decline_it_and_the_rebound_is_said_to_be_unchecked(struck):
    table = blastbench.run(struck(400, 3))
    assert set(table.method) == {"sdof", "sdof-fe-resistance", "fe"}
    assert "striker-rebound" in row_codes(table)[0]
    (declined,) = row_codes(blastbench.run(struck(400, 3), "sdof-ufc"))
    assert declined[:2] == ["declined", "needs-history"]


def test_a_striker_needs_a_point_and_has_no_pi_curve(struck):
    with pytest.raises(InputError, match=r"member\.loading.*mid-point"):
        struck(400, 3, loading="uniform").parse()
    with pytest.raises(InputError, match=r"load\.shape"):
        blastbench.pi(struck(400, 3))
