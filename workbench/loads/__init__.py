"""Design loads: their shapes in a case file, their histories in SI, and the airblast fits."""
