"""``export``: a case's FE model, to take away."""

import math

from comparisons.commands.inputs import checked_limit, log
from comparisons.kinds import analyses_for
from comparisons.methods.child_process import child_process
from comparisons.methods.method import Options
from comparisons.provenance import versions
from comparisons.report.tables import printable
from fe_models.export.model_listing import comment
from fe_models.export.script import exported, last_number
from workbench.findings import in_words
from workbench.results import Result
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseLike, CaseSource, fingerprint

_TOLERANCE = 0.01
_PRINTED = ("peak_displacement", "impact_velocity", "peak_angle")  # The first that FE has.


def export(case: CaseLike, *, time_limit: float = DEFAULT_TIME_LIMIT) -> str:
    """Writes the model of ``fe``, or of a building's ``fe-coupled``, as a plain OpenSeesPy script.

    The script is run once beside ``fe``. It carries a warning if it does not come within 1%, or if ``fe``
    has no peak.

    Parameters
    ----------
    case : path, mapping or case
        A case file, a mapping laid out like one, or a case that is already loaded.
    time_limit : float
        In s, for all the FE analyses of one case.

    Returns
    -------
    str
        The script, which prints its peak in m. That of a roof prints the velocity at impact, in rad/s.
    """
    parsed = CaseSource.of(case).parse()
    analyses = analyses_for(parsed, Options(time_limit=checked_limit(time_limit)))
    script, fe = analyses.in_child(exported)
    stamp = versions()
    lines = [
        # The name is not on the first two lines, where Python would heed a "coding:" in it.
        "# A finite-element model for OpenSeesPy. It needs only that and numpy.",
        "#",
        *comment(f"Case: {printable(parsed.name)}"),
        f"# Exported by blastbench {stamp['blastbench']} with OpenSeesPy {stamp['openseespy']} "
        f"(engine {stamp['opensees']}), "
        f"from the input {fingerprint(parsed)[:12]}.",
        "# Units are N, m, kg and s. The last line that it prints is its result.",
        *(comment(f"As fe ran it: {'; '.join(fe.assumptions)}.") if fe.assumptions else ()),
    ]
    if own := parsed.own_factors:
        lines += comment(f"Note: {own.finding}.")
    if warning := _disagreement(script, analyses.kind.assess(analyses, fe), time_limit):
        log.warning(warning)
        said = f"Warning: as it was exported, {printable(warning)}."
        lines += ["#", *comment(said)]
        script += f"    print({said!r}, file=sys.stderr)\n"
    return "\n".join([*lines, script])


def _disagreement(script: str, fe: Result, time_limit: float) -> str:
    if fe.status != "ok":
        why = in_words(*fe.findings)
        return f"fe has {fe.status} ({why}), so a number that this script prints is no peak"
    quantity = next(name for name in _PRINTED if name in fe.values)
    own = child_process().call(last_number, script, time_limit=time_limit)
    said = f"{quantity} by the script is {own:.5g} {fe.values[quantity].unit}, and by fe {fe[quantity]:.5g}"
    if math.isnan(own):
        return f"the script stops with no answer, though fe has one: {fe[quantity]:.5g}"
    if abs(own / fe[quantity] - 1) > _TOLERANCE:
        return f"{said}, which is over {_TOLERANCE:.0%} apart"
    log.info(said)
    return ""
