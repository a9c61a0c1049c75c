"""Findings: the catalogue agrees with the code that makes them, and they survive the store."""

import ast
import json
import pickle

import numpy as np
import pytest
from jinja2 import UndefinedError, meta

from docs.generate.markdown import ROOT
from workbench.findings import (
    Finding,
    catalogue,
    codes_of,
    environment,
    finding_from_json,
    in_words,
)

CALLS = [
    node
    for package in ("workbench", "sdof", "fe_models", "comparisons")
    for path in (ROOT / package).rglob("*.py")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Finding"
]


def codes_in(call):
    first = call.args[0]
    choices = (first.body, first.orelse) if isinstance(first, ast.IfExp) else (first,)
    return [each.value for each in choices if isinstance(each, ast.Constant)]


def test_every_code_is_used_and_every_used_code_is_in_the_catalogue():
    used = {code for call in CALLS for code in codes_in(call)}
    assert used | {"broken", "remark"} == set(
        catalogue()
    )  # Those two come from a user's own words.


def test_each_finding_is_given_the_facts_that_its_words_need():
    """So a rare failure cannot itself fail when it is put in words."""
    checked = 0
    for call in CALLS:
        given = {each.arg for each in call.keywords}
        for code in codes_in(call):
            needed = meta.find_undeclared_variables(environment().parse(catalogue()[code][1]))
            assert None in given or needed <= given, code
            checked += None not in given
    assert checked > 100


def test_a_missing_fact_or_an_unknown_code_is_an_error():
    with pytest.raises(UndefinedError):
        str(Finding("near-collapse"))
    with pytest.raises(KeyError):
        Finding("near-colapse", multiple=1.1)


def test_numbers_stay_in_si_until_they_become_words():
    finding = Finding("no-convergence", time=np.float64(0.0125))
    assert (finding.severity, finding["time"]) == ("failure", 0.0125)
    assert "12.5 ms" in str(finding)


def test_a_users_text_is_never_a_template():
    assert str(Finding("remark", text="{{ 6 * 7 }} <b>")) == "{{ 6 * 7 }} <b>"


def test_reasons_are_listed_and_survive_json_and_pickle():
    reason = Finding("parameter-region", parameters=[("ductility", np.float32(2.0)), ("span", 3)])
    findings = [Finding("declined", reason=reason), Finding("arching"), Finding("arching")]
    assert codes_of(findings) == ["declined", "parameter-region", "arching"]
    stored = json.loads(
        json.dumps(findings, default=Finding.as_json), object_hook=finding_from_json
    )
    assert stored == findings == pickle.loads(pickle.dumps(findings))
    assert in_words(*stored) == in_words(*findings)
