"""Hands the papers' reproductions from the tests to the notebooks, so that one run computes each once.

They are kept in the run's own folder, which ``conftest.py`` makes empty and removes. A notebook that
finds nothing there computes its paper as it would for a user. One that finds it does not draw its pictures
either: the tests' report draws the same charts, and nbval compares only the numbers beneath them.
"""

import os
import pickle
from pathlib import Path
from unittest import mock

RUN_FOLDER = "BLASTBENCH_TEST_RUN"  # The environment variable that names it.
_SHARED = ("reproduction", "check_paper")  # The first argument of each is the paper.


def _path(name, paper):
    return Path(os.environ[RUN_FOLDER], f"{name}-{paper}.pickle")


def _keeping(function):
    def kept(paper, *options):
        found, path = function(paper, *options), _path(function.__name__, paper)
        unfinished = path.with_suffix(".part")
        unfinished.write_bytes(pickle.dumps(found))
        unfinished.replace(path)
        return found

    return kept


def _reusing(function):
    def reused(paper):
        path = _path(function.__name__, paper)
        return pickle.loads(path.read_bytes()) if path.exists() else function(paper)

    return reused


def keep_what_is_reproduced(patch):
    """While this ``MonkeyPatch`` lasts. ``reproduce`` must be left at its defaults, but for ``out``."""
    from comparisons.evidence import reproduce

    for name in _SHARED:
        patch.setattr(reproduce, name, _keeping(getattr(reproduce, name)))


def reuse_in_this_kernel():
    """Makes ``PaperView`` take what has been kept."""
    from PIL import Image

    from comparisons import notebook

    for name in _SHARED:
        setattr(notebook, name, _reusing(getattr(notebook, name)))
    display, blank = notebook.PaperView.display, Image.new("1", (2, 2))._repr_png_()

    def undrawn(view, name):
        if not _path("reproduction", view.paper).exists():
            return display(view, name)
        with mock.patch.object(notebook.Chart, "_repr_png_", return_value=blank):
            return display(view, name)

    notebook.PaperView.display = undrawn
