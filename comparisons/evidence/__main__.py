"""``python -m comparisons.evidence`` runs the shipped sets of tests, and stores their rows in ``data/``."""

import logging

from comparisons.evidence.stored_validation import store
from comparisons.evidence.validate import validate

if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    store(validate())
