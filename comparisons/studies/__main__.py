"""``python -m comparisons.studies [NAME ...]`` remakes studies and calibrations in ``data/``."""

import logging
import sys

from comparisons.calibration.training_set import TrainingSet
from comparisons.provenance import solver_digest
from comparisons.report.folder import write_atomically
from comparisons.runner.sweep_files import read_sweep
from comparisons.runner.workshop import default_store
from comparisons.studies import STUDIES
from workbench.hints import suggest
from workbench.resources import data_path


def recalibrate(name: str) -> None:
    """Fits the shipped calibration to a study as it is stored."""
    calibration = TrainingSet(read_sweep(STUDIES[name].folder)).calibration()
    path = data_path("calibrations", f"{calibration.family}.json")
    write_atomically(path, calibration.to_json().encode())
    solver_digest.cache_clear()  # The next study's workers will read the new file.


def main(names: list[str]) -> None:
    """Lays out, runs, stores and calibrates each study. An interrupted run goes on."""
    for name in set(names) - set(STUDIES):
        sys.exit(f"{name!r} is no study; {suggest(name, STUDIES)}")
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    for name in names or STUDIES:
        study = STUDIES[name]
        study.redesign()
        study.save(study.compute(default_store()))
        if study.role == "fit":
            recalibrate(name)


if __name__ == "__main__":
    main(sys.argv[1:])
