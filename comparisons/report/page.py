"""A report: one page that needs no network, with its figures and tables as files beside it."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from comparisons.report.charts import Chart
from comparisons.report.folder import Content, OutputFolder
from comparisons.report.sheet import Sheet
from comparisons.report.tables import as_text, to_csv

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Section:
    """Text, code, a table, then figures. ``links`` turn cells of the table into links to anchors.

    A ``banner``, with its tone, and ``warnings`` come before the text, and ``cautions`` after it.
    A calculation ``sheet`` stands in place of the table.
    """

    title: str
    text: Sequence[str] = ()
    table: pd.DataFrame | None = None
    charts: Sequence[Chart] = ()
    anchor: str = ""
    level: int = 2
    links: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    code: str = ""
    banner: tuple[str, str] | None = None
    cautions: Sequence[str] = ()
    sheet: Sheet | None = None
    starts_page: bool = False

    @property
    def is_empty(self) -> bool:
        """Whether it is a title alone."""
        has_table = self.table is not None and not self.table.empty
        has_chart = any(not chart.is_empty for chart in self.charts)
        return not (
            self.text
            or has_table
            or has_chart
            or self.warnings
            or self.code
            or self.banner
            or self.sheet
        )


def write_report(
    folder: OutputFolder,
    title: str,
    sections: Sequence[Section],
    table: pd.DataFrame,
    units: str,
    extra: Mapping[str, Content] | None = None,
    results_name: str = "results.csv",
    title_block: Mapping[str, str] | None = None,
) -> None:
    """Writes the page, ``table`` as CSV, the figures as PNG and SVG, and any ``extra`` files.

    Those may include the results, if ``table`` is only a part of them. The entries of a ``title_block``
    head the page, and each printed sheet.
    """
    from jinja2 import Environment, PackageLoader

    from comparisons.report.chart_file import CHART_FILE, charts_to_json
    from comparisons.report.plots import render

    provenance = table.attrs["provenance"]
    stamp = ", ".join(f"{name} {value}" for name, value in provenance.items())
    files: dict[str, Content] = {results_name: to_csv(table), **(extra or {})}

    def image(chart: Chart) -> dict[str, str | bool]:
        figure = chart.figure(units)
        for suffix in ("png", "svg"):
            drawn = render(figure, suffix, description=stamp)
            files[f"figures/{chart.name}.{suffix}"] = drawn
            figure.set_layout_engine("none")  # The first rendering has settled the layout.
        data = base64.b64encode(drawn).decode()
        return {"caption": chart.caption, "data": data, "wide": len(chart.panels) > 1}

    parts = [
        (
            section,
            None if section.table is None else as_text(section.table),
            [image(chart) for chart in section.charts if not chart.is_empty],
        )
        for section in sections
    ]
    drawn = (chart for section in sections for chart in section.charts if not chart.is_empty)
    files[CHART_FILE] = charts_to_json(drawn)
    environment = Environment(loader=PackageLoader("comparisons", "report"), autoescape=True)
    page = environment.get_template("page.html").render(
        title=title, parts=parts, stamp=stamp, title_block=title_block
    )
    folder.write(files | {"report.html": page}, provenance)
