"""What each support of a building takes, against statics and a hand calculation; and its verdict."""

import math

import blastbench
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from comparisons.studies import stored_study
from tests.buildings import beam, building, column, deck, girder, parts, steel, total_impulse
from workbench.assessment.building import COUPLED_RATIOS
from workbench.assessment.design_check import standing
from workbench.errors import InputError

DEAD = {"dead_load": "3 kPa"}
# The wave rises and falls so slowly that every member follows it statically.
SLOW = {"duration": "8 s", "rise_time": "4 s"}
PLATE = {
    "name": "deck",
    "face": "roof",
    "kind": "plate",
    "plate": {
        "length": "3 m",
        "height": "1.5 m",
        "thickness": "30 mm",
        "dead_load": "3 kPa",
        "edges": dict.fromkeys(("left", "right", "bottom", "top"), "simple"),
    },
    "steel": {"yield_strength": "355 MPa"},
    "design": {"ductility": 1},
}


def standings(found):
    return {name: standing(each.result.checks) for name, each in found.items()}


def outcome_of(part, name):
    return next(check.outcome for check in part.result.checks if check.name == name)


@pytest.mark.parametrize(
    ("span", "loading"), [(4, "mid-point"), (6, "third-points"), (8, "uniform")]
)
def test_a_column_takes_its_tributary_area_once(span, loading):
    """That includes the beam over the column, which loads no girder."""
    damped = {"damping_ratio": 0.05}
    own = {"dead_load": "1.5 kN/m"} | damped
    found = parts(
        building(
            deck(member=DEAD | damped), beam(member=own), girder(2, span, damped), column(), **SLOW
        )
    )
    area, pressure = 6 * span, found["deck"].result["face_pressure"]
    weight = 3e3 * area + 1.5e3 * area / 2
    assert found["girder"].case.member.loading == loading
    assert found["beam"].case.member.dead_load == pytest.approx(2 * 3e3 + 1.5e3)
    assert found["column"].result.curves["axial_force"].y[0] == pytest.approx(weight, rel=1e-4)
    assert found["column"].result["axial_force"] == pytest.approx(
        weight + pressure * area, rel=0.01
    )
    assert set(standings(found).values()) == {"PASS"}


def test_a_girder_has_the_moment_of_its_beams_dead_load():
    """Two beams of 36 kN at the third points give 72 kN.m. One at the middle of a 5 m span gives 45."""
    for spacing, span, moment in ((2, 6, 72e3), (3, 5, 45e3)):
        member = parts(building(deck(member=DEAD), beam(), girder(spacing, span)))[
            "girder"
        ].case.member
        assert member.dead_load * span**2 / 8 == pytest.approx(moment)


def test_a_cantilever_deflects_as_under_the_beams_at_its_middle_and_its_tip():
    found = parts(
        building(deck(member=DEAD), beam(), girder(2, 4, {"supports": "cantilever"}), column())
    )
    case, result = found["girder"][:2]
    sag = 36e3 * 4**3 * (1 / 3 + 5 / 48) / case.gross_rigidity
    assert result.curves["displacement"].y[0] == pytest.approx(sag, rel=0.02)
    assert found["column"].result.curves["axial_force"].y[0] == pytest.approx(
        2 * 2.5 * 36e3, rel=5e-3
    )


def test_the_width_of_a_strip_changes_nothing():
    narrow = deck(member=DEAD, section={"type": "steel-flat", "width": "0.4 m", "depth": "60 mm"})
    one, other = (
        parts(building(each, beam()))["beam"].result for each in (deck(member=DEAD), narrow)
    )
    assert other["peak_displacement"] == pytest.approx(one["peak_displacement"], rel=1e-3)


def test_a_chain_by_hand():
    """Biggs's two oscillators, with V = 0.39 R + 0.11 F between them."""
    found = parts(building(deck(40), beam("IPE 400", {"added_mass": "300 kg/m"})))
    pulse, modulus = found["deck"].case.load.pulse(), found["deck"].case.steel.modulus
    stiffness = 384 / 5 * modulus * np.array([0.04**3 / 12 / 2**3, 23130e-8 / 6**3])
    mass = 0.787 * np.array([7850 * 0.04 * 2, (66.3 + 300) * 6])

    def motion(time, state):
        force, resistance = 2 * pulse.at(time), stiffness * state[:2]
        passed = 2 * 6 * (0.39 * resistance[0] + 0.11 * force)
        return [*state[2:], *(np.array([force, passed]) - resistance) / mass]

    by_hand = solve_ivp(motion, (0, 0.06), np.zeros(4), max_step=5e-4).y[:2].max(axis=1)
    for name, peak in zip(("deck", "beam"), by_hand, strict=True):
        times, moved = found[name].result.curves["displacement"]
        assert moved[times < 0.06].max() == pytest.approx(peak, rel=0.03)


