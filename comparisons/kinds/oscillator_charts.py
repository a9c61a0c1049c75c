"""The figures of an oscillator."""

from comparisons.kinds.charts import (
    load_chart,
    response_charts,
)
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from workbench.schema.oscillator import OscillatorCase


def oscillator_charts(analyses: Analyses[OscillatorCase]) -> list[Chart]:
    """The figures of its report."""
    load = analyses.case.load
    return [*response_charts(analyses), load_chart(load.pulse(), load.unit)]
