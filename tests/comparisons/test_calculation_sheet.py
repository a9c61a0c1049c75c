"""The calculation sheet. The analyses do not run its equations, so evaluating them checks both."""

import csv
import html
import math
import re
import tomllib
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from comparisons.commands.run import examine
from comparisons.methods.calculation import with_final_checks
from comparisons.methods.method import Options
from comparisons.methods.parts import Answer
from comparisons.report import sheet
from comparisons.report.equations import in_system, latex_lines, mathml, result_text, with_numbers
from comparisons.runner.cases import analyse, run_methods
from comparisons.runner.workshop import from_bytes, to_bytes
from tests.properties.designs import ROLLED, dimensions, history, pick, spread, steel, written
from workbench.assessment.building import judged_part
from workbench.calculation import RECORD, Step, symbols
from workbench.checks import compared
from workbench.resources import data_path
from workbench.schema.design import Design
from workbench.source import CaseSource, fingerprint

_LIGHT = {"format": 1, "load": {"shape": "triangular", "peak": "1 N", "duration": "1 ms"}}
_FUNCTIONS = {name: getattr(math, name) for name in dir(math) if name[0] != "_"}


def shipped(name):
    return tomllib.loads(data_path("cases", f"{name}.toml").read_text())


def recorded(design, *methods):
    case = CaseSource.of(design).parse()
    with RECORD.recording():
        return analyse(case, Options(methods, warns=False))[1].results


def wrong_steps(steps):
    """Those whose numbers, in full or as either system prints them, do not give their result."""
    # A stage of the motion may end near zero, between terms that are not.
    stages = [each for each in steps if re.fullmatch(r"[xvRF]_\d+", each.symbol)]
    scales = {
        unit: max((abs(each.value) for each in stages if each.unit == unit), default=0.0)
        for unit in ("m", "N", "m/s")
    }
    frequency = next((each.value for each in steps if each.symbol == "omega"), 0.0)
    scales["m/s"] = scales["m/s"] or scales["m"] * frequency
    is_stepped = any(
        each.symbol == "R_a" for each in steps
    )  # A rocking wall's solver has a time step.
    for step in (each for each in steps if each.equation):
        for system in (None, "si", "us"):
            size = in_system(1.0, step.unit, system) if system else 1.0
            # Five figures are printed, and a difference may lose two of them.
            near = (3e-3 if system else 1e-6) * abs(step.value)
            if step in stages:
                is_last_step = is_stepped and step.unit == "m/s" and not step.value
                near = (0.06 if is_last_step else 3e-3) * scales[step.unit]
            found = eval(with_numbers(step, system), dict(_FUNCTIONS))
            if abs(found - step.value * size) > near * size + 1e-12:
                yield step.symbol, step.equation, system, found, step.value * size


def _concrete(random):
    depth = spread(random, 0.15, 0.7)
    width, cover = depth * random.uniform(0.5, 3), random.uniform(0.12, 0.2) * depth
    area = spread(random, 0.003, 0.012) * width * depth
    bars = [
        {"area": (area * share, "m^2"), "depth": (at, "m")}
        for share, at in ((1.0, depth - cover), (pick(random, 1.0, 0.6, 1.3), cover))
    ]
    section = {"width": (width, "m"), "depth": (depth, "m"), "bars": bars}
    if random.random() < 0.6:
        sizes = {"diameter": 0.025 * depth, "spacing": depth * random.uniform(0.3, 0.8)}
        section["ties"] = {name: (size, "m") for name, size in sizes.items()}
        section["ties"]["cover"] = (0.5 * cover, "m")
    concrete = {"strength": (random.uniform(25e6, 55e6), "Pa")}
    return {"section": section, "concrete": concrete, "steel": steel(random, 400e6, 560e6)}


def _member(random):
    supports = pick(random, "simple", "fixed", "propped", "cantilever")
    rolled = {"section": dimensions(pick(random, *ROLLED)), "steel": steel(random, 235e6, 450e6)}
    design = pick(random, _concrete(random), rolled)
    depth = design["section"]["depth"][0]
    span = depth * random.uniform(8, 24) / (1 + (supports == "cantilever"))
    member = {
        "span": (span, "m"),
        "supports": supports,
        "added_mass": (pick(random, 0, 90), "kg/m"),
    }
    member["dead_load"] = (pick(random, 0, 0, 2e3 * depth), "N/m")
    case = CaseSource.of(written(design | _LIGHT | {"kind": "member", "member": member})).parse()
    most = min(case.squash_load, case.euler_load)
    member["axial_load"] = (pick(random, 0, 0, 0, 0.05, 0.14, 0.5) * most, "N")
    design["design"] = {"rotation": "2 deg"} if member["axial_load"][0] else {"limit": "category 1"}
    member["unbraced_length"] = (span / 3, "m")
    if random.random() < 0.15:
        member["loading"] = "tip" if supports == "cantilever" else "mid-point"
    return design | {"kind": "member", "member": member}


