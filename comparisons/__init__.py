"""Pairs the two pipelines. Each command is one of these functions."""

import sys
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from comparisons.former_names import FormerNames

if TYPE_CHECKING:
    from comparisons.calibration.calibrate import calibrate
    from comparisons.calibration.correct import correct
    from comparisons.commands.export import export
    from comparisons.commands.new import new
    from comparisons.commands.pi import pi
    from comparisons.commands.pushover import pushover
    from comparisons.commands.run import run
    from comparisons.commands.sweep import sweep
    from comparisons.commands.vent import design_vent
    from comparisons.evidence.check import check
    from comparisons.evidence.reproduce import reproduce
    from comparisons.evidence.validate import validate

__all__ = [
    "calibrate",
    "check",
    "correct",
    "design_vent",
    "export",
    "new",
    "pi",
    "pushover",
    "reproduce",
    "run",
    "sweep",
    "validate",
]

# Imported on first use, so that --help does not wait for pandas and numba.
_MODULES = {
    "calibrate": "calibration.calibrate",
    "check": "evidence.check",
    "correct": "calibration.correct",
    "design_vent": "commands.vent",
    "export": "commands.export",
    "new": "commands.new",
    "pi": "commands.pi",
    "pushover": "commands.pushover",
    "reproduce": "evidence.reproduce",
    "run": "commands.run",
    "sweep": "commands.sweep",
    "validate": "evidence.validate",
}

sys.meta_path.append(FormerNames())


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return resolve_name(f"{__name__}.{_MODULES[name]}:{name}")