def test_the_history_runs_on_for_a_slow_support_and_carries_the_impulse():
    found = parts(building(deck(), beam("IPE 300", {"added_mass": "9 t/m"}), duration="10 ms"))
    support = found["beam"]
    assert found["deck"].result.curves["displacement"].x[-1] < support.result["time_of_peak"]
    assert support.result["time_of_peak"] < support.case.load.pulse().acting[1]
    assert total_impulse(support) == pytest.approx(6 * total_impulse(found["deck"]), rel=0.03)
    assert support.case.load.pulse().points.y.min() < 0  # The deck's rebound pulls on it.
    assert outcome_of(support, "history") == "pass"


def test_a_slab_whose_rebound_is_not_followed_still_passes_on_all_its_load():
    bars = [{"area": "900 mm^2", "depth": "170 mm"}]
    slab = deck(
        section={"width": "1 m", "depth": "200 mm", "bars": bars}, concrete={"strength": "30 MPa"}
    )
    found = parts(building(slab, beam(), duration="300 ms"))
    assert found["deck"].result.curves["displacement"].x[-1] < 0.05
    assert 1 <= total_impulse(found["beam"]) / (6 * total_impulse(found["deck"])) < 1.15
    assert standings(found) == {"deck": "NO VERDICT", "beam": "NO VERDICT"}


def test_suction_reaches_the_support():
    wave = SLOW | {"suction_duration": "16 s"}
    pulse = parts(building(deck(), beam(), **wave))["beam"].case.load.pulse()
    assert pulse.points.y.min() == pytest.approx(-0.28 * 10e3 * 2, rel=0.02)


def test_a_plates_edge_passes_on_its_own_reaction():
    edges = [
        beam(name=edge, carries=[{"component": "deck", "edge": edge}]) for edge in ("left", "top")
    ]
    found = parts(
        building(PLATE, *edges, beam(carries=["deck"]), duration="1 s", rise_time="0.5 s")
    )
    pressure = found["deck"].result["face_pressure"]
    for edge in ("left", "top"):
        dead, blast = found[edge].case.member.dead_load, found[edge].case.load.pulse().peak
        assert dead + blast == pytest.approx(
            found["deck"].result[f"dynamic_reaction_{edge}"], rel=0.01
        )
        assert dead / blast == pytest.approx(3e3 / pressure, rel=0.02)
    # Navier's shear at the middle of the long edge is 0.465 of the pressure times the short side.
    assert 0.42 < found["top"].case.member.dead_load / (3e3 * 1.5) < 0.51
    assert found["beam"].case.load.pulse().peak == found["top"].case.load.pulse().peak


def test_an_oscillator_is_carried_as_a_point_load():
    spring = {"mass": "50 kg", "stiffness": "9 MN/m", "resistance": "1 MN", "loaded_area": "2 m^2"}
    door = {"name": "door", "face": "front", "kind": "oscillator", "oscillator": spring}
    found = parts(building(door, beam(member={"loading": "mid-point"}, carries=["door"]), **SLOW))
    force = 2 * found["door"].result["face_pressure"]
    assert found["beam"].result["carried_force"] == pytest.approx(force, rel=0.01)
    # It has no limit, so neither has passed.
    assert standings(found) == {"door": "NO VERDICT", "beam": "NO VERDICT"}


def test_a_strip_of_wall_takes_the_roof_over_its_own_width_and_passes_it_down():
    flat = {"type": "steel-flat", "width": "0.5 m", "depth": "300 mm"}
    wall = steel("wall", 3, flat, face="front", carries=[{"component": "deck", "as": "axial"}])
    below = steel(
        "below", 3, flat | {"width": "2 m"}, carries=[{"component": "wall", "as": "axial"}]
    )
    found = parts(building(deck(member=DEAD), wall, below, **SLOW))
    per_metre = 3e3 + found["deck"].result["face_pressure"]
    assert found["wall"].result["axial_force"] == pytest.approx(0.5 * per_metre, rel=0.01)
    assert found["below"].result["axial_force"] == pytest.approx(2 * per_metre, rel=0.01)


