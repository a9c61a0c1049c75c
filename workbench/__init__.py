"""What both pipelines stand on: the case schema, units, materials, loads and result types."""

from workbench.errors import AnalysisError, InputError

__all__ = ["AnalysisError", "InputError"]
