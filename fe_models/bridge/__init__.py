"""Composite bridge decks as a fibre grillage."""
