"""``python -m comparisons.papers [NAME ...]`` remakes the papers' stored analyses in ``data/``."""

import sys

from comparisons.papers import PAPERS, paper_module
from workbench.hints import suggest


def main(names: list[str]) -> None:
    """Run and store them, for these papers or for all."""
    for name in set(names) - set(PAPERS):
        sys.exit(f"{name!r} is no paper; {suggest(name, PAPERS)}")
    for name in names or PAPERS:
        for runs in paper_module(name).STORED:
            runs.run_again()
            runs.save()


if __name__ == "__main__":
    main(sys.argv[1:])
