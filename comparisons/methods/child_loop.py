"""The loop inside :class:`comparisons.methods.child_process.ChildProcess`."""

import faulthandler
import os
import pickle
import sys
import traceback

from workbench.errors import InternalError, ReasonedError, solver_failures


def serve() -> None:
    """Answers calls until the parent closes the pipe."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever native code prints must not land among the answers.
    while True:
        try:
            target, arguments, time_limit = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        # This watchdog needs no GIL, and still ends a hung child whose parent was killed.
        faulthandler.dump_traceback_later(time_limit, exit=True)
        try:
            with solver_failures():
                answer = target(*arguments)
        except ReasonedError as error:
            answer = error
        except Exception:
            answer = InternalError(f"in the FE process:\n{traceback.format_exc()}")
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    serve()
