"""The commands that analyse a user's cases: run, sweep, pi, pushover, export, vent and new."""
