"""Limits on input, set above real use so that a slip is refused at once."""

MAX_TOML_BYTES = 20_000_000
MAX_TABLE_BYTES = 200_000_000
MAX_TABLE_ROWS = 5_000_000
MAX_LINE_LENGTH = 1_000_000
MAX_SWEEP_CASES = 1_000_000
MAX_STOREYS = 60
MAX_COMPONENTS = 200
MAX_BAYS = 20
MAX_GIRDERS = 20
MAX_BACKBONE_POINTS = 500
MAX_ELEMENTS = 400
MAX_FE_STEPS = 200_000
MAX_SDOF_STEPS = 20_000_000
MAX_MODAL_PERIODS = 1000
MAX_CURVE_POINTS = 10_000
DEFAULT_TIME_LIMIT = 600.0  # s, for the FE analyses of one case.

# Of a fragility curve: its samples times its load factors, and what it runs unless it is told.
MAX_TRIALS = 5_000_000
DEFAULT_FACTORS = "0.6,0.8,1,1.2,1.4"
DEFAULT_FE_RUNS = 40