def _plate(random):
    design = shipped("plate")
    edges = pick(random, "FFFF", "SSSS", "SSFF", "FFF-", "SSS-", "SSFS", "F-S-", "--F-")
    supports = map({"F": "fixed", "S": "simple", "-": "free"}.get, edges)
    plate = design["plate"]
    plate["edges"] = dict(zip(("left", "right", "bottom", "top"), supports, strict=True))
    plate["length"] = (spread(random, 2, 8), "m")
    if random.random() < 0.3:
        plate |= {"thickness": (0.05, "m"), "bars": []}
        del design["concrete"]
    return design


def _wall(random):
    design = shipped(pick(random, "masonry", "masonry", "reinforced_masonry", "panel"))
    design["member"]["supports"] = pick(random, "simple", "simple", "propped", "fixed")
    return design


def seeded(draw, seed):
    """A structure under a load of any shape, sized by its own resistance and period."""
    random = np.random.default_rng(seed)
    design = draw(random) | _LIGHT
    if "steel" in design:
        design["analysis"] = {"strain_rate": pick(random, "none", "ufc-far", "ufc-close")}
    light = run_methods(CaseSource.of(written(design)).parse().without_design()).unlisted(
        "sdof-ufc"
    )
    period, resistance = light["natural_period"], light["yield_resistance"]
    duration = period * spread(random, 0.2, 3)
    peak = resistance * spread(random, 0.3, 2.5) * max(period / duration / 1.5, 1)
    if "masonry" in design and "steel" not in design:
        peak /= 2
    load = {"peak": (peak, "N"), "duration": (duration, "s")}
    if random.random() < 0.3:
        load = history(random, period, "N")
        load["points"] = [[time, peak * value] for time, value in load["points"]]
    elif random.random() < 0.4:
        load |= {"shape": "friedlander", "decay": random.uniform(0.3, 3)}
    return written(design | {"load": {"shape": "triangular"} | load})


@pytest.mark.parametrize(("draw", "count"), [(_member, 16), (_plate, 2), (_wall, 8)])
def test_the_numbers_put_in_give_each_result(draw, count):
    staged = 0
    for seed in range(count):
        result = recorded(seeded(draw, seed), "sdof-ufc")["sdof-ufc"]
        assert not list(wrong_steps(result.steps)), seed
        # Nothing comes from nowhere, or is used before it is found.
        known = set()
        for step in result.steps:
            assert step.equation or step.source, (seed, step)
            assert known >= set(step.inputs), (seed, step)
            known.add((step.symbol, step.value))
        if result.status == "ok":
            assert ("X_m", result["peak_displacement"]) in known
            ratios = {each.heading: each.value for each in result.steps if each.symbol == "U"}
            assert ratios == {
                each.name: each.utilisation
                for each in result.checks
                if None not in (each.demand, each.capacity)
            }
            staged += any(each.symbol == "X_m" and each.equation for each in result.steps)
    assert staged >= 0.5 * count


@pytest.mark.parametrize(
    "load",
    [
        {},
        {"burst": "free-air", "factor": 1.2},
        {"standoff": "30 m", "clearing": {"height": "3 m", "width": "4 m"}},
        {"negative_phase": True},
    ],
)
def test_an_airblast_can_be_followed_from_its_charge(load):
    design = shipped("steel_column")
    design["load"] |= load
    steps = recorded(design, "sdof-ufc")["sdof-ufc"].steps
    assert not list(wrong_steps(steps))
    by_symbol = {each.symbol: each for each in steps}
    assert steps[0].symbol == "W" and all(by_symbol[name].equation for name in ("Z_s", "P_r", "F"))
    assert ("t_c" in by_symbol) == ("clearing" in load)
    assert ("i_n" in by_symbol) == ("negative_phase" in load)


