import math

import numpy as np
import pytest

from sdof.member import span_kernel
from sdof.member.moment_curvature import moment_curvature
from sdof.member.resistance import Span
from sdof.member.ufc import analyse_beam_paper, analyse_impulsive
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import idealise
from workbench.materials.section_layout import ConcreteLaw
from workbench.materials.section_moduli import plastic_modulus
from workbench.resources import data_path
from workbench.results import RateFactors
from workbench.source import CaseSource
from workbench.units import convert

PLASTIC = {
    "member.axial_load": None,
    "steel.ultimate_strength": None,
    "steel.ultimate_strain": None,
}
# With the elastic stiffness in EI/L^3, from UFC 3-340-02 Table 3-8.
SYSTEMS = [
    ("simple", "uniform", 76.8),
    ("simple", "mid-point", 48),
    ("simple", "third-points", 56.4),
    ("propped", "uniform", 185),
    (
        "propped",
        "mid-point",
        109.7,
    ),  # Under the load; the table's 107 is at the greatest deflection.
    ("fixed", "uniform", 384),
    ("fixed", "mid-point", 192),
    ("cantilever", "uniform", 8),
    ("cantilever", "tip", 3),
]


def test_example_4a_6_from_its_section(source, analyse):
    beam = idealise(source("rc_beam").parse())
    moments = convert(np.array([beam.support_moment, beam.span_moment]), "N*m", "lbf*in")
    assert moments == pytest.approx([4_409_934, 4_494_876], rel=1e-4)
    (result,) = analyse("rc_beam", {}, "sdof-ufc")
    assert convert(result["peak_displacement"], "m", "in") == pytest.approx(1.29, rel=0.05)
    assert math.degrees(result["support_rotation"]) == pytest.approx(0.62, rel=0.05)
    assert result["natural_period"] == pytest.approx(0.0253, rel=0.01)


def test_example_5a_1_moment():
    beam = idealise(CaseSource.of(data_path("validation", "ufc-5a-1.toml")).parse())
    assert convert(beam.span_moment, "N*m", "kip*ft") == pytest.approx(150.3, rel=0.015)


def test_section_yields_and_crushes_at_the_reference_points(source):
    case = source("rc_beam", {"section.ties": None}).parse()
    strength = 1.19 * case.concrete.strength
    layout = case.material.layout(RateFactors(1.17), 1.0)
    # The reference counts the tension bars alone.
    plateau = ConcreteLaw(strength, 0.002, strength, 1.0)
    layout = layout._replace(patches=((layout.patches[0][0], plateau),), bars=layout.bars[1:])
    bending = moment_curvature(layout)
    assert bending.curvature[-1] == pytest.approx(bending.crushing_curvature)
    assert bending.strain_at(bending.curvature[-1], layout.axis()) == pytest.approx(0.003, rel=1e-8)
    curvatures = np.array([bending.yield_curvature, bending.crushing_curvature])
    assert curvatures * 0.0254 == pytest.approx([1.234616e-4, 1.176803e-3], rel=1e-4)
    moments = convert(np.interp(curvatures, *bending[:2]), "N*m", "lbf*in")
    assert moments == pytest.approx([4_337_810, 4_517_750], rel=1e-4)


def test_a_steel_section_reaches_its_reduced_plastic_moment(source):
    case, axial = source("steel_column", PLASTIC).parse(), 500e3
    moment = moment_curvature(case.material.layout(RateFactors(), 1.0), axial).moment[-1]
    assert moment == pytest.approx(
        355e6 * plastic_modulus(case.section) - axial**2 / (4 * 0.01 * 355e6), rel=1e-3
    )


