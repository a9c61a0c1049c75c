"""Seeded cases of every kind, with their loads sized to an ordinary response. All are in SI."""

import math

import numpy as np

from comparisons.runner.cases import run_methods
from workbench.materials.rolled_sections import catalogue
from workbench.source import CaseSource

ROLLED = [each for each in catalogue().values() if 0.12 < each.dimensions["depth"] < 0.55]


def spread(random, low, high):
    return float(low * (high / low) ** random.random())


def pick(random, *choices):
    return choices[random.integers(len(choices))]


def written(design):
    """As a case file has it: each (number, unit) becomes text."""
    if isinstance(design, dict):
        return {key: written(value) for key, value in design.items()}
    if isinstance(design, list):
        return [written(value) for value in design]
    return f"{float(design[0])!r} {design[1]}" if isinstance(design, tuple) else design


def analyses(design):
    return run_methods(CaseSource.of(written(design)).parse())


def dimensions(section):
    return {name: (size, "m") for name, size in section.dimensions.items()}


def steel(random, low, high):
    strength = random.uniform(low, high)
    law = {"yield_strength": (strength, "Pa"), "modulus": (205e9, "Pa")}
    if random.random() < 0.7:
        law["ultimate_strength"] = (strength * random.uniform(1.2, 1.6), "Pa")
        law["ultimate_strain"] = random.uniform(0.08, 0.2)
    return law


def history(random, period, unit):
    """A unit load: a triangle, a rise, shock and gas, a negative phase, or a late second pulse."""
    span = spread(random, 0.05, 2) * period
    points = pick(
        random,
        [(0, 1), (span, 0)],
        [(0, 1), (span, 0)],
        [(0, 0), (0.3 * span, 1), (span, 0)],
        [(0, 1), (0.1 * span, 0.04), (4 * span + period, 0)],
        [(0, 1), (span, 0), (2 * span, -0.12), (4 * span, 0)],
        [
            (0, 1),
            (span, 0),
            (span + 2 * period, 0),
            (1.5 * span + 2 * period, 0.5),
            (2 * span + 2 * period, 0),
        ],
    )
    return {
        "shape": "history",
        "units": ["s", unit],
        "points": [list(map(float, each)) for each in points],
    }


def heavier(design, factor):
    """The same design under this multiple of its load."""
    load = dict(design["load"])
    if "points" in load:
        load["points"] = [[time, factor * value] for time, value in load["points"]]
    for name in {"peak", "gas_pressure", "charge", "speed"} & set(load):
        load[name] = (factor * load[name][0], load[name][1])
    return design | {"load": load}


def sized(design, quantity, target, guess):
    """The design under the load that takes sdof near the target; None if it is then near collapse."""
    low, high, found = guess / 100, guess * 300, None
    for _ in range(9):
        middle = math.sqrt(low * high)
        result = analyses(heavier(design, middle)).result("sdof")
        if result.status == "ok" and result[quantity] < target:
            low, found = middle, result
        else:
            high = middle
    is_ordinary = found and not (found.is_broken or found.has("near-collapse"))
    return heavier(design, low) if is_ordinary else None


def oscillator(random):
    mass, period, reach = (
        spread(random, 10, 1e4),
        spread(random, 0.005, 0.5),
        spread(random, 1e-3, 0.05),
    )
    stiffness = mass * (2 * math.pi / period) ** 2
    spring = {
        "mass": (mass, "kg"),
        "stiffness": (stiffness, "N/m"),
        "resistance": (stiffness * reach, "N"),
        "damping_ratio": pick(random, 0.0, 0.03),
    }
    design = {"oscillator": spring, "load": history(random, period, "N")}
    design |= {"format": 1, "kind": "oscillator"}
    return sized(design, "ductility", spread(random, 0.5, 15), stiffness * reach)


def general_oscillator(random):
    """With backbones that may stiffen, harden or soften, and be unlike each way."""
    design = oscillator(random)
    stiffness, resistance = (design["oscillator"].pop(x)[0] for x in ("stiffness", "resistance"))
    for name in ("backbone", "rebound_backbone")[: random.integers(1, 3)]:
        reaches = np.cumprod([spread(random, 0.5, 2), *random.uniform(1.3, 4, 3), 10])
        forces = np.cumprod([spread(random, 0.5, 1), *random.uniform(0.7, 1.8, 4)])
        points = zip(reaches * resistance / stiffness, forces * resistance, strict=True)
        design["oscillator"][name] = [[(x, "m"), (y, "N")] for x, y in points]
    return sized(design, "peak_displacement", spread(random, 1, 12) * resistance / stiffness, 1.0)


