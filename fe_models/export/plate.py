"""What an exported script says of a plate's model, and reads off it."""

from fe_models.engine.model import Model
from fe_models.export.model_listing import listed, literal
from fe_models.export.readout import Reading
from fe_models.plate.sections import THINNING
from workbench.curves import Array
from workbench.response.peaks import LOAD_HAS_ACTED
from workbench.schema.plate import PlateCase

_LEGEND = {
    "fix": "node, then 1 for each freedom that is held: x, y, z, and the rotations about them",
    "PlateRebar": "tag, a uniaxial material, and its angle to x in degrees",
    "J2PlateFibre": "tag, modulus, Poisson's ratio, yield strength, isotropic and kinematic hardening",
    "ElasticIsotropic": "tag, modulus, Poisson's ratio",
    "PlateFromPlaneStress": "the filler: tag, its material in plane, its modulus in transverse shear",
    "LayeredShell": "tag, number of layers, then each one's material and thickness from the loaded face",
    "ASDShellQ4": "tag, four nodes, section",
}


def plate_reading(case: PlateCase, model: Model, tracked: Array) -> Reading:
    """The words and the code that are particular to a plate."""
    mirrored = [
        name for name, span in zip("xy", case.plate.spans, strict=True) if span.is_symmetric
    ]
    extent = "The whole plate is modelled."
    if mirrored:
        extent = f"It is symmetric, so the model ends half way along {' and '.join(mirrored)}."
    lattice = (
        " Concrete at each depth is four equal uniaxial layers, 45 degrees apart, which together are "
        "isotropic until they crack. It softens over its own element's size, so each size has its own."
    )
    return Reading(
        f"The length is along x and the height along y, and the load acts toward +z. {extent} Each "
        f"layer that bends is {THINNING:,.0f} times thinner than what it stands for, and its stresses "
        "are as many times greater, so that it lies at one exact depth. A filler between the layers "
        f"carries transverse shear, and is stiff in that alone.{lattice if case.material.cracks else ''} "
        "Strengths include any rate factors. There is no weight.",
        [
            *listed("NODES = ", (node for node, direction in model.freedoms if direction == 3)),
            f"COLLAPSE = {literal(case.plate.collapse_deflection)}  # m",
        ],
        "The deflection of each node",
        "[ops.nodeDisp(node, 3) for node in NODES]",
        watched=f"row[{literal(tracked.argmax(axis=1))}]",
        collapsed="np.abs(row).max() > COLLAPSE",
        free_after=LOAD_HAS_ACTED,
        legend=_LEGEND,
    )
