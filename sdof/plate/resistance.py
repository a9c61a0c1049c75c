"""A plate's resistance curve, with the shape and the strains at each of its points."""

import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from sdof.oscillator.integrator import Backbone
from sdof.plate import ritz_kernel, section_kernel
from sdof.plate.splines import Basis, basis_of
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.materials.plate_layout import PlateLayout
from workbench.materials.section_layout import ConcreteLaw
from workbench.response.plate_damage import PlateStrains
from workbench.response.pushover import StaticCurve, first_events
from workbench.results import RateFactors
from workbench.schema.plate import Plate, PlateCase
from workbench.yield_point import HINGED, YieldPoint

_GROWTH = 1.4  # Of the swept volume, from each point to the next.
_MOST_RETREATS = 4
_LOCK = threading.Lock()  # Cases may run side by side on threads, which share the pushers.


@dataclass(frozen=True)
class Resistance:
    """Total load in N against the greatest deflection in m, both positive whichever way it is pushed.

    ``is_whole`` says that it runs to collapse, and ``stalled`` that its iterations gave out first.
    """

    plate: Plate
    basis: Basis
    curve: Curve
    shapes: Array
    strains: PlateStrains
    is_whole: bool
    stalled: bool
    edge_reactions: Callable[[Array, float], Array]

    @cached_property
    def yield_point(self) -> YieldPoint:
        """Where its mechanism forms."""
        return self.strains.yield_point(self.plate, self.curve)

    @cached_property
    def usages(self) -> dict[str, Array]:
        """Of each event, at each point."""
        return self.strains.event_usages()

    def usages_at(self, reached: float) -> dict[str, float]:
        """The same at one deflection."""
        return {name: self.at(usage, reached) for name, usage in self.usages.items()}

    def at(self, values: Array, reached: float) -> float:
        """Something that is known at each point, at this deflection."""
        return float(np.interp(reached, self.curve.x, values))

    def surface(self, reached: float, x: Array, y: Array) -> Array:
        """The deflection on a grid, when the greatest is ``reached``."""
        shares = [self.at(row, reached) for row in np.eye(len(self.shapes))]
        return self.basis.surface(shares @ self.shapes, x, y)

    def edge_shares(self, reached: float) -> Array:
        """Each edge's reaction in N/m for a total load of 1 N, at a deflection."""
        x, y = self.curve
        after = int(np.clip(np.searchsorted(x, reached), 2, len(x) - 1))
        ends = [self.edge_reactions(self.shapes[n], y[n]) / y[n] for n in (after - 1, after)]
        share = np.interp(reached, x[after - 1 : after + 1], (0.0, 1.0))
        return np.asarray(ends[0] + share * (ends[1] - ends[0]))

    def inertia_share(self, reached: float) -> float:
        """mean(w)^2 / mean(w^2): of a load that only accelerates it, what never reaches the edges."""
        (x, along), (y, across) = (line.points() for line in self.basis.lines)
        shape = self.surface(reached, x, y)
        return float((across @ shape @ along) ** 2 / (across @ shape**2 @ along) / self.basis.area)

    def static_curve(self) -> StaticCurve:
        """With its events."""
        return StaticCurve(self.curve, first_events(self.curve.x, [self.usages]), self.stalled)

    def backbone(self, mass: float) -> Backbone:
        """For a plate of this whole mass in kg.

        On each stretch the load-mass factor is, by virtual work, mean(dw^2) / (mean(dw) dX).
        """
        (x, along), (y, across) = (line.points() for line in self.basis.lines)
        moves = np.diff(self.basis.surface(self.shapes, x, y), axis=0)
        factors = (across @ moves**2 @ along) / (across @ moves @ along) / np.diff(self.curve.x)
        masses = mass * np.append(factors[0], factors)
        return Backbone(*self.curve, masses, self.yield_point)


def _sheet_table(layout: PlateLayout, sense: float) -> list[tuple[float, ...]]:
    rows = []
    for depth, amount, law, along in (*layout.sheets, *layout.bars):
        sort = section_kernel.CONCRETE if isinstance(law, ConcreteLaw) else section_kernel.STEEL
        place = (sort if along is None else along, sense * (depth - layout.thickness / 2), amount)
        rows.append((*place, *law, 0.0, 0.0)[:9])
    return rows