@pytest.mark.parametrize(("supports", "loading", "stiffness"), SYSTEMS)
def test_the_span_analysis_gives_the_manuals_tables(source, supports, loading, stiffness):
    load = {"shape": "triangular", "peak": "1 kN", "duration": "1 ms"}
    case = source(
        "steel_column",
        PLASTIC | {"member.supports": supports, "member.loading": loading, "load": load},
    ).parse()
    table, system = (
        Span(case, RateFactors()).resistance(0.0).table,
        equivalent_system(case.member),
    )
    elastic = table[span_kernel.RESISTANCE, 1] / table[span_kernel.DISPLACEMENT, 1]
    assert elastic == pytest.approx(stiffness * case.gross_rigidity / 3.5**3, rel=0.005)
    moment = 355e6 * plastic_modulus(case.section)
    assert table[span_kernel.RESISTANCE, -1] == pytest.approx(
        system.ultimate(moment, moment, 3.5), rel=0.03
    )
    # The table's factors are ratios of two numbers that were each rounded to two decimals.
    factors = table[span_kernel.MASS_FACTOR, [1, -1]]
    assert factors == pytest.approx([system.mass_elastic, system.mass_plastic], abs=0.025)


def test_a_slow_load_gives_the_static_reaction(analyse):
    ramp = {"shape": "history", "units": ["s", "kN"], "points": [[0, 0], [2, 100], [4, 0]]}
    for supports, share in (("simple", 0.5), ("fixed", 0.5), ("propped", 0.625), ("cantilever", 1)):
        (result,) = analyse(
            "steel_column", PLASTIC | {"member.supports": supports, "load": ramp}, "sdof"
        )
        assert result["dynamic_reaction"] == pytest.approx(share * 100e3, rel=0.01)


def test_the_impulsive_formula_is_the_limit_of_the_exact_solution(source):
    load = {"shape": "triangular", "impulse": "3000 psi*ms", "duration": "0.001 ms"}
    case = source("rc_beam", {"load": load}).parse()
    impulsive, paper = analyse_impulsive(case), analyse_beam_paper(case)
    assert 0.66 * impulsive["peak_displacement"] == pytest.approx(
        paper["peak_displacement"], rel=1e-3
    )


def test_the_column_papers_method_is_its_bilinear_oscillator():
    """With no rate or axial load and a light blow, it is the elastic oscillator of eqs 7, 8 and 15."""
    from comparisons.papers.column.study_column import study_column
    from comparisons.runner.cases import run_methods
    from workbench.materials.kent_park import kent_park_layout

    load = {"shape": "triangular", "impulse": "1 kN*s", "duration": "0.5 ms"}
    run = run_methods(
        study_column(0.0).with_values({"analysis.strain_rate": "none", "load": load}).parse()
    )
    bending = moment_curvature(kent_park_layout(run.case.material, RateFactors()), points=5000)
    rigidity = np.interp(bending.yield_curvature, *bending[:2]) / bending.yield_curvature
    impedance = math.sqrt(76.8 * rigidity / 4**3 * 0.78 * run.case.line_mass * 4)
    assert run.result("sdof-column-paper")["peak_displacement"] == pytest.approx(
        1e3 / impedance, rel=2e-3
    )


def test_the_column_papers_method_stops_at_crushing_with_no_peak(analyse):
    changes = {"member.axial_load": "400 kip", "member.supports": "simple"}
    (result,) = analyse("rc_beam", changes, "sdof-column-paper")
    assert result.status == "collapsed" and set(result.values) == {
        "crushing_displacement",
        "time_of_crushing",
    }


def test_a_column_held_only_by_its_strain_rate_has_no_peak():
    """It lies between the blows that it survives and those that crush it."""
    from comparisons.papers.column.study_column import study_column
    from comparisons.runner.cases import run_methods

    def result(peak):
        load = {"shape": "triangular", "peak": f"{peak} MN", "duration": "1 ms"}
        return run_methods(study_column(0.6).with_values({"load": load}).parse()).result(
            "sdof-column-paper"
        )

    survives, creeps, crushes = map(result, (11, 11.8, 13))
    assert (survives.status, creeps.status, crushes.status) == ("ok", "collapsed", "collapsed")
    assert creeps.has("creeps") and not creeps.values and crushes.has("stops-at-crushing")
