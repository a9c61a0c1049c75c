"""Rewrites every generated block and figure."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import comparisons
from comparisons.report.drawing import render
from docs.generate import accuracy, findings, interface, schema
from docs.generate.markdown import ROOT, rewrite
from workbench.resources import data_path

FIGURES = ROOT / "docs" / "figures"


def main() -> None:
    """Takes as long as ``reproduce`` does."""
    computed, slabs = accuracy.computed_blocks()
    rewrite(schema.blocks() | interface.blocks() | accuracy.recorded_blocks() | computed)
    (FIGURES / "slabs.png").write_bytes(render(slabs.figure(), "png", dpi=100))
    with TemporaryDirectory() as name:
        run, calibration, papers = (Path(name, each) for each in ("run", "calibration", "papers"))
        comparisons.run(data_path("cases", "rc_beam.toml"), out=run)
        shutil.copy(run / "figures" / "displacement.png", FIGURES / "rc-beam.png")
        comparisons.calibrate("rc-members", out=calibration)
        shutil.copy(calibration / "figures" / "parity.png", FIGURES / "rc-parity.png")
        comparisons.reproduce(out=papers)
        rewrite(findings.blocks(papers))


if __name__ == "__main__":
    main()
