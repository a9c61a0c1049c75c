"""Oscillators: one by its closed form or by steps, and one for each mode of a structure."""
