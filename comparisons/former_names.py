"""Compatibility only: modules that earlier releases had under other names.

Programs that import the names on the left keep working, and get the module on the right. Nothing in
blastbench itself uses them.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

FORMER_MODULES = {
    "comparisons.calibration.model": "comparisons.methods.calibration_file",
    "comparisons.claims": "comparisons.evidence",
    "comparisons.claims.model": "comparisons.evidence.claim_file",
    "comparisons.kinds.deck": "comparisons.kinds.bridge",
    "comparisons.kinds.leaf": "comparisons.kinds.roof",
    "comparisons.sweeping": "comparisons.runner",
    "comparisons.sweeping.saved": "comparisons.runner.sweep_files",
}


class FormerNames:
    """An import hook. It spares the layout a folder of re-exports for each former name."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        """Claims the former names, and no others."""
        return ModuleSpec(name, self) if name in FORMER_MODULES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leaves Python to make the placeholder that ``exec_module`` replaces."""

    def exec_module(self, placeholder: ModuleType) -> None:
        """Puts today's module in the former one's place."""
        sys.modules[placeholder.__name__] = import_module(FORMER_MODULES[placeholder.__name__])
