"""Seeded samples of members, over the range that a case file allows and an engineer would bring."""

import math
from collections.abc import Callable
from functools import partial

import pandas as pd

from comparisons.studies.member_loads import sized_load
from comparisons.studies.sampling import Random, Row, add_hardening, sample, with_row
from sdof.member.equivalent_oscillator import starting_member
from workbench.errors import AnalysisError, InputError
from workbench.materials.rolled_sections import catalogue
from workbench.materials.tension import mean_tensile_strength
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_SUPPORTS = {"simple": 0.4, "fixed": 0.3, "propped": 0.15, "cantilever": 0.15}
_RATES = {"none": 0.25, "ufc-far": 0.25, "ufc-close": 0.15, "variable": 0.35}
_POINTS = {"simple": ["mid-point", "third-points"], "cantilever": ["tip"]}
_ANY_LOAD = {"load": {"shape": "triangular", "peak": "1 kN", "duration": "1 ms"}}

# From the supports to a row and its depth in m.
Sections = Callable[[Random, str], tuple[Row, float]]


def _bare(random: Random, section: Sections) -> Row:
    """Draw a member's span, supports, section and materials."""
    supports = random.weighted(_SUPPORTS)
    row, depth = section(random, supports)
    slenderness = random.uniform(6, 42) if random.chance(0.9) else random.log_uniform(4, 80)
    row["member.supports"] = supports
    row["member.span [m]"] = depth * slenderness / (2 if supports == "cantilever" else 1)
    row["analysis.strain_rate"] = random.weighted(_RATES)
    if random.chance(0.15):
        row["member.loading"] = str(random.choice(_POINTS.get(supports, ["mid-point"])))
    if random.chance(0.65):
        add_hardening(random, row, (1.05, 1.75), (0.05, 0.25))
    return row


def _carried(random: Random, bare: MemberCase) -> Row:
    """Draw the mass and axial load that a member carries before the blast, its restraint and its damping."""
    row: Row = {}
    if random.chance(0.55):
        row["member.added_mass [kg/m]"] = random.log_uniform(0.1, 10) * bare.line_mass
    if random.chance(0.35):
        row["member.damping_ratio"] = random.uniform(0, 0.05 if random.chance(0.8) else 0.1)
    is_braced = bare.member.supports != "cantilever"
    if is_braced and random.chance(0.2):
        rigidity = bare.gross_rigidity * bare.section.area / bare.section.inertia
        stiffness = f"{random.log_uniform(0.005, 3) * rigidity / bare.member.span:.4g} N/m"
        row["member.axial_restraint"] = "rigid" if random.chance(0.5) else stiffness
    if (draw := random.random()) < 0.3:
        capacity = min(bare.squash_load, bare.euler_load)
        row["member.axial_load [N]"] = 0.55 * random.random() ** 1.5 * capacity
    elif draw < 0.33:
        capacity = min(bare.tension_capacity, bare.euler_load)
        row["member.axial_load [N]"] = -random.uniform(0, 0.3) * capacity
    return row


def _member(section: Sections, random: Random, base: CaseSource) -> Row | None:
    """Draw a member and its load. Returns None if it is invalid, or unstable before the blast."""
    row, unloaded = _bare(random, section), base.with_values(_ANY_LOAD)

    def case() -> MemberCase:
        return with_row(unloaded, row).parse_as(MemberCase)

    try:
        row |= _carried(random, case())
        member = starting_member(case())
        if member.is_stable and random.chance(0.3):
            share = 0.5 * random.random() ** 1.5
            dead = share * member.inbound.yield_point.resistance / member.case.member.span
            row["member.dead_load [N/m]"] = dead
            member = starting_member(case())
        load = sized_load(random, member) if member.is_stable else None
    except (InputError, AnalysisError):
        return None
    return row | load if load else None


def _design(section: Sections, base: CaseSource, count: int, seed: int) -> pd.DataFrame:
    table = sample(partial(_member, section), base, count, seed)
    return table[sorted(table, key=lambda header: header.partition(".")[0])]


def _layers(key: str, depth: float, cover: float, far: float, near: float) -> Row:
    """Return the bars of the far and the loaded face, from their areas in m2. The latter may be zero."""
    row: Row = {f"section.{key}.1.depth [m]": depth - cover, f"section.{key}.1.area [m^2]": far}
    if near:
        row |= {f"section.{key}.2.depth [m]": cover, f"section.{key}.2.area [m^2]": near}
    return row


