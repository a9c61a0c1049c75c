"""For the calculation sheet: a plate's yield lines, and the forces along its edges.

A sector is a trapezoid, with its edge as its base. Its depth comes from the solver, as it would from the
manual's charts, and the rest follows by hand.
"""

from collections.abc import Mapping, Sequence

from workbench.assessment.yield_lines import Sector, YieldLines
from workbench.calculation import Lines
from workbench.materials.material import Flexure
from workbench.results import SupportForces
from workbench.schema.plate import EDGES, PlateCase

_SHAPE, _CORNERS = "the sector's shape", "section 3-9.3"


def _sector_lines(case: PlateCase, sector: Sector, lines: Lines) -> int:
    """Notes its shape, and returns its number. Opposite edges that are held alike share one."""
    supports, edge = case.plate.edges.supports, sector.edge
    is_mirrored = supports[edge] == supports[edge ^ 1]
    first = edge - edge % 2 if is_mirrored else edge
    n, far = first + 1, [s for s, away in sector.outline if away > sector.depth * (1 - 1e-6)]
    lines.at(f"{EDGES[first]} and {EDGES[first + 1]}" if is_mirrored else EDGES[edge])
    lines.known |= {"L": case.face[0], "B": case.face[1], "b": 1.0}
    side, y, top = "B" if edge < 2 else "L", f"y_{n}", f"e_{n}"
    lines.note(y, sector.depth).note(top, max(far) - min(far))
    area, moment, inertia = map(sector.moment_of_area, range(3))
    lines.note_either(f"As_{n}", [f"{y}*({side} + {top})/2"], area, _SHAPE)
    lines.note_either(f"Qs_{n}", [f"{y}**2*({side} + 2*{top})/6"], moment, _SHAPE)
    lines.note_either(f"Is_{n}", [f"{y}**3*({side} + 3*{top})/12"], inertia, _SHAPE)
    forms = [f"{side} - ({side} - {top})/6", f"5*({side} - {top})/6"]
    lines.note_either(f"lN_{n}", forms[:1], sector.length - sector.lost(), _CORNERS)
    lines.note_either(f"lP_{n}", forms, sector.crossed - sector.lost(), _CORNERS)
    return n


def note_yield_lines(
    lines: Lines, case: PlateCase, strips: Sequence[Flexure], pattern: YieldLines
) -> None:
    """Notes r_u, K_LMp and L_a. The pattern is right if every sector has the same resistance."""
    where, counts = lines.where, dict[int, int]()
    for sector in pattern.sectors:
        supports, strip = case.plate.edges.supports, strips[sector.edge // 2]
        if sector.edge % 2 and supports[sector.edge] == supports[sector.edge - 1]:
            counts[sector.edge] = 2
            continue
        n, is_fixed = _sector_lines(case, sector, lines), supports[sector.edge] == "fixed"
        lines.note("m_P = M_u/b", strip.span_moment, M_u=strip.span_moment)
        counts[n], line = 1, f"m_P*lP_{n}/Qs_{n}"
        if is_fixed:
            lines.note("m_N = M_u/b", strip.support_moment, M_u=strip.support_moment)
            line = f"(m_N*lN_{n} + m_P*lP_{n})/Qs_{n}"
        resistance = sector.resistance(strip.support_moment * is_fixed, strip.span_moment)
        lines.note(f"ru_{n} = {line}", resistance, "eq. 3-3")
    every, source = [f"ru_{n}" for n in counts], "the same in every sector"
    lines.at(where).note(f"r_u = {every[0]}", pattern.resistance, source, after=" ".join(every))
    terms = (
        f"{'2*' if twice > 1 else ''}As_{n}*Is_{n}/(Qs_{n}*y_{n}*L*B)"
        for n, twice in counts.items()
    )
    lines.note(f"K_LMp = {' + '.join(terms)}", pattern.load_mass_factor, "eq. 3-59")
    depths = ", ".join(f"y_{n}" for n in counts)
    lines.note(
        f"L_a = min({depths})" if len(counts) > 1 else f"L_a = {depths}",
        pattern.arm,
        "section 3-11",
    )


def _shear_lines(case: PlateCase, sector: Sector) -> tuple[Lines, int]:
    lines = Lines()
    n = _sector_lines(case, sector, lines)
    return lines.note_either("L_s", [f"As_{n}/lN_{n}"], sector.shear(), "Table 3-10"), n


def note_critical_section(
    case: PlateCase, sector: Sector, depth: float, to_zero_shear: float
) -> None:
    """How the shear falls between an edge and a section ``depth`` m from it."""
    lines, n = _shear_lines(case, sector)
    side, y, top = "B" if sector.edge < 2 else "L", f"y_{n}", f"e_{n}"
    lines.work_out(f"l_d = {side} - ({side} - {top})*d/{y}", d=depth)
    form = f"({y} - d)*(l_d + {top})/2/(l_d - ({side} - {top})*max(0.5 - d/{y}, 0)/3)"
    lines.note_either("L_sd", [form], sector.shear(depth), "Table 4-7")
    lines.note_either("L_v", ["d/(1 - L_sd/L_s)"] if depth else [], to_zero_shear, "statics")


def note_edge_forces(
    case: PlateCase,
    pattern: YieldLines,
    forces: Mapping[str, SupportForces],
    inbound: float,
    rebound: float,
) -> None:
    """On a strip of unit width at each edge, from the greatest resistances in N each way."""
    for sector in pattern.sectors:
        lines, at_edge = _shear_lines(case, sector)[0], forces[EDGES[sector.edge]]
        lines.note("V_s = R_m*L_s*b/(L*B)", at_edge.shear, "section 3-15", R_m=inbound)
        lines.note("V_r = R_r*L_s*b/(L*B)", at_edge.rebound_shear, "section 3-15", R_r=rebound)
