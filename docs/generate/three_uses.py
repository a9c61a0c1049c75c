"""What the README's commands give. That for a paper is made with the papers' other tables."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

import comparisons
from docs.generate.markdown import ROOT, frame_table, table


def _calibration() -> str:
    """A case that the correction declines counts as a miss."""
    found, rows = comparisons.calibrate("steel-members", method="sdof-ufc"), []
    for row in found[~found.method.isin(["sdof", "fe"])].itertuples():
        name, answered = (
            found.attrs["shown_as"].get(row.method, row.method),
            row.ok / (row.ok + row.declined),
        )
        rows.append(
            (f"`{name}`", f"{answered * row.within_10:.0%}", f"{answered * row.within_20:.0%}")
        )
    return table(("method", "within 10% of FE", "within 20%"), rows)


def _claim() -> str:
    page = (ROOT / "README.md").read_text(encoding="utf-8")
    (text,) = re.findall(r"```toml claim\.toml\n(.*?)```", page, re.DOTALL)
    with TemporaryDirectory() as folder:
        Path(folder, "data").symlink_to(ROOT / "data")
        (path := Path(folder, "claim.toml")).write_text(text, encoding="utf-8")
        found = comparisons.check(path)
    return frame_table(found[["claim", "value", "verdict", "drifted"]])


def blocks() -> dict[str, str]:
    """Each runs the command that stands above it."""
    return {
        "use-calibrate": _calibration(),
        "use-check": _claim(),
    }
