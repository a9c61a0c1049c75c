"""A section's moment-curvature curve, and what a history of curvature means for it."""

from typing import NamedTuple

import numpy as np

from workbench.curves import Array, first_crossing
from workbench.materials.section_layout import SectionLayout
from workbench.materials.strain_rate import StrainRates


class MomentCurvature(NamedTuple):
    """Moment against curvature under a constant axial load, in SI.

    ``strain`` is the shortening at the layout's axis. ``yield_curvature`` is where steel first
    yields or concrete reaches its peak; it and ``crushing_curvature`` are infinite if not reached.
    """

    curvature: Array
    moment: Array
    strain: Array
    yield_curvature: float
    crushing_curvature: float

    def strain_at(self, curvature: float, lever: float) -> float:
        """The shortening ``lever`` m from the axis, toward the compressed face.

        Past crushing, where the curve's strains are erratic, the neutral axis is taken to stay put.
        """
        known = min(curvature, float(self.curvature[-1]), self.crushing_curvature)
        strain = float(np.interp(known, self.curvature, self.strain))
        return strain * (curvature / known if known > 0 else 1.0) + curvature * lever


def mean_strain_rates(
    bending: MomentCurvature, layout: SectionLayout, times: Array, curvatures: Array
) -> StrainRates:
    """The mean rates on the way to the first main crest of curvature.

    Flow stress follows the rate at which the hinge yields, which is well above the rate before
    yield. The mean is over the rise from 1% to 99%, so that a quiet lead-in does not count.
    """
    start = max(float(curvatures[0]), 0.0)  # Under any dead load.
    gains = curvatures - start
    main = int((gains >= 0.7 * gains.max()).argmax())
    falling = np.flatnonzero(gains[main:] < 0.9 * np.maximum.accumulate(gains[main:]))
    gain = 0.99 * float(gains[: main + falling[0] if falling.size else None].max())
    elapsed = first_crossing(times, gains, gain) - first_crossing(times, gains, gain / 99)
    if gain <= 0 or elapsed <= 0:
        return StrainRates(0.0, 0.0)
    face, steel = (
        bending.strain_at(start + gain, lever) - bending.strain_at(start, lever)
        for lever in (layout.axis(), layout.axis() - layout.steel_depth())
    )
    return StrainRates(-steel / elapsed, face / elapsed)