def test_axial_force_adds_to_a_columns_own_face_load():
    roof, face = (deck(), beam(), girder()), {"face": "front", "member": {"loaded_width": "3 m"}}
    loaded = parts(building(*roof, column("HEB 240", **face)))["column"].result
    bare = parts(building(column("HEB 240", **face, carries=[])))["column"].result
    assert loaded["peak_displacement"] > 1.01 * bare["peak_displacement"]
    assert loaded["least_axial_force"] < 0 < loaded["axial_utilisation"]


def test_a_column_is_judged_by_the_manuals_strength_and_by_a_limit_that_holds_for_it():
    def judged(section, **keys):
        member = {"unbraced_length": "4 m"}
        return parts(building(deck(), beam(), girder(), column(section, member, **keys), **SLOW))[
            "column"
        ]

    light = judged("HEB 140")
    slenderness = 4 / 0.0358 / math.sqrt(2 * math.pi**2 * light.case.steel.modulus / 460e6)
    strength = 1.7 * 43.0e-4 * 460e6 * 6 / (23 * slenderness**2)  # Eqs 5-42 and 5-43, past Cc.
    expected = light.result["axial_force"] / strength
    assert expected < light.result["axial_utilisation"] < 1.05 * expected
    assert standing(judged("IPE 120").result.checks) == "FAIL"
    assert judged("IPE 80").result.has("axial-overload")
    assert outcome_of(judged("HEB 140", design={"limit": "category 1"}), "design") == "not-covered"


def test_a_lightly_loaded_concrete_column_keeps_a_columns_limit():
    bars = [{"area": "1500 mm^2", "depth": f"{depth} mm"} for depth in (60, 540)]
    square = {"width": "600 mm", "depth": "600 mm", "bars": bars}
    post = column(square, concrete={"strength": "30 MPa"}, design={"limit": "column"})
    found = parts(building(deck(), beam(), girder(), post, **SLOW))["column"]
    assert found.case.design_limit.name == "column" and standing(found.result.checks) == "PASS"
    # A short wave sets the roof swinging, which pulls on the column by more than its bars can carry.
    pulled = parts(building(deck(), beam(), girder(), post))["column"]
    assert -pulled.result["least_axial_force"] > 3000e-6 * 460e6
    assert outcome_of(pulled, "axial") == "fail"


@pytest.mark.parametrize(
    ("above", "own"),
    [
        (deck(design={"displacement": "0.01 mm"}), "FAIL"),
        (deck(1), "FAIL"),
        (deck(8, {"dead_load": "50 kPa"}), "FAIL"),
        (deck(design=None), "NO VERDICT"),
    ],
    ids=["fails", "collapses", "too-heavy", "unchecked"],
)
def test_nothing_passes_beneath_a_component_that_has_not(above, own):
    case = building({key: each for key, each in above.items() if each}, beam(), girder(), column())
    assert list(standings(parts(case)).values()) == [own, *["NO VERDICT"] * 3]
    table = blastbench.run(case)
    assert not table.attrs["passes"] and table.attrs["verdict"].startswith(own)
    assert not table.query("quantity == 'passes'").value.any()


def test_it_warns_of_mass_that_is_left_behind_and_of_roof_that_loads_nothing():
    found = parts(building(deck(), beam(), girder(3, member={"added_mass": "1 t/m"})))
    said = {name: {each.code: each for each in part.warnings} for name, part in found.items()}
    assert said["beam"]["no-added-mass"]["mass"] == pytest.approx(7850 * 0.06 * 2)
    assert "no-added-mass" not in said["girder"] and said["girder"]["load-is-lost"]["width"] == 2


def test_it_warns_of_coupling_only_where_the_study_finds_that_it_matters():
    def warns(**member):
        found = parts(building(deck(), beam(member=member)))
        assert outcome_of(found["deck"], "coupling") == "assumed"
        return "coupling-matters" in {each.code for each in found["beam"].warnings}

    assert warns() and not warns(added_mass="9 t/m")
    study, deck_peak = stored_study("roofs"), "peak_displacement:deck"
    is_warned = study.parameters.period_ratio.between(*COUPLED_RATIOS)
    errors = study.column("sdof", deck_peak) / study.column("fe-coupled", deck_peak)
    assert len(errors) >= 80 and errors[is_warned].min() < 0.9 < errors[~is_warned].min()


