"""The commands. Nothing heavy is imported until one runs."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

import comparisons
from comparisons.cli.options import (
    Calibration,
    CaseFile,
    Format,
    Jobs,
    Methods,
    Out,
    Printing,
    Refine,
    TimeLimit,
    Units,
)
from workbench.limits import DEFAULT_TIME_LIMIT

app = Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


def _show(table: Any, form: Format, view: str, out: Path | None) -> None:
    from comparisons.cli import printing, views

    failed = ("status" in table and (table.status == "failed").any()) or (
        "drifted" in table and table.drifted.any()
    )
    printing.show(table, form, lambda: getattr(views, view)(table), out, bool(failed))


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
        Argument(help="oscillator, member, frame, bridge or roof; or slab, steel-column, sweep."),
    ],
) -> None:
    """Print a case file that runs as it is."""
    sys.stdout.write(comparisons.new(kind))


@app.command()
def run(
    case: CaseFile,
    methods: Methods = None,
    refine: Refine = False,
    calibration: Calibration = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Analyse a case by every method that applies."""
    settings: dict[str, Any] = {
        "refine": refine,
        "calibration": calibration,
        "time_limit": time_limit,
    }
    _show(comparisons.run(case, methods, out=out, units=units, **settings), form, "of_run", out)


@app.command()
def pi(
    case: CaseFile,
    ductility: Annotated[float | None, Option(help="The ductility to reach.")] = None,
    rotation: Annotated[
        str | None, Option(help='The support rotation to reach, like "2 deg".')
    ] = None,
    points: Annotated[int, Option(help="On each curve; FE takes at most 8.")] = 30,
    methods: Methods = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Find pressure-impulse curves: by default, for each response limit."""
    table = comparisons.pi(
        case, ductility, rotation, points=points, methods=methods, out=out, units=units
    )
    _show(table, form, "of_curve", out)


@app.command()
def sweep(
    case: CaseFile,
    table: Annotated[
        Path | None, Argument(help="CSV or xlsx, with headers like load.peak [kPa].")
    ] = None,
    methods: Methods = None,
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
    from comparisons.sweeping.running import default_store

    settings: dict[str, Any] = {
        "refine": refine,
        "calibration": calibration,
        "time_limit": time_limit,
    }
    settings |= {"jobs": jobs, "scheduler": scheduler, "store": None if out else default_store()}
    _show(
        comparisons.sweep(case, table, methods, out=out, units=units, **settings),
        form,
        "of_sweep",
        out,
    )


@app.command()
def calibrate(
    sweep_dir: Annotated[Path, Argument(help="The --out of a sweep, or a shipped study's name.")],
    method: Annotated[str, Option(help="The method to correct.")] = "sdof",
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Fit a correction to FE, and judge it on held-out cases."""
    _show(
        comparisons.calibrate(sweep_dir, method=method, out=out, units=units),
        form,
        "of_calibration",
        out,
    )
    print(
        f"use it with --calibration {out / 'calibration.json'}" if out else "give --out to save it",
        file=sys.stderr,
    )


@app.command()
def reproduce(
    papers: Annotated[
        list[str] | None, Argument(help="beam, column, frame, roof, bridge. Default: all.")
    ] = None,
    full: Annotated[bool, Option("--full", help="Run the long studies again.")] = False,
    jobs: Jobs = None,
    out: Out = None,
    form: Printing = Format.table,
    units: Units = None,
) -> None:
    """Set the papers' tables and figures beside ours."""
    _show(
        comparisons.reproduce(papers, full=full, out=out, jobs=jobs, units=units),
        form,
        "of_ledger",
        out,
    )


@app.command()
def check(
    claims: Annotated[
        list[Path] | None, Argument(help="Files or folders. Default: the shipped claims.")
    ] = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write JUnit XML here.")] = None,
    predictions: Annotated[
        Path | None, Option(metavar="FILE", help="Your own method's values.")
    ] = None,
    seed: Annotated[int, Option(help="Picks the stored cases that are computed again.")] = 0,
    out: Out = None,
    form: Printing = Format.table,
) -> None:
    """Recompute accuracy claims, and exit with 1 if any has drifted."""
    _show(
        comparisons.check(claims, junit=junit, predictions=predictions, seed=seed, out=out),
        form,
        "of_claims",
        out,
    )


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
    _show(table, form, "of_vent", out)
