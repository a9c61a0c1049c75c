"""Beams, columns and one-way slabs: our method, the manual's and the papers'."""
