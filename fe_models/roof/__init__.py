"""A vent leaf as a beam that swings onto a spring."""
