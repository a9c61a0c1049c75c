"""The parts of a script that swing a vent leaf onto its stop."""

import math
from collections.abc import Sequence

from fe_models.engine.opensees import Call
from fe_models.export.history_script import solver_lines
from fe_models.export.model_listing import indented, listed, literal
from fe_models.export.plain_swing import report, swing
from fe_models.roof.analysis import LeafModel, step_sizes

QUOTED = (swing, report)
LAYOUT = (
    "The leaf is hinged at the origin and is shut along +x. A corotational element's angle wraps at "
    "180 degrees, so it is built upright along y and then laid down. The pressure follows it as it "
    "turns, and the stop's spring is added as it nears 180 degrees."
)


def settings_lines(built: LeafModel) -> list[str]:
    """The leaf's nodes and sizes, and its load."""
    leaf, (times, pressures) = built.case.leaf, built.case.load.pulse().points
    anchor, striking = built.stop_nodes
    return [
        "# ---- The leaf",
        "LEAF = dict(",
        *indented(listed("nodes=", (node for node, _ in built.model.freedoms[::2]), ",")),
        f"    length={literal(leaf.length)},  # m, along the hinge",
        f"    weight={literal(leaf.weight)},  # Pa",
        f"    relief_angle={literal(leaf.relief_angle or math.inf)},  # rad",
        f"    striking_node={striking},",
        f"    anchor_node={anchor},",
        f"    stop_material={built.spring},",
        ")",
        "",
        "# ---- The blast: shock, then gas",
        *listed("TIMES = ", times, "  # s"),
        *listed("PRESSURES = ", pressures, "  # Pa"),
    ]


def main_lines(built: LeafModel, opening: Sequence[Call]) -> list[str]:
    """The body of ``main``, after the model is built."""
    alpha = next(call.arguments[1] for call in opening if call.command == "integrator")
    first, angle, blow = map(literal, step_sizes(built, 1.0))
    return [
        *solver_lines(opening),
        f"pace = Pace(first={first}, angle={angle}, blow={blow}, alpha={literal(alpha)})",
        "report(swing(solver, Leaf(**LEAF), pace, TIMES, PRESSURES))",
    ]
