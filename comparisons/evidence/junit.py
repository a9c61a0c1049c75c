"""Checked claims as JUnit XML."""

from pathlib import Path
from xml.etree import ElementTree

import pandas as pd

from comparisons.report.tables import printable
from workbench.errors import InputError


def check_replaceable(path: Path) -> None:
    """Refuses a path that holds anything but an earlier report."""
    if path.exists() and not (path.is_file() and b"<testsuite" in path.read_bytes()[:500]):
        problem = "is there already and is no JUnit report; choose another name"
        raise InputError(problem, str(path), "--junit")


def junit_report(table: pd.DataFrame) -> bytes:
    """Drift is a failure. A claim that fails, as recorded, is a passing test."""
    skipped = (table.verdict == "untestable") & ~table.drifted
    counts = {
        "tests": len(table),
        "failures": table.drifted.sum(),
        "skipped": skipped.sum(),
        "errors": 0,
    }
    suite = ElementTree.Element(
        "testsuite", {"name": "blastbench"} | {key: str(count) for key, count in counts.items()}
    )
    properties = ElementTree.SubElement(suite, "properties")
    for name, value in table.attrs["provenance"].items():
        ElementTree.SubElement(properties, "property", name=name, value=value)
    for row, skip in zip(table.itertuples(), skipped, strict=True):
        case = ElementTree.SubElement(
            suite, "testcase", classname="claims", name=printable(row.claim)
        )
        if row.drifted or skip:
            ElementTree.SubElement(
                case, "failure" if row.drifted else "skipped", message=printable(row.note)
            )
        ElementTree.SubElement(case, "system-out").text = printable(
            f"{row.verdict}: {row.metric} {row.value:g}"
        )
    return bytes(ElementTree.tostring(suite, encoding="utf-8", xml_declaration=True))
