"""The commands. Nothing heavy is imported until one runs."""

import gc
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

import comparisons
from comparisons.cli import views
from comparisons.cli.options import (
    Calibration,
    CaseFile,
    Format,
    Jobs,
    Methods,
    Out,
    Plugin,
    Predicted,
    Printing,
    Refine,
    RequirePass,
    TimeLimit,
    Units,
)
from comparisons.cli.printing import show, show_run
from workbench.errors import InputError
from workbench.size_limits import DEFAULT_FACTORS, DEFAULT_FE_RUNS, DEFAULT_TIME_LIMIT

app = Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


def _version(wanted: bool) -> None:
    if wanted:
        from comparisons.provenance import versions

        print(", ".join(f"{name} {version}" for name, version in versions().items()))
        raise Exit


@app.callback()
def blastbench(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Print the versions.")
    ] = False,
) -> None:
    """Simplified blast-design methods beside OpenSeesPy models of the same case."""


@app.command()
def new(
    kind: Annotated[
        str,
        Argument(
            help="oscillator, member, plate, frame, bridge, roof or building; "
            "or slab, steel-column, masonry, reinforced-masonry, panel, sweep, fragility, paper."
        ),
    ],
) -> None:
    """Print a case file that runs as it is."""
    sys.stdout.write(comparisons.new(kind))


def _check_has_design(case: Path) -> None:
    from workbench.source import CaseSource

    if not {"design", "component"} & CaseSource.of(case).data.keys():
        problem = (
            'is missing, and --require-pass needs it; add one with a limit, like rotation = "2 deg"'
        )
        raise InputError(problem, str(case), "[design]")


@app.command()
def run(
    case: Annotated[
        list[Path], Argument(metavar="CASE...", help="One case file or more; `new` prints one.")
    ],
    methods: Methods = None,
    plugin: Plugin = None,
    refine: Refine = False,
    calibration: Calibration = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
    require_pass: RequirePass = False,
) -> None:
    """Analyse a case, or several, by every method that applies."""
    gc.disable()  # One case makes little garbage, and the libraries make much to scan.
    from comparisons.commands.run import Settings, examine_all

    for path in case if require_pass else ():
        _check_has_design(path)
    done = examine_all(case, methods, out, Settings(refine, calibration, units, time_limit, plugin))
    show_run(done, form, views.of_run, out)
    if require_pass and not done.attrs.get("passes"):
        raise Exit(1)


@app.command()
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
    """Find pressure-impulse curves: by default, for the design check or else for each limit."""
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
    show(table, form, views.of_curve, out)


@app.command()
def pushover(
    case: CaseFile,
    to: Annotated[str, Option(help='The displacement to reach, like "50 mm".')],
    methods: Methods = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Find the static curve by each method, with its events."""
    show(
        comparisons.pushover(case, to, methods, out=out, units=units), form, views.of_pushover, out
    )


@app.command()
def explain(
    case: Annotated[
        Path,
        Argument(metavar="CASE|SWEEP", help="A case file, a finished sweep, or a study's name."),
    ],
    table: Annotated[Path | None, Argument(help="The cases of a sweep, as for `sweep`.")] = None,
    method: Annotated[str, Option(help="The simplified method to start from.")] = "sdof-ufc",
    plugin: Plugin = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Go from a method's peak to that of FE, one assumption at a time."""
    rows = comparisons.explain(
        case, table, method=method, out=out, units=units, time_limit=time_limit, plugins=plugin
    )
    show(rows, form, views.of_steps, out)


@app.command()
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
    require_pass: RequirePass = False,
    quantities: Annotated[
        str | None,
        Option(metavar="NAMES", help="Work out only these, with commas between. Default: all."),
    ] = None,
) -> None:
    """Run many cases. After an interruption, the same command goes on."""
    from comparisons.commands.sweep import Request, swept
    from comparisons.runner.workshop import default_store

    if require_pass:
        _check_has_design(case)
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
        quantities=quantities,
    )
    with swept(request) as done:
        show(done.opening, form, views.of_sweep, out, done.results())
    if require_pass and not done.opening.attrs.get("passes"):
        raise Exit(1)


