"""``fragility``: the probability of failing the design check, against the load."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext
from typing import Any

import numpy as np
import pandas as pd

from comparisons.commands.fragility_drivers import drivers, sampled_inputs
from comparisons.commands.fragility_estimates import Correction, Estimate, counted
from comparisons.commands.fragility_report import (
    driver_chart,
    fragility_charts,
    readable_rows,
    summary_lines,
)
from comparisons.commands.fragility_search import run_trials
from comparisons.commands.fragility_trials import (
    ENDINGS,
    FAIL,
    NO_VERDICT,
    PASS,
    UNANSWERED,
    Samples,
    TrialRunner,
    Trials,
)
from comparisons.commands.inputs import Methods, PathName, input_sections, log, options_for
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins
from comparisons.provenance import provenance
from comparisons.report.charts import Chart
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.tables import to_csv
from comparisons.runner.plan import Plan, make_plan
from workbench.errors import InputError, as_input_error
from workbench.fields import tidy_keyword
from workbench.io.frames import TableLike
from workbench.io.numbers import parse_number
from workbench.size_limits import DEFAULT_FACTORS, DEFAULT_FE_RUNS, DEFAULT_TIME_LIMIT, MAX_TRIALS
from workbench.source import CaseLike, CaseSource, fingerprint

COLUMNS = ["method", "load_factor", "probability", "lower", "upper", "samples"]
COLUMNS += ["fails", "no_verdict", "failed_analyses", "governs", "fe_runs", "shift"]
_FILES = ("drivers.csv", "fe-runs.csv")
_LEAST_FACTOR, _MOST_FACTOR = 1e-3, 1e3


def fragility(
    case: CaseLike,
    factors: str | float | Iterable[float] = DEFAULT_FACTORS,
    methods: Methods = None,
    *,
    table: "TableLike | None" = None,
    fe_runs: int = DEFAULT_FE_RUNS,
    every_trial: bool = False,
    out: PathName | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    calibration: PathName | None = None,
    units: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Finds the probability that a case fails its design check, under multiples of its load.

    A sample with no verdict, or whose analysis fails, is counted and has not passed.

    Parameters
    ----------
    case : path, mapping or case
        It needs a ``[design]`` block, and a ``[sweep]`` block that samples its uncertain inputs.
    factors : str or list of float
        The load factors. Each multiplies the load's pressures or forces, and leaves its times as they are.
    methods : str or list of str, optional
        By default ``sdof``. If ``fe`` is named, a few runs of it correct the estimate of ``sdof``.
    table : DataFrame or path, optional
        Samples of your own, laid out as for ``sweep``, in place of the ``[sweep]`` block.
    fe_runs : int
        How many FE analyses to spend, in all, if ``fe`` is named.
    every_trial : bool
        Whether to run every sample under every factor. Otherwise, beyond the first 500 samples, a pass also
        counts for the lighter loads, unless one of those 500 shows that it should not.
    out : path, optional
        A folder for the report, its figures and the rows as CSV. The same call goes on from what it holds.
    jobs : int, optional
        The number of local workers. By default there is one for each core.
    scheduler : str, optional
        The address of a Dask scheduler to run on.
    calibration : path, optional
        A file or folder that ``calibrate`` wrote, for ``sdof-calibrated`` to apply.
    units : {"si", "us"}, optional
        The units of the report. By default they are those that most of the case is written in.
    time_limit : float
        In s, for the FE analyses of one sample under one load.
    plugins : path or list of paths, optional
        Python files with methods of your own.

    Returns
    -------
    DataFrame
        A row for each ``method`` and ``load_factor``, with the ``probability`` and its 95% interval from
        ``lower`` to ``upper``. ``attrs["drivers"]`` ranks the inputs, as the rows of ``drivers.csv``.
    """
    base, levels = CaseSource.of(case), _load_factors(factors)
    system, samples = unit_choice(units, base.unit_system), Samples(_plan(base, table, len(levels)))
    options = options_for(samples.first, methods, False, calibration, time_limit, plugins)
    named = [*options.methods, *(["sdof-calibrated"] if options.calibration else [])]
    quick = [name for name in dict.fromkeys(named) if name != "fe"] or ["sdof"]
    if isinstance(fe_runs, bool) or not isinstance(fe_runs, int | np.integer) or fe_runs < 1:
        raise InputError("must be a whole number, 1 or more; correct it", field="fe runs")
    folder = None if out is None else OutputFolder(out, _FILES)
    store = folder.path / "store.sqlite" if folder else None
    runner, inputs = (
        TrialRunner(samples, levels, options, store, jobs, scheduler),
        sampled_inputs(samples),
    )
    with_fe, corrects = "fe" in named, "sdof" if "sdof" in quick else quick[0]

    with folder.locked() if folder else nullcontext():
        # A correction may move any trial across the limit, so it needs them all.
        trials, inferred = run_trials(runner, quick, inputs, every_trial or with_fe, with_fe)
        correction = Correction(trials[corrects], runner, fe_runs) if with_fe else None

        rows = [
            _rows(name, levels, counted(each), each.first_failures())
            for name, each in trials.items()
        ]
        rows += [_corrected_rows(levels, correction)] if correction else []
        result = pd.concat(rows, ignore_index=True)[COLUMNS]
        ranked = {name: drivers(name, inputs, each) for name, each in trials.items()}
        described = (samples.first, inputs.to_csv(), levels, int(fe_runs) if correction else 0)
        result.attrs = {
            "provenance": provenance(fingerprint(*described)) | stamps(options.user_methods, quick),
            "units": system,
            "inferred": inferred,
            "drivers": [row for each in ranked.values() for row in each.to_dict("records")],
            "failures": list(
                _failures(samples, trials | ({"fe": correction.fe} if correction else {}))
            ),
            "warnings": [*samples.plan.warnings, *_warnings(runner)],
            **(
                {"corrects": corrects, "fe_runs": _fe_runs(levels, correction)}
                if correction
                else {}
            ),
        }
        for line in (*result.attrs["warnings"], *result.attrs["failures"]):
            log.warning(line)
        if folder:
            chart = driver_chart(inputs, ranked[corrects], trials[corrects], levels)
            _write(folder, result, chart, input_sections(base, samples.first, system), base)
    return result


