"""Simplified blast-design methods beside OpenSeesPy models of the same case.

The whole public API. This folder is installed as ``blastbench``, and each name loads on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from comparisons import (
        calibrate,
        check,
        correct,
        design_vent,
        explain,
        export,
        figures,
        fragility,
        histories,
        new,
        pi,
        pushover,
        reproduce,
        run,
        sections,
        sweep,
        validate,
    )
    from comparisons.notebook import PaperView, show
    from comparisons.plugins.case_properties import (
        BridgeCase,
        FrameCase,
        MemberCase,
        MemberProperties,
        OscillatorCase,
        PlateCase,
        RoofCase,
        member_force,
        member_properties,
    )
    from comparisons.plugins.decorator import method
    from comparisons.report.charts import Chart
    from sdof import (
        Backbone,
        Friedlander,
        Motion,
        PeakResponse,
        Recorded,
        exact_history,
        integrate,
        peak_response,
        peaks_for_ductility,
    )
    from workbench import AnalysisError, InputError
    from workbench.errors import NotApplicableError
    from workbench.results import Measure, Result
    from workbench.source import CaseSource, load_case
else:

    def __getattr__(name: str) -> object:
        # A plug-in's process starts in half the time if the decorator does not wait for the solvers.
        homes = ("comparisons.plugins.decorator",) if name == "method" else _HOMES
        for home in homes if name in __all__ else ():
            if hasattr(module := import_module(home), name):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


# The lightest first, since each is imported only if those before it lack the name.
_HOMES = (
    "workbench.errors",
    "comparisons",
    "workbench.results",
    "workbench.source",
    "comparisons.report.charts",
    "sdof",
    "comparisons.plugins.case_properties",
    "comparisons.notebook",
)

__all__ = [
    "AnalysisError",
    "Backbone",
    "BridgeCase",
    "CaseSource",
    "Chart",
    "FrameCase",
    "Friedlander",
    "InputError",
    "Measure",
    "MemberCase",
    "MemberProperties",
    "Motion",
    "NotApplicableError",
    "OscillatorCase",
    "PaperView",
    "PeakResponse",
    "PlateCase",
    "Recorded",
    "Result",
    "RoofCase",
    "calibrate",
    "check",
    "correct",
    "design_vent",
    "exact_history",
    "explain",
    "export",
    "figures",
    "fragility",
    "histories",
    "integrate",
    "load_case",
    "member_force",
    "member_properties",
    "method",
    "new",
    "peak_response",
    "peaks_for_ductility",
    "pi",
    "pushover",
    "reproduce",
    "run",
    "sections",
    "show",
    "sweep",
    "validate",
]
