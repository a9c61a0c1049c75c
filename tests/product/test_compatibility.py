"""What a release has promised. The files in format-1 are never edited."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest
import typer

import comparisons
from comparisons.calibration.model import read_calibration
from comparisons.claims.model import read_claims
from comparisons.cli.commands import app
from comparisons.sweeping.saved import read_sweep, saved_plan
from workbench.source import CaseSource

FILES = Path(__file__).with_name("format-1")
PROMISED = json.loads(Path(__file__).with_name("public-names.json").read_text())


@pytest.mark.parametrize("kind", ["oscillator", "member", "frame", "bridge", "roof"])
def test_case_files_open(kind):
    assert CaseSource.of(FILES / f"{kind}.toml").parse().kind == kind


def test_claims_open():
    (claim,) = read_claims(FILES / "claims.toml")
    assert (claim.sweep, claim.metric, claim.verdict) == ("sweep", "max-abs-error", "holds")


def test_a_calibration_opens_whole():
    path = FILES / "calibration.json"
    assert json.loads(read_calibration(path).to_json()) == json.loads(path.read_text())


def test_a_sweep_opens_and_can_be_calibrated_and_run_again():
    sweep = read_sweep(FILES / "sweep")
    assert sweep.column("fe", "peak_displacement").notna().sum() == 12
    assert saved_plan(FILES / "sweep", sweep).source(11).parse().name == "steel-beam-12"
    assert "sdof-calibrated" in set(comparisons.calibrate(FILES / "sweep").method)


@pytest.mark.parametrize("name", PROMISED["python"])
def test_public_names_keep_their_arguments(name):
    package, _, attribute = name.partition(".")
    module, arguments = import_module(package), PROMISED["python"][name]
    assert attribute in module.__all__
    taken = list(inspect.signature(getattr(module, attribute)).parameters) if arguments else []
    assert taken[: len(arguments)] == arguments


@pytest.mark.parametrize("name", PROMISED["commands"])
def test_commands_keep_their_options(name):
    command = typer.main.get_command(app).commands[name]
    assert set(PROMISED["commands"][name]) <= {each.opts[0] for each in command.params}
