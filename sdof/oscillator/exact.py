"""The exact oscillator in SI, on scalars or arrays."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Generic, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from sdof.oscillator.exact_kernel import fill_history, fill_peaks
from workbench.curves import Array
from workbench.errors import InputError
from workbench.units import Numbers

_ARGUMENTS = ("mass", "stiffness", "resistance", "peak", "duration", "decay")
_BLOCK = 8192  # Oscillators per kernel call: their inputs stay in cache, and memory stays flat.


@dataclass(frozen=True)
class PeakResponse(Generic[Numbers]):
    """Scalars, or arrays of the inputs' broadcast shape."""

    displacement: Numbers
    """The greatest displacement, in m."""
    time: Numbers
    """When it is reached, in s."""
    yield_time: Numbers
    """In s; NaN if the spring stays elastic."""
    regime: Numbers
    """1 to 6, for the beam paper's eqs 4 to 9."""


def _check(name: str, values: Array) -> None:
    if values.size:
        least, most = values.min(), values.max()
        if not ((least >= 0 if name == "decay" else least > 0) and most < np.inf):
            bound = "zero or more" if name == "decay" else "above zero"
            raise InputError(f"every value must be finite and {bound}", field=name)


@overload
def peak_response(  # type: ignore[overload-overlap]
    mass: float,
    stiffness: float,
    resistance: float,
    peak: float,
    duration: float,
    decay: float = 0.0,
    *,
    threads: int = 1,
) -> PeakResponse[float]: ...


@overload
def peak_response(
    mass: ArrayLike,
    stiffness: ArrayLike,
    resistance: ArrayLike,
    peak: ArrayLike,
    duration: ArrayLike,
    decay: ArrayLike = 0.0,
    *,
    threads: int = 1,
) -> PeakResponse[Array]: ...


def peak_response(
    mass: ArrayLike,
    stiffness: ArrayLike,
    resistance: ArrayLike,
    peak: ArrayLike,
    duration: ArrayLike,
    decay: ArrayLike = 0.0,
    *,
    threads: int = 1,
) -> PeakResponse[float] | PeakResponse[Array]:
    """The peak of an undamped elastic-plastic oscillator under peak (1 - t/td) exp(-decay t/td).

    Arguments are in kg, N/m, N, N and s, and broadcast together. Decay 0 is the triangular pulse.
    """
    given = [
        np.asarray(each, float) for each in (mass, stiffness, resistance, peak, duration, decay)
    ]
    shape = np.broadcast_shapes(*(each.shape for each in given))
    columns = [np.broadcast_to(each, shape).reshape(-1) for each in given]
    size = columns[0].size
    displacement, time, yield_time = np.empty((3, size))
    regime = np.empty(size, np.int8)
    for name, values in zip(_ARGUMENTS, given, strict=True):
        _check(name, values)

    def fill(start: int) -> None:
        part = slice(start, start + _BLOCK)
        inputs = np.array([column[part] for column in columns])
        fill_peaks(inputs, displacement[part], time[part], yield_time[part], regime[part])

    starts = range(0, size, _BLOCK)
    if threads > 1:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(fill, starts))
    else:
        for start in starts:
            fill(start)
    answers = (displacement, time, yield_time, regime)
    return PeakResponse(*(cast(Array, out.reshape(shape)[()]) for out in answers))


def exact_history(
    mass: float,
    stiffness: float,
    resistance: float,
    peak: float,
    duration: float,
    decay: float,
    times: ArrayLike,
) -> tuple[Array, Array]:
    """Displacement in m and spring force in N at ``times``, for the same oscillator and pulse."""
    given = (mass, stiffness, resistance, peak, duration, decay)
    for name, value in zip(_ARGUMENTS, given, strict=True):
        _check(name, np.asarray(value, float))
    omega = (stiffness / mass) ** 0.5
    phases = omega * np.maximum(np.ravel(times), 0.0)
    out = np.empty((2, phases.size))
    fill_history(peak / resistance, omega * duration, float(decay), phases, out)
    return out[0] * resistance / stiffness, out[1] * resistance