@pytest.mark.parametrize("face", ["front", "roof", "rear", "frame"])
@pytest.mark.parametrize(
    "wave",
    [
        {"duration": "100 ms"},
        {"duration": "8 ms", "rise_time": "2 ms", "suction_duration": "0.2 s"},
        {"impulse": "1 kPa*s", "reflected_impulse": "1.2 kPa*s", "wavelength": "20 m"},
    ],
)
def test_a_side_on_load_can_be_followed_to_its_corners(face, wave):
    box = {"length": "18 m", "width": "30 m", "height": "5 m"}
    load = {"shape": "side-on", "peak": "20 kPa", "building": box, "face": face} | wave
    steps = recorded(shipped("rc_beam") | {"load": load}, "sdof-ufc")["sdof-ufc"].steps
    assert not list(wrong_steps(steps)) and steps[0].symbol == "P_so"
    corners = [each for each in steps if re.fullmatch(r"(P|tc)_[1-9]", each.symbol) and each.value]
    assert len(corners) > 1 and (face == "frame" or all(each.equation for each in corners))


def test_a_wrong_equation_or_unit_would_be_found():
    inputs = (("f_c", 27.6e6),)
    right = Step("v_max", "10*sqrt(f_c*psi)", 10 * math.sqrt(27.6e6 * 6894.757), "Pa", "", inputs)
    assert not list(wrong_steps([right]))
    # Without its unit, the manual's formula holds only in psi.
    found = wrong_steps([right._replace(equation="10*sqrt(f_c)")])
    assert [each[2] for each in found] == [None, "si"]


def test_example_4a_6_has_the_manuals_numbers():
    steps = recorded(shipped("design_check"), "sdof-ufc")["sdof-ufc"].steps
    ours = {each.symbol: in_system(each.value, each.unit, "us") for each in steps}
    printed = {"M_N": 4.410e6, "M_P": 4.495e6, "R_u": 1236.8 * 240, "M": 194_639 * 240}
    printed |= {"T_N": 25.3, "V_s": 148_415, "v_c": 131.4, "v_max": 632.5}
    assert {name: ours[name] for name in printed} == pytest.approx(printed, rel=2e-3)
    # The manual reads these from charts.
    charted = {"I_a": 24_542, "K": 8630 * 240, "mu": 9.0, "X_m": 1.29}
    assert {name: ours[name] for name in charted} == pytest.approx(charted, rel=0.015)


@pytest.mark.parametrize("name", ["design_check", "masonry", "panel", "oscillator", "roof"])
def test_recording_changes_no_result_and_misses_nothing_that_was_remembered(name):
    case, options = CaseSource.of(shipped(name)).parse(), Options(("sdof",))
    plain = analyse(case, options)[1]
    assert not plain.results["sdof"].steps and not RECORD.latest
    outcomes = []
    for _ in range(2):
        with RECORD.recording():
            outcomes.append(analyse(case, options)[1])
    first, second = (each.results["sdof"].steps for each in outcomes)
    assert outcomes[0].rows() == plain.rows() and first == second
    assert {"load", "system", "response"} <= {each.heading for each in first}
    assert not list(wrong_steps(first))


def test_every_symbol_is_typeset_in_a_unit_that_the_sheet_knows():
    for name, row in symbols().items():
        step = Step(name.replace("#", "12"), "", 1.0, row.unit or "1", "")
        assert result_text(step, "us")
        markup = mathml(latex_lines(step, "us")[0][0])
        assert ElementTree.fromstring(markup).tag == "math" and "\\" not in markup, name


def test_typeset_equations_keep_their_brackets():
    step = Step("v_c", "a - (b - d)*(-c)**2/(h + 1)", 0.0, "1", "")
    step = step._replace(inputs=(("a", 1e-3), ("b", -2e-3), ("d", 3e-3), ("c", 4e-3), ("h", 5e6)))
    in_symbols, in_numbers = (" ".join(each) for each in latex_lines(step, "si"))
    assert in_symbols == r"v_{c} = a {}- \frac{\left(b - d\right)\,\left(-c\right)^{2}}{h + 1}"
    assert r"\left(-2 - 3\right)\times \left(-4\right)^{2}}{5{\cdot}10^{9} + 1}" in in_numbers


BLOCK = {"project": "<b>Tank & 1,5 psi</b>", "by": "=A1", "revision": 2}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheet")
    examine(shipped("oscillator") | {"title_block": BLOCK}, "sdof,fe", out=folder)
    return folder