@pytest.mark.parametrize(
    ("components", "message"),
    [
        (
            [deck(carries=["beam"]), beam()],
            r"carries: goes in a circle: '\w+' carries '\w+' carries",
        ),
        ([beam(carries=["beam"])], "circle"),
        ([deck(), beam(carries=["dek"])], r"2\.carries\.1\.component: .*did you mean 'deck'"),
        ([deck(), beam(carries=[])], r"component\.2\.face: .*no load"),
        ([deck(), deck()], r"2\.name: 'deck' is used twice"),
        ([deck(load={"shape": "triangular"})], r"component\.1\.load: comes from the building"),
        ([deck(kind="bridge")], r"component\.1\.kind"),
        ([deck(member={"span": "2"})], r"component 'deck': member\.span"),
        ([deck(), beam(), girder(carries=["beam"])], "spacing: is missing"),
        ([deck(), beam(), girder(6)], "spacing: leaves no beam"),
        ([deck(), beam(), girder(2, member={"loading": "mid-point"})], "spacing: does not give"),
        (
            [deck(), column(carries=[{"component": "deck", "as": "axial"}])],
            "cannot bear on a column",
        ),
        ([deck(), beam(carries=[{"component": "deck", "edge": "top"}])], "edge: is no supported"),
        ([deck(), beam(carries=[{"component": "deck", "side": 2}])], "did you mean 'sides'"),
        (
            [deck(), beam(design={"ductility": 1, "waive": "load-path"})],
            "no check that can be waived",
        ),
        ([deck(), beam(), girder(), column(design={"limit": "nil"})], r"4\.design\.limit"),
        ([deck(), PLATE | {"name": "plate", "carries": ["deck"]}], "carries: is for a member"),
        (
            [{"name": "wall", "face": "front", "file": "none.toml"}],
            "component 'wall': file: .*none",
        ),
    ],
)
def test_bad_input_names_its_place(components, message):
    with pytest.raises(InputError, match=message):
        blastbench.load_case(building(*components))


POST = steel("post", 3, "HEB 200", {"loaded_width": "0.4 m"}, face="front")


def on_column(*components):
    return parts(building(*components, **SLOW))["column"].result["axial_force"]


def axial(name, **more):
    return {"carries": [{"component": name, "as": "axial", **more}]}


def test_a_roof_beam_that_is_also_a_strut_passes_on_its_reaction():
    plain = beam()
    strut = plain | {"carries": [*plain["carries"], *axial("post")["carries"]]}
    strut["design"] = {"ductility": 1}
    below = column() | axial("beam", sides=2)
    with_post = on_column(deck(member=DEAD), POST, strut, below)
    assert with_post == pytest.approx(on_column(deck(member=DEAD), plain, below), rel=0.03)


def test_a_column_passes_on_its_own_axial_load():
    upper = POST | {"member": POST["member"] | {"axial_load": "500 kN"}, "design": {"ductility": 1}}
    assert on_column(upper, column() | axial("post")) == pytest.approx(500e3)
    with pytest.raises(InputError, match="is a column"):
        parts(building(deck(), upper, beam() | {"carries": ["deck", "post"]}))


def test_a_wide_beam_puts_its_whole_reaction_on_a_column_that_has_a_face():
    wide = deck(member={"loaded_width": "3 m"})
    found = parts(building(wide, column() | axial("deck") | {"face": "side"}, **SLOW))
    load = found["deck"].result["face_pressure"] * 3 * 2 / 2
    assert found["column"].result["axial_force"] == pytest.approx(load, rel=0.02)


def test_point_loads_with_no_spacing_still_have_beams_over_the_ends():
    spaced = girder(2, 4)
    bare = girder(2, 4, {"loading": "mid-point"}) | {"carries": [{"component": "beam", "sides": 2}]}
    one, other = (on_column(deck(member=DEAD), beam(), each, column()) for each in (spaced, bare))
    assert other == pytest.approx(one)
    with pytest.raises(InputError, match="no point load"):
        parts(building(deck(), beam(member={"loading": "mid-point"})))


def test_a_wall_takes_all_the_joists_in_its_width():
    joist = POST | {"face": "roof"}
    wall = column() | {"section": {"type": "steel-flat", "width": "1 m", "depth": "80 mm"}}
    given, found = (
        on_column(joist, wall | axial("post", **more)) for more in ({"spacing": "0.4 m"}, {})
    )
    assert found == pytest.approx(given)


def test_a_girder_has_the_shear_of_a_beam_beside_its_support():
    """Beams 2 m apart on a 5 m span give 1 + 0.6 + 0.2 of their load."""
    found = parts(building(deck(), beam(), girder(2, 5), **SLOW))
    each = found["deck"].result["face_pressure"] * 2 * 6
    shear = max(check.demand for check in found["girder"].result.checks if "shear" in check.mode)
    assert shear == pytest.approx(1.8 * each, rel=0.03)
