"""Rewrites every generated block and figure."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import comparisons
from comparisons.report.plots import render
from docs.generate import (
    accuracy,
    buildings,
    findings,
    hand_method,
    interface,
    measured,
    plates,
    schema,
    three_uses,
    tutorial,
    walls,
)
from docs.generate.markdown import ROOT, rewrite
from workbench.resources import data_path
from workbench.units import common_units_table

FIGURES = ROOT / "docs" / "figures"


def main() -> None:
    """Takes as long as ``reproduce`` does."""
    data_path("common_units.csv").write_text(common_units_table(), encoding="utf-8")
    rewrite(schema.blocks() | interface.blocks() | accuracy.recorded_blocks() | plates.blocks())
    rewrite(hand_method.blocks() | three_uses.blocks() | buildings.blocks() | walls.blocks())
    rewrite(accuracy.computed_blocks() | measured.blocks() | tutorial.blocks())
    (FIGURES / "measured.png").write_bytes(render(measured.parity().figure(), "png", dpi=110))
    with TemporaryDirectory() as name:
        run, calibration, papers = (Path(name, each) for each in ("run", "calibration", "papers"))
        comparisons.run(data_path("cases", "rc_beam.toml"), out=run)
        shutil.copy(run / "figures" / "displacement.png", FIGURES / "rc-beam.png")
        comparisons.explain(data_path("cases", "rc_beam.toml"), out=run)
        shutil.copy(run / "figures" / "waterfall.png", FIGURES / "waterfall.png")
        comparisons.calibrate("rc-members", out=calibration)
        shutil.copy(calibration / "figures" / "parity.png", FIGURES / "rc-parity.png")
        comparisons.reproduce(out=papers)
        rewrite(findings.blocks(papers))


if __name__ == "__main__":
    main()