def test_the_file_has_each_methods_calculation_in_si(report):
    with (report / "calculation.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0])[:6] == ["step", "symbol", "equation", "value", "unit", "source"]
    found = {(row["method"], row["symbol"]): float(row["value"]) for row in rows}
    with (report / "results.csv").open(encoding="utf-8") as file:
        results = [row for row in csv.DictReader(file) if row["quantity"] == "peak_displacement"]
    assert len(results) == 2
    assert all(found[row["method"], "X_m"] == float(row["value"]) for row in results)
    for row in (each for each in rows if each["equation"]):
        value = eval(row["numbers"].removeprefix("'"), dict(_FUNCTIONS))
        assert value == pytest.approx(float(row["value"]), rel=1e-9), row


def test_sdof_and_fe_give_their_curves_factors_and_size():
    results = recorded(shipped("rc_beam"), "sdof", "fe")
    for method, size in (("sdof", "n_cells"), ("fe", "n_elements")):
        result = results[method]
        found = {each.symbol: each.value for each in result.steps}
        assert all(found[name] > 0 for name in ("phi_1", "Mk_1", "DIF_y", size, "V_n", "U"))
        assert not list(wrong_steps(result.steps))
        # The key points are on the curve, and stand for it as far as the peak.
        x, y = (
            [0, *(found[name] for name in found if name.startswith(stem))]
            for stem in ("Xk_", "Rk_")
        )
        curve, places = result.curves["resistance"], np.linspace(0, result["peak_displacement"])
        assert np.interp(x, *curve) == pytest.approx(y)
        assert np.interp(places, x, y) == pytest.approx(
            np.interp(places, *curve), abs=0.02 * max(y)
        )


def test_a_component_keeps_its_steps_in_the_store_and_takes_its_worst_checks():
    result = recorded(shipped("design_check"), "sdof")["sdof"]
    assert from_bytes(to_bytes(Answer((result,)))).results[0].steps == result.steps
    worse = judged_part(result, [compared("shear", 3.0, 2.0, "N")], Design.model_construct())
    steps = with_final_checks(worse).steps
    ratios = {each.heading: each.value for each in steps if each.symbol == "U"}
    assert ratios["shear"] == 1.5 and ratios["direct-shear"] == result["direct_shear_utilisation"]
    assert not list(wrong_steps(steps)) and "V_u" not in {each.symbol for each in steps}


def test_the_terminal_leads_with_three_methods_and_lists_a_papers_only_if_named():
    case = shipped("steel_column") | {"load": shipped("rc_beam")["load"]}
    run = examine(case, "sdof-beam-paper,sdof-calibrated,sdof-ufc,sdof")
    assert list(run.listed) == ["sdof", "sdof-ufc", "sdof-calibrated", "sdof-beam-paper"]
    unnamed = run._replace(analyses=replace(run.analyses, options=Options()))
    assert list(unnamed.listed) == ["sdof", "sdof-ufc", "sdof-calibrated"]
    assert run.table().method.iloc[0] == "sdof-beam-paper"


def test_the_page_has_each_line_and_table_once_and_needs_no_network(report):
    page = (report / "report.html").read_text(encoding="utf-8")
    lines = re.findall(r'<td class="line">(\d+)', page)
    assert lines == [str(number + 1) for number in range(len(lines))] and len(lines) > 12
    assert page.count("Effective mass") == 1
    assert page.count("<th>ductility</th>") == 1
    assert "<mfrac>" in page and not re.search(r"https?:|<script|<link", page)
    assert html.escape(BLOCK["project"]) in page and "<b>Tank" not in page


def test_a_title_block_changes_no_case():
    plain = CaseSource.of(shipped("slab"))
    entries = tomllib.loads('date = 2026-01-31\nby = "1,5 psi"\nproject = "2,5 ft"')
    headed = CaseSource.of(shipped("slab") | {"title_block": entries})
    assert fingerprint(headed.parse()) == fingerprint(plain.parse())
    assert (headed.decimal, headed.unit_system) == (plain.decimal, plain.unit_system)
    assert CaseSource.of(headed.parse()).parse().title_block.date == "2026-01-31"


def test_lines_above_are_cited_as_ranges():
    assert sheet._ranges([7, 1, 2, 3, 3, 9, 10]) == "1–3, 7, 9–10"