def _load_factors(given: str | float | Iterable[float]) -> list[float]:
    """Each once, from the least."""
    listed = (
        given.split(",")
        if isinstance(given, str)
        else given
        if isinstance(given, Iterable)
        else [given]
    )
    with as_input_error(field="factors"):
        factors = sorted({parse_number(str(each).strip(), ".") for each in listed})
    if not factors or factors[0] < _LEAST_FACTOR or factors[-1] > _MOST_FACTOR:
        problem = f"must be from {_LEAST_FACTOR:g} to {_MOST_FACTOR:,.0f}; give them like 0.8,1,1.2"
        raise InputError(problem, field="factors")
    return factors


def _plan(base: CaseSource, table: "TableLike | None", factors: int) -> Plan:
    block = base.data.get("sweep")
    if table is None and not (
        isinstance(block, dict) and tidy_keyword(block.get("method", "grid")) != "grid"
    ):
        problem = (
            'must sample the uncertain inputs; give it method = "monte-carlo", samples, and under '
            '[sweep.vary] a field like { distribution = "lognormal", mean = "400 MPa", cov = 0.1 }'
        )
        raise InputError(problem, base.label, "[sweep]")
    plan = make_plan(base, table)
    if len(plan.rows) * factors > MAX_TRIALS:
        problem = f"times {len(plan.rows):,} samples is over {MAX_TRIALS:,}; give fewer of either"
        raise InputError(problem, field="factors")
    return plan


def _rows(method: str, factors: list[float], estimate: Estimate, trials: Trials) -> pd.DataFrame:
    """``governs`` is the check that most often keeps a sample from passing."""
    endings = trials.endings
    stopped = (
        Counter(filter(None, names[ended != PASS]))
        for names, ended in zip(trials.governs.T, endings.T, strict=True)
    )
    columns = {
        "method": method,
        "load_factor": factors,
        **estimate._asdict(),
        "samples": len(endings),
        "fails": (endings == FAIL).sum(axis=0),
        "no_verdict": (endings == NO_VERDICT).sum(axis=0),
        "failed_analyses": (endings == UNANSWERED).sum(axis=0),
        "governs": [max(each, key=each.__getitem__, default="") for each in stopped],
        "fe_runs": 0,
        "shift": np.nan,
    }
    return pd.DataFrame(columns)


def _corrected_rows(factors: list[float], correction: Correction) -> pd.DataFrame:
    """Its counts are those at the median ratios. If no FE run has an answer, nor has the row."""
    rows = _rows("fe", factors, correction.estimate(), correction.endings())
    rows["fe_runs"] = np.bincount(
        [column for _, column in correction.places], minlength=len(factors)
    )
    if not correction.has_answer:
        rows[list(Estimate._fields)] = np.nan
    rows["shift"] = rows.probability - counted(correction.quick).probability
    return rows


def _fe_runs(factors: list[float], correction: Correction) -> list[dict[str, Any]]:
    """Each trial that FE ran, beside the quick method's."""
    quick, fe = correction.quick, correction.fe
    return [
        {
            "sample": place[0] + 1,
            "load_factor": factors[place[1]],
            "quick_utilisation": float(quick.utilisations[place]),
            "fe_utilisation": float(fe.utilisations[place]),
            "quick_verdict": ENDINGS[quick.endings[place]],
            "fe_verdict": ENDINGS[fe.endings[place]],
            "governs": fe.governs[place],
        }
        for place in correction.places
    ]


def _failures(samples: Samples, trials: Mapping[str, Trials]) -> Iterator[str]:
    if refusals := samples.refusals:
        yield (
            f"{len(refusals)} of {samples.count} samples make no valid case, and count as failed analyses; "
            f"bound a distribution with from and to. The first is {refusals[0]}"
        )
    for method, each in trials.items():
        for code, count in each.failures.items():
            yield f"{count} analyses by {method} failed, and have not passed: {each.examples[code]}"


def _warnings(runner: TrialRunner) -> Iterator[str]:
    for code, count in runner.warnings.items():
        yield f"{count} of the first {runner.count} trials, such as this: {runner.examples[code]}"


def _write(
    folder: OutputFolder, table: pd.DataFrame, chart: Chart, inputs: list[Section], base: CaseSource
) -> None:
    attrs = table.attrs
    ranked, runs = pd.DataFrame(attrs["drivers"]), pd.DataFrame(attrs.get("fe_runs", []))
    meaning = (
        "A positive correlation says that more of the input makes a sample fail sooner. The share is how "
        "much of the order in which the samples fail is explained by that input alone."
    )
    sections = [
        Section(
            "Fragility",
            summary_lines(table),
            readable_rows(table),
            fragility_charts(table),
            cautions=attrs["warnings"],
        ),
        Section("The inputs that drive it", [meaning] if len(ranked) else [], ranked, [chart]),
        Section("The FE runs", table=runs),
        *inputs,
    ]
    files = {
        name: to_csv(each) for name, each in zip(_FILES, (ranked, runs), strict=True) if len(each)
    }
    shown = [each for each in sections if not each.is_empty]
    write_report(folder, f"Fragility of {base.data['name']}", shown, table, attrs["units"], files)
