"""Composite decks as a fibre grillage, with a shell model to check it against."""
