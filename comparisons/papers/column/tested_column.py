"""Fig. 9: the tested column of Siba et al."""

from comparisons.kinds.charts import DISPLACEMENT, TIME, overlay
from comparisons.papers.column.gap import lost_curve
from comparisons.papers.ledger import Reproduction, Tolerance, published, recompute
from comparisons.report.charts import Chart
from comparisons.report.panels import Panel
from comparisons.runner.cases import analyse_all
from workbench.materials.rc_sections import RcRectangle
from workbench.resources import data_path
from workbench.schema.member import MemberCase
from workbench.source import CaseSource


def reproduce() -> Reproduction:
    """The measured curve is lost, so only the description of the column can be checked."""
    base, strengths = (
        CaseSource.of(data_path("papers", "column", "test-column.toml")),
        ("30 MPa", "40 MPa"),
    )
    runs = analyse_all(
        MemberCase,
        (base.with_values({"concrete.strength": each}) for each in strengths),
        "sdof-column-paper",
        "fe-column-paper",
        "sdof",
        "fe",
    )
    case, printed = runs[0].case, published("column")
    section = case.section
    assert isinstance(section, RcRectangle) and section.ties
    checks = {
        "axial_stress": (case.member.axial_load / section.area, Tolerance(0.005, "three figures")),
        "steel_ratio": (section.bar_area / section.area, Tolerance(0.25, "one figure")),
        "tie_ratio": (
            2 * section.ties.leg_area / (section.width * section.ties.spacing),
            Tolerance(0.023, "two figures"),
        ),
    }
    entries = [
        recompute(
            printed["figure-9", "test column", name],
            *check,
            note="checks the decoding of the digits",
        )
        for name, check in checks.items()
    ]
    panels = []
    for strength, run in zip(strengths, runs, strict=True):
        entries += [
            lost_curve("figure-9", f"{strength}: {name}", each)
            for name, each in run.results.items()
        ]
        panels.append(Panel(TIME, DISPLACEMENT, overlay(run, "displacement"), strength))
    caption = "The measured curve is lost. At Z = 0.52 a uniform load overstates the blast."
    return Reproduction(entries, [Chart("figure-9", caption, panels)])
