"""Published values, case files, the section catalogue, claims and stored studies."""