def _concrete_section(random, supports):
    depth = spread(random, 0.12, 0.7)
    width = 1.0 if depth < 0.3 else depth * random.uniform(0.5, 1)
    area, cover = spread(random, 0.003, 0.015) * width * depth, random.uniform(0.1, 0.22) * depth
    bars = [{"area": (area, "m^2"), "depth": (depth - cover, "m")}]
    section = {"width": (width, "m"), "depth": (depth, "m"), "bars": bars}
    if supports != "simple" or random.random() < 0.8:
        share = min(random.uniform(0.3, 1.7), 1.0)
        bars.append({"area": (share * area, "m^2"), "depth": (cover, "m")})
    if width < 1 and len(bars) > 1:
        sizes = {"diameter": 0.025 * depth, "spacing": depth / 2, "cover": 0.6 * cover}
        section["ties"] = {name: (size, "m") for name, size in sizes.items()}
    concrete = {"strength": (random.uniform(25e6, 55e6), "Pa")}
    return {"section": section, "concrete": concrete, "steel": steel(random, 400e6, 560e6)}


def member(random):
    supports = pick(random, "simple", "simple", "simple", "fixed", "fixed", "propped", "cantilever")
    if random.random() < 0.55:
        design = _concrete_section(random, supports)
    else:
        design = {
            "section": dimensions(pick(random, *ROLLED)),
            "steel": steel(random, 235e6, 690e6),
        }
    span = design["section"]["depth"][0] * random.uniform(8, 30) / (1 + (supports == "cantilever"))
    beam = {
        "span": (span, "m"),
        "supports": supports,
        "damping_ratio": pick(random, 0.0, 0.0, 0.03),
    }
    if random.random() < 0.15:
        points = {"simple": pick(random, "mid-point", "third-points"), "cantilever": "tip"}
        beam["loading"] = points.get(supports, "mid-point")
    design |= {"format": 1, "kind": "member", "member": beam, "load": history(random, 1.0, "N")}
    design["analysis"] = {"strain_rate": pick(random, "none", "none", "ufc-far", "variable")}
    case, chance = analyses(design).case, random.random()
    if chance < 0.25:
        share = random.uniform(0.02, 0.3)
        beam["axial_load"] = (share * min(case.squash_load, case.euler_load / 3), "N")
    elif chance < 0.45 and supports != "cantilever":
        spring = (spread(random, 0.1, 2) * case.steel.modulus * case.steel_area / span, "N/m")
        beam["axial_restraint"] = pick(random, "rigid", spring)
    light = analyses(design).result("sdof")
    if light.status != "ok":
        return None
    design["load"] = history(random, light["natural_period"], "N")
    target = math.radians(spread(random, 0.3, 7))
    return sized(design, "support_rotation", target, light["yield_resistance"])


def cracking_member(random):
    """An RC member with tension, from barely cracked upward."""
    design = member(random)
    if not design or "concrete" not in design:
        return None
    design["concrete"]["tensile_strength"] = (random.uniform(1.5e6, 3.5e6), "Pa")
    return sized(design, "support_rotation", math.radians(spread(random, 0.03, 5)), 1.0)


def struck_member(random):
    if not (design := member(random)):
        return None
    case = analyses(design).case
    design["member"]["loading"] = "tip" if case.member.supports == "cantilever" else "mid-point"
    mass = spread(random, 0.5, 10) * case.line_mass * case.member.span
    design["load"] = {"shape": "striker", "mass": (mass, "kg"), "speed": (1.0, "m/s")}
    return sized(design, "support_rotation", math.radians(spread(random, 0.5, 5)), 1.0)


def member_near_a_burst(random):
    if not (design := member(random)):
        return None
    design["member"].pop("loading", None)
    standoff = spread(random, 0.5, 2) * design["member"]["span"][0]
    charge = (standoff / spread(random, 0.8, 3)) ** 3
    design["load"] = {"shape": "airblast", "distribution": "by-range"}
    design["load"] |= {"charge": (charge, "kg"), "standoff": (standoff, "m")}
    result = analyses(design).result("sdof")
    return design if result.status == "ok" and result["support_rotation"] < 0.1 else None


