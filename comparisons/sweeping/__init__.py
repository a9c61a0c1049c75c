"""Many cases: their plan, their workers and their store."""