def _rc_circle(random: Random, depth: float, cover: float, ratio: float) -> Row:
    count = 2 * int(random.integers(3, 9))
    return {
        "section.type": "rc-circle",
        "section.diameter [m]": depth,
        "section.ring.count": count,
        "section.ring.diameter [m]": depth * math.sqrt(max(2 * ratio, 0.008) / count),
        "section.ring.inset [m]": cover,
    }


def _rc_layered(random: Random, supports: str, depth: float, cover: float, ratio: float) -> Row:
    is_beam = depth > 0.4 or random.chance(0.3)
    width = depth * (random.log_uniform(0.4, 1.5) if is_beam else random.log_uniform(2, 10))
    row: Row = {
        "section.type": "rc-rectangle",
        "section.depth [m]": depth,
        "section.width [m]": width,
    }
    if width < depth and random.chance(0.2):
        row |= {"section.type": "rc-tee", "section.web_width [m]": width}
        row["section.width [m]"] = width * random.uniform(2, 5)
        row["section.flange_thickness [m]"] = depth * random.uniform(0.15, 0.35)
    area = ratio * width * depth
    near = area if random.chance(0.55) else area * random.log_uniform(0.25, 1.6)
    near = 0.0 if supports == "simple" and random.chance(0.2) else near
    row |= _layers("bars", depth, cover, area, near)
    if supports in ("fixed", "propped") and random.chance(0.15):
        far, near = area * random.uniform(0.5, 1), area * random.uniform(0.8, 2)
        row |= _layers("support_bars", depth, cover, far, near)
    return row


def _rc_section(random: Random, supports: str) -> tuple[Row, float]:
    """Draw a concrete section 0.1 to 1 m deep, with 0.1 to 3% of steel in the tension face."""
    depth = random.log_uniform(0.1, 1.0)
    cover = min(random.uniform(0.03, 0.08), random.uniform(0.15, 0.28) * depth)
    ratios = (0.002, 0.018) if random.chance(0.85) else (0.001, 0.03)
    ratio = random.log_uniform(*ratios)
    if depth > 0.3 and random.chance(0.08):
        row = _rc_circle(random, depth, cover, ratio)
    else:
        row = _rc_layered(random, supports, depth, cover, ratio)
    strength = random.uniform(20, 60) if random.chance(0.9) else random.uniform(60, 100)
    row["concrete.strength [MPa]"] = strength
    row["steel.yield_strength [MPa]"] = random.uniform(380, 600)
    if random.chance(0.5):
        mean = mean_tensile_strength(1e6 * strength)
        row["concrete.tensile_strength [Pa]"] = mean * random.uniform(0.6, 1.4)
    if random.chance(0.75 if float(row.get("section.width [m]", 0.0)) < 2 * depth else 0.15):
        row["section.ties.diameter [m]"] = min(0.03 * depth, 0.016)
        row["section.ties.spacing [m]"] = random.uniform(0.2, 0.8) * depth
        row["section.ties.cover [m]"] = 0.6 * cover
    return row, depth


def _not_rolled(random: Random) -> tuple[Row, float]:
    kind, depth = str(random.choice(["box", "tube", "flat"])), random.log_uniform(0.08, 0.4)
    row: Row = {"section.type": f"steel-{kind}"}
    if kind == "flat":
        return row | {"section.depth [m]": depth / 6, "section.width [m]": 0.3}, depth / 6
    row["section.thickness [m]"] = depth / random.uniform(12, 35)
    if kind == "tube":
        return row | {"section.diameter [m]": depth}, depth
    width = depth * random.uniform(0.5, 1)
    return row | {"section.depth [m]": depth, "section.width [m]": width}, depth


def _steel_section(random: Random, supports: str) -> tuple[Row, float]:
    """Draw a steel section. Four in five are rolled sections from the catalogue."""
    if random.chance(0.2):
        row, depth = _not_rolled(random)
    else:
        sections = list(catalogue().values())
        section = sections[random.integers(len(sections))]
        row = {"section.type": "steel-i", "section.name": section.name}
        depth = section.dimensions["depth"]
    strength = random.uniform(235, 460) if random.chance(0.92) else random.uniform(460, 700)
    return row | {"steel.yield_strength [MPa]": strength}, depth


rc_study = partial(_design, _rc_section)  # Beams, columns and slabs.
steel_study = partial(_design, _steel_section)  # Rolled, hollow and flat sections.
