"""Measures every line and writes the page."""

import os
import platform
import re
from pathlib import Path

from benchmarks import commands, members, oscillators, structures, sweeps
from benchmarks.timing import Cost, Ratio
from comparisons.provenance import versions

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"


def _time(seconds: float) -> str:
    scale, unit = next(
        (each for each in ((1, "s"), (1e-3, "ms")) if seconds >= each[0]), (1e-6, "µs")
    )
    return f"{seconds / scale:.3g} {unit}"


def _row(*cells: str) -> str:
    row = f"| {' | '.join(cells)} |"
    print(row, flush=True)
    return row


def _cost_row(cost: Cost) -> str:
    each = _time(cost.seconds / cost.cases) if cost.cases > 1 else ""
    memory = f"{cost.memory / 1e6:.0f} MB" if cost.memory else ""
    return _row(cost.work, _time(cost.seconds), each, memory)


def _ratio_row(ratio: Ratio) -> str:
    times = (_time(ratio.ours), ratio.against, _time(ratio.theirs))
    return _row(ratio.work, *times, f"{ratio.theirs / ratio.ours:.3g}x", ratio.accuracy)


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
        _row("Work", "CPU time", "For each case", "Peak memory"),
        "|---" * 4 + "|",
        *(_cost_row(cost) for module in (commands, sweeps, members) for cost in module.costs()),
        "",
        _row("Work", "Ours", "Against", "Theirs", "Ratio", "Accuracy"),
        "|---" * 6 + "|",
        *(_ratio_row(ratio) for module in (oscillators, structures) for ratio in module.ratios()),
    ]
    start, end = "<!-- measured -->\n", "\n<!-- end -->"
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(start)
    PAGE.write_text(
        before + start + "\n".join(lines) + end + rest.partition(end)[2], encoding="utf-8"
    )


if __name__ == "__main__":
    main()
