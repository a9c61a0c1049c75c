"""Pairs the two pipelines. Each command is one of these functions."""

import sys
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from comparisons.former_names import FormerNames

if TYPE_CHECKING:
    from comparisons.calibration.calibrate import calibrate as calibrate
    from comparisons.calibration.correct import correct as correct
    from comparisons.commands.catalogue import sections as sections
    from comparisons.commands.explain import explain as explain
    from comparisons.commands.export import export as export
    from comparisons.commands.figures import figures as figures
    from comparisons.commands.fragility import fragility as fragility
    from comparisons.commands.histories import histories as histories
    from comparisons.commands.new import new as new
    from comparisons.commands.pi import pi as pi
    from comparisons.commands.pushover import pushover as pushover
    from comparisons.commands.run import run as run
    from comparisons.commands.sweep import sweep as sweep
    from comparisons.commands.vent import design_vent as design_vent
    from comparisons.evidence.check import check as check
    from comparisons.evidence.reproduce import reproduce as reproduce
    from comparisons.evidence.validate import validate as validate


# Imported on first use, so that --help does not wait for pandas and numba.
_MODULES = {
    "calibrate": "calibration.calibrate",
    "check": "evidence.check",
    "correct": "calibration.correct",
    "design_vent": "commands.vent",
    "explain": "commands.explain",
    "export": "commands.export",
    "figures": "commands.figures",
    "fragility": "commands.fragility",
    "histories": "commands.histories",
    "new": "commands.new",
    "pi": "commands.pi",
    "pushover": "commands.pushover",
    "reproduce": "evidence.reproduce",
    "run": "commands.run",
    "sections": "commands.catalogue",
    "sweep": "commands.sweep",
    "validate": "evidence.validate",
}

__all__ = [*_MODULES]

sys.meta_path.append(FormerNames())


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return resolve_name(f"{__name__}.{_MODULES[name]}:{name}")
