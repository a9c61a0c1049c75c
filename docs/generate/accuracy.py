"""Tables of accuracy: from the recorded claims and the stored studies."""

import math
import re

import pandas as pd

from comparisons.commands.run import examine
from comparisons.commands.sweep_summary import agreement_table, headline_values
from comparisons.evidence.claim_file import Claim, read_claims
from comparisons.evidence.stored_validation import exceedances, model_errors, stored_rows
from comparisons.methods.calibrated import shipped_calibration
from comparisons.papers import PAPERS
from comparisons.studies import STUDIES, stored_study
from docs.generate.markdown import frame_table, table
from workbench.findings import Finding
from workbench.resources import data_path

_STUDIES = {
    "rc-members": "RC members",
    "steel-members": "Steel members",
    "plates": "Two-way slabs and steel plates",
    "frames": "Steel frames",
    "decks": "Bridge decks",
}
_HEADLINE_ROWS = {
    "rc-members": "RC members",
    "steel-members": "Steel members",
    "slabs": "Two-way slabs",
    "steel-plates": "Steel plates",
    "frames": "Steel frames",
    "decks": "Bridge decks",
}
_HEADLINE_METHODS = {
    "hand": "UFC or the paper",
    "hand-calibrated": "`sdof-ufc-calibrated`",
    "sdof": "`sdof`",
    "calibrated": "`sdof-calibrated`",
}
_SHARES = ("within_5", "within_10", "unconservative")
_NOT_SHARES = ("min-ratio", "max-ratio")


def _claims(name: str) -> dict[str, Claim]:
    return {claim.name: claim for claim in read_claims(data_path("claims", f"{name}.toml"))}


def _headline() -> str:
    claims = _claims("headline")

    def cell(name: str) -> str:
        if f"{name}-range" not in claims:
            return "–"
        within, covered = (claims[f"{name}-{end}"].value or 0.0 for end in ("in-range", "range"))
        return f"{within:.0%}" + (f" (covers {covered:.0%})" if covered < 1 else "")

    rows = [
        (
            title,
            str(claims[f"{name}-sdof-range"].compared),
            *(cell(f"{name}-{key}") for key in _HEADLINE_METHODS),
        )
        for name, title in _HEADLINE_ROWS.items()
    ]
    return table(("Within 10% of FE", "cases", *_HEADLINE_METHODS.values()), rows)


def _real_peaks() -> str:
    errors, left_out = model_errors(stored_rows()), exceedances(stored_rows())
    rows = [
        (
            str(
                Finding(
                    "likeness",
                    structure=each.structure,
                    restraint=each.restraint,
                    loading=each.loading,
                )
            ),
            f"{each.tests} on {each.rigs}",
            f"{math.exp(each.bias - each.half_width):.2f}",
            f"{math.exp(each.bias + each.half_width):.2f}",
            str(count.exceeded),
            "–" if math.isnan(count.exceeded_by_rig) else f"{count.exceeded_by_rig:.0f}",
        )
        for each, count in zip(errors.itertuples(), left_out.itertuples(), strict=True)
    ]
    headings = ("Tests of", "tests, on rigs", "lower", "safe factor")
    return table((*headings, "exceed it, test left out", "exceed it, rig left out"), rows)


def _claim_table(claims: list[Claim]) -> str:
    def value(claim: Claim) -> str:
        if claim.value is None:
            return ""
        form = ".2f" if claim.metric in _NOT_SHARES else ".2%" if claim.value < 0.01 else ".1%"
        return f"{claim.metric} {claim.value:{form}}"

    def verdict(claim: Claim) -> str:
        doubtful = claim.verdict == "fails" and claim.inputs != "stated"
        return f"**{claim.verdict}**" + f" on {claim.inputs} inputs" * doubtful

    rows = [(each.statement, value(each), verdict(each), each.reason) for each in claims]
    return table(("Claim", "Found", "Verdict", "Basis"), rows)


def _study(name: str) -> str:
    """The second sample's figures, and the calibration, which was not fitted to it."""
    sweep = stored_study(f"{name}-second")
    found, values = agreement_table(sweep).set_index("method"), headline_values(sweep)
    shown = found[["ok", "collapsed", "failed", "declined"]].copy()
    errors = (values.div(values.fe, axis=0) - 1).abs()[values.fe.notna()]
    found["within_5"], found["within_10"] = ((errors <= share).mean() for share in (0.05, 0.1))
    forms = {"bias": "{:+z.3f}", "scatter": "{:.3f}"} | dict.fromkeys(_SHARES, "{:.1%}")
    for column, form in (forms | {"missed_collapses": "{:.0f}"}).items():
        texts = ["" if method == "fe" else form.format(x) for method, x in found[column].items()]
        shown[column.replace("_", " ")] = texts
    return f"{frame_table(shown.reset_index())}\n\n{_stated(name)}"


def _stated(study: str) -> str:
    """The shipped calibration that was fitted to a study."""
    calibration = shipped_calibration(stored_study(study).cases.family.iloc[0])
    assert calibration
    ranges = ", ".join(
        f"{key} {low:.3g} to {high:.3g}"
        for key, (low, high) in calibration.ranges.items()
        if low or not 0.99 < high < 1.01
    )
    formulas = re.sub(r" (?=[+-]\d)", "\n    ", f"{calibration.formula}\n\n{calibration.interval}")
    return f"```text\n{formulas}\n```\n\nIts ranges: {ranges}."


def _coverage() -> str:
    """Of each second sample, in all and in each main group."""
    rows: dict[str, dict[str, str]] = {}
    for name, claim in _claims("accuracy").items():
        if claim.metric == "coverage" and (claim.sweep or "").endswith("-second"):
            study, _, group = name.partition("-coverage")
            rows.setdefault(group.replace("-", " ").strip() or "all", {})[study] = (
                f"{claim.value:.0%}"
            )
    shown = pd.DataFrame(rows).T.fillna("").rename(columns=_STUDIES)
    return frame_table(shown.rename_axis("").reset_index())


def recorded_blocks() -> dict[str, str]:
    """Those that need no analysis."""
    found = {f"claims-{paper}": _claim_table(list(_claims(paper).values())) for paper in PAPERS}
    judged = [
        name.removesuffix("-second") for name, each in STUDIES.items() if each.role == "second"
    ]
    found |= {f"study-{name}": _study(name) for name in judged} | {
        "study-plates": _stated("plates")
    }
    return found | {"headline": _headline(), "coverage": _coverage(), "real-peaks": _real_peaks()}


def computed_blocks() -> dict[str, str]:
    """The demonstration."""
    demonstration = pd.DataFrame(examine(data_path("cases", "rc_beam.toml")).comparison())
    return {"demonstration": frame_table(demonstration)}
