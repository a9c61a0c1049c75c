"""Two-way slabs and steel plates: our method and the manual's."""
