"""The parts of a script that load a model, step it through time and print its peak."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fe_models.engine.mesh import cell_edges
from fe_models.engine.model import Model
from fe_models.engine.opensees import Call
from fe_models.engine.time_history import Blast, time_grid
from fe_models.export.model_listing import comment, indented, listed, literal, statement
from fe_models.export.plain_history import run_history
from workbench.response.extremes import Extremes
from workbench.response.peaks import peak_of

QUOTED = (time_grid, Extremes, run_history, peak_of)
# Periods. ``fe`` hastens a decay that is so long; a script stops once the crests have ceased to grow.
_LONG_DECAY = 20
_OWN = ("timeSeries", "pattern", "load", "setNodeAccel")  # The script does these from its loads.
_BY_SOLVER = ("wipeAnalysis", "constraints", "numberer", "system", "test", "algorithm", "analyze")


class Reading(NamedTuple):
    """The pieces of a script that depend on the kind of structure.

    In the pieces that are code, ``row`` is one step's response and ``rows`` is every step's.
    """

    layout: str  # The model, in words.
    constants: list[str]
    what: str  # The response, in words.
    response: str
    watched: str = "row"
    collapsed: str = "False"
    shown: str = "rows[:, rows.max(axis=0).argmax()]"  # The history whose peak is the result.
    with_sag: bool = False  # Whether the result includes the deflection under the constant loads.
    free_after: float = np.inf  # In periods after the load: see ``peak_of``.
    legend: Mapping[str, str] = {}  # For commands that only it uses, or that it uses differently.


def solver_lines(opening: Sequence[Call], line_search: bool = False) -> list[str]:
    """The solver and the integrator, from the commands that came before the first step."""
    _, tolerance, _, *limit = next(call.arguments for call in opening if call.command == "test")
    diverged = f", diverged={literal(limit[-1])}" if limit else ""
    search = ", line_search=True" if line_search else ""
    remarks = {
        "rayleigh": "  # Damping, in proportion to mass.",
        "integrator": "  # It damps what the step cannot resolve.",
    }
    return [
        f"solver = Solver(tolerance={literal(tolerance)}{diverged}{search})",
        *(
            statement(call) + remarks.get(call.command, "")
            for call in opening
            if call.command not in (*_OWN, *_BY_SOLVER)
        ),
    ]


def _load_lines(model: Model, blast: Blast, step: float) -> Iterator[str]:
    """Write the loads. A single history keeps the case's own points; several are averaged over the steps."""
    pulse = blast.timing
    times = time_grid(pulse, step, pulse.acting[1] + 2 * step, 1.0)
    edges = cell_edges(times)
    impulses = blast.impulses(edges)
    if np.allclose(impulses, pulse.impulse_until(edges), rtol=1e-12, atol=0):
        times, histories = pulse.points.x, [pulse.points.y.tolist()] * len(impulses)
        values_are = "its value at each of these times"
    else:
        means = np.diff(impulses) / np.diff(edges)
        times, histories = edges, [[float(f"{value:.7g}") for value in row] for row in means]
        values_are = "its mean between each two of these times"
    yield from comment(
        f"Each load is a list of (node, freedom, size), and {values_are}, in s. A size "
        "times a value is a force in N."
    )
    yield from listed("TIMES = ", times)
    yield "LOADS = ["
    for weights, values in zip(blast.weights, histories, strict=True):
        forces = [(*model.freedoms[n], weights[n]) for n in np.flatnonzero(weights)]
        if forces and any(values):
            fields = [*listed("forces=", forces, ","), *listed("values=", values, ",")]
            yield from indented(["dict(", *indented(fields), "),"])
    yield "]"


def settings_lines(given: dict[str, Any], reading: Reading) -> list[str]:
    """The load, the steps and the response, from the arguments that ``fe`` gave to ``run_transient``."""
    pulse, period = given["blast"].timing, given["period"]
    step = period / given["steps_per_period"]
    return [
        "# ---- The blast",
        *_load_lines(given["model"], given["blast"], step),
        "",
        *comment("Its outline, which chooses the steps. Mend this too if you change the times."),
        "PULSE = SimpleNamespace(",
        f"    peak={literal(pulse.peak)},",
        f"    impulse={literal(pulse.impulse)},",
        f"    acting={literal(pulse.acting)},  # When it starts and ends.",
        *indented(listed("fronts=np.array(", pulse.fronts, "),  # When it sets out from nothing.")),
        f"    settled={literal(pulse.settled)},  # Its last large rise.",
        ")",
        "",
        "# ---- The steps",
        f"PERIOD = {literal(period)}  # s, of the first mode",
        f"STEPS_PER_PERIOD = {literal(given['steps_per_period'])}",
        "",
        "# ---- What is read off",
        *reading.constants,
        "",
        "",
        "def response():",
        f'    """{reading.what}, in m."""',
        f"    return np.array({reading.response})",
        "",
        "",
        "def watched(row):",
        '    """The analysis goes on while these reach new extremes."""',
        f"    return {reading.watched}",
        "",
        "",
        "def has_collapsed(row):",
        '    """Whether it has gone so far that it has no peak."""',
        f"    return {reading.collapsed}",
    ]


def main_lines(transient: Call, reading: Reading) -> list[str]:
    """The body of ``main``, after the model is built."""
    given = transient.named or {}
    pulse, period, quiet = given["blast"].timing, given["period"], given["quiet_periods"]
    wait = given["first_crest_after"]
    if wait is None and pulse.acting[1] - pulse.last_rise > _LONG_DECAY * period:
        wait, quiet = pulse.last_rise, 2 * quiet
    free = ""
    if reading.free_after < np.inf:
        free = f", PULSE.acting[1] + {reading.free_after} * PERIOD"
    twins = [f"{node}: {twin}," for node, twin in given["model"].twins.items()]
    tied = ["twins = {  # Nodes that are tied to those with mass."]
    tied += [*indented(" ".join(twins[n : n + 8]) for n in range(0, len(twins), 8)), "}"]
    return [
        *solver_lines(transient.opening, given["model"].line_search),
        "step = PERIOD / STEPS_PER_PERIOD",
        "steps = Steps(",
        "    period=PERIOD,",
        "    early=time_grid(PULSE, step, PULSE.acting[1] + 1000 * PERIOD, 1.0),",
        f"    later={literal(given['coarsening'])} * step,",
        "    settled=PULSE.settled,",
        f"    wait_until={'PULSE.acting[1]' if wait is None else literal(wait)},",
        f"    quiet_periods={literal(quiet)},",
        f"    with_rebound={wait is None},",
        ")",
        *(tied if twins else ()),
        "loads = [Load(times=TIMES, **each) for each in LOADS]",
        *(["sag = response()  # Under the dead load."] if reading.with_sag else []),
        "times, rows = run_history(",
        f"    solver, loads, steps, response, watched, has_collapsed, {'twins' if twins else '{}'}",
        ")",
        *(["rows = rows + sag"] if reading.with_sag else []),
        f"shown = {reading.shown}",
        f"peak, time, _ = peak_of(times, shown{free})",
        'print(f"{len(times) - 1} steps. The peak is at {time:.4g} s.")',
        'print("Peak displacement in m:")',
        "print(peak)",
    ]
