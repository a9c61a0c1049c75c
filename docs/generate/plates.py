"""How far each quick method is from FE for each sort of plate, from the stored study."""

import pandas as pd

from comparisons.studies import STUDIES, stored_study
from docs.generate.markdown import table
from workbench.schema.plate import PlateCase

_ALL = "All"


def _sort(case: PlateCase) -> str:
    if case.plate.in_plane == "held":
        return f"{'Slabs' if case.concrete else 'Steel plates'}, held in plane"
    if not case.concrete:
        return "Steel plates that slide"
    return f"Slabs that slide, {'with' if case.concrete.tensile_strength else 'with no'} tension"


def _figures(ratios: pd.Series) -> tuple[str, ...]:
    """A case with no ratio is a miss."""
    low, median, high = ratios.quantile([0.05, 0.5, 0.95])
    shares = (((ratios - 1).abs() <= tolerance).mean() for tolerance in (0.1, 0.15))
    return f"{median:.2f}", f"{low:.2f} to {high:.2f}", *(f"{share:.0%}" for share in shares)


def blocks() -> dict[str, str]:
    """By name."""
    study, plan = stored_study("plates"), STUDIES["plates"].plan()
    cases = [plan.source(index).parse_as(PlateCase) for index in range(len(plan.rows))]
    fe = study.column("fe", study.quantity).dropna()
    sorts = pd.Series({case.name: _sort(case) for case in cases})[fe.index]
    rows = []
    for method in ("sdof-ufc", "sdof"):
        ratios = (study.column(method, study.quantity) / fe)[fe.index]
        groups = [*ratios.groupby(sorts), (_ALL, ratios)]
        rows += [(f"`{method}`", name, len(each), *_figures(each)) for name, each in groups]
    headings = (
        "Method",
        "Plates",
        "Cases",
        "Median over FE",
        "Middle 90%",
        "Within 10%",
        "Within 15%",
    )
    return {"plate-errors": table(headings, rows)}
