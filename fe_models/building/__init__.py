"""A chain of one-way members, from strips to girder, as one model."""