class Pusher:
    """Pushes a plate one way, as far as it has been asked to. Its points do not depend on the asking."""

    def __init__(self, case: PlateCase, factors: RateFactors, sense: float) -> None:
        self.case, self.sense, self.basis = case, sense, basis_of(case.plate)
        self.layout = case.layout(factors, case.plate.thickness)
        sheets = np.tile(_sheet_table(self.layout, sense), (len(self.basis.sizes), 1, 1))
        if self.layout.concrete:  # It softens over its own cell's size.
            sizes = self.basis.sizes.min(axis=1, keepdims=True)
            own = sheets[:, : len(self.layout.sheets)]
            own[..., 6] = own[..., 4] + (own[..., 6] - own[..., 4]) * case.plate.thickness / sizes
        self._cells = (self.basis.operators, self.basis.places, self.basis.sizes, sheets)
        samples = [np.union1d(line.knots, line.points()[0]) for line in self.basis.lines]
        self._sampled = [
            line.values(at) for line, at in zip(self.basis.lines, samples, strict=True)
        ]
        self._shapes: list[Array] = [np.zeros(len(self.basis.volumes))]
        self._strains: list[Array] = [np.zeros((len(sheets), 6))]
        self._travels, self._loads = [0.0], [0.0]
        self._steps, self._stalled = self._walk(), False
        self._cuts: dict[int, Resistance] = {}
        self._hinged = 0

    def _settle(self, volume: float, shape: Array) -> tuple[float, Array, Array]:
        strains, basis = np.empty_like(self._strains[0]), self.basis
        pressure = ritz_kernel.settle(
            self._cells, self.case.poisson_ratio, basis.width, basis.volumes, volume, shape, strains
        )
        return pressure, shape, strains

    def _walk(self) -> Iterator[None]:
        plate, layout, basis = self.case.plate, self.layout, self.basis
        strain = min(layout.steel.yield_strain / 4, layout.cracking_strain or math.inf)
        first = min(strain * plate.half_span**2 / (4 * plate.thickness), plate.thickness / 8)
        last, before = self._shapes[0], self._shapes[0]
        swept, earlier, step = 0.0, -1.0, 0.4 * first * basis.area
        while self._travels[-1] < plate.collapse_deflection and self._loads[-1] >= 0:
            for _ in range(_MOST_RETREATS):
                guess = last + (last - before) * step / (swept - earlier)
                pressure, shape, strains = self._settle(swept + step, guess)
                if math.isfinite(pressure):
                    break
                step /= 3
            else:
                self._stalled = True
                return
            before, last, earlier, swept = last, shape, swept, swept + step
            step = min((_GROWTH - 1) * swept if len(self._loads) > 2 else step, 3 * step)
            weights = np.where(basis.deflection < 0, 0.0, shape[basis.deflection])
            travel = float((self._sampled[1] @ weights @ self._sampled[0].T).max())
            if travel > self._travels[-1]:
                self._shapes.append(shape)
                self._loads.append(pressure * plate.area)
                self._travels.append(travel)
                self._strains.append(strains)
                yield

    def _plate_strains(self, rows: list[Array]) -> PlateStrains:
        along, across = (line.knots for line in self.basis.lines)
        cells = np.reshape(rows, (len(rows), len(across) - 1, len(along) - 1, 6))
        return PlateStrains(along, across, cells * np.repeat((1, self.sense), 3), self.layout)

    def _count_to(self, reach: float) -> int:
        while self._travels[-1] < reach and next(self._steps, False) is None:
            pass
        return min(int(np.searchsorted(self._travels, reach)) + 1, len(self._travels))

    def _count_to_mechanism(self) -> int:
        plate = self.case.plate
        reach = self.layout.steel.yield_strain * plate.half_span**2 / (2 * plate.thickness)
        while not self._hinged:
            count = self._count_to(reach)
            formed = self._plate_strains(self._strains[count - 1 : count]).mechanism(plate)[0]
            if formed >= HINGED or self._travels[count - 1] < reach:
                self._hinged = count
            reach = 1.5 * self._travels[count - 1]
        return self._hinged

    def edge_reactions(self, shape: Array, load: float) -> Array:
        """In N/m, at a point of its curve."""
        basis, (operators, _, sizes, sheets) = self.basis, self._cells
        weights = np.where(basis.deflection < 0, 0.0, shape[basis.deflection]).ravel()
        unknowns = np.append(weights, shape)
        internal, strains = np.empty_like(unknowns), np.empty_like(self._strains[0])
        cells, poisson = (operators, basis.loose, sizes, sheets), self.case.poisson_ratio
        ritz_kernel.assemble(cells, poisson, unknowns, strains, internal, np.empty((0, 0)))
        return basis.edge_reactions(load / self.case.plate.area, internal[: len(weights)])

    def resistance(self, reach: float = 0.0) -> Resistance:
        """At least to ``reach`` m, and until its mechanism has formed."""
        count = max(self._count_to_mechanism(), self._count_to(reach))
        if count < 3:
            raise AnalysisError(Finding("pushover-never-starts"))
        if count not in self._cuts:
            curve = Curve(np.array(self._travels[:count]), np.array(self._loads[:count]))
            is_whole = curve.x[-1] >= self.case.plate.collapse_deflection or curve.y[-1] < 0
            self._cuts[count] = Resistance(
                self.case.plate,
                self.basis,
                curve,
                np.array(self._shapes[:count]),
                self._plate_strains(self._strains[:count]),
                bool(is_whole),
                False,
                self.edge_reactions,
            )
        found = self._cuts[count]
        stalled = self._stalled and found.curve.x[-1] < reach
        return replace(found, stalled=True) if stalled else found


class _SamePlate:
    """A case that equals any other of the same plate and materials, whatever its load."""

    def __init__(self, case: PlateCase) -> None:
        self.case, self._key = case, (case.plate, case.concrete, case.steel)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SamePlate) and self._key == other._key


@lru_cache(maxsize=16)
def _pusher(same: _SamePlate, factors: RateFactors, sense: float) -> Pusher:
    return Pusher(same.case, factors, sense)


def plate_resistance(
    case: PlateCase, factors: RateFactors, reach: float = 0.0, reverse: bool = False
) -> Resistance:
    """With the load or against it, to ``reach`` m or past it. Loads on one plate share the work."""
    with _LOCK:
        forward = _pusher(_SamePlate(case), factors, 1.0)
        is_own = reverse and not forward.layout.is_symmetric()
        return (_pusher(_SamePlate(case), factors, -1.0) if is_own else forward).resistance(reach)
