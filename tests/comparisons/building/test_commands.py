"""A building, and several case files, through the commands."""

import logging
import tomllib

import blastbench
import pandas as pd
import pytest

from comparisons.kinds import member_by_member
from comparisons.methods.parts import Workshop
from tests.buildings import beam, building, column, deck, girder, parts
from workbench.source import fingerprint


def test_a_component_has_the_answer_of_the_same_case_by_itself(case_path):
    case = blastbench.load_case(case_path("building"))
    slab = {key: each for key, each in case["component.2"].items() if key not in ("face", "along")}
    load = case["load"] | {"building": case["building"], "face": "roof"}
    alone = blastbench.run({"format": 1, **slab, "load": load}, "sdof").set_index("quantity").value
    table = blastbench.run(case)
    assert list(table.case.unique()) == [each["name"] for each in case["component"]]
    assert table.attrs["passes"] and "openings" in table.attrs["verdict"]
    within = table.query("case == 'roof slab'").set_index("quantity").value
    assert within[alone.index].tolist() == alone.tolist()
    assert fingerprint(blastbench.load_case(case.parse()).parse()) == fingerprint(case.parse())


def test_an_unchanged_component_is_not_run_again(monkeypatch, caplog):
    ran, analyses_for = [], member_by_member.analyses_for

    def run(*components):
        ran.clear()
        Workshop._latest.clear()  # As in a new process.
        return blastbench.run(building(*components))

    def noted(case, options):
        ran.append(case.name)
        return analyses_for(case, options)

    monkeypatch.setattr(member_by_member, "analyses_for", noted)
    first = run(deck(), beam(), girder(), column())
    with caplog.at_level(logging.INFO, "blastbench"):
        again = run(deck(), beam(), girder(), column())
    assert not ran and again.equals(first) and again.attrs == first.attrs
    assert "already stored" in caplog.text
    run(deck(), beam(), girder(), column("HEM 200"))
    assert set(ran) == {"column"}
    changed = run(deck(50), beam(), girder(), column())
    assert set(ran) == set(first.case) and not changed.equals(first)


def test_a_run_goes_on_without_a_store(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert blastbench.run(building(deck())).attrs["passes"]


def test_a_component_from_a_file_takes_the_buildings_load_and_the_keys_beside_it(case_path):
    named = {"name": "wall", "face": "rear", "file": str(case_path("design_check"))}
    (wall,) = parts(building(named | {"member": {"span": "3 m"}})).values()
    assert (wall.case.member.span, wall.case.load.face) == (3, "rear")
    assert wall.case.section == blastbench.load_case(case_path("design_check")).parse().section
    assert wall.warnings[0].code == "load-replaced"


def test_one_report_has_the_summary_and_each_components_pages(tmp_path):
    blastbench.run(building(deck(name="<b>&"), beam(carries=["<b>&"])), out=tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert "<b>" not in page and '<a href="#part-2">beam</a>' in page
    assert "Greatest pressure on the face" in page
    assert {"faces", "load-path", "part-2-load"} <= set(blastbench.figures(tmp_path))
    for name in ("results", "verdicts", "checks", "histories", "reactions", "calculation"):
        assert list(pd.read_csv(tmp_path / f"{name}.csv").case.unique()) == ["<b>&", "beam"]


def test_a_sweep_names_a_component_and_gives_each_building_its_verdict():
    vary = {"component.beam.section": ["IPE 160", "HEB 400"], "load.peak": ["1 kPa", "10 kPa"]}
    table = blastbench.sweep(building(deck(), beam()) | {"sweep": {"vary": vary}}, jobs=1)
    assert table.attrs["verdicts"] == {"PASS": 3, "NO VERDICT": 0, "FAIL": 1}
    assert table.attrs["not_passed"][0]["governs"].endswith(" in beam")
    last = table.query("quantity == 'ductility:beam'").value.iloc[-1]
    assert last == parts(building(deck(), beam()))["beam"].result["ductility"]


def test_several_files_pass_only_if_every_one_does(cli, tmp_path, case_path):
    text = case_path("design_check").read_text()
    (tmp_path / "a.toml").write_text(text)
    (tmp_path / "b.toml").write_text(text.replace('limit = "category 1"', "ductility = 0.01"))
    done = cli("run", "a.toml", case_path("building"), "--methods", "sdof", "--require-pass")
    assert done.returncode == 0 and done.stdout.splitlines()[-1].startswith("PASS")
    assert "roof beam" in done.stdout
    done = cli("run", "a.toml", "b.toml", "--methods", "sdof", "--require-pass")
    assert done.returncode == 1 and done.stdout.splitlines()[-1].startswith("FAIL")
    unchecked = tomllib.loads(blastbench.new("oscillator"))
    table = blastbench.run([tmp_path / "a.toml", unchecked, unchecked], "sdof")
    assert table.attrs["verdict"].startswith("NO VERDICT") and table.case.nunique() == 3


@pytest.mark.parametrize(
    "command", [blastbench.pi, blastbench.explain, lambda case: blastbench.pushover(case, "9 mm")]
)
def test_commands_for_one_structure_refuse_a_building(command):
    with pytest.raises(blastbench.InputError):
        command(building(deck()))
