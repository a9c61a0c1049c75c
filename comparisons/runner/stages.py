"""A sweep's methods in stages that are stored apart, so that editing yours never repeats our FE."""

from dataclasses import dataclass, replace
from functools import cached_property

from comparisons.methods.method import Options
from comparisons.provenance import solver_digest
from comparisons.runner.cases import Outcome
from workbench.source import fingerprint

_CALIBRATED = "sdof-calibrated"


@dataclass(frozen=True)
class Stage:
    """``label`` names it in messages. One that is not ``shown`` only describes the cases."""

    label: str
    options: Options
    shown: bool = True

    @cached_property
    def key(self) -> str:
        """A hash of all that its results depend on, besides the case."""
        options = self.options
        calibration = options.calibration and options.calibration.to_json()
        own = [(each.name, each.digest, each.state) for each in options.user_methods]
        settings = (
            options.methods,
            options.refine,
            calibration,
            options.only,
            options.quantities,
            options.warns,
            own,
        )
        return fingerprint(*settings, solver_digest())[:32]


def stages_of(options: Options, ours: tuple[str, ...], describe: bool) -> list[Stage]:
    """Our methods, whose names are ``ours``; then those of each plug-in.

    A calibration needs each case's parameters, which come from ``sdof``. So that runs unseen beside a
    user's method, or if ``describe`` asks.
    """
    named, calibration = options.methods, options.calibration
    corrected = calibration.method if calibration and calibration.method not in ours else ""
    own = [
        each
        for each in options.user_methods
        if each.name == corrected or (each.name in named if named else each.by_default)
    ]
    kept = tuple(name for name in ours if not (corrected and name == _CALIBRATED))
    first = replace(
        options,
        methods=tuple(name for name in named if name in kept),
        calibration=None if corrected else calibration,
        user_methods=(),
    )
    stages = []
    if first.methods or not named:
        stages.append(
            Stage("cases", replace(first, only=kept if corrected and not named else None))
        )
    elif first.calibration:
        stages.append(Stage("cases", replace(first, only=(_CALIBRATED,))))
    if named and "sdof" not in named and (own or describe) and not options.quantities:
        stages.append(
            Stage("cases' parameters", Options(("sdof",), time_limit=options.time_limit), False)
        )
    for digest in dict.fromkeys(each.digest for each in own):
        together = tuple(each for each in own if each.digest == digest)
        names = tuple(each.name for each in together)
        only = (*names, _CALIBRATED) if corrected in names else names
        theirs = replace(
            options,
            refine=False,
            calibration=calibration if corrected in names else None,
            user_methods=together,
            only=only,
        )
        stages.append(Stage(f"cases by {', '.join(names)}", theirs))
    return stages


def merged(stages: list[Stage], outcomes: list[Outcome], order: tuple[str, ...]) -> Outcome:
    """One case's outcome from that of each stage, with its methods in the order asked for."""
    if len(stages) == 1:
        return outcomes[0]
    shown = [outcome for stage, outcome in zip(stages, outcomes, strict=True) if stage.shown]
    results = {name: result for each in shown for name, result in each.results.items()}
    return shown[0]._replace(
        results={name: results[name] for name in (*order, *results) if name in results},
        description={name: value for each in outcomes for name, value in each.description.items()},
        omissions=[omission for each in shown for omission in each.omissions],
    )
