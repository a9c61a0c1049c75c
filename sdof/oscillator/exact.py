"""The exact response of an undamped elastic-plastic oscillator, in SI, for scalars or arrays."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Generic, NamedTuple, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from sdof.oscillator.exact_kernel import fill_history, fill_peaks, fill_swings
from workbench.curves import Array
from workbench.errors import InputError
from workbench.units import Numbers

_ARGUMENTS = ("mass", "stiffness", "resistance", "peak", "duration", "decay")
# Oscillators in each call of the kernel. Our choice: their inputs fit in the processor's cache, and the
# working memory does not grow with the number of oscillators.
_BLOCK = 8192


@dataclass(frozen=True)
class PeakResponse(Generic[Numbers]):
    """The peak of an elastic-plastic oscillator, as :func:`peak_response` returns it.

    Each attribute is a scalar, or an array with the broadcast shape of the inputs.

    Attributes
    ----------
    displacement : float or ndarray
        The greatest displacement, in m.
    time : float or ndarray
        The time at which it is reached, in s.
    yield_time : float or ndarray
        The time at which the spring yields, in s. It is NaN if the spring stays elastic.
    regime : int or ndarray
        Which of the beam paper's six regimes holds: 1 to 6, for its eqs 4 to 9.
    """

    displacement: Numbers
    time: Numbers
    yield_time: Numbers
    regime: Numbers


def _check(*arguments: ArrayLike) -> None:
    """Refuse the six arguments unless all their values are finite and positive. A decay may be zero."""
    for name, argument in zip(_ARGUMENTS, arguments, strict=True):
        if (values := np.asarray(argument, float)).size:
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
    """Find the exact peak of an undamped elastic-plastic oscillator under a Friedlander pulse.

    The oscillator starts from rest, and the load is ``peak (1 - t/duration) exp(-decay t/duration)``. The
    first six arguments broadcast together, so one call can solve many oscillators.

    Parameters
    ----------
    mass : float or array_like
        The effective mass, in kg.
    stiffness : float or array_like
        The elastic stiffness, in N/m.
    resistance : float or array_like
        The force at which the spring yields, in N.
    peak : float or array_like
        The load at time zero, in N.
    duration : float or array_like
        The duration of the load, in s.
    decay : float or array_like
        The Friedlander decay coefficient, which has no unit. Zero gives a triangular pulse.
    threads : int
        The number of threads that share the work.

    Returns
    -------
    PeakResponse
        The peak displacement in m, the times of peak and of yield in s, and the regime.

    Raises
    ------
    InputError
        If a value is not finite and above zero. Only ``decay`` may be zero.
    """
    given = [
        np.asarray(each, float) for each in (mass, stiffness, resistance, peak, duration, decay)
    ]
    shape = np.broadcast_shapes(*(each.shape for each in given))
    columns = [np.broadcast_to(each, shape).reshape(-1) for each in given]
    size = columns[0].size
    displacement, time, yield_time = np.empty((3, size))
    regime = np.empty(size, np.int8)
    _check(*given)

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


class Swings(NamedTuple):
    """How far oscillators go each way, in SI. ``trough`` and ``least_force`` are the least after the peak."""

    peak: Array
    time: Array
    trough: Array
    least_force: Array
    regime: Array


def exact_swings(*arguments: ArrayLike) -> Swings:
    """For the six arguments of :func:`peak_response`, each of them one number or a flat array."""
    inputs = np.empty((len(arguments), max(map(np.size, arguments))))
    for row, argument in enumerate(arguments):
        inputs[row] = argument
    if not (inputs[:-1].min() > 0 and inputs[-1].min() >= 0 and inputs.max() < np.inf):
        _check(*arguments)
    out = np.empty((len(Swings._fields), inputs.shape[1]))
    fill_swings(inputs, out)
    return Swings(*out)


def exact_history(
    mass: float,
    stiffness: float,
    resistance: float,
    peak: float,
    duration: float,
    decay: float,
    times: ArrayLike,
) -> tuple[Array, Array]:
    """Find the exact history of an undamped elastic-plastic oscillator under a Friedlander pulse.

    The oscillator and the load are those of :func:`peak_response`.

    Parameters
    ----------
    mass : float
        The effective mass, in kg.
    stiffness : float
        The elastic stiffness, in N/m.
    resistance : float
        The force at which the spring yields, in N.
    peak : float
        The load at time zero, in N.
    duration : float
        The duration of the load, in s.
    decay : float
        The Friedlander decay coefficient, which has no unit. Zero gives a triangular pulse.
    times : array_like
        The times at which the response is wanted, in s. Before time zero the oscillator is at rest.

    Returns
    -------
    displacements : ndarray
        The displacement at each time, in m, as a flat array.
    resistances : ndarray
        The force in the spring at each time, in N, as a flat array.

    Raises
    ------
    InputError
        If a value is not finite and above zero. Only ``decay`` may be zero.
    """
    _check(mass, stiffness, resistance, peak, duration, decay)
    omega = (stiffness / mass) ** 0.5
    phases = omega * np.maximum(np.ravel(times), 0.0)
    x, r = np.empty(phases.size), np.empty(phases.size)  # In units of their values at yield.
    fill_history(peak / resistance, omega * duration, float(decay), phases, x, r)
    return x * resistance / stiffness, r * resistance
