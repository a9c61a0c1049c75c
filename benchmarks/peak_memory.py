"""The command line, which then prints the peak bytes of its own process."""

import atexit
from pathlib import Path

from comparisons.cli import main


def _report() -> None:
    # getrusage would report the parent's peak, which a new process inherits.
    print(1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]))


if __name__ == "__main__":
    atexit.register(_report)
    main()
