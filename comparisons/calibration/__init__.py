"""Corrections of a simplified method, fitted to FE results."""
