"""The one layer through which users' files are read, however they were saved."""
