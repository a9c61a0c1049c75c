"""Measures every line and writes the page."""

import os
import platform
import re
from pathlib import Path

from benchmarks import commands, oscillators, structures, sweeps
from benchmarks.timing import Ratio
from comparisons.provenance import versions

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"


def _time(seconds: float) -> str:
    scale, unit = next(
        (each for each in ((1, "s"), (1e-3, "ms")) if seconds >= each[0]), (1e-6, "µs")
    )
    return f"{seconds / scale:.3g} {unit}"


def _row(ratio: Ratio) -> str:
    target = (
        "" if ratio.target is None else f"{'at most ' if ratio.at_most else ''}{ratio.target:g}x"
    )
    cells = (
        ratio.work,
        _time(ratio.ours),
        ratio.against,
        _time(ratio.theirs),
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
        "| Work | Time | Against | Its time | Ratio | Target | | Accuracy |",
        "|---" * 8 + "|",
    ]
    lines += [
        _row(ratio)
        for module in (oscillators, structures, sweeps, commands)
        for ratio in module.ratios()
    ]
    lines += ["", "| Size | Time for each | Peak memory |", "|---" * 3 + "|"]
    for size, seconds, memory in (*oscillators.scaling(), *sweeps.scaling()):
        lines.append(f"| {size} | {_time(seconds)} | {memory / 1e6:.3g} MB |")
    start, end = "<!-- measured -->\n", "\n<!-- end -->"
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(start)
    PAGE.write_text(
        before + start + "\n".join(lines) + end + rest.partition(end)[2], encoding="utf-8"
    )


if __name__ == "__main__":
    main()