@app.command()
def fragility(
    case: CaseFile,
    table: Annotated[
        Path | None, Argument(help="Samples of your own, in place of the [sweep] block.")
    ] = None,
    factors: Annotated[
        str, Option(help="The multiples of the load, with commas.")
    ] = DEFAULT_FACTORS,
    methods: Methods = None,
    fe_runs: Annotated[
        int, Option(metavar="N", help="How many FE analyses correct the estimate, if fe is named.")
    ] = DEFAULT_FE_RUNS,
    every_trial: Annotated[
        bool,
        Option("--every-trial", help="Run every sample under every factor, and infer no pass."),
    ] = False,
    plugin: Plugin = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    calibration: Calibration = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Find the probability of failing the design check, against the load."""
    rows = comparisons.fragility(
        case,
        factors,
        methods,
        table=table,
        fe_runs=fe_runs,
        every_trial=every_trial,
        out=out,
        jobs=jobs,
        scheduler=scheduler,
        calibration=calibration,
        units=units,
        time_limit=time_limit,
        plugins=plugin,
    )
    show(rows, form, views.of_fragility, out)
    if rows.attrs["failures"]:
        raise Exit(1)


@app.command()
def sections(
    families: Annotated[
        list[str] | None, Argument(help="Such as IPE, HEA or W12. Default: the whole catalogue.")
    ] = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """List the catalogue of rolled steel sections."""
    table = comparisons.sections(",".join(families or ()) or None, units=units)
    show(table, form, views.of_sections, None)


@app.command()
def calibrate(
    sweep_dir: Annotated[
        Path,
        Argument(
            metavar="SWEEP|TABLE",
            help="The --out of a sweep, a shipped study or set of tests, or a table.",
        ),
    ],
    method: Annotated[
        str, Option(help="The method to correct, or whose constants to fit.")
    ] = "sdof",
    fit_constants: Annotated[
        bool, Option("--fit-constants", help="Fit the method's own constants, and no correction.")
    ] = False,
    constants: Annotated[
        str, Option(metavar="NAMES", help="Those to fit, with commas. Default: all.")
    ] = "",
    case: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="To fit constants to a table: the case that its columns change."
        ),
    ] = None,
    predicted: Predicted = None,
    reference: Annotated[
        str | None,
        Option(metavar="COLUMN", help="The column to fit to; for a sweep, a method or a table."),
    ] = None,
    group: Annotated[
        str | None, Option(metavar="COLUMN", help="Names rows that are held out together.")
    ] = None,
    parameters: Annotated[
        str,
        Option(metavar="NAMES", help="Those that a correction may use, with commas. Default: all."),
    ] = "",
    max_terms: Annotated[
        int | None, Option(metavar="N", help="Of a correction, besides its constant. Default: 12.")
    ] = None,
    plugin: Annotated[
        list[Path] | None,
        Option(metavar="FILE.py", help="Your methods. A sweep to correct must be of this version."),
    ] = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Fit a correction or a method's constants to a reference, and judge it on held-out cases."""
    table = comparisons.calibrate(
        sweep_dir,
        method=method,
        out=out,
        units=units,
        predicted=predicted,
        reference=reference,
        group=group,
        parameters=parameters,
        fit_constants=fit_constants,
        constants=constants,
        case=case,
        max_terms=max_terms,
        plugins=plugin,
    )
    show(table, form, views.of_calibration, out)
    print(
        f"use it with --calibration {out / 'calibration.json'}" if out else "give --out to save it",
        file=sys.stderr,
    )


@app.command()
def correct(
    table: Annotated[
        Path, Argument(help="CSV or xlsx, with the predictions and their parameters.")
    ],
    calibration: Annotated[Path, Option(metavar="FILE", help="A calibration.json to apply.")],
    predicted: Predicted = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Apply a calibration to a table of predictions."""
    rows = comparisons.correct(table, calibration, predicted=predicted, out=out, units=units)
    show(rows, form, views.of_corrected, out)


@app.command()
def export(case: CaseFile, time_limit: TimeLimit = DEFAULT_TIME_LIMIT) -> None:
    """Print the FE model as a plain OpenSeesPy script."""
    # Python reads a script as UTF-8, whatever the terminal's code page.
    sys.stdout.buffer.write(comparisons.export(case, time_limit=time_limit).encode())


def _by_figure(curves: list[str]) -> dict[str, str]:
    files: dict[str, str] = {}
    for place, _, file in (each.rpartition("=") for each in curves):
        if not (place and file) or place in files:
            problem = 'must name a figure or line once; write it like "figure-9: fe=test.csv"'
            raise InputError(problem, field="--curve")
        files[place] = file.strip()
    return files


@app.command()
def reproduce(
    papers: Annotated[
        list[str] | None,
        Argument(
            help="beam, column, frame, roof, bridge, or your paper's folder. Default: the five."
        ),
    ] = None,
    full: Annotated[bool, Option("--full", help="Run the long studies again.")] = False,
    readings: Annotated[
        bool,
        Option("--readings", help="Give the score under every reading of the doubtful inputs."),
    ] = False,
    curve: Annotated[
        list[str] | None, Option(help='A digitised curve to judge, like "figure-9: fe=test.csv".')
    ] = None,
    curve_units: Annotated[str | None, Option(help="Of the curves' x and y, like ms,mm.")] = None,
    curve_tolerance: Annotated[
        str | None, Option(help="A share of a curve's greatest value. Default: 10%.")
    ] = None,
    plugin: Plugin = None,
    jobs: Jobs = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Set the papers' tables and figures beside ours."""
    table = comparisons.reproduce(
        papers,
        full=full,
        out=out,
        jobs=jobs,
        units=units,
        curves=_by_figure(curve or []),
        curve_units=curve_units,
        curve_tolerance=curve_tolerance,
        plugins=plugin,
        readings=readings,
    )
    show(table, form, views.of_readings if readings else views.of_ledger, out)


@app.command()
def validate(
    sets: Annotated[
        list[Path] | None,
        Argument(help="Shipped sets' names, or files. Default: every shipped set."),
    ] = None,
    methods: Methods = None,
    plugin: Plugin = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Set each method beside measured tests."""
    table = comparisons.validate(sets, methods, out=out, units=units, plugins=plugin)
    show(table, form, views.of_validation, out)


@app.command()
def check(
    claims: Annotated[
        list[Path] | None, Argument(help="Files or folders. Default: the shipped claims.")
    ] = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write JUnit XML here.")] = None,
    predictions: Annotated[
        Path | None, Option(metavar="FILE", help="Your own method's values.")
    ] = None,
    plugin: Plugin = None,
    calibration: Calibration = None,
    seed: Annotated[int, Option(help="Picks the stored cases that are computed again.")] = 0,
    out: Out = None,
    form: Printing = Format.table,
) -> None:
    """Recompute accuracy claims, and exit with 1 if any has drifted."""
    given = {"predictions": predictions, "calibration": calibration}
    table = comparisons.check(claims, junit=junit, seed=seed, out=out, plugins=plugin, **given)
    show(table, form, views.of_claims, out)


@app.command()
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
    table = comparisons.design_vent(
        case, durations, allowable, area=area, leaves=leaves, out=out, units=units
    )
    show(table, form, views.of_vent, out)
