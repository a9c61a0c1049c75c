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
OUT = np.empty((401, 3))


def unit_load(duration: float, decay: float) -> np.ndarray:
    """Over two periods."""
    shares = np.arange(401) * STEP / duration
    return np.asarray(np.maximum(1 - shares, 0) * np.exp(-decay * shares))


def ductility(load: np.ndarray) -> float:
    """By Newmark's method at T/200."""
    return float(
        sdof.integrate(load, STEP, STIFFNESS, 0.0, 1.0, out=OUT, fy=1.0)[0].max() * STIFFNESS
    )


def force_for(target: float, shape: np.ndarray) -> float:
    """By Brent's method, from the greater of the energy asymptotes, as ours starts."""
    energy = (target - 0.5) / STIFFNESS
    least = max(energy * STIFFNESS / target, np.sqrt(2 * energy) / (shape.sum() * STEP))
    ends = 0.9 * least, 2 * least
    return float(brentq(lambda force: ductility(force * shape) - target, *ends, rtol=1e-6))


def main() -> None:
    """Reads a job as JSON, and prints the best of three timings with the answers.

    The loads are sampled before the clock starts, since that is no part of the peer's work.
    """
    job, seconds = json.load(sys.stdin), []
    loads = [force * unit_load(*shape) for force, *shape in job.get("pulses", ())]
    shapes = [unit_load(duration, 0.0) for duration in job.get("durations", ())]
    for _ in range(3):
        started = time.process_time()
        answers = [*map(ductility, loads), *(force_for(job["ductility"], each) for each in shapes)]
        seconds.append(time.process_time() - started)
    print(json.dumps({"seconds": min(seconds), "answers": answers}))


if __name__ == "__main__":
    main()
