"""The largest yard and crew problems that are accepted."""

MAX_PERIOD = 10_000_000
MAX_COST = 1_000_000
COST_DECIMALS = 4
COST_SCALE = 10_000
MAX_POINTS = 1000
MAX_TIME_LIMIT = 86_400

MAX_YARD_CREWS = 200
# A task counts once for each crew that can work on it at a time.
MAX_PIECES = 50_000

MAX_POOL = 1_000_000
MAX_HORIZON = 1000
# Sites × periods.
MAX_CELLS = 20_000
MAX_ARCS = 5000
