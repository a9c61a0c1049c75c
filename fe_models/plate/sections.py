"""A plate's layout as an OpenSees layered shell.

Each sheet is a thin layer at its own depth, with its stresses scaled up to match. So bars stand
exactly where they are, and the sheets are Gauss points. Between them is a filler that carries only
transverse shear.
"""

from functools import cache

from fe_models.engine.fibre_elements import add_material
from fe_models.engine.opensees import new_tag, ops
from workbench.materials.plate_layout import PlateLayout, Sheet
from workbench.materials.section_layout import ConcreteLaw, Law

THINNING = 1e4  # A layer is this many times thinner than its sheet, and stronger.
# Equal uniaxial layers at these angles are isotropic, with 3/2 of one's stiffness and a Poisson's
# ratio of 1/3. Each cracks and crushes by the law of a member's fibres.
_ANGLES = (0.0, 45.0, 90.0, 135.0)
_FILLER = 1e-5  # Of the modulus: it keeps a fully cracked section solvable.
_SHEAR = 3e3  # Shear rigidity over D / a^2, for a half span a. Shear then adds 0.1% to deflection.


def _stronger(law: Law) -> Law:
    if isinstance(law, ConcreteLaw):
        return law._replace(
            strength=THINNING * law.strength,
            residual_strength=THINNING * law.residual_strength,
            tensile_strength=THINNING * law.tensile_strength,
        )
    return law._replace(
        strength=THINNING * law.strength, ultimate_strength=THINNING * law.ultimate_strength
    )


def _add(name: str, *arguments: float) -> int:
    ops.nDMaterial(name, tag := new_tag(), *arguments)
    return tag


class Sections:
    """Makes the sections of one model, which share whatever materials they can."""

    def __init__(self, poisson_ratio: float, half_span: float) -> None:
        self.poisson_ratio, self.half_span = poisson_ratio, half_span
        self._uniaxial = cache(lambda law: add_material(_stronger(law)))
        self._directed = cache(lambda law, angle: _add("PlateRebar", self._uniaxial(law), angle))
        self._filler = cache(self._new_filler)
        self._von_mises = cache(self._new_von_mises)

    def _new_filler(self, modulus: float, thickness: float) -> int:
        soft = _add("ElasticIsotropic", _FILLER * modulus, 0.0)
        shear = _SHEAR * modulus * (thickness / self.half_span) ** 2 / 12
        return _add("PlateFromPlaneStress", soft, shear)

    def _new_von_mises(self, law: Law) -> int:
        strong = _stronger(law)
        assert not isinstance(strong, ConcreteLaw)
        gain = strong.ultimate_strength - strong.strength
        hardening = gain / (strong.ultimate_strain - strong.ultimate_strength / strong.modulus)
        elastic = strong.modulus, self.poisson_ratio
        return _add("J2PlateFibre", *elastic, strong.strength, 0.0, hardening)

    def _layers(self, sheet: Sheet) -> list[tuple[int, float]]:
        thickness = sheet.amount / THINNING
        if sheet.along is not None:
            return [(self._directed(sheet.law, 90.0 * sheet.along), thickness)]
        if isinstance(sheet.law, ConcreteLaw):
            thickness *= 2 / 3 / (1 - self.poisson_ratio**2)
            return [(self._directed(sheet.law, angle), thickness) for angle in _ANGLES]
        return [(self._von_mises(sheet.law), thickness)]

    def add(self, layout: PlateLayout) -> int:
        """A new section's tag. Its first layer is at the loaded face."""
        filler = self._filler(layout.sheets[0].law.modulus, layout.thickness)
        stack: list[tuple[int, float]] = []
        reached = 0.0
        for sheet in sorted((*layout.sheets, *layout.bars), key=lambda each: each.depth):
            layers = self._layers(sheet)
            own = sum(thickness for _, thickness in layers)
            if (gap := sheet.depth - own / 2 - reached) > 0:
                stack.append((filler, gap))
            stack += layers
            reached += max(gap, 0.0) + own
        stack.append((filler, layout.thickness - reached))
        flat = [each for layer in stack for each in layer]
        ops.section("LayeredShell", tag := new_tag(), len(stack), *flat)
        return tag
