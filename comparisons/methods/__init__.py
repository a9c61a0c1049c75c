"""What a method and a kind of case are, and the analyses of one case by its methods."""

from comparisons.methods.constants import Constant
from comparisons.methods.method import Analyses, Kind, Method, Options, direct_method, fe_method

__all__ = ["Analyses", "Constant", "Kind", "Method", "Options", "direct_method", "fe_method"]
