"""Oscillators."""

from dataclasses import replace

from comparisons.kinds.oscillator_charts import oscillator_charts
from comparisons.kinds.parameters import pulse_parameters
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.method import Analyses, Kind, Method, direct_method, fe_method
from fe_models.oscillator import analysis as fe_analysis
from sdof.oscillator.analysis import analyse_oscillator
from workbench.results import Result
from workbench.schema.oscillator import OscillatorCase


def _parameters(case: OscillatorCase, result: Result) -> dict[str, float]:
    return pulse_parameters(case.load.pulse(), result) | {
        "damping_ratio": case.oscillator.damping_ratio,
        "backbone": float(bool(case.oscillator.backbone)),
    }


def _judged(method: Method[OscillatorCase]) -> Method[OscillatorCase]:
    """The method, with no peak past the end of a backbone."""

    def solve(analyses: Analyses[OscillatorCase]) -> Result:
        result, spring = method.solve(analyses), analyses.case.oscillator
        if not spring.backbone or "peak_displacement" not in result.values:
            return result
        back = result.values.get("rebound_displacement")
        swings = (result["peak_displacement"], -back.value if back else 0.0)
        for side, (law, swing) in enumerate(zip(spring.laws, swings, strict=True)):
            if swing > law.x[-1]:
                return replace(result, status="collapsed", values={}, note=law.ending(bool(side)))
        return result

    return replace(method, solve=solve)


def _cautions(analyses: Analyses[OscillatorCase]) -> list[str]:
    is_ignored = analyses.case.oscillator.loaded_area and analyses.case.load.unit == "N"
    return ["oscillator.loaded_area is ignored, since the load is a force"] if is_ignored else []


KIND = Kind[OscillatorCase](
    methods={
        "sdof": direct_method("The exact solution, or the general integrator", analyse_oscillator),
        "sdof-calibrated": _judged(calibrated_method()),
        "fe": fe_method("A mass on an OpenSees spring", fe_analysis.analyse_oscillator),
    },
    headline="peak_displacement",
    unit="m",
    charts=oscillator_charts,
    parameters=_parameters,
    cautions=_cautions,
    judged=_judged,
    one_pulse=lambda case: case.load.pulse(),
)
