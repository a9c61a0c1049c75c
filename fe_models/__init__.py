"""OpenSeesPy models: the only importer of OpenSees. They are run in a child process."""

__all__: list[str] = []
