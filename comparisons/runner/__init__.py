"""Runs cases, one or a million, and keeps their results. Every command goes through here."""
