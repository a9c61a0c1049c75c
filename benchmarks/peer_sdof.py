"""Times PyPI's ``sdof``. It runs in a venv of its own, since that name is also one of ours."""

import json
import sys
import time
from importlib import import_module

import numpy as np
from scipy.optimize import brentq

sdof = import_module("sdof")  # By name, or mypy would take it for ours.
STIFFNESS = 4 * np.pi**2  # With unit mass and resistance, a period of one.
STEP = 1 / 200


def ductility(force: float, duration: float, decay: float, times: np.ndarray) -> float:
    """By Newmark's method at T/200."""
    load = force * np.maximum(1 - times / duration, 0)
    if decay:
        load *= np.exp(-decay * times / duration)
    motion = sdof.integrate(load, STEP, STIFFNESS, 0.0, 1.0, fy=1.0)
    return float(motion[0].max() * STIFFNESS)


def main() -> None:
    """Reads a job as JSON, and prints the best of three timings with the answers."""
    job, times, seconds = json.load(sys.stdin), np.arange(401) * STEP, []
    for _ in range(3):
        started = time.perf_counter()
        if "pulses" in job:
            answers = [ductility(*pulse, times) for pulse in job["pulses"]]  # type: ignore[call-arg]
        else:
            answers = [
                brentq(
                    lambda force, td=td: ductility(force, td, 0.0, times) - job["ductility"],
                    0.3,
                    300,
                    rtol=1e-6,
                )
                for td in job["durations"]
            ]
        seconds.append(time.perf_counter() - started)
    print(json.dumps({"seconds": min(seconds), "answers": answers}))


if __name__ == "__main__":
    main()
