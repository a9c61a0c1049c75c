"""The manual's method as the paper applies it."""

from comparisons.methods.method import Analyses
from workbench.loads.pulses import equivalent_triangle
from workbench.loads.shapes import load_of
from workbench.results import Result
from workbench.schema.member import MemberCase


def as_published(run: Analyses[MemberCase], method: str) -> Result:
    """A method's result. The paper reads the manual's chart, which is for a triangular pulse."""
    if method != "sdof-ufc":
        return run.result(method)
    triangle = load_of(equivalent_triangle(run.case.load.pulse()), run.case.load.unit)
    return Analyses(run.case.under(triangle), run.kind).result(method)
