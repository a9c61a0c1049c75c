"""A progress bar on standard error, where the command line has asked for messages."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

log = logging.getLogger("blastbench")
_LOG_EVERY = 30.0  # s between lines where there is no terminal to redraw.


@contextmanager
def progress(what: str, total: int, done: int = 0) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with the number of items just finished. With no ``what``, it is silent."""
    if not what or not log.isEnabledFor(logging.INFO):
        yield lambda count: None
        return
    from rich import progress as bars
    from rich.console import Console

    console = Console(stderr=True)
    columns = (bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeRemainingColumn(), "left")
    with bars.Progress(
        what, *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task, logged = bar.add_task(what, total=total, completed=done), time.monotonic()

        def advance(count: int) -> None:
            nonlocal logged
            bar.advance(task, count)
            if not console.is_terminal and time.monotonic() - logged > _LOG_EVERY:
                logged, state = time.monotonic(), bar.tasks[0]
                log.info(
                    f"{what}: {state.completed:.0f} of {total}, {state.time_remaining or 0:.0f} s left"
                )

        yield advance