def frame(random, most_storeys=5):
    storeys, height = int(random.integers(1, most_storeys + 1)), random.uniform(3, 4.2)
    series = {
        name: [each for each in ROLLED if each.name.startswith(name)] for name in ("HEB", "IPE")
    }
    first = int(random.integers(5, len(series["HEB"]) - 3))
    layout = {
        "storey_height": [(height * pick(random, 1, 1, 1, 1.3), "m") for _ in range(storeys)],
        "bays": int(random.integers(1, 3)),
        "bay_width": (random.uniform(4, 7), "m"),
        "tributary_width": (random.uniform(3, 6), "m"),
        "floor_load": (random.uniform(3e3, 7e3), "Pa"),
        "columns": [dimensions(series["HEB"][first - n // 2]) for n in range(storeys)],
        "beams": [dimensions(pick(random, *series["IPE"][-6:]))],
    }
    design = {"format": 1, "kind": "frame", "frame": layout, "steel": steel(random, 235e6, 420e6)}
    design["analysis"] = {"strain_rate": pick(random, "none", "ufc-far")}
    layout["bases"] = pick(random, "fixed", "pinned")
    light = analyses(design | {"load": history(random, 0.1, "N/m")}).result("sdof")
    design["load"] = history(random, light["natural_period"] / 2, "N/m")
    elastic = analyses(design).result("sdof")["overall_drift"]
    design = heavier(design, spread(random, 0.004, 0.025) / elastic)
    result = analyses(design).result("sdof")
    return design if result.status == "ok" and not result.has("near-collapse") else None


def bridge(random, most_girders=5):
    girders, spacing = int(random.integers(2, most_girders + 1)), random.uniform(2, 3.2)
    span = random.uniform(10, 25)
    width = (girders - 1) * spacing + random.uniform(1, 2.4)
    deck = {
        "span": (span, "m"),
        "width": (width, "m"),
        "girders": girders,
        "girder_spacing": (spacing, "m"),
        "slab_thickness": (random.uniform(0.18, 0.25), "m"),
        "reinforcement_ratio": 0.008,
        "supports": pick(random, "pinned", "pin-roller"),
    }
    sizes = {"depth": span / random.uniform(13, 20), "flange_width": random.uniform(0.3, 0.5)}
    sizes |= {"flange_thickness": 0.025, "web_thickness": 0.018}
    burst = {"charge": (spread(random, 50, 300), "kg"), "standoff": (random.uniform(2.5, 5), "m")}
    return {
        "format": 1,
        "kind": "bridge",
        "deck": deck,
        "section": {name: (size, "m") for name, size in sizes.items()},
        "concrete": {"strength": (random.uniform(30e6, 50e6), "Pa")},
        "steel": steel(random, 250e6, 420e6),
        "reinforcement": {"yield_strength": (500e6, "Pa")},
        "load": {"shape": "airblast", "offset": (random.uniform(-0.5, 0.5) * width, "m"), **burst},
    }


def roof(random):
    gas = spread(random, 3e4, 3e5)
    leaf = {
        "width": (random.uniform(1.5, 4), "m"),
        "length": (random.uniform(3, 8), "m"),
        "weight": (spread(random, 500, 3000), "Pa"),
        "stop_stiffness": (spread(random, 1e8, 3e9), "N/m"),
    }
    load = {
        "shape": "confined",
        "peak": (gas * random.uniform(2, 10), "Pa"),
        "duration": (spread(random, 1e-3, 5e-3), "s"),
        "gas_pressure": (gas, "Pa"),
        "gas_duration": (spread(random, 0.03, 0.2), "s"),
    }
    return {"format": 1, "kind": "roof", "leaf": leaf, "load": load}


def plate(random):
    edges = pick(random, "FFFF", "SSSS", "SSFF", "FFF-", "SSS-", "SSFS", "F-S-", "--F-")
    supports = map({"F": "fixed", "S": "simple", "-": "free"}.get, edges)
    is_slab = random.random() < 0.6
    thickness = spread(random, 0.12, 0.5) if is_slab else spread(random, 0.006, 0.05)
    height = thickness * (random.uniform(8, 25) if is_slab else spread(random, 20, 120))
    height /= 1 + (edges[3] == "-")
    block = {
        "length": (height * spread(random, 0.8, 3), "m"),
        "height": (height, "m"),
        "thickness": (thickness, "m"),
        "edges": dict(zip(("left", "right", "bottom", "top"), supports, strict=True)),
        "in_plane": pick(random, "free", "free", "held"),
    }
    design = {"format": 1, "kind": "plate", "plate": block, "steel": steel(random, 250e6, 550e6)}
    if is_slab:
        design["concrete"] = {"strength": (random.uniform(25e6, 55e6), "Pa")}
        block["bars"] = [
            {
                "along": way,
                "area": (spread(random, 0.003, 0.009) * thickness, "m"),
                "depth": (share * thickness, "m"),
            }
            for way, inset in (("length", 0.2), ("height", 0.14))
            for share in (inset, 1 - inset)
        ]
    design["analysis"] = {"strain_rate": pick(random, "none", "ufc-far", "variable")}
    period = analyses(design | {"load": history(random, 1.0, "Pa")}).result("sdof")[
        "natural_period"
    ]
    design["load"] = history(random, period, "Pa")
    return sized(design, "support_rotation", math.radians(spread(random, 0.3, 5)), 3e5)


def draw(kind, seed, **limits):
    """The design of this kind for a seed."""
    random = np.random.default_rng(seed)
    while (design := KINDS[kind](random, **limits)) is None:
        pass
    return design


_MEMBERS = (member, cracking_member, struck_member, member_near_a_burst)
_OTHERS = (oscillator, general_oscillator, plate, frame, bridge, roof)
KINDS = {each.__name__: each for each in (*_MEMBERS, *_OTHERS)}
