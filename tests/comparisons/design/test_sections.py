"""Sections other than the rectangle and the I, against handbook formulas."""

import math

import blastbench
import pytest

from tests.findings import warnings
from workbench import InputError
from workbench.materials.rc_flexure import cracked_inertia
from workbench.materials.section_moduli import plastic_modulus

LIGHT = ("1 kPa", "1 ms")
STEEL = {
    "box": (
        {"type": "steel-box", "width": "100 mm", "depth": "200 mm", "thickness": "8 mm"},
        (100 * 200**3 - 84 * 184**3) / 12,
        (100 * 200**2 - 84 * 184**2) / 4,
    ),
    "tube": (
        {"type": "steel-tube", "diameter": "200 mm", "thickness": "8 mm"},
        math.pi * (200**4 - 184**4) / 64,
        (200**3 - 184**3) / 6,
    ),
    "flat": (
        {"type": "steel-flat", "width": "100 mm", "depth": "80 mm"},
        100 * 80**3 / 12,
        100 * 80**2 / 4,
    ),
    "properties": (
        {
            "type": "steel-properties",
            "width": "76 mm",
            "depth": "203 mm",
            "area": "30.4 cm^2",
            "inertia": "1955 cm^4",
            "plastic_modulus": "226 cm^3",
            "web_area": "13 cm^2",
        },
        1955e4,
        226e3,
    ),
}
RING = {"count": 8, "diameter": "25 mm", "inset": "60 mm"}
HOOPS = {"diameter": "10 mm", "spacing": "100 mm", "cover": "35 mm"}
TEE = {
    "type": "rc-tee",
    "width": "1200 mm",
    "flange_thickness": "120 mm",
    "web_width": "300 mm",
    "depth": "600 mm",
}


def layers(*pairs):
    return [{"area": f"{area} mm^2", "depth": f"{at} mm"} for area, at in pairs]


def greatest(source, to):
    table = blastbench.pushover(source, to, "sdof,sdof-ufc,fe")
    return table.groupby("method").resistance.max()


@pytest.mark.parametrize("name", STEEL)
def test_a_steel_section_has_its_period_and_plastic_load(member, results, name):
    section, inertia, modulus = STEEL[name]
    source = member("3 m", "simple", section, LIGHT)
    case = source.parse()
    assert plastic_modulus(case.section) == pytest.approx(modulus * 1e-9, rel=0.005)
    period = 2 / math.pi * 9 * math.sqrt(case.line_mass / (200e9 * inertia * 1e-12))
    for result in results(source, "sdof", "fe"):
        assert result["natural_period"] == pytest.approx(period, rel=0.01)
    loads = greatest(source, "150 mm")
    assert [loads["sdof"], loads["fe"]] == pytest.approx([8 * 0.355 * modulus / 3] * 2, rel=0.03)


def test_properties_that_no_section_has_are_refused(member):
    with pytest.raises(InputError, match=r"section\.plastic_modulus.*elastic modulus"):
        member(
            "3 m", "simple", STEEL["properties"][0] | {"plastic_modulus": "192 cm^3"}, LIGHT
        ).parse()


def test_a_thin_box_is_not_compact(member):
    thin = member("3 m", "simple", STEEL["box"][0] | {"thickness": "3 mm"}, LIGHT)
    part, ratio, limit = warnings(thin)["not-compact"]["parts"][0]
    assert (part, round(ratio, 1), round(limit, 1)) == ("flange b/t", 31.3, 26.5)


def test_a_tee_is_wide_in_sagging_and_narrow_in_hogging(member):
    section = TEE | {"bars": layers((3000, 540))}
    source = member("8 m", "simple", section, LIGHT, concrete="30 MPa", steel="500 MPa")
    sagging = 1.5e6 * (0.54 - 1.5e6 / (0.85 * 30e6 * 1.2) / 2)
    assert list(greatest(source, "120 mm")) == pytest.approx([sagging] * 3, rel=0.02)
    root = member(
        "3 m",
        "cantilever",
        TEE | {"bars": layers((3000, 60))},
        LIGHT,
        concrete="30 MPa",
        steel="500 MPa",
    )
    hogging = 1.5e6 * (0.54 - 1.5e6 / (0.85 * 30e6 * 0.3) / 2)
    assert list(greatest(root, "80 mm")) == pytest.approx([2 * hogging / 3] * 3, rel=0.05)


def test_a_tees_cracked_axis_may_lie_in_its_web(member):
    section = (
        member("8 m", "simple", TEE | {"bars": layers((9000, 540))}, LIGHT, concrete="30 MPa")
        .parse()
        .section
    )
    # 0.9 * 0.12 (x - 0.06) + 0.3 x^2 / 2 = 0.072 (0.54 - x)
    axis = (-0.18 + math.sqrt(0.18**2 + 0.6 * (0.03888 + 0.00648))) / 0.3
    inertia = (1.2 * axis**3 - 0.9 * (axis - 0.12) ** 3) / 3 + 0.072 * (0.54 - axis) ** 2
    assert cracked_inertia(section, False, 8.0) == pytest.approx(inertia)


def test_a_round_column(member, results):
    section = {"type": "rc-circle", "diameter": "500 mm", "ring": RING, "ties": HOOPS}
    source = member(
        "4 m",
        "simple",
        section,
        ("4 MPa", "3 ms"),
        concrete="30 MPa",
        steel="500 MPa",
        axial_load="1000 kN",
    )
    case = source.parse()
    assert case.section.area == pytest.approx(math.pi * 0.25**2)
    assert case.section.inertia == pytest.approx(math.pi * 0.5**4 / 64, rel=0.005)
    second = sum(each.total_area * (each.depth - 0.25) ** 2 for each in case.section.bars)
    assert second == pytest.approx(case.section.bar_area * 0.19**2 / 2)
    core = sum(part.area for part, is_core in case.section.parts() if is_core)
    assert core == pytest.approx(math.pi * 0.215**2)
    sdof, fe = results(source, "sdof", "fe")
    assert sdof["ductility"] > 1 and sdof["peak_displacement"] == pytest.approx(
        fe["peak_displacement"], rel=0.1
    )


@pytest.mark.parametrize(("supports", "top"), [("fixed", 2000), ("fixed", 600), ("propped", 2000)])
def test_the_bars_at_the_supports_give_their_moment(member, rectangle, results, supports, top):
    section = rectangle(
        400, 600, (400, 50), (1200, 550), support_bars=layers((top, 50), (600, 550))
    )
    source = member(
        "7 m", supports, section, ("400 kPa", "25 ms"), concrete="40 MPa", steel="500 MPa"
    )
    span, support = (
        500 * area * (0.55 - 500 * area / (0.85 * 40e6 * 0.4) / 2) for area in (1200, top)
    )
    hand = (
        8 * (span + support)
        if supports == "fixed"
        else 2 * (span**0.5 + (span + support) ** 0.5) ** 2
    )
    loads = greatest(source, "60 mm")
    assert [loads["sdof"], loads["fe"]] == pytest.approx([hand / 7] * 2, rel=0.05)
    sdof, fe = results(source, "sdof", "fe")
    assert sdof["peak_displacement"] == pytest.approx(fe["peak_displacement"], rel=0.12)


def test_a_simple_span_has_no_place_for_them(member, rectangle):
    section = rectangle(400, 600, (1200, 550), support_bars=layers((600, 50)))
    with pytest.raises(InputError, match=r"section\.support_bars"):
        member("7 m", "simple", section, LIGHT, concrete="40 MPa").parse()
