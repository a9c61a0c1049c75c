"""The parts of the manual that come from the code and its results. ``make docs`` rewrites them."""
