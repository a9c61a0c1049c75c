"""The assessment that every method's result is put through: limits, shear, warnings and the verdict.

It knows nothing of how a result was reached, so both pipelines are judged by the same code.
"""
