"""An elastic plate under uniform pressure, in place of UFC 3-340-02's Figures 3-24 to 3-38."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from workbench.curves import Array
from workbench.schema.plate import Support

# The roots that a shape needs at each kind of edge: one for zero deflection, and a second for zero slope.
_ROOTS = {"free": 0, "simple": 1, "fixed": 2}
# Our numerical choices. Each direction has this many polynomials, and this many more for each length of the
# shorter side, up to the limit.
_TERMS, _TERMS_PER_SIDE, _MOST_TERMS = 10, 2, 30
_SAMPLES = np.linspace(-1, 1, 81)  # Our numerical choice of where to look for the greatest values.
# Where a fixed edge meets a free one, the theory's moment oscillates ever faster and has no one value. So we
# leave out this many samples, a twentieth of the edge, at each end when we take an edge's greatest moment.
_CORNER = 4


class ElasticPlate(NamedTuple):
    """The elastic response to a unit uniform pressure.

    Attributes
    ----------
    deflection
        The greatest deflection times the flexural rigidity D, in m4.
    edge_moments
        The greatest hogging moment for each metre of each edge, in m2. It is zero unless the edge is fixed.
    load_mass_factor
        mean(w^2) / (mean(w) max(w)), for the deflected shape w.
    """

    deflection: float
    edge_moments: tuple[float, ...]
    load_mass_factor: float


@cache
def _polynomials(start: Support, end: Support, count: int) -> tuple[Array, Array, Array]:
    """Tabulate ``count`` polynomials on -1 to 1 that satisfy the supports at both ends.

    Returns the integrals of the products of their derivatives, indexed by the two orders and then the two
    polynomials; the integral of each; and their derivatives at the samples, indexed by order first.
    """
    factor = legendre.legfromroots([-1] * _ROOTS[start] + [1] * _ROOTS[end])
    series = [legendre.legmul(factor, row) for row in np.eye(count)]
    # This many Gauss points integrate every product exactly.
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
    """Solve Kirchhoff's thin plate by Ritz's method, on products of polynomials in x and y.

    ``sizes`` are the sides in m, and ``supports`` the two ends along x and then the two along y. With nu for
    Poisson's ratio, the deflection w under a pressure p minimises the integral over the plate of

        D (w_xx^2 + w_yy^2 + 2 nu w_xx w_yy + 2 (1 - nu) w_xy^2) / 2 - p w
    """
    shorter = min(sizes)
    counts = [min(_TERMS + round(_TERMS_PER_SIDE * size / shorter), _MOST_TERMS) for size in sizes]
    (x, x_sums, x_at), (y, y_sums, y_at) = (
        _polynomials(*supports[2 * way : 2 * way + 2], counts[way]) for way in (0, 1)
    )
    # Assemble and solve. The factors a and b turn second derivatives on -1 to 1 into curvatures.
    a, b = (4 / size**2 for size in sizes)
    stiffness = a * a * np.kron(x[2, 2], y[0, 0]) + b * b * np.kron(x[0, 0], y[2, 2])
    stiffness += a * b * poisson * (np.kron(x[2, 0], y[0, 2]) + np.kron(x[0, 2], y[2, 0]))
    stiffness += a * b * 2 * (1 - poisson) * np.kron(x[1, 1], y[1, 1])
    weights = np.linalg.solve(stiffness, np.kron(x_sums, y_sums)).reshape(counts)
    deflection = float((x_at[0].T @ weights @ y_at[0]).max())
    # There is no curvature along a fixed edge, so its moment is D times the curvature across it.
    inner = slice(_CORNER, -_CORNER)
    along, across = a * x_at[2].T @ weights @ y_at[0], b * x_at[0].T @ weights @ y_at[2]
    edges = (along[0], along[-1], across[:, 0], across[:, -1])
    moments = tuple(
        float(edge[inner].max()) if support == "fixed" else 0.0
        for edge, support in zip(edges, supports, strict=True)
    )
    squares = np.sum(weights * (x[0, 0] @ weights @ y[0, 0]))
    factor = float(squares / (x_sums @ weights @ y_sums) / deflection)
    return ElasticPlate(deflection, moments, factor)
