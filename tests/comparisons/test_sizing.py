"""The lightest design of a sweep, and the multiple of its load at which a case first fails."""

import math

import blastbench
import pandas as pd
import pytest

from comparisons.commands.load_multiple import at_multiple, load_multiple
from comparisons.commands.run import examine
from comparisons.kinds.member import KIND
from comparisons.methods import direct_method
from sdof.member.analysis import analyse_member
from workbench.errors import AnalysisError, InputError
from workbench.response.member_load import member_pulse


@pytest.fixture
def beam(member):
    case = member(
        "4 m", "simple", "IPE 300", ("100 kPa", "10 ms"), steel="275 MPa", loaded_width="2 m"
    )
    return case.with_values({"design.rotation": "2 deg", "member.added_mass": "200 kg/m"})


def sized(case, table=None, methods="sdof", **vary):
    case = case.with_values({"sweep.vary": vary}) if vary else case
    return blastbench.sweep(case, table, methods, jobs=1).attrs


def passes(case, changes=None):
    return blastbench.run(blastbench.load_case(case, changes), "sdof").attrs["passes"]


def test_the_catalogue_and_a_members_rows_have_the_tabulated_mass(beam):
    listed = blastbench.sections().set_index("name")
    assert listed.mass_per_length.is_monotonic_increasing and listed.index.is_unique
    # A name such as W12x26 ends in its weight in lb/ft.
    american = blastbench.sections("w12, C")
    weights = american.name.str.partition("x")[2].astype(float)
    assert (american.mass_per_length / 1.48816).tolist() == pytest.approx(weights, rel=0.025)
    assert listed.plastic_modulus["IPE 300"] == pytest.approx(628e-6, rel=0.005)
    assert set(blastbench.sections("IPB").family) == {"HEB"}
    mass = blastbench.run(beam, "sdof").set_index("quantity").value["mass"]
    assert mass == pytest.approx(4 * 42.2, rel=0.005)
    with pytest.raises(InputError, match="'IPX' is no family"):
        sized(beam, section={"family": "IPX"})


def test_a_family_gives_the_lightest_that_passes_when_run_alone(beam):
    lightest = sized(beam, section={"family": ["UPE", "IPE"]})["lightest"]
    names = blastbench.sections("IPE,UPE").name
    first = next(name for name in names if passes(beam, {"section": name}))
    assert lightest["changes"] == {"section.name": first} and lightest["utilisation"] <= 1


def test_sections_that_cannot_carry_the_axial_load_are_left_out(beam):
    column = beam.with_values({"member.axial_load": "300 kN"})
    attrs = sized(column, **{"section.name": {"family": "IPE"}})
    assert attrs["cases"] == 16 and "(IPE 80, IPE 100)" in attrs["warnings"][0]
    with pytest.raises(InputError, match=r"load\.peak"):
        sized(column, section={"family": "IPE"}, **{"load.peak": ["5 kPa", "5 m"]})


def test_more_steel_may_fail_in_shear(source):
    areas = [6.0, 0.6, 2.2]
    table = pd.DataFrame({f"section.bars.{n}.area [in^2]": areas for n in (1, 2)})
    table = table.assign(**{"section.width [in]": [19, 17, 18]}, name=["heavy", "light", "right"])
    case = source("design_check", {"load.peak": "8.5 psi"})
    attrs = sized(case, table)
    assert (
        attrs["lightest"]["case"] == "right" and "1 that is as heavy or heavier" in attrs["sizing"]
    )
    assert attrs["not_passed"][0]["governs"] == "shear"


def test_a_design_must_pass_under_each_of_its_loads(beam):
    sections = ["IPE 200", "IPE 270", "IPE 400"]
    attrs = sized(beam, **{"section.name": sections, "load.peak": ["30 kPa", "150 kPa"]})
    assert passes(beam, {"section": "IPE 200", "load.peak": "30 kPa"})
    assert attrs["lightest"]["changes"] == {"section.name": "IPE 400"}
    assert "lightest" not in sized(beam, **{"load.peak": ["30 kPa", "150 kPa"]})


def test_a_design_with_no_verdict_is_never_the_lightest(beam):
    burst = {"shape": "airblast", "charge": "1 kg", "standoff": "1 m", "factor": 0.01}
    attrs = sized(beam.with_values({"load": burst}), **{"section.name": ["IPE 400", "IPE 500"]})
    assert attrs["lightest"] is None and "2 have no verdict" in attrs["sizing"]


def test_fe_has_the_last_word(beam, monkeypatch):
    def gives_up_on_the_least(case):
        if case.section.name == "IPE 270":
            raise AnalysisError("it did not converge")
        return analyse_member(case)

    monkeypatch.setitem(KIND.methods, "fe", direct_method("", gives_up_on_the_least))
    attrs = sized(beam, methods="sdof,fe", **{"section.name": ["IPE 330", "IPE 270"]})
    assert attrs["lightest"]["changes"] == {"section.name": "IPE 330"}
    assert "confirmed by fe" in attrs["sizing"] and "which has no verdict by fe" in attrs["sizing"]


def multiple_of(case, methods="sdof"):
    done = examine(case, methods)
    return load_multiple(case, done.analyses, done.outcome)


