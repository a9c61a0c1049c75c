"""``python -m comparisons.validation`` runs the shipped sets, and stores their rows in ``data/``."""

import logging

from comparisons.evidence.stored_validation import store
from comparisons.evidence.validate import validate

if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    store(validate())
