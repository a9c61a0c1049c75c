"""Sets of measured tests, as their files give them: the case and the readings of each test."""
