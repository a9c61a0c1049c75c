"""The warning that leaving out a burst's negative phase is on the unsafe side."""

from collections.abc import Iterator
from dataclasses import replace

from comparisons.methods.method import Analyses
from workbench.errors import AnalysisError, CollapseError, solver_failures
from workbench.findings import Finding
from workbench.schema.case import CaseT

_UNDERSTATED = 1.1  # Our choice of the rise in the response that is worth a warning.


def suction_warnings(analyses: Analyses[CaseT]) -> Iterator[Finding]:
    """Runs ``sdof`` again with the negative phase, if the load is a burst that leaves it out."""
    if not (load := analyses.case.load.with_suction()):
        return
    if (without := analyses.unlisted("sdof")).status != "ok":
        return
    # The copy keeps the FE pushovers that have been run, which the suction does not change.
    kind = analyses.kind
    again = replace(analyses, case=analyses.case.under(load), results={}, _known={})
    try:
        with solver_failures():
            quick = kind.peaks_only
            result = quick(again, without) if quick else kind.methods["sdof"].solve(again)
    except CollapseError:
        result = replace(without, status="collapsed")
    except AnalysisError:
        return
    if result.status == "collapsed":
        yield Finding("suction-omitted", ratio=None)
    elif result.status == "ok":
        before, after = kind.demands(without), kind.demands(result)
        ratio = max(after[name] / before[name] for name in before)
        if ratio > _UNDERSTATED:
            yield Finding("suction-omitted", ratio=ratio)
