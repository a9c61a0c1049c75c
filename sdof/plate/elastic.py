"""An elastic plate under uniform pressure, in place of the manual's Figures 3-24 to 3-38."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from workbench.curves import Array
from workbench.schema.plate import Support

_ROOTS = {"free": 0, "simple": 1, "fixed": 2}
_TERMS, _MOST_TERMS = 10, 30
_SAMPLES = np.linspace(-1, 1, 81)
# Where a fixed edge meets a free one, theory's moment swings ever faster to nothing. So the moment of
# an edge is its greatest over all but this many samples, a twentieth of it, at each end.
_CORNER = 4


class ElasticPlate(NamedTuple):
    """Per unit of pressure: the greatest deflection times D, in m4; each edge's hogging moment, in m2."""

    deflection: float
    edge_moments: tuple[float, ...]
    load_mass_factor: float


@cache
def _polynomials(start: Support, end: Support, count: int) -> tuple[Array, Array, Array]:
    """Those that meet both ends of -1 to 1: the integrals of the products of their derivatives, by
    orders; their own integrals; and their derivatives at the samples.
    """
    factor = legendre.legfromroots([-1] * _ROOTS[start] + [1] * _ROOTS[end])
    series = [legendre.legmul(factor, row) for row in np.eye(count)]
    points, weights = legendre.leggauss(count + 5)

    def derivatives(at: Array) -> Array:
        return np.array(
            [[legendre.legval(at, legendre.legder(each, n)) for each in series] for n in range(3)]
        )

    own = derivatives(points)
    return np.einsum("aip,bjp,p->abij", own, own, weights), own[0] @ weights, derivatives(_SAMPLES)


@lru_cache(maxsize=256)
def elastic_plate(
    sizes: tuple[float, float], supports: tuple[Support, ...], poisson: float
) -> ElasticPlate:
    """Kirchhoff's thin plate, by Ritz's method on products of polynomials."""
    counts = [min(_TERMS + round(2 * size / min(sizes)), _MOST_TERMS) for size in sizes]
    (x, x_sums, x_at), (y, y_sums, y_at) = (
        _polynomials(*supports[2 * way : 2 * way + 2], counts[way]) for way in (0, 1)
    )
    a, b = (4 / size**2 for size in sizes)
    stiffness = a * a * np.kron(x[2, 2], y[0, 0]) + b * b * np.kron(x[0, 0], y[2, 2])
    stiffness += a * b * poisson * (np.kron(x[2, 0], y[0, 2]) + np.kron(x[0, 2], y[2, 0]))
    stiffness += a * b * 2 * (1 - poisson) * np.kron(x[1, 1], y[1, 1])
    weights = np.linalg.solve(stiffness, np.kron(x_sums, y_sums)).reshape(counts)
    deflection = float((x_at[0].T @ weights @ y_at[0]).max())
    inner = slice(_CORNER, -_CORNER)
    along, across = a * x_at[2].T @ weights @ y_at[0], b * x_at[0].T @ weights @ y_at[2]
    edges = (along[0], along[-1], across[:, 0], across[:, -1])
    moments = tuple(
        float(edge[inner].max()) * (support == "fixed")
        for edge, support in zip(edges, supports, strict=True)
    )
    squares = np.sum(weights * (x[0, 0] @ weights @ y[0, 0]))
    return ElasticPlate(
        deflection, moments, float(squares / (x_sums @ weights @ y_sums) / deflection)
    )
