"""Solver settings, and the fallbacks that are tried in turn on a step that does not converge."""

from collections.abc import Callable

from fe_models.engine.opensees import analysis, ops
from workbench.errors import AnalysisError

_ITERATIONS = 12
_FALLBACKS = (
    (("KrylovNewton",), 40),
    (("NewtonLineSearch",), 50),
    (("ModifiedNewton", "-initial"), 500),
)
_LINE_SEARCH = (("NewtonLineSearch",), 20)
_MOST_SPLITS = 4
# By the number of nodes, the quickest solver is banded, then for a plane model, whose tangent is
# symmetric, a skyline; and then sparse.
_BANDED_NODES, _SKYLINE_NODES = 70, 150


class Solver:
    """Newton's method, to a displacement increment of ``tolerance`` in m or rad.

    If ``diverged`` is given, an increment as large as that ends the attempt at once. With ``line_search``,
    that is the first fallback. Krylov's method is quicker, but among opening and closing cracks it
    magnifies rounding a thousandfold in a step, and can stop well out of balance.
    """

    def __init__(self, tolerance: float, diverged: float = 0.0, line_search: bool = False) -> None:
        self.tolerance = tolerance
        self._others = (_LINE_SEARCH, *_FALLBACKS) if line_search else _FALLBACKS
        self._limit = (0, 2, diverged) if diverged else ()
        self.fallbacks = 0
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("RCM")
        nodes = ops.getNodeTags()
        is_skyline = len(nodes) <= _SKYLINE_NODES and len(ops.nodeCoord(nodes[0])) == 2
        larger = "ProfileSPD" if is_skyline else "UmfPack"
        ops.system("BandGeneral" if len(nodes) <= _BANDED_NODES else larger)
        self._use(("Newton",), _ITERATIONS)

    def _use(self, algorithm: tuple[str, ...], iterations: int) -> None:
        ops.test("NormDispIncr", self.tolerance, iterations, *self._limit)
        ops.algorithm(*algorithm)

    def try_once(self, attempt: Callable[[float], int], size: float, last: bool = False) -> bool:
        """One step by ``attempt(size)``, with each algorithm until one converges."""
        if attempt(size) == 0:
            return True
        self.fallbacks += 1
        for algorithm, iterations in self._others if last else self._others[:1]:
            self._use(algorithm, iterations)
            converged = attempt(size) == 0
            self._use(("Newton",), _ITERATIONS)
            if converged:
                return True
        return False

    def advance(self, attempt: Callable[[float], int], size: float, splits: int = 0) -> bool:
        """A step; if that fails, four quarter steps, and so on down."""
        if self.try_once(attempt, size, last=splits == _MOST_SPLITS):
            return True
        parts = range(4) if splits < _MOST_SPLITS else ()
        return bool(parts) and all(self.advance(attempt, size / 4, splits + 1) for _ in parts)


@analysis
def apply_constant_loads(tolerance: float, what: str, steps: int = 4) -> None:
    """Applies the patterns defined so far and holds them. Define the blast after this."""
    solver = Solver(tolerance)

    def attempt(share: float) -> int:
        ops.integrator("LoadControl", share)
        return int(ops.analyze(1))

    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")
    if not all(solver.advance(attempt, 1 / steps) for _ in range(steps)):
        raise AnalysisError(f"no convergence under {what}, which may be above capacity")
    ops.loadConst("-time", 0.0)
