"""Accuracy claims as regression tests."""
