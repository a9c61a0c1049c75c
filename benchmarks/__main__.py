"""Measures every line and writes the page."""

import os
import platform
import re
from pathlib import Path

from benchmarks import commands, members, oscillators, structures, sweeps
from benchmarks.timing import Ratio
from comparisons.provenance import versions

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"


def _amount(amount: float, of: str) -> str:
    if of == "B":
        return f"{amount / 1e6:.3g} MB"
    scale, unit = next(
        (each for each in ((1, "s"), (1e-3, "ms")) if amount >= each[0]), (1e-6, "µs")
    )
    return f"{amount / scale:.3g} {unit}"


def _row(ratio: Ratio) -> str:
    target = (
        "" if ratio.target is None else f"{'at most ' if ratio.at_most else ''}{ratio.target:g}x"
    )
    cells = (
        ratio.work,
        _amount(ratio.ours, ratio.unit),
        ratio.against,
        _amount(ratio.theirs, ratio.unit),
        f"{ratio.value:.3g}x",
        target,
    )
    row = f"| {' | '.join((*cells, ratio.verdict, ratio.accuracy))} |"
    print(row, flush=True)
    return row


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.machine()


def main() -> None:
    """Replaces the part of the page between its two markers."""
    software = ", ".join(f"{name} {version}" for name, version in versions().items())
    machine = f"{os.cpu_count()} cores of {_processor()}, {platform.system()}"
    lines = [
        f"Measured by `make bench` on {machine}; {software}.",
        "",
        "| Work | Ours | Against | Theirs | Ratio | Target | | Accuracy |",
        "|---" * 8 + "|",
    ]
    lines += [
        _row(ratio)
        for module in (commands, sweeps, members, oscillators, structures)
        for ratio in module.ratios()
    ]
    start, end = "<!-- measured -->\n", "\n<!-- end -->"
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(start)
    PAGE.write_text(
        before + start + "\n".join(lines) + end + rest.partition(end)[2], encoding="utf-8"
    )


if __name__ == "__main__":
    main()
