"""OpenSeesPy models. Call them through :mod:`workbench.process`, never in your own process."""

__all__: list[str] = []
