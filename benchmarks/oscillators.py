"""The exact oscillator against PyPI's ``sdof``."""

import json
import subprocess
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import Ratio, best_time, in_turns
from sdof import peak_response, peaks_for_ductility
from workbench.curves import Array

_ROOT = Path(__file__).parents[1]
_STIFFNESS = 4 * np.pi**2
_COUNT, _PEER_SAMPLE = 200_000, 10_000


def _peer(job: Mapping[str, object]) -> tuple[float, Array]:
    line = [f"{_ROOT}/.venv-peers/bin/python", "-I", f"{_ROOT}/benchmarks/peer_sdof.py"]
    answer = json.loads(
        subprocess.run(
            line, input=json.dumps(job), capture_output=True, text=True, check=True
        ).stdout
    )
    return answer["seconds"], np.array(answer["answers"])


def _peer_seconds(job: Mapping[str, object]) -> float:
    return _peer(job)[0]


def _pulses(count: int) -> tuple[Array, Array, Array]:
    """Loads of 0.3 to 3 times the resistance for 0.05 to 1 period, whose peaks come within two."""
    random = np.random.default_rng(0)
    return (
        0.3 * 10 ** random.random(count),
        0.05 * 20 ** random.random(count),
        random.uniform(0.5, 4, count),
    )


def _error(peer: Array, exact: Array) -> str:
    return f"ours is exact; the peer errs by up to {np.abs(peer / exact - 1).max():.2%}"


def ratios() -> Iterator[Ratio]:
    """Peaks, and a pressure-impulse curve."""
    forces, durations, decays = _pulses(_COUNT)
    for name, decay in (("triangular", 0 * decays), ("Friedlander", decays)):
        given = (1.0, _STIFFNESS, 1.0, forces, durations, decay)
        exact = peak_response(*given).displacement[:_PEER_SAMPLE] * _STIFFNESS
        job = {"pulses": np.column_stack(given[3:])[:_PEER_SAMPLE].tolist()}
        answers = _peer(job)[1]
        ours, seconds = in_turns(
            partial(best_time, partial(peak_response, *given), 9), partial(_peer_seconds, job), 3
        )
        work = f"`peak_response`, 200,000 {name} pulses"
        yield Ratio(
            work,
            "PyPI `sdof`",
            ours,
            seconds * _COUNT / _PEER_SAMPLE,
            accuracy=_error(answers, exact),
        )

    lengths = np.geomspace(0.05, 20, 30)
    seconds, answers = _peer({"ductility": 3.0, "durations": lengths.tolist()})
    exact = peaks_for_ductility(1.0, _STIFFNESS, 1.0, 3.0, lengths)
    ours = best_time(lambda: peaks_for_ductility(1.0, _STIFFNESS, 1.0, 3.0, lengths), 200)
    yield Ratio(
        "30-point oscillator P-I curve",
        "Brent's method round PyPI `sdof`",
        ours,
        seconds,
        accuracy=_error(answers, exact),
    )
