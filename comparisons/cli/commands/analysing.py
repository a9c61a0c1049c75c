"""The commands that analyse a user's cases."""

import gc
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import comparisons
from comparisons.cli.options import (
    Calibration,
    CaseFile,
    Format,
    Jobs,
    Methods,
    Out,
    Plugin,
    Printing,
    Refine,
    TimeLimit,
    Units,
)
from workbench.errors import InputError
from workbench.limits import DEFAULT_TIME_LIMIT


def new(
    kind: Annotated[
        str,
        Argument(
            help="oscillator, member, plate, frame, bridge or roof; or slab, steel-column, sweep, paper."
        ),
    ],
) -> None:
    """Print a case file that runs as it is."""
    sys.stdout.write(comparisons.new(kind))


def run(
    case: CaseFile,
    methods: Methods = None,
    plugin: Plugin = None,
    refine: Refine = False,
    calibration: Calibration = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
    require_pass: Annotated[
        bool, Option("--require-pass", help="Exit with 1 unless it passes its design check.")
    ] = False,
) -> None:
    """Analyse a case by every method that applies."""
    gc.disable()  # One case makes little garbage, and the libraries make much to scan.
    from comparisons.cli.printing import show_run
    from comparisons.cli.views.analysing import of_run
    from comparisons.design.running import examine
    from workbench.source import CaseSource

    if require_pass and "design" not in CaseSource.of(case).data:
        problem = (
            'is missing, and --require-pass needs it; add one with a limit, like rotation = "2 deg"'
        )
        raise InputError(problem, str(case), "[design]")
    done = examine(case, methods, out, refine, calibration, units, time_limit, plugin)
    show_run(done, form, of_run, out)
    if require_pass and not done.attrs["passes"]:
        raise Exit(1)


def pi(
    case: CaseFile,
    ductility: Annotated[float | None, Option(help="The ductility to reach.")] = None,
    rotation: Annotated[
        str | None, Option(help='The support rotation to reach, like "2 deg".')
    ] = None,
    points: Annotated[int, Option(help="On each curve; FE takes at most 8.")] = 30,
    methods: Methods = None,
    plugin: Plugin = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Find pressure-impulse curves: by default, for each response limit."""
    from comparisons.cli.printing import show
    from comparisons.cli.views.analysing import of_curve

    table = comparisons.pi(
        case,
        ductility,
        rotation,
        points=points,
        methods=methods,
        out=out,
        units=units,
        plugins=plugin,
    )
    show(table, form, of_curve, out)


def sweep(
    case: CaseFile,
    table: Annotated[
        Path | None, Argument(help="CSV or xlsx, with headers like load.peak [kPa].")
    ] = None,
    methods: Methods = None,
    plugin: Plugin = None,
    predictions: Annotated[
        list[str] | None,
        Option(
            metavar="FILE", help="Values by case name, which join as a method. May be repeated."
        ),
    ] = None,
    reference: Annotated[
        str | None,
        Option(metavar="NAME|FILE", help="The method or table to compare with. Default: fe."),
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    refine: Refine = False,
    calibration: Calibration = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Run many cases. After an interruption, the same command goes on."""
    from comparisons.cli.printing import show
    from comparisons.cli.views.analysing import of_sweep
    from comparisons.sweeping.many_cases import Request, default_store, swept

    request = Request(
        case,
        table,
        methods,
        out=out,
        predictions=predictions,
        reference=reference,
        jobs=jobs,
        scheduler=scheduler,
        store=None if out else default_store(),
        units=units,
        refine=refine,
        calibration=calibration,
        time_limit=time_limit,
        plugins=plugin,
    )
    with swept(request) as done:
        show(done.opening, form, of_sweep, out, done.results())


def export(case: CaseFile, time_limit: TimeLimit = DEFAULT_TIME_LIMIT) -> None:
    """Print the FE model as a plain OpenSeesPy script."""
    # Python reads a script as UTF-8, whatever the terminal's code page.
    sys.stdout.buffer.write(comparisons.export(case, time_limit=time_limit).encode())


def vent(
    case: CaseFile,
    durations: Annotated[Path, Argument(help="A table of vent_area, weight and gas_duration.")],
    allowable: Annotated[str, Option(help='The allowable impact stress, like "23 MPa".')],
    area: Annotated[
        str | None, Option(help="The vent area to use. Default: the table's knee.")
    ] = None,
    leaves: Annotated[int, Option(help="How many leaves share the vent.")] = 2,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Choose a vent's area, and the lightest leaf for it."""
    from comparisons.cli.printing import show
    from comparisons.cli.views.analysing import of_vent

    table = comparisons.design_vent(
        case, durations, allowable, area=area, leaves=leaves, out=out, units=units
    )
    show(table, form, of_vent, out)