@pytest.mark.parametrize("peak, method", [(2e7, "sdof"), (9e8, "sdof"), (2e7, "fe")])
def test_the_load_multiple_of_an_impulse_is_that_of_its_energy(peak, method):
    spring = {"mass": "1000 kg", "stiffness": "4 MN/m", "resistance": "90 kN"}
    load = {"shape": "triangular", "peak": f"{peak} N", "duration": "0.2 ms"}
    case = {"format": 1, "kind": "oscillator", "oscillator": spring, "load": load}
    found = multiple_of(blastbench.load_case(case, {"design.ductility": 3}), method)
    exact = 90e3 * math.sqrt(5 * 1000 / 4e6) / (peak * 1e-4)
    assert exact * (0.97 if method == "fe" else 0.998) < found.multiple < exact * 1.0005
    assert (found.method, found.verdict, found.governs) == (method, "FAIL", "ductility")


def test_a_member_passes_at_its_load_multiple_and_fails_just_beyond(source):
    case = source("design_check")
    found = multiple_of(case)
    assert passes(case, {"load.peak": f"{7.2 * found.multiple} psi"})
    beyond = blastbench.run(case.with_values({"load.peak": f"{7.21 * found.multiple} psi"}), "sdof")
    failing = [each["check"] for each in beyond.attrs["checks"] if each["outcome"] == "fail"]
    assert found.governs in failing


def test_a_run_writes_its_load_multiple_its_histories_and_its_figures(source, tmp_path):
    case = source("oscillator", {"design.ductility": 4})
    found = blastbench.run(case, "sdof", out=tmp_path).attrs["load_multiple"]
    assert found["note"] in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert pd.read_csv(tmp_path / "load-multiple.csv").multiple[0] == pytest.approx(
        found["multiple"]
    )
    written = pd.read_csv(tmp_path / "histories.csv")
    pd.testing.assert_frame_equal(written, blastbench.histories(case, "sdof"))
    drawn = {path.stem for path in tmp_path.glob("figures/*.png")}
    assert set(blastbench.figures(tmp_path)) == set(blastbench.figures(case, "sdof")) == drawn


def test_the_load_multiple_stops_at_the_first_load_that_is_not_shown_to_pass(beam, monkeypatch):
    def has_a_gap(case):
        if 40e3 < case.load.peak.value < 60e3:
            raise AnalysisError("it did not converge")
        return analyse_member(case)

    burst = {"shape": "airblast", "charge": "1 kg", "standoff": "1 m"}
    found = multiple_of(beam.with_values({"load": burst}))
    assert (found.multiple, found.verdict, found.governs) == (None, "NO VERDICT", "close-in")
    monkeypatch.setitem(KIND.methods, "sdof", direct_method("", has_a_gap))
    found = multiple_of(beam)
    assert passes(beam) and found.multiple == pytest.approx(0.4, rel=2e-3)
    assert (found.verdict, found.governs) == ("NO VERDICT", "analysis")
    assert found.first_failure > 1 and not passes(
        beam, {"load.peak": f"{100 * found.first_failure} kPa"}
    )


BURST = {"shape": "airblast", "charge": "50 kg", "standoff": "9 m", "negative_phase": True}


@pytest.mark.parametrize(
    "load",
    [
        {"shape": "friedlander", "peak": "9 psi", "impulse": "50 psi*ms"},
        {"shape": "triangular", "impulse": "50 psi*ms", "duration": "9 ms"},
        {
            "shape": "history",
            "units": ["ms", "kPa"],
            "points": [[0, 0], [1, 9], [5, 0]],
            "factor": 2,
        },
        BURST | {"clearing": {"height": "3 m", "width": "4 m"}},
        BURST | {"distribution": "by-range", "factor": 1.2},
    ],
)
def test_a_factor_multiplies_any_load_and_keeps_its_times(beam, load):
    case = beam.with_values({"load": load})
    times, values = member_pulse(case.parse()).points
    for given in (case, blastbench.load_case(case.parse())):
        scaled = member_pulse(at_multiple(given, case.parse(), 1.5).parse()).points
        assert scaled.x == pytest.approx(times) and scaled.y == pytest.approx(1.5 * values)


def two_sections(**more):
    loads = {"section.name": ["IPE 270"] * 2 + ["IPE 400"] * 2, "load.peak [kPa]": [50, 200] * 2}
    return pd.DataFrame(loads | more)


@pytest.mark.parametrize(
    "table",
    [
        two_sections(**{"section.name": ["IPE 270", "IPE270", "IPE 400", "IPE 400"]}),
        two_sections(**{"member.span": ["13 ft", "156 in"] * 2}),
        two_sections().drop(1),
    ],
)
def test_a_design_must_pass_every_load_however_its_rows_are_written(beam, table):
    assert not passes(beam, {"section": "IPE 270", "load.peak": "200 kPa"})
    assert sized(beam, table)["lightest"]["changes"]["section.name"] == "IPE 400"


def test_designs_under_different_loads_have_no_lightest(beam):
    assert sized(beam, two_sections().drop([1, 2]))["lightest"] is None


def test_a_row_of_maxima_is_checked(beam, tmp_path):
    (table := tmp_path / "loads.csv").write_text(
        "name,load.peak [kPa],load.duration [ms]\nnear,250,3\nfar,60,14\nmax,250,14\n"
    )
    assert sized(beam, table)["verdicts"] == {"PASS": 2, "NO VERDICT": 0, "FAIL": 1}
