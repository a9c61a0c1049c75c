"""The command line. Each command is a thin call to a function of :mod:`comparisons`."""

import atexit
import gc
import logging
import os
import sys
import traceback

from comparisons.cli.commands import app
from workbench.errors import AnalysisError, InputError

__all__ = ["main"]


class _Plain(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return ("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage()


def main() -> None:
    """Exits with 0 when done, 1 if an analysis failed or a claim drifted, 2 for bad input and 3 for a bug."""
    # Scanning the libraries' objects for cycles, on import and on exit, is a quarter of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Our matrices are small, and starting a thread for each core is slower than solving them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    handler, log = logging.StreamHandler(), logging.getLogger("blastbench")
    handler.setFormatter(_Plain())
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.propagate = False
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        app()
    except (InputError, AnalysisError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except Exception:
        traceback.print_exc()
        print(
            "internal error: this is a fault in blastbench, and not in your case", file=sys.stderr
        )
        sys.exit(3)
