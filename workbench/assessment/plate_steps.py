"""For the calculation sheet: a plate's yield lines, and the forces along its edges."""

from collections.abc import Mapping, Sequence

from workbench.assessment.yield_lines import YieldLines
from workbench.calculation import Lines, summed
from workbench.materials.material import Flexure
from workbench.results import SupportForces
from workbench.schema.plate import EDGES, PlateCase

_PATTERN = "the yield lines, for Figures 3-4 to 3-20"


def note_yield_lines(
    lines: Lines, case: PlateCase, strips: Sequence[Flexure], pattern: YieldLines
) -> None:
    """Notes r_u, K_LMp and L_a. The pattern is right if every sector has the same resistance."""
    where, sectors = lines.where, pattern.sectors
    for n, sector in enumerate(sectors, start=1):
        strip, is_fixed = (
            strips[sector.edge // 2],
            case.plate.edges.supports[sector.edge] == "fixed",
        )
        area, moment, inertia = map(sector.moment_of_area, range(3))
        lines.at(f"at the {EDGES[sector.edge]} edge").known["b"] = 1.0
        lines.note("m_P = M_u/b", strip.span_moment, M_u=strip.span_moment)
        lines.note(f"y_{n}", sector.depth, _PATTERN).note(f"As_{n}", area, _PATTERN)
        lines.note(f"Qs_{n}", moment, _PATTERN).note(f"Is_{n}", inertia, _PATTERN)
        lines.note(f"lP_{n}", sector.crossed - sector.lost(), "section 3-9.3")
        line = f"m_P*lP_{n}/Qs_{n}"
        if is_fixed:
            lines.note("m_N = M_u/b", strip.support_moment, M_u=strip.support_moment)
            lines.note(f"lN_{n}", sector.length - sector.lost(), "section 3-9.3")
            line = f"(m_N*lN_{n} + m_P*lP_{n})/Qs_{n}"
        resistance = sector.resistance(strip.support_moment * is_fixed, strip.span_moment)
        lines.note(f"ru_{n} = {line}", resistance, "eq. 3-3")
    count, every = len(sectors), " ".join(f"ru_{n + 1}" for n in range(len(sectors)))
    lines.at(where).note("r_u = ru_1", pattern.resistance, "the same in every sector", after=every)
    line = f"K_LMp = {summed('As_#*Is_#/(Qs_#*y_#*L*B)', count)}"
    lines.note(line, pattern.load_mass_factor, "eq. 3-59")
    depths = summed("y_#", count).replace(" +", ",")
    lines.note(f"L_a = min({depths})" if count > 1 else "L_a = y_1", pattern.arm, "section 3-11")


def note_edge_forces(
    case: PlateCase,
    pattern: YieldLines,
    forces: Mapping[str, SupportForces],
    inbound: float,
    rebound: float,
) -> None:
    """On a strip of unit width at each edge, from the greatest resistances in N each way."""
    for sector in pattern.sectors:
        edge = EDGES[sector.edge]
        lines = Lines(f"at the {edge} edge", R_m=inbound, R_r=rebound, b=1.0)
        lines.note("L_s", sector.shear(), L=case.face[0], B=case.face[1])
        lines.note("V_s = R_m*L_s*b/(L*B)", forces[edge].shear, "section 3-15")
        lines.note("V_r = R_r*L_s*b/(L*B)", forces[edge].rebound_shear, "section 3-15")
