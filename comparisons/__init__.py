"""Pairs the two pipelines. Each command is one of these functions."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from comparisons.calibration.calibrating import calibrate
    from comparisons.claims.checking import check
    from comparisons.papers.reproducing import reproduce
    from comparisons.pressure_impulse import pi
    from comparisons.running import run
    from comparisons.starting import new
    from comparisons.sweeping.running import sweep
    from comparisons.vent_design import design_vent

__all__ = ["calibrate", "check", "design_vent", "new", "pi", "reproduce", "run", "sweep"]

# Imported on first use, so that --help does not wait for pandas and numba.
_MODULES = {
    "calibrate": "calibration.calibrating",
    "check": "claims.checking",
    "design_vent": "vent_design",
    "new": "starting",
    "pi": "pressure_impulse",
    "reproduce": "papers.reproducing",
    "run": "running",
    "sweep": "sweeping.running",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return resolve_name(f"{__name__}.{_MODULES[name]}:{name}")
