"""What stands behind ``fe`` for a case: the measured tests that are like it, if there are any."""

from comparisons.kinds import kind_of
from workbench.findings import Finding
from workbench.resources import data_rows
from workbench.schema.case import Case


def validation_evidence(case: Case) -> Finding:
    """For a run's report, from the errors that ``validate`` has stored."""
    kind = kind_of(case)
    likeness = kind.likeness(case)._asdict()
    like, stored = Finding("likeness", **likeness), data_rows("measured", "evidence.csv")
    rows = [row for row in stored if likeness.items() <= row.items()]
    if not rows:
        return Finding("theory-only", like=like)
    sets = [(row["set"], float(row["mean_error"]), int(row["tests"])) for row in rows]
    return Finding("validated", like=like, sets=sets, settings=kind.untested_settings(case))
