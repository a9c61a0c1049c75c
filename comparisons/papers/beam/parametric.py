"""The paper's parametric study (Table 3, Figs 12 to 14), on a stand-in for its lost base beam."""

from comparisons.methods.method import Analyses
from comparisons.papers.common import PublishedLine, analyse_variants, plot, shipped_case
from comparisons.papers.ledger import Reproduction, Tolerance, beside, column_of, recompute, row_of
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line
from workbench.loads.pulses import equivalent_triangle
from workbench.loads.shapes import Burst, load_of
from workbench.results import Result, value_of
from workbench.schema.member import MemberCase

PEAK = Axis("Peak displacement", "m")
_TABLE_3_METHODS = {"proposed": "sdof-beam-paper", "ufc": "sdof-ufc", "fe": "fe"}
_COLOURS = {"sdof-beam-paper": 0, "sdof-ufc": 1, "sdof": 2, "fe": 7}
_FAR, _NEAR = 4.78, 1.6  # m/kg^(1/3)
_STRENGTHS = (25, 32, 38, 45, 55)  # MPa; assumed.
_CUT_SHORT = Tolerance(0.02, "printed to two decimals, cut short")
_STAND_IN = "On a stand-in beam. fe and sdof are cracked throughout; the others use a mean inertia."
_STEP = (
    "sdof-ufc steps up where the ends yield, and the manual changes to its equivalent stiffness."
)


def as_published(run: Analyses[MemberCase], method: str) -> Result:
    """Run a method as the paper does. It reads the manual's chart, which is for a triangular pulse."""
    if method != "sdof-ufc":
        return run.result(method)
    triangle = load_of(equivalent_triangle(run.case.load.pulse()), run.case.load.unit)
    return Analyses(run.case.under(triangle), run.kind).result(method)


def _chart(
    name: str,
    axis: Axis,
    runs: dict[float, Analyses[MemberCase]],
    has_points: bool = False,
    remark: str = "",
) -> Chart:
    """Draw each method's peaks; with ``has_points``, Table 3's too, each in its method's colour."""
    lines: list[Line] = []
    for column, method in (*_TABLE_3_METHODS.items(), ("", "sdof")):
        peaks = [value_of(as_published(run, method)) for run in runs.values()]
        lines.append(
            Line(method, list(runs), peaks, "line" if has_points else "joined", _COLOURS[method])
        )
        if has_points and column:
            printed = [each.value for each in column_of("beam", "table-3", column)]
            lines.append(
                PublishedLine(f"printed: {column}", list(runs), printed, "points", _COLOURS[method])
            )
    return plot(name, f"{_STAND_IN} {remark}".strip(), axis, PEAK, lines)


def reproduce() -> Reproduction:
    """List a stand-in beam's peaks beside Table 3's, with no verdict, and draw Figs 12 to 14."""
    base = shipped_case("papers", "beam", "base-beam.toml")
    standoffs = {each.case: each.value for each in column_of("beam", "table-3", "standoff")}

    def bursts(scaled: float) -> dict[float, dict[str, str]]:
        return {
            r: {"load.standoff": f"{r} m", "load.charge": f"{(r / scaled) ** 3} kg"}
            for r in standoffs.values()
        }

    far, near = (analyse_variants(MemberCase, base, bursts(z), "fe") for z in (_FAR, _NEAR))
    strengths = {1e6 * each: {"concrete.strength": f"{each} MPa"} for each in _STRENGTHS}
    stronger = analyse_variants(MemberCase, base, strengths, "fe")
    deep_beam = base.with_values({"section.depth": "500 mm", "section.bars.2.depth": "450 mm"})
    deeper = analyse_variants(MemberCase, deep_beam, bursts(_FAR))
    entries = []
    for case, standoff in standoffs.items():
        row, run = row_of("beam", "table-3", case), far[standoff]
        burst = run.case.load
        assert isinstance(burst, Burst)
        entries.append(recompute(row["charge"], burst.charge, _CUT_SHORT, note=f"from Z = {_FAR}"))
        for column, method in _TABLE_3_METHODS.items():
            why = "the base beam's dimensions are lost"
            if method != "fe":
                peak = value_of(as_published(deeper[standoff], method))
                why += f"; a stand-in 100 mm deeper gives {1e3 * peak:.2f} mm"
            entries.append(beside(row[column], value_of(as_published(run, method)), why))
    charts = [
        _chart("figure-12", Axis("Stand-off", "span"), far, has_points=True),
        _chart("figure-13", Axis("Stand-off", "span"), near),
        _chart("figure-14", Axis("Concrete strength", "stress"), stronger, remark=_STEP),
    ]
    return Reproduction(entries, charts)
