"""The sections and materials of the member studies. Each draw gives a row and its depth in m."""

import math

from comparisons.studies.sample_row import Random, Row, log_uniform
from workbench.materials.rolled_sections import catalogue
from workbench.materials.tension import mean_tensile_strength


def _layers(key: str, depth: float, cover: float, far: float, near: float) -> Row:
    """Two faces' bars, by their areas in m2. The loaded face may have none."""
    row: Row = {f"section.{key}.1.depth [m]": depth - cover, f"section.{key}.1.area [m^2]": far}
    return row | (
        {f"section.{key}.2.depth [m]": cover, f"section.{key}.2.area [m^2]": near} if near else {}
    )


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
    width = depth * (
        log_uniform(random, 0.4, 1.5)
        if depth > 0.4 or random.random() < 0.3
        else log_uniform(random, 2, 10)
    )
    row: Row = {
        "section.type": "rc-rectangle",
        "section.depth [m]": depth,
        "section.width [m]": width,
    }
    if width < depth and random.random() < 0.2:
        row |= {"section.type": "rc-tee", "section.web_width [m]": width}
        row["section.width [m]"] = width * random.uniform(2, 5)
        row["section.flange_thickness [m]"] = depth * random.uniform(0.15, 0.35)
    area = ratio * width * depth
    near = area if random.random() < 0.55 else area * log_uniform(random, 0.25, 1.6)
    near = 0.0 if supports == "simple" and random.random() < 0.2 else near
    row |= _layers("bars", depth, cover, area, near)
    if supports in ("fixed", "propped") and random.random() < 0.15:
        row |= _layers(
            "support_bars",
            depth,
            cover,
            area * random.uniform(0.5, 1),
            area * random.uniform(0.8, 2),
        )
    return row


def rc_section(random: Random, supports: str) -> tuple[Row, float]:
    """0.1 to 1 m deep, with 0.1 to 3% of steel in the tension face."""
    depth = log_uniform(random, 0.1, 1.0)
    cover = min(random.uniform(0.03, 0.08), random.uniform(0.15, 0.28) * depth)
    ratio = (
        log_uniform(random, 0.002, 0.018)
        if random.random() < 0.85
        else log_uniform(random, 0.001, 0.03)
    )
    if depth > 0.3 and random.random() < 0.08:
        row = _rc_circle(random, depth, cover, ratio)
    else:
        row = _rc_layered(random, supports, depth, cover, ratio)
    strength = random.uniform(20, 60) if random.random() < 0.9 else random.uniform(60, 100)
    row |= {
        "concrete.strength [MPa]": strength,
        "steel.yield_strength [MPa]": random.uniform(380, 600),
    }
    if random.random() < 0.5:
        row["concrete.tensile_strength [Pa]"] = mean_tensile_strength(
            1e6 * strength
        ) * random.uniform(0.6, 1.4)
    if random.random() < (0.75 if float(row.get("section.width [m]", 0.0)) < 2 * depth else 0.15):
        row["section.ties.diameter [m]"] = min(0.03 * depth, 0.016)
        row["section.ties.spacing [m]"] = random.uniform(0.2, 0.8) * depth
        row["section.ties.cover [m]"] = 0.6 * cover
    return row, depth


def _not_rolled(random: Random) -> tuple[Row, float]:
    kind, depth = str(random.choice(["box", "tube", "flat"])), log_uniform(random, 0.08, 0.4)
    row: Row = {"section.type": f"steel-{kind}"}
    if kind == "flat":
        return row | {"section.depth [m]": depth / 6, "section.width [m]": 0.3}, depth / 6
    row["section.thickness [m]"] = depth / random.uniform(12, 35)
    if kind == "tube":
        return row | {"section.diameter [m]": depth}, depth
    return row | {
        "section.depth [m]": depth,
        "section.width [m]": depth * random.uniform(0.5, 1),
    }, depth


def steel_section(random: Random, supports: str) -> tuple[Row, float]:
    """Four in five are from the catalogue."""
    if random.random() < 0.2:
        row, depth = _not_rolled(random)
    else:
        sections = list(catalogue().values())
        section = sections[random.integers(len(sections))]
        row, depth = (
            {"section.type": "steel-i", "section.name": section.name},
            section.dimensions["depth"],
        )
    strength = random.uniform(235, 460) if random.random() < 0.92 else random.uniform(460, 700)
    return row | {"steel.yield_strength [MPa]": strength}, depth
