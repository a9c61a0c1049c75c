"""The figures of a member."""

from dataclasses import replace

from comparisons.kinds.charts import (
    ALONG,
    TIME,
    load_chart,
    overlay,
    pressure_map,
    response_charts,
)
from comparisons.kinds.drawings import member_drawings
from comparisons.kinds.member_behaviours import behaviour_of
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench.response.member_load import member_pulse
from workbench.schema.member import MemberCase


def _deflected(analyses: Analyses[MemberCase]) -> Chart:
    shapes = {}
    if (own := analyses.results.get("sdof")) and own.status == "ok":
        shapes["sdof"] = behaviour_of(analyses.case).shape(analyses.case, own)
    if (fe := analyses.results.get("fe")) and fe.status == "ok":
        shapes["fe"] = fe.curves["shape"], fe.curves["hinges"]
    lines = [Line(method, x, -y) for method, ((x, y), _) in shapes.items()]
    for _, (x, y) in shapes.values():
        lines += [Line("hinges", x, -y, "points", 1)] if len(x) else []
    caption = "The shape at the peak, and where it has yielded."
    return Chart("shape", caption, [Panel(ALONG, Axis("Deflection, toward the load", "m"), lines)])


def member_charts(analyses: Analyses[MemberCase]) -> list[Chart]:
    """The figures of its report."""
    case = analyses.case
    lines, own = overlay(analyses, "moment_curvature", ["fe"]), analyses.results.get("sdof")
    if own and own.rate_factors:
        curvature, moment = behaviour_of(case).section_curve(case, own.rate_factors)
        lines = [Line("sdof", curvature, moment), *(line.until(curvature[-1]) for line in lines)]
    bending = Chart(
        "moment-curvature",
        "The main hinge's section under the axial load, with its rate factors; RC ends at crushing.",
        [Panel(Axis("Curvature", "1/m"), Axis("Moment", "N*m"), lines)],
    )
    reaction = Chart(
        "reaction",
        "The force on one support, positive with the load. It is in reactions.csv too.",
        [Panel(TIME, Axis("Reaction", "N"), overlay(analyses, "reaction", ("sdof", "fe")))],
    )
    charts = [
        *member_drawings(case),
        _deflected(analyses),
        reaction,
        *response_charts(analyses),
        bending,
    ]
    if case.load.carried_mass:
        return charts
    load = load_chart(member_pulse(case), case.load.unit)
    if patches := case.patches():
        caption = "The uniform pressure that does the same work as the blast on the mechanism."
        face = pressure_map(patches, case.member.span, "The load on the face.")
        return [*charts, replace(load, caption=caption), face]
    return [*charts, load]
