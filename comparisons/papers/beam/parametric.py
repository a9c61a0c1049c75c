"""Table 3 and Figs 12 to 14, on a stand-in for the lost base beam."""

from collections.abc import Sequence

from comparisons.methods.method import Analyses
from comparisons.papers.beam.by_chart import as_published
from comparisons.papers.ledger import (
    Reproduction,
    Tolerance,
    beside,
    column_of,
    published,
    recompute,
)
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import analyse_all
from workbench.loads.shapes import Burst
from workbench.resources import data_path
from workbench.results import value_of
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_METHODS = {"proposed": "sdof-beam-paper", "ufc": "sdof-ufc", "fe": "fe"}
_FAR, _NEAR = 4.78, 1.6  # m/kg^(1/3)
_STRENGTHS = (25, 32, 38, 45, 55)  # MPa; assumed.
_CUT_SHORT = Tolerance(0.02, "printed to two decimals, cut short")
_STAND_IN = "On a stand-in beam. fe and sdof are cracked throughout; the others use a mean inertia."


def _chart(
    name: str, axis: Axis, values: Sequence[float], runs: list[Analyses[MemberCase]]
) -> Chart:
    lines = [
        Line(m, values, [value_of(as_published(run, m)) for run in runs], "joined")
        for m in (*_METHODS.values(), "sdof")
    ]
    return Chart(name, _STAND_IN, [Panel(axis, Axis("Peak displacement", "m"), lines)])


def reproduce() -> Reproduction:
    """The stand-in's peaks are set beside the printed ones, with no verdict."""
    base, printed = CaseSource.of(data_path("papers", "beam", "base-beam.toml")), published("beam")
    rows = column_of("beam", "table-3", "standoff")
    standoffs = [row.value for row in rows]

    def at(scaled: float) -> list[CaseSource]:
        loads = (
            {"load.standoff": f"{r} m", "load.charge": f"{(r / scaled) ** 3} kg"} for r in standoffs
        )
        return [base.with_values(load) for load in loads]

    far, near = (analyse_all(MemberCase, at(scaled), "fe") for scaled in (_FAR, _NEAR))
    stronger = analyse_all(
        MemberCase,
        (base.with_values({"concrete.strength": f"{each} MPa"}) for each in _STRENGTHS),
        "fe",
    )
    deeper = analyse_all(
        MemberCase,
        (
            source.with_values({"section.depth": "500 mm", "section.bars.2.depth": "450 mm"})
            for source in at(_FAR)
        ),
    )
    entries = []
    for row, run, deep in zip(rows, far, deeper, strict=True):
        charge = printed["table-3", row.case, "charge"]
        assert isinstance(run.case.load, Burst)
        entries.append(recompute(charge, run.case.load.charge, _CUT_SHORT, note=f"from Z = {_FAR}"))
        for column, method in _METHODS.items():
            why = "the base beam's dimensions are lost"
            if method != "fe":
                why += f"; a stand-in 100 mm deeper gives {1e3 * value_of(as_published(deep, method)):.2f} mm"
            entries.append(
                beside(
                    printed["table-3", row.case, column],
                    value_of(as_published(run, method)),
                    "assumed",
                    why,
                )
            )
    standoff = Axis("Stand-off", "span")
    charts = [
        _chart("figure-12", standoff, standoffs, far),
        _chart("figure-13", standoff, standoffs, near),
        _chart(
            "figure-14",
            Axis("Concrete strength", "stress"),
            [1e6 * each for each in _STRENGTHS],
            stronger,
        ),
    ]
    return Reproduction(entries, charts)
